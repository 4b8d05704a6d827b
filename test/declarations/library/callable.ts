import { Class, Obj, defclass, hook, mop, type Key } from 'metaobject';

export const Power = defclass(
  'Power',
  class extends Obj {
    constructor(public n: number) {
      super();
    }
    [hook.call](x: number) {
      return x ** this.n;
    }
  },
);

export const Loud = defclass(
  'Loud',
  class extends Class {
    [mop.read](object: object, key: Key) {
      return super[mop.read](object, key);
    }
  },
);

export const Cube = defclass(
  'Cube',
  class extends Power {
    constructor() {
      super(3);
    }
  },
);
