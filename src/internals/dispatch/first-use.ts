import { getPrototypeOf, hasOwn, isFunction, type Fn, type Key } from '../../support/language.js';
import type { ClassInfo } from '../base/model.js';
import { classes, meeting } from '../base/registry.js';

/*
 * JavaScript gives no sign of a plain `class … extends`, so such a class is defined at its first use.
 * A read of a static can be that use.
 */

/** The nearest class that the library knows, in the chain of statics that starts at a function. */
export function nearestKnownClass(type: unknown): ClassInfo | undefined {
  for (; isFunction(type); type = getPrototypeOf(type)) {
    const info = classes.get(type);
    if (info) return info;
  }
}

/**
 * Defines the class that is reading a key, if it has yet to be defined. `reached` is the object of its
 * chain to which the read has come. Tells whether the read has to start again.
 */
export function definesReader(reader: unknown, key: Key, reached: object): reader is Fn {
  if (!isFunction(reader) || classes.has(reader)) return false;
  for (let each: object | null = reader; each && each !== reached; each = getPrototypeOf(each)) {
    // Only `super` reads past a class that has the key.
    if (hasOwn(each, key)) return false;
  }
  return (meeting.classFor(reader)?.native as unknown) === reader;
}
