import { Class, defclass, hook, type RootMetaclass } from '../../index.js';

const instances = new WeakMap<object, object>();

/** Gives each of its classes one instance, made from the arguments of the first call. */
export const Singleton: RootMetaclass = /* @__PURE__ */ defclass(
  'Singleton',
  class extends Class {
    [hook.construct](...args: unknown[]): object {
      if (!instances.has(this)) instances.set(this, super[hook.construct](...args));
      return instances.get(this)!;
    }
  },
);
