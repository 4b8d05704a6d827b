import type { Library } from './library.js';

/** An instance whose members are known only at run time. */
type Open = Record<PropertyKey, unknown>;

/** Turns one class body into a class, so that each contender runs the same code. */
export interface System {
  /** What the body extends. */
  Base: new () => object;
  /** Finishes the class. */
  define<Type>(type: Type, options?: object): Type;
  /** The key of the method that runs when an instance is called. */
  call: symbol;
}

const call = Symbol('call');

export const native = (): System => ({ Base: class {}, define: (type) => type, call });

/** The nearest that a native class comes to a callable instance: a closure. */
export function callableNative(): System {
  class Base {
    constructor() {
      const self = (x: number): number => (self as unknown as Record<symbol, typeof self>)[call](x);
      return Object.setPrototypeOf(self, new.target.prototype);
    }
  }
  return { ...native(), Base };
}

export function systemOf({ Obj, defclass, hook }: Library, shared?: object): System {
  const define = defclass as System['define'];
  return {
    Base: Obj,
    define: (type, options) => define(type, { ...shared, ...options }),
    call: hook.call,
  };
}

/** Uses several classes first, as a real program has by the time that speed matters. */
export function usedSystem(system: System): System {
  let total = 0;
  for (let index = 0; index < 8; index++) {
    const [field, method] = [`field${index}`, `method${index}`];
    const Other = system.define(
      class extends (system.Base as new () => Open) {
        constructor() {
          super();
          this[field] = 1;
        }
        [method](): unknown {
          return this[field];
        }
      },
    );
    for (let round = 0; round < 500; round++) {
      const other: Open = new Other();
      other[field] = 2;
      total += (other[method] as () => number)();
    }
  }
  if (total !== 8000) throw new Error(`The warm-up summed to ${total}, not 8000.`);
  return system;
}
