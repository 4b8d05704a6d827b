import {
  Class,
  defclass,
  mop,
  unwrap,
  type Key,
  type Method,
  type RootMetaclass,
} from '../index.js';

const methodKeys = new WeakMap<object, Set<Key>>();
const boundMethods = new WeakMap<object, WeakMap<Method, Method>>();

function bind(method: Method, object: object): Method {
  if (!boundMethods.has(object)) boundMethods.set(object, new WeakMap());
  const bound = boundMethods.get(object)!;
  // Unlike `bind`, a Proxy keeps the method's name and properties.
  if (!bound.has(method)) {
    bound.set(
      method,
      new Proxy(method, { apply: (_, __, args) => Reflect.apply(method, object, args) }),
    );
  }
  return bound.get(method)!;
}

/** Binds each method to the object that it is read from, and gives the same function each time. */
export const AutoBound: RootMetaclass = /* @__PURE__ */ defclass(
  class extends Class {
    // This step tells a method from a function that a getter or a field holds.
    [mop.effectiveMethod](key: Key, method: Method): Method {
      methodKeys.set(this, (methodKeys.get(this) ?? new Set<Key>()).add(key));
      return super[mop.effectiveMethod](key, method);
    }

    [mop.read](object: object, key: Key): unknown {
      const value = super[mop.read](object, key);
      if (typeof value !== 'function' || !methodKeys.get(this)?.has(key)) return value;
      const isField = unwrap(object) === object && Object.hasOwn(object, key);
      return isField ? value : bind(value as Method, object);
    }
  },
  { name: 'AutoBound' },
);
