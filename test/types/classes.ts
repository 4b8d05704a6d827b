import {
  Class,
  Obj,
  bases,
  classOf,
  defclass,
  hook,
  methodsOf,
  mop,
  precedenceOf,
  subclassesOf,
  type AnyClass,
  type ClassOptions,
  type Key,
  type Method,
  type SlotOptions,
} from 'metaobject';
import { exactly } from './expect.js';

// Callable classes and instances.
const Power = defclass(
  class Power extends Obj {
    static readonly base = 10;
    constructor(readonly n: number) {
      super();
    }
    [hook.call](x: number) {
      return x ** this.n;
    }
  },
);
exactly<number>()(Power(2)(9));
exactly<number>()(new Power(2).call(null, 9));
exactly<number>()(+Power.base);
// @ts-expect-error The constructor takes a number.
Power('2');
// @ts-expect-error The same with `new`.
new Power('2');
// @ts-expect-error The instance takes a number.
Power(2)('9');
// @ts-expect-error An instance with no hook is not callable.
Obj()();

const Square = defclass(
  class extends Power {
    constructor() {
      super(2);
    }
    override [hook.call](x: number) {
      return super[hook.call](x) + Power.base;
    }
  },
);
exactly<number>()(Square()(3) + Square.base);

const Setter = defclass(
  class extends Obj {
    static [hook.call](text: string) {
      return text.length;
    }
    [hook.apply](host: { value: number }, value: number) {
      return (host.value = value);
    }
    [hook.construct](size: number) {
      return { size };
    }
  },
);
exactly<number>()(Setter('a'));
exactly<number>()(new Setter()(1));
exactly<number>()(new new Setter()(1).size);

// Methods that return their own type, generic and abstract classes.
const Vector = defclass(
  class extends Obj {
    constructor(public x: number) {
      super();
    }
    plus(other: Vector): Vector {
      return Vector(this.x + other.x);
    }
    scale(by: number): this {
      this.x *= by;
      return this;
    }
  },
);
interface Vector extends InstanceType<typeof Vector> {}
exactly<number>()(Vector(1).plus(Vector(2)).scale(2).x);

const Inner = defclass(
  class Inner extends Obj {
    copy(): Inner {
      return new Inner();
    }
    self() {
      return this;
    }
  },
  { slots: { size: { default: 1 } } },
);
exactly<number>()(Inner().self().size);
Inner().copy().copy();

const Box = defclass(
  class<T> extends Obj {
    constructor(public value: T) {
      super();
    }
  },
);
exactly<string>()(new Box('a').value);

abstract class NativeShape extends Obj {
  abstract area(): number;
}
const Shape = defclass(NativeShape);
// @ts-expect-error It is abstract.
new Shape();
// @ts-expect-error Also without `new`.
Shape();

// Any number of bases.
const part = <Members extends object>(members: Members) => Class('Part', [], members);
const Many = defclass(
  class extends bases(
    part({ a: 1 }),
    part({ b: 1 }),
    part({ c: 1 }),
    part({ d: 1 }),
    part({ e: 1 }),
    part({ f: 1 }),
    part({ g: 1 }),
    part({ h: 1 }),
    part({ i: 1 }),
    part({ j: () => 'j'.trim() }),
    Power,
    Map<string, number>,
  ) {
    total() {
      return this.a + this.i + this.n + (super.get('a') ?? 0);
    }
  },
);
exactly<number>()(Many(2).total() + Many.base + Many(2)(1));
exactly<string>()(Many(2).j());
// @ts-expect-error No base has it.
Many(2).z;
// @ts-expect-error The first base with parameters takes a number.
Many('2');

// Slots.
const Circle = defclass(
  class extends Obj {
    declare note: string;
    unit = 'cm';
  },
  {
    slots: {
      radius: { default: 1, check: (radius) => radius.toFixed() !== '0' },
      area: { lazy: (self) => `${self.radius ** 2} ${self.unit}` },
      tags: { init: () => new Set<string>(), check: (tags: Set<string>) => tags.size < 5 },
      id: { default: 'none', readonly: true },
      count: { default: 0, shared: true },
      label: { check: (label: string) => label !== '' },
      note: { check: (note) => note.length > 0 },
    },
  },
);
const circle = Circle();
exactly<number>()(circle.radius);
exactly<string>()(circle.area);
exactly<Set<string>>()(circle.tags);
exactly<string>()(circle.id);
exactly<string>()(circle.label);
exactly<string>()(circle.note);
circle.count++;
// @ts-expect-error It holds a number.
circle.radius = '2';
// @ts-expect-error It is read-only.
circle.id = 'other';
// @ts-expect-error The check gets a number.
defclass(class extends Obj {}, { slots: { size: { default: 1, check: (size) => size.length } } });
exactly<number>()(new (class extends Circle {})().radius);

// Metaclasses.
interface TableOptions extends ClassOptions {
  table?: string;
}
const Model = defclass(
  class extends Class {
    table: string;
    constructor(
      name: string,
      list: readonly AnyClass[],
      members: Record<Key, unknown>,
      options: TableOptions,
    ) {
      super(name, list, members, options);
      this.table = options.table ?? this.name;
    }
    columns() {
      return [...methodsOf(this).keys(), ...precedenceOf(this).map(({ name }) => name)].length;
    }
    [hook.construct](...args: unknown[]) {
      return super[hook.construct](...args);
    }
    [mop.read](object: object, key: Key) {
      return object instanceof this && super[mop.read](object, key);
    }
    [mop.write](object: object, key: string, value: unknown) {
      super[mop.write](object, key, value);
    }
    [mop.effectiveMethod](key: Key, method: Method) {
      return super[mop.effectiveMethod](key, method);
    }
    [mop.effectiveSlot](key: Key, declarations: readonly SlotOptions[]) {
      return { ...super[mop.effectiveSlot](key, declarations), readonly: true };
    }
  },
);
const User = defclass(
  class extends Obj {
    id = 1;
  },
  { metaclass: Model, table: 'users' },
);
const Admin = defclass(class extends User {}, { table: 'admins' });
exactly<number>()(User.columns() + Admin.columns() + Admin().id);
exactly<string>()(Admin.table);
// @ts-expect-error The metaclass has no such option.
defclass(class extends Obj {}, { metaclass: Model, tabel: 'users' });
// @ts-expect-error Nor has `Class`.
defclass(class extends Obj {}, { table: 'users' });
// @ts-expect-error It is no metaclass.
defclass(class extends Obj {}, { metaclass: Power });
// @ts-expect-error The hook is misspelt.
hook.cal;

const Combined = defclass(class extends bases(Model, Class('Other', [Class])) {});
exactly<number>()(defclass(class extends Obj {}, { metaclass: Combined }).columns());

// Classes from data.
const Post = Model(
  'Post',
  [User],
  {
    title() {
      return `post ${this.id}`;
    },
  },
  { table: 'posts', slots: { likes: { default: 0 } } },
);
exactly<string>()(Post().title());
exactly<number>()(new Post().likes + Post.columns());
const Tagged = Class('Tagged', [], {
  tag: '',
  constructor(tag: string) {
    this.tag = tag;
  },
});
exactly<string>()(Tagged('a').tag);
// @ts-expect-error Its constructor takes a string.
Tagged(1);

// Reflection, and looking an instance up by class.
exactly<number>()(new (classOf(circle))().radius);
declare function lookUp<T>(type: abstract new (...args: never) => T): T;
exactly<number>()(lookUp(Power)(2));
declare const something: unknown;
if (something instanceof Circle) exactly<number>()(something.radius);

// The decorator.
@defclass
class Decorated extends Obj {
  size = 1;
}
@defclass({ metaclass: Model, table: 'rows' })
class Row extends Decorated {}
exactly<number>()(new Row().size);

// The name first.
const Named = defclass(
  'Named',
  class extends Obj {
    tag = 'a';
  },
  { metaclass: Model, table: 'names', slots: { size: { default: 1 } } },
);
exactly<number>()(Named().size + Named.columns());
// @ts-expect-error It has its name.
defclass('Named', class extends Obj {}, { name: 'Other' });

// Reflection keeps the metaclass's members.
exactly<boolean>()(classOf(Circle) === Class);
exactly<string>()(classOf(Named()).table);
exactly<string>()(classOf(Admin()).table);
exactly<number>()(subclassesOf(User)[0].columns() + new (subclassesOf(User)[0])().id);
// @ts-expect-error Its metaclass is `Class`.
classOf(circle).table;

// Generic classes with slots, and among bases.
const Cell = defclass(
  'Cell',
  class<T> extends Obj {
    constructor(public v: T) {
      super();
    }
  },
  { slots: { reads: { default: 0 } } },
);
exactly<number>()(new Cell(1).v);
exactly<number>()(new Cell('a').reads);
class Fixed extends bases(Named, Cell<number>) {}
exactly<number>()(new Fixed(1).v + new Fixed(1).reads);
class Open<T> extends bases(Named, Cell) {
  declare v: T;
  constructor(v: T) {
    super(v);
  }
}
const holding = <T>() =>
  defclass(
    'Holding',
    class extends bases(Named, Cell<T>, Map<string, T>) {
      first(): T {
        return this.get('a') ?? this.v;
      }
    },
  );
exactly<number>()(new (holding<number>())(1).first());
exactly<string>()(new Open('a').v);
exactly<string>()(new Open(1).tag);
exactly<unknown>()(new (class extends bases(Cell, Named) {})(1).v);

// What a class declares comes before the type of a default.
const Account = defclass(
  'Account',
  class extends Obj {
    declare email: string | null;
  },
  {
    slots: { email: { default: null, check: (email) => email?.includes('@') ?? true } },
  },
);
exactly<string | null>()(Account().email);
class Counted extends Obj {
  declare count: number;
}
// @ts-expect-error It is declared as a number.
defclass('Counted', Counted, { slots: { count: { default: 'oops' } } });
// @ts-expect-error The same for what is computed.
defclass('Counted', Counted, { slots: { count: { init: () => 'oops' } } });
// @ts-expect-error The option is misspelt.
defclass('Counted', Counted, { slots: { count: { defualt: 1 } } });
defclass('Counted', Counted, {
  metaclass: Model,
  slots: { count: { unit: 'cm', required: 'yes' } },
});

// An index signature declares no slot, and a slot with no type can get one from a subclass.
const Loose = defclass(
  'Loose',
  class extends Obj {
    [key: string]: unknown;
  },
  {
    slots: { size: { default: 1, check: (size) => size > 0 }, later: {} },
  },
);
exactly<number>()(Loose().size);
exactly<string>()(
  defclass('Firm', class extends Loose {}, { slots: { later: { default: 'a' } } })().later,
);
