import type { StandardJSONSchemaV1, StandardSchemaV1 } from '@standard-schema/spec';
import { z } from 'zod';
import {
  Class,
  Direct,
  Obj,
  bases,
  classOf,
  defclass,
  define,
  mop,
  redefine,
  type AnyClass,
} from 'metaobject';
import { Observed, Struct, copy, later, latest, listOf, nullish, role } from 'metaobject/kit';
import { exactly } from './expect.js';

class Model extends Class {
  declare table: string;
  override [mop.build](options: { table?: string }) {
    super[mop.build](options);
  }
  selectAll() {
    return `select * from ${this.table}`;
  }
}

class Row extends Obj {
  static version = 1;
  constructor(public id: number) {
    super();
  }
}

// Slots, the members of the metaclass, and what the bases have.
class User extends bases(Row, {
  metaclass: Model,
  table: 'people',
  slots: {
    age: { default: 0, check: (age) => age >= 0 },
    label: { lazy: (self) => `${self.id} ${self.age}` },
    kind: { default: 'user', readonly: true },
  },
}) {
  static guest = new User(0);
  #visits = 0;
  private friend?: User;
  older(): User {
    this.age += ++this.#visits;
    return this.friend ?? this;
  }
}
exactly<number>()(new User(1).older().age + User.version + User.guest.id);
exactly<string>()(User.table + User.selectAll() + new User(1).label);
exactly<string>()(classOf(new User(1)).table);
// @ts-expect-error It is read-only.
new User(1).kind = 'x';
// @ts-expect-error The base takes a number.
new User('1');
// @ts-expect-error It needs new.
User(1);
// @ts-expect-error The metaclass has no such option.
bases({ metaclass: Model, tabel: 'people' });
// @ts-expect-error A slot has no such option.
bases({ slots: { age: { defualt: 0 } } });

// The options of a metaclass reach the subclasses.
class Admin extends bases(User, { table: 'admins', slots: { level: { default: 1 } } }) {}
class Guest extends Admin {}
exactly<number>()(new Guest(1).level + new Guest(1).age);
exactly<string>()(Guest.selectAll());
// @ts-expect-error The option is text.
bases(User, { table: 1 });

// Several bases, an ordinary one, and none.
class Tagged extends bases({ metaclass: Direct, slots: { tag: { default: '' } } }) {}
class Table extends bases(Tagged, Map<string, number>, { slots: { reads: { default: 0 } } }) {}
exactly<number | undefined>()(new Table([['a', 1]]).get(new Table().tag));

// Named values.
class Place extends bases({ metaclass: Struct, slots: { zip: { schema: z.string() } } }) {
  region() {
    return this.zip.slice(0, 2);
  }
}
class Home extends bases(Place, { unknown: 'ignore', slots: { rooms: { default: 1 } } }) {}
class Owner extends bases({ metaclass: Struct, slots: { home: { schema: Home } } }) {}
exactly<string>()(new Owner({ home: { zip: '1', rooms: 2 } }).home.region());
exactly<Home>()(copy(new Home({ zip: '1' }), { rooms: 3, zip: '2' }));
// @ts-expect-error The base requires zip.
new Home({ rooms: 2 });
// @ts-expect-error It has no such slot.
new Home({ zip: '1', roms: 2 });

class Cart extends bases({ metaclass: Observed, deep: true }) {
  items = [{ count: 1 }];
}
exactly<number>()(latest(new Cart()).items[0].count);

// The class may go on to defclass, role or redefine.
const Size = defclass(
  'Size',
  class extends bases({ metaclass: Struct, slots: { width: { default: 1 } } }) {},
);
exactly<number>()(Size({ width: 2 }).width);
exactly<Date>()(
  new (class extends bases(
    role(class extends bases({ slots: { at: { init: () => new Date() } } }) {}),
  ) {})().at,
);
exactly<number>()(
  redefine(Size, class extends bases({ slots: { height: { default: 1 } } }) {})().height,
);
export const classes: Class[] = [User, Guest, Place];

// Structs that hold Structs.
class Tree extends bases({
  metaclass: Struct,
  slots: {
    place: { schema: nullish(Place) },
    tags: { schema: listOf(z.coerce.string()), init: () => [] },
    kids: { schema: listOf(later<Tree>(() => Tree)), init: () => [] },
    leaf: { schema: nullish(later(() => Leaf)) },
  },
}) {
  size(): number {
    return this.kids.reduce((sum, kid) => sum + kid.size(), 1);
  }
}
class Leaf extends bases({ metaclass: Struct, slots: { weight: { default: 1 } } }) {
  isHeavy = false;
}
const tree = new Tree({ place: { zip: '1' }, kids: [{ kids: [] }], leaf: { weight: 2 } });
exactly<string | undefined>()(tree.place?.region());
exactly<string[]>()(tree.tags);
exactly<Tree[]>()(tree.kids);
exactly<boolean | undefined>()(tree.leaf?.isHeavy);
// @ts-expect-error A place needs its zip.
new Tree({ place: {} });
export const schemas: (StandardSchemaV1 & StandardJSONSchemaV1)[] = [
  Tree,
  listOf(Tree),
  Struct('Loose'),
];

@define
class Defined extends Obj {
  size = 1;
}
exactly<typeof Defined>()(define(Defined));
// @ts-expect-error The options are in bases(…).
define(Defined, { slots: {} });

// A class from data is a class inside a generic function too, and its prototype can be patched.
export const subclassOf = <Base extends new () => object>(base: Base): AnyClass =>
  Class('Sub', [base], {});
const Finding = defclass(
  'Finding',
  class extends Class {
    find() {
      return 1;
    }
  },
);
export const findIn = <Members extends Record<string, () => unknown>>(members: Members): number =>
  Finding('Row', [], members).find();
const Speaker = Class('Speaker', [], {
  greet() {
    return 'hello';
  },
});
Speaker.prototype.greet = () => 'hi';
Speaker.prototype.wave = () => 'wave';
