// The ways to turn one class body into a class. bench/runner/worker/systems.ts says what a system is.
import * as library from 'metaobject';
import { native, systemOf, usedSystem } from '../../../dist/bench/worker/systems.js';
import { mapValues } from './contenders.js';

export * from '../../../dist/bench/worker/systems.js';

const { Class, Direct, bases, cache, hook } = library;
const { call, define: asWritten } = native();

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

export function metaobject({ mode = 'on', metaclass = Class } = {}) {
  cache.mode = mode;
  return { ...systemOf(library, { metaclass }), bases };
}

export const direct = () => metaobject({ metaclass: Direct });

/** Class declarations, which never meet `defclass`. */
export const declared = (metaclass = Class, options = {}) => ({
  get Base() {
    return bases({ metaclass, ...options });
  },
  define: asWritten,
  bases,
  call: hook.call,
});

/** Makes contenders from systems: each runs the same workload on its own system. */
export const onSystems = (systems, workload) =>
  mapValues(systems, (make) => async () => workload(usedSystem(await make())));
