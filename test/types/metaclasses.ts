// What someone who writes a metaclass needs of the types.
import {
  Class,
  Obj,
  bases,
  changeClass,
  defclass,
  mop,
  redefine,
  type ClassOptions,
} from 'metaobject';
import { Abstract, Observed, Struct, copy, role } from 'metaobject/kit';

class Model extends Class {
  create(): object {
    return new this();
  }
}

class Entity extends bases({ metaclass: Model }) {
  constructor(readonly id = 1) {
    super();
  }
}
const Named = defclass(
  class extends Obj {
    constructor(readonly label: string) {
      super();
    }
  },
  { metaclass: Model },
);
new Named('a').label satisfies string;
// @ts-expect-error What lets a metaclass construct its classes does not loosen their own parameters.
new Named(1);

// Classes that are looked up at run time.
const registry = new Map<string, Model>([
  ['Entity', Entity],
  ['Named', Named],
]);
const Found = registry.get('Entity')!;
new Found() satisfies object;
class Below extends Found {}
Below.create();
Class('User', [Found], { one: () => 1 })().one() satisfies number;

// Combined metaclasses have the options of all.
class Tabled extends Class {
  [mop.build](options: ClassOptions & { table?: string }): void {
    super[mop.build](options);
  }
}
class Live extends bases(Struct, Observed, Tabled, Abstract) {}
export class Row extends bases({
  metaclass: Live,
  deep: true,
  unknown: 'ignore',
  table: 'rows',
  abstract: [],
}) {}
declare const AnyTabled: Tabled;
export class Archived extends bases(AnyTabled, { table: 'old', slots: { year: { default: 0 } } }) {}
new Archived().year satisfies number;
// @ts-expect-error A base from a registry takes the options of its metaclass, and no others.
bases(AnyTabled, { tabel: 'old' });
// @ts-expect-error Each keeps its type.
defclass(class extends Obj {}, { metaclass: Live, table: 1 });
// @ts-expect-error No metaclass has this one.
defclass(class extends Obj {}, { metaclass: Live, dep: true });

// Classes from data, and their redefinition.
const Table = defclass(
  class extends Struct {
    load(row: object): object {
      return new this(row);
    }
  },
);
const Cell = Table('Cell', [], {}, { slots: { n: { default: 0 } } });
Cell({ n: 2 }).n satisfies number;
const Reloaded = redefine(
  Cell,
  {
    twice() {
      return this.n * this.factor;
    },
  },
  { slots: { n: { default: 0 }, factor: { default: 2 } } },
);
new Reloaded({ n: 1 }).twice() satisfies number;
redefine(Found, {}, { table: 'found' });
const cells = new Map<string, typeof Reloaded>();
cells.set('Wide', Table('Wide', [Reloaded], {}, { slots: { width: { default: 2 } } }));
Cell().n satisfies number;
changeClass({}, Cell).n satisfies number;
class Keyed extends bases({ metaclass: Table, slots: { id: { default: 0 } } }) {}
copy(Table('Titled', [Keyed], {}, { slots: { title: { default: '' } } })(), { title: 'tea' });

// The steps are on our classes, and on no other function.
Entity[mop.precedence]();
Named[mop.precedence]();
(class extends bases(Map, Obj) {})[mop.precedence]();
// @ts-expect-error An ordinary function has none.
parseInt[mop.build]({});

// A role states a method that it needs as an abstract one.
abstract class Comparing extends Obj {
  abstract compare(other: this): number;
}
const Ordered = role(Comparing, { requires: ['compare'] });
export class Stone extends bases(Ordered) {
  compare(): number {
    return 0;
  }
}
