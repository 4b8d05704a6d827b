// It imports neither `hook` nor `mop`, as most modules would not.
import { Class, Direct, Obj, bases, defclass, generic, wrap } from 'metaobject';
import { Observed, Struct, mixin, role } from 'metaobject/kit';

export const Empty = defclass(class Empty extends Obj {});

export const Circle = defclass(
  'Circle',
  class extends Obj {
    declare radius: number;
    grown(): this {
      this.radius++;
      return this;
    }
  },
  { slots: { radius: { default: 1 }, area: { lazy: (self) => self.radius ** 2 } } },
);

export const Box = defclass(
  'Box',
  class<T> extends Obj {
    constructor(public value: T) {
      super();
    }
  },
  { metaclass: Direct, slots: { reads: { default: 0 } } },
);

export const Model = defclass(
  'Model',
  class extends Class {
    table() {
      return this.name.toLowerCase();
    }
  },
);

export const Row = defclass('Row', class extends bases(Circle, Empty) {}, { metaclass: Model });

export const FromData = Class('FromData', [Circle], { unit: 'cm' });

export const area = generic('area').method([Circle], (circle) => circle.area);

export const state = wrap({ count: 0 }, { metaclass: Observed });

export const Size = defclass('Size', class extends Obj {}, {
  metaclass: Struct,
  slots: { width: { required: true, coerce: Number } },
});

export const Named = role(
  'Named',
  class extends Obj {
    name = '';
  },
);

export const Table = defclass('Table', class extends bases(Named, mixin(Map<string, number>)) {});
