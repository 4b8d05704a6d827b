import { Class, Direct, Obj, bases, cache, defclass, hook } from 'metaobject';
import { mapValues } from './contenders.js';

/*
 * A system turns one class body into a class. `Base` is what the body extends, `define` finishes the
 * class, and `call` is the key of the method that runs when an instance is called.
 */

const call = Symbol('call');
const asWritten = (type) => type;

export const native = () => ({ Base: class {}, define: asWritten, call });

const get = (target, key) => target[key];
const set = (target, key, value) => ((target[key] = value), true);

/** The floor: the least that a Proxy with `get` and `set` traps can cost. */
export function floor() {
  const traps = { get, set };
  class Base {
    constructor() {
      return new Proxy(this, traps);
    }
  }
  return { Base, define: asWritten, call };
}

export function callableFloor() {
  const traps = { get, set, apply: (target, _, args) => target[call].apply(target.self, args) };
  class Base {
    constructor() {
      const target = Object.setPrototypeOf(() => {}, new.target.prototype);
      return (target.self = new Proxy(target, traps));
    }
  }
  return { Base, define: asWritten, call };
}

/** The nearest that a native class comes to a callable instance: a closure. */
export function callableNative() {
  class Base {
    constructor() {
      const self = (x) => self[call](x);
      return Object.setPrototypeOf(self, new.target.prototype);
    }
  }
  return { Base, define: asWritten, call };
}

export function metaobject({ mode = 'on', metaclass = Class } = {}) {
  cache.mode = mode;
  const define = (type, options) => defclass(type, { metaclass, ...options });
  return { Base: Obj, define, bases, call: hook.call };
}

export const direct = () => metaobject({ metaclass: Direct });

/** Class declarations, which never meet `defclass`. */
export const declared = (metaclass = Class) => ({
  get Base() {
    return bases({ metaclass });
  },
  define: asWritten,
  bases,
  call: hook.call,
});

/** Uses several classes first, as a real program has by the time that speed matters. */
export function usedSystem(system) {
  let total = 0;
  for (let index = 0; index < 8; index++) {
    const [field, method] = [`field${index}`, `method${index}`];
    const Other = system.define(
      class extends system.Base {
        constructor() {
          super();
          this[field] = 1;
        }
        [method]() {
          return this[field];
        }
      },
    );
    for (let round = 0; round < 500; round++) {
      const other = new Other();
      other[field] = 2;
      total += other[method]();
    }
  }
  if (total !== 8000) throw new Error(`The warm-up summed to ${total}, not 8000.`);
  return system;
}

/** Makes contenders from systems: each runs the same workload on its own system. */
export const onSystems = (systems, workload) =>
  mapValues(systems, (make) => async () => workload(usedSystem(await make())));
