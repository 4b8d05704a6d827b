import {
  describeOwn,
  getPrototypeOf,
  sourceOf,
  tagOf,
  type Fn,
} from '../internals/base/language.js';

/** A plain object or array, from any realm: it has no class that could keep private state for it. */
export function isPlain(object: object): boolean {
  if (typeof object === 'function') return false;
  const prototype = getPrototypeOf(object);
  if (!prototype) return true;
  const above = getPrototypeOf(prototype);
  // `Array.prototype` is itself an array, and the prototype of a subclass is not.
  return Array.isArray(object) ? Array.isArray(prototype) : !above;
}

/** A class or a built-in constructor. It is a value to hand over, and never a method. */
export const isClassLike = (fn: Fn): boolean => describeOwn(fn, 'prototype')?.writable === false;

export const isBuiltIn = (fn: Fn): boolean => /\{\s*\[native code\]\s*\}\s*$/.test(sourceOf(fn));

export const mentionsReceiver = (fn: Fn): boolean => /\bthis\b|\bsuper\b|\.#/.test(sourceOf(fn));

/** Asks with a Proxy, so that the function itself is neither read nor run. */
export function isConstructor(fn: Fn): boolean {
  try {
    return !!Reflect.construct(new Proxy(fn, { construct: () => ({}) }), []);
  } catch {
    return false;
  }
}

export const isMap = (object: object): object is Map<unknown, unknown> =>
  object instanceof Map || tagOf(object) === 'Map';

export const isSet = (object: object): object is Set<unknown> =>
  object instanceof Set || tagOf(object) === 'Set';

/** Whether a keyed collection has this very key. It runs no method that a subclass overrides. */
export function holdsKey(object: object, key: unknown): boolean {
  if (!('has' in object)) return false;
  return [Map, Set, WeakMap, WeakSet].some(({ prototype }) => {
    try {
      return Reflect.apply(prototype.has, object, [key]);
    } catch {
      return false;
    }
  });
}
