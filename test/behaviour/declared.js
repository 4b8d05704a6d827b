import {
  Class,
  Direct,
  Obj,
  advise,
  bases,
  basesOf,
  classOf,
  defclass,
  generic,
  hook,
  methodsOf,
  mop,
  redefine,
  slotsOf,
  specialize,
  subclassesOf,
  wrap,
} from 'metaobject';
import {
  Abstract,
  Observed,
  Singleton,
  Strict,
  Struct,
  copy,
  mixin,
  role,
  subscribe,
} from 'metaobject/kit';
import { always, equal, is, notNegative, ok, orderOf, refuses, tests } from '../helpers.js';

const withDirect = (Meta) => Class(Meta.name, [Meta, Direct]);

/** A metaclass, itself a declaration, that keeps a table for each class and lists what it has built. */
function models() {
  const built = [];
  class Model extends Class {
    #made = 0;
    [mop.build](options) {
      super[mop.build](options);
      built.push(this);
      this.table = options.table ?? this.name.toLowerCase();
      const { table } = this;
      this.prototype.tableOfRow = () => table;
    }
    create(...args) {
      this.#made++;
      return new this(...args);
    }
    get made() {
      return this.#made;
    }
  }
  return { Model, built };
}

for (const [form, combine] of [
  ['on Proxies', (Meta) => Meta],
  ['under Direct', withDirect],
]) {
  tests(`class declarations ${form}`, {
    'the options belong to the class, and no class in between is built'() {
      const { Model, built } = models();
      class Row extends Obj {
        id = 1;
      }
      class User extends bases(Row, {
        metaclass: combine(Model),
        table: 'people',
        slots: { age: notNegative },
      }) {
        static guest = new User();
      }
      equal([orderOf(User), basesOf(User), built], ['User Row Obj', [Row], [User]]);
      is(built[0], User);
      ok(classOf(User.guest) === User && User.guest instanceof Row);
      equal([{ ...User.guest }, User.table], [{ age: 0, id: 1 }, 'people']);
      refuses(() => (User.guest.age = -1), /User\.age refuses -1/);
      ok(User.create() instanceof User && User.made === 1);
    },

    'each first use defines it, and none gives what belongs to its base'() {
      const uses = [
        (Admin) => Admin.table,
        (Admin) => new Admin().tableOfRow(),
        (Admin) => Admin.create().tableOfRow(),
        (Admin) => (Admin.made, Admin.prototype.tableOfRow()),
        (Admin) => methodsOf(Admin).get('tableOfRow')(),
        (Admin) => new Proxy(Admin, {}).table,
      ];
      const makers = [
        (metaclass) => class User extends bases({ metaclass }) {},
        (metaclass) => defclass('User', class extends Obj {}, { metaclass }),
      ];
      for (const make of makers) {
        for (const use of uses) {
          for (const isBaseUsed of [false, true]) {
            const User = make(combine(models().Model));
            if (isBaseUsed) new User();
            class Member extends User {}
            if (isBaseUsed) is(Member.table, 'member');
            equal([use(class Admin extends Member {}), User.table], ['admin', 'user']);
          }
        }
      }
    },

    'whatever its bases, its first use of the metaclass is its own'() {
      class Body extends Class {
        #kept = [];
        field = [];
        [mop.build](options) {
          super[mop.build](options);
          this.built = [];
        }
        get kept() {
          return this.#kept;
        }
        set kept(list) {
          this.#kept = list;
        }
        holds(list) {
          return this.#kept === list;
        }
        method() {
          return this.built;
        }
        [hook.missing](key) {
          return key === 'missing' ? this.built : undefined;
        }
      }
      const slots = { slot: { init: () => [] }, size: notNegative };
      const metaclass = combine(defclass('Keeping', Body, { slots }));
      const roots = [
        () => class extends bases({ metaclass }) {},
        () => defclass('Root', class extends Obj {}, { metaclass }),
      ];
      const other = () =>
        class extends bases({ metaclass: combine(class Plain extends Class {}) }) {};
      const parents = [
        (Root) => Root,
        (Root) => bases(Root),
        (Root) => bases(Root, {}),
        (Root) => bases(Root, other()),
        (Root) => bases(other(), Root),
        (Root) => bases(Root, Map, {}),
        (Root) => class extends bases(Root, other()) {},
      ];
      const reads = ['built', 'field', 'kept', 'slot', 'missing'].map((key) => (type) => type[key]);
      for (const Root of roots.map((make) => make())) {
        for (const parent of parents) {
          const fresh = () => class extends parent(Root) {};
          for (const read of [...reads, (type) => type.method()]) {
            const Sub = fresh();
            const first = read(Sub);
            ok(Array.isArray(first) && first !== read(Root) && first === read(Sub), `${parent}`);
          }
          const [Sub, list] = [fresh(), []];
          Sub.kept = list;
          ok(Sub.holds(list) && !Root.holds(list), `${parent}`);
          refuses(() => (fresh().size = -1), /size refuses -1/);
          ok(fresh() instanceof metaclass, `${parent}`);
        }
      }
    },

    'its metaclass can replace a member of Class, from the first use on'() {
      class Even extends Class {
        [Symbol.hasInstance](value) {
          return value % 2 === 0;
        }
      }
      const metaclass = combine(Even);
      const Root = defclass('Root', class extends Obj {}, { metaclass });
      for (const parent of [Root, bases(Root), bases(class extends Obj {}, Root)]) {
        ok(2 instanceof class extends parent {});
      }
      ok(2 instanceof class extends bases({ metaclass }) {});
    },

    'a subclass of a Proxy around it has values of its own'() {
      class User extends bases({ metaclass: combine(models().Model) }) {}
      new User();
      class Admin extends (new Proxy(User, {})) {}
      equal([Admin.table, User.table], ['admin', 'user']);
    },

    'it is an instance of its metaclass from the start'() {
      const metaclass = combine(models().Model);
      class User extends bases({ metaclass }) {}
      class Admin extends User {}
      ok(Admin instanceof metaclass);
      ok(class extends bases({ metaclass }) {} instanceof metaclass);
      ok(!(class extends bases(Obj, {}) {} instanceof metaclass));
      class Both extends bases(Struct, metaclass) {}
      ok(class extends bases({ metaclass: Both }) {} instanceof Both);
    },

    'Reflect.construct can be the first use of a subclass, and refuses any other class'() {
      class User extends bases({ metaclass: combine(models().Model) }) {}
      new User();
      is(Reflect.construct(User, [], class Admin extends bases(User) {}).tableOfRow(), 'admin');
      refuses(() => Reflect.construct(User, [], Map), /cannot construct Map/);
    },

    'a member that the metaclass adds can be read from the prototype at first'() {
      class User extends bases({ metaclass: combine(models().Model) }) {}
      is(User.prototype.tableOfRow(), 'user');
    },

    'what the metaclass keeps can be listed, written and frozen, and its slots are checked'() {
      const Counted = Class('Counted', [models().Model], {}, { slots: { count: notNegative } });
      class User extends bases({ metaclass: combine(Counted) }) {}
      refuses(() => (User.count = -1), /count refuses -1/);
      class Admin extends User {}
      User.count++;
      User.table = 'users';
      equal([{ ...User }, Admin.count, Admin.table], [{ count: 1, table: 'users' }, 0, 'admin']);
      Object.freeze(User);
      refuses(() => (User.table = 'other'), /User\.table cannot be written/);
    },

    'a static method can call that of the metaclass, or an advised one, by super'() {
      class User extends bases({ metaclass: combine(models().Model) }) {
        static find() {
          return this.name;
        }
      }
      advise(User, 'find', { around: (next) => `<${next()}>` });
      class Admin extends User {
        static create() {
          return [super.create()];
        }
        static find() {
          return `${super.find()}!`;
        }
      }
      equal([Admin.find(), User.find()], ['<Admin>!', '<User>']);
      ok(Admin.create()[0] instanceof Admin);
    },

    'one line has a registry see it before its first use'() {
      const { Model, built } = models();
      class User extends bases({ metaclass: combine(Model) }) {
        static {
          classOf(this);
        }
      }
      ok(built[0] === User && subclassesOf(Obj).includes(User));
    },

    'each hook works where it adds no constructor or field'() {
      class Service extends Obj {
        port = 80;
        [hook.created]() {
          this.url = `:${this.port}`;
        }
      }
      class Mailer extends bases(Service, { metaclass: combine(Singleton) }) {}
      class Backup extends Mailer {}
      always(() => new Mailer() === new Mailer() && new Mailer().url, ':80');
      ok(new Backup() === new Backup() && new Backup() !== new Mailer());
      class Late extends Mailer {
        late = 1;
      }
      refuses(() => new Late(), /would skip hook\.construct.*of Late\. Pass Late to defclass/);
    },

    'a hook.construct may change the arguments, call super twice, or call it later'() {
      const later = [];
      const Twice = Class('Twice', [Class], {
        [hook.construct](n) {
          later.push(() => super[hook.construct](0));
          return [super[hook.construct](n), super[hook.construct](n + 1)];
        },
      });
      const Base = Class('Base', [], {
        constructor(n) {
          this.n = n;
        },
      });
      class Pair extends bases(Base, { metaclass: combine(Twice) }) {}
      equal(
        [...new Pair(1), later[0]()].map(({ n }) => n),
        [1, 2, 0],
      );
    },

    'a Struct takes the values that reach super, beside fields and private members'() {
      class Pet extends bases({
        metaclass: combine(Struct),
        slots: { name: { required: true }, kind: { default: 'any', readonly: true } },
      }) {
        static stray = new Pet({ name: '?' });
        #meals = 0;
        isHome = false;
        feed() {
          return ++this.#meals;
        }
      }
      class Cat extends Pet {
        constructor(name, mother) {
          const made = mother && new Cat(mother);
          super({ name, kind: 'cat' });
          this.mother = made?.name;
        }
      }
      equal(
        { ...new Cat('tom', 'kit') },
        { name: 'tom', kind: 'cat', isHome: false, mother: 'kit' },
      );
      equal([Pet.stray.feed(), copy(Pet.stray, { name: 'rex' }).name], [1, 'rex']);
      ok(Pet['~standard'].validate({ name: 'a' }).value instanceof Pet);
      refuses(() => new Cat(), /Cat requires name/);
      equal({ ...Reflect.construct(Obj, [], Pet) }, { kind: 'any' });
    },

    'it may go on to defclass, role or redefine, but takes each option once'() {
      const metaclass = combine(Struct);
      const body = (cents) =>
        class extends bases({ metaclass, slots: { cents: { default: cents } } }) {
          static five = new this({ cents: 500 });
        };
      const Money = defclass('Money', body(0));
      equal([Money.five.cents, classOf(Money.five), Money().cents], [500, Money, 0]);
      redefine(Money, body(1));
      equal([Money.five.cents, Money.five instanceof Money, Money().cents], [500, true, 1]);
      const Priced = role(
        'Priced',
        class extends bases({ metaclass, slots: { price: { required: true } } }) {},
        { requires: ['sell'] },
      );
      is(
        new (class extends bases(Priced) {
          sell() {
            return this.price;
          }
        })({ price: 3 }).sell(),
        3,
      );
      refuses(() => new (class Stone extends bases(Priced) {})(), /Stone lacks sell/);
      refuses(
        () => defclass('Coin', body(0), { slots: {} }),
        /Coin is given the option "slots" twice/,
      );
      refuses(() => redefine(Money, body(0), { metaclass }), /"metaclass" twice/);
      refuses(
        () => Class('Coin', [bases({ slots: {} })]),
        /with options.*Give the options to Coin/,
      );
    },

    'an instance in a static field is refused where its named values would be lost'() {
      const options = { metaclass: combine(Struct), slots: { cents: { default: 0 } } };
      const Base = defclass('Base', class extends Obj {}, { metaclass: combine(Abstract) });
      for (const Parent of [Obj, Base]) {
        const body = class extends Parent {
          static zero = new this();
          static five = new this({ cents: 500 });
        };
        refuses(() => defclass('Money', body, options), /Money made an instance.*extends bases/);
        is(
          defclass(
            'Money',
            class extends Parent {
              static zero = new this();
            },
            options,
          ).zero.cents,
          0,
        );
      }
    },

    'the members that a metaclass passes on are installed, and only once'() {
      const Marking = defclass(
        class Marking extends Class {
          constructor(name, list, { dropped, say, ...members }, options) {
            super(name, list, { ...members, say: () => `<${say()}>` }, options);
          }
        },
      );
      const body = () =>
        class extends bases({ metaclass: combine(Marking) }) {
          static first = new this();
          say() {
            return 'hi';
          }
          dropped() {}
        };
      for (const made of [new (body())(), defclass('Again', body())()]) {
        equal([made.say(), 'dropped' in made], ['<hi>', false]);
      }
    },

    'several bases, ordinary ones and mixins keep their order'() {
      class Top extends bases({ metaclass: combine(Abstract), abstract: ['name'] }) {
        path() {
          return 'top';
        }
      }
      class Left extends Top {
        path() {
          return `left ${super.path()}`;
        }
      }
      class Right extends Top {
        path() {
          return `right ${super.path()}`;
        }
      }
      new (class extends Left {
        name() {}
      })();
      class Both extends bases(Left, Right, Map, mixin(Set), {
        slots: { name: { default: 'both' } },
      }) {
        get(key) {
          return super.get(key) + 1;
        }
      }
      ok(Both.prototype instanceof Right);
      const both = new Both([['a', 1]]);
      equal([both.path(), both.get('a')], ['left right top', 2]);
      ok([Left, Right, Top, Map, Obj].every((type) => both instanceof type));
      refuses(() => new Right(), /Right is abstract/);
      class Table extends bases(Map, { metaclass: combine(Abstract) }) {
        get(key) {
          return super.get(key) + 1;
        }
      }
      is(new Table([['a', 1]]).get('a'), 2);
    },

    'it works with advice, specialize, wrappers and generic functions'() {
      class Pen extends bases({ metaclass: combine(Abstract) }) {
        write() {
          return 'ink';
        }
      }
      class Quill extends Pen {
        write() {
          return `${super.write()}!`;
        }
      }
      const quill = new Quill();
      const handle = advise(Pen.prototype, 'write', { around: (next) => next().toUpperCase() });
      equal([quill.write(), wrap(quill).write()], ['INK!', 'INK!']);
      handle.remove();
      is(
        specialize(new Quill(), {
          write() {
            return `${super.write()}?`;
          },
        }).write(),
        'ink!?',
      );
      is(generic('kind').method([Pen], () => 'pen')(quill), 'pen');
      is(specialize(Pen, { own: () => 1 }).own(), 1);
    },

    'a class that is refused stays refused, in a registry too'() {
      const { Model, built } = models();
      class Bad extends bases({ metaclass: combine(Model), tabel: 'x' }) {}
      for (const use of [() => new Bad(), () => Bad.table, () => slotsOf(Bad)]) {
        refuses(use, /Bad has the unknown option "tabel"/);
      }
      refuses(() =>
        defclass('Worse', class extends Obj {}, { metaclass: combine(Model), tabel: 'x' }),
      );
      refuses(() => new (built.at(-1))(), /Worse was refused/);
      refuses(() => Class('Sub', [built.at(-1)]), /Worse was refused/);
      const Frozen = Object.freeze(class Frozen extends bases({ metaclass: combine(Model) }) {});
      refuses(() => new Frozen(), /Frozen was frozen.*classOf/);
    },

    'its prototype may lose its constructor, or be given another parent'() {
      const iterators = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
      for (const Base of [Obj, bases({ metaclass: combine(Abstract) })]) {
        class Lost extends Base {
          next() {
            return 1;
          }
        }
        delete Lost.prototype.constructor;
        is(new (class extends Lost {})().next(), 1);
        class Cursor extends Base {
          next() {
            return { done: true };
          }
        }
        Object.setPrototypeOf(Cursor.prototype, iterators);
        delete Cursor.prototype.constructor;
        equal([...new Cursor()], []);
        ok(Object.getPrototypeOf(Cursor.prototype) === iterators && new Cursor() instanceof Cursor);
      }
    },
  });
}

tests('class declarations', {
  'a patch to the prototype reaches instances whose lookups are warm'() {
    class Base extends Obj {
      size() {
        return 1;
      }
    }
    class Box extends Base {}
    const box = new Box();
    always(() => box.size(), 1);
    Object.defineProperty(Box.prototype, 'size', { value: () => 2, configurable: true });
    is(box.size(), 2);
    delete Box.prototype.size;
    Base.prototype.size = () => 3;
    is(box.size(), 3);
    always(() => Object.hasOwn(Object.assign(new Box(), { side: 1 }), 'side'), true);
    Object.defineProperty(Base.prototype, 'side', {
      set(side) {
        this.stored = side;
      },
    });
    Object.defineProperty(Base.prototype, hook.created, {
      value() {
        this.isCreated = true;
      },
    });
    equal({ ...Object.assign(new Box(), { side: 1 }) }, { isCreated: true, stored: 1 });
  },

  'a patch to a declared metaclass does too'() {
    class Meta extends Class {}
    class Box extends bases({ metaclass: Meta }) {
      side = 1;
    }
    const box = new Box();
    always(() => (box.side = box.side + 0), 1);
    Object.defineProperty(Meta.prototype, mop.read, { value: () => 'read' });
    Object.defineProperty(Meta.prototype, mop.write, { value: () => false });
    equal([box.side, Reflect.set(box, 'side', 2)], ['read', false]);
  },

  'the metaclasses that see each access serve it'() {
    class Cart extends bases({ metaclass: Observed, deep: true }) {
      items = [];
    }
    const cart = new (class extends Cart {})();
    const paths = [];
    subscribe(cart, ({ path }) => paths.push(path.join('.')));
    cart.items.push('tea');
    equal(paths, ['items.0']);
    class Settings extends bases({ metaclass: Strict, slots: { port: {} } }) {}
    refuses(() => new Settings().prot, /Did you mean "port"/);
  },

  'a metaclass can bring a setter or a hook.missing for the class'() {
    const seen = [];
    class Meta extends Class {
      set label(text) {
        seen.push([this, text]);
      }
      [hook.missing](key) {
        return `${this.name}.${key}`;
      }
    }
    class Box extends bases({ metaclass: Meta }) {}
    Box.label = 'box';
    equal(
      [seen, Box.other, class Sub extends Box {}.other],
      [[[Box, 'box']], 'Box.other', 'Sub.other'],
    );
  },

  'a field that would replace a slot of a Direct class is refused'() {
    const slots = { token: { transient: true }, note: {} };
    refuses(
      () =>
        new (class User extends bases({ metaclass: Direct, slots }) {
          token = 'secret';
        })(),
      /User\.token is a slot/,
    );
    is(
      new (class extends bases({ metaclass: Direct, slots }) {
        note = 'kept';
      })().note,
      'kept',
    );
  },

  'a static that was assigned to a Direct base is found by super, before the first use too'() {
    const A = defclass('A', class extends Obj {}, { metaclass: Direct });
    A.label = 'a';
    const B = defclass(
      'B',
      class extends A {
        static show() {
          return super.label;
        }
      },
    );
    is(class extends B {}.show(), 'a');
  },

  'defclass keeps each base of a class that a static field has already used'() {
    const [A, B] = [Class('A'), Class('B')];
    is(
      orderOf(
        defclass(
          'C',
          class extends bases(A, B) {
            static one = new this();
          },
        ),
      ),
      'C A B Obj',
    );
  },

  'instanceof on a Direct class follows second bases, patches and advice'() {
    class A extends bases({ metaclass: Direct }) {}
    const B = defclass('B', class extends Obj {}, { metaclass: Direct });
    class SubB extends B {}
    ok(new A() instanceof A && !(new A() instanceof B) && wrap(new SubB()) instanceof B);
    const both = defclass('Both', class extends bases(A, B) {})();
    ok(both instanceof A && both instanceof B && !(both instanceof SubB));
    const handle = advise(A, Symbol.hasInstance, { around: () => true });
    ok(1 instanceof A);
    handle.remove();
    class SubA extends A {}
    ok(!(1 instanceof A) && new SubA() instanceof A);
    Object.defineProperty(A, Symbol.hasInstance, { value: (value) => value === 1 });
    ok(1 instanceof A && 1 instanceof SubA);
  },
});
