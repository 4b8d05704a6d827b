import {
  Class,
  Direct,
  GenericFunction,
  Obj,
  advise,
  advised,
  bases,
  defclass,
  generic,
  mop,
  opaque,
  where,
  wrap,
  type GenericMethod,
  type Key,
} from 'metaobject';
import { Observed, ReadOnly, Struct, mixin, role, subscribe } from 'metaobject/kit';
import { exactly } from './expect.js';

// Named values.
const Circle = defclass('Circle', class extends Obj {}, {
  metaclass: Struct,
  slots: {
    radius: {
      required: true,
      coerce: (given: string | number) => Number(given),
      check: (radius: number) => radius > 0,
    },
    label: { default: 'none' },
    tags: { init: () => new Set<string>() },
  },
});
exactly<number>()(Circle({ radius: '2' }).radius);
exactly<string>()(new Circle({ radius: 2, label: 'a', tags: new Set() }).label);
// @ts-expect-error It requires a radius.
Circle({ label: 'a' });
// @ts-expect-error It has no such slot.
Circle({ radius: 2, lable: 'a' });
// @ts-expect-error The label is a string.
Circle({ radius: 2, label: 1 });
const Ring = defclass('Ring', class extends Circle {}, { slots: { hole: { default: 0 } } });
exactly<number>()(Ring({ radius: 2, hole: 1 }).hole);
// @ts-expect-error So does its base.
Ring({ hole: 1 });
const FastStruct = defclass('FastStruct', class extends bases(Struct, Direct) {});
const Point = defclass(
  'Point',
  class extends Obj {
    declare x: number;
  },
  { metaclass: FastStruct, slots: { x: {}, y: { default: 0 } } },
);
exactly<number>()(Point().y + Point({ x: 1 }).x);
// @ts-expect-error It is declared as a number.
Point({ x: '1' });
exactly<unknown>()(Struct('Loose', [], {}, { slots: { a: {} } })({ a: 1 }).a);

// Roles and mixins.
const Comparable = role(
  'Comparable',
  class extends Obj {
    declare compare: (other: this) => number;
    isBefore(other: this) {
      return this.compare(other) < 0;
    }
  },
  { requires: ['compare'] },
);
class Counter {
  #count = 0;
  next() {
    return ++this.#count;
  }
}
const Mixed = defclass(
  'Mixed',
  class extends bases(Comparable, mixin(Counter), mixin(Map<string, number>)) {},
);
exactly<boolean>()(Mixed().isBefore(Mixed()));
exactly<number>()(Mixed().get('a') ?? Mixed().next());

// The steps.
defclass(
  'Everything',
  class extends Class {
    override [mop.define](object: object, key: Key, descriptor: PropertyDescriptor) {
      return super[mop.define](object, key, descriptor);
    }
    override [mop.describe](object: object, key: Key) {
      return super[mop.describe](object, key);
    }
    override [mop.parent](object: object) {
      return super[mop.parent](object);
    }
    override [mop.reparent]() {
      return false;
    }
    override [mop.seal]() {
      return false;
    }
    override [mop.instantiate](object: object, args: unknown[], newTarget: object) {
      return super[mop.instantiate](object, args, newTarget);
    }
    override [mop.redefine]() {
      return false;
    }
    override [mop.reach](object: object, value: object) {
      return value instanceof Date || super[mop.reach](object, value);
    }
    override [mop.firstValue](_object: object, _key: Key, value: unknown) {
      return value;
    }
    // @ts-expect-error It gives an object.
    override [mop.allocate]() {
      return 5;
    }
  },
);

// Wrappers and advice.
exactly<number>()(wrap({ map: opaque(new Map()) }, { metaclass: ReadOnly, deep: true }).map.size);
subscribe(wrap({}, { metaclass: Observed }), (changes) => exactly<number>()(changes.length), {
  batch: true,
});
advise(Counter.prototype, 'next', { async: false, around: (next) => next() + 1 });
exactly<string>()(advised((n: number) => `${n}`, { before: (n) => n.toFixed() })(1));

// Generic functions.
exactly<string>()(generic('sign').method([where(Number, (n) => n < 0)], (n) => n.toFixed())(1));
exactly<Promise<boolean>>()(
  generic<boolean>('may', { async: true, combination: 'and' }).method(
    [Number],
    async () => true,
  )(1),
);
class Counting extends GenericFunction {
  calls = 0;
  override [mop.combineMethods](methods: readonly GenericMethod[]) {
    return super[mop.combineMethods](methods);
  }
}
exactly<number>()(generic('run', { class: Counting, argumentOrder: [0] }).calls);
