import {
  Class,
  classOf,
  defclass,
  mop,
  unwrap,
  type Key,
  type Method,
  type RootMetaclass,
} from '../../index.js';
import { memo } from '../../support/language.js';

const methodKeys = new WeakMap<object, Set<Key>>();

/** For each object: its bound methods, by the method as it was written and as it was last read. */
const boundMethods = new WeakMap<object, WeakMap<object, Method>>();

/** The method as it was written, before any advice or metaclass. */
function writtenMethod(object: object, key: Key): unknown {
  const original = unwrap(object);
  const holder = original === object ? classOf(object).prototype : original;
  return unwrap(Reflect.get(holder, key));
}

/** A bound method outlasts changes to advice, so that a listener can still be removed, and follows them. */
function bind(type: Class, object: object, key: Key, method: Method): Method {
  const bound = memo(boundMethods, object, () => new WeakMap<object, Method>());
  return memo(bound, method, () => {
    const written = writtenMethod(object, key);
    // What `specialize` gave a wrapper is not on its original.
    const isSameMethod =
      typeof written === 'function' && (unwrap(object) === object || classOf(object) === type);
    const current = (): Method => {
      const now = Class.prototype[mop.read].call(type, object, key);
      const isReplaced =
        now !== method &&
        (!isSameMethod || writtenMethod(object, key) !== written || isField(object, key, now));
      return isReplaced ? method : (now as Method);
    };
    // Unlike `bind`, a Proxy keeps the method's name and properties.
    const make = (): Method =>
      new Proxy(method, { apply: (_, __, args) => Reflect.apply(current(), object, args) });
    const made = isSameMethod ? memo(bound, written, make) : make();
    bound.set(made, made);
    return made;
  });
}

/** On a wrapper, own functions are methods too, but for a stub, which reads as itself. */
function isField(object: object, key: Key, value: unknown): boolean {
  const original = unwrap(object);
  const own = Reflect.getOwnPropertyDescriptor(original, key);
  return !!own && (original === object || own.value === value);
}

/** Binds each method to the object that it is read from, and gives the same function each time. */
export const AutoBound: RootMetaclass = /* @__PURE__ */ defclass(
  'AutoBound',
  class extends Class {
    // This step tells a method from a function that a getter or a field holds.
    [mop.effectiveMethod](key: Key, method: Method): Method {
      memo(methodKeys, this, () => new Set<Key>()).add(key);
      return new Proxy(super[mop.effectiveMethod](key, method), {});
    }

    [mop.read](object: object, key: Key): unknown {
      const value = super[mop.read](object, key);
      const isMethod = typeof value === 'function' && methodKeys.get(this)?.has(key);
      return isMethod && !isField(object, key, value)
        ? bind(this, object, key, value as Method)
        : value;
    }
  },
);
