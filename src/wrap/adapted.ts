import type { Takes } from '../support/built-in-methods.js';
import type { Fn, Key } from '../support/language.js';

/** A function as a wrapper's method under one key, worked out once. */
export interface AdaptedMethod {
  fn: Fn;
  key: Key;
  takes: Takes;
  /** A class is a value to hand over, and never a method. */
  isClass: boolean;
  isNative: boolean;
  isAsync: boolean;
  /** If this is wrongly true, the function only reads as another one that does the same. */
  mayUseReceiver: boolean;
  /** It is an arrow, is bound, or has no `this` in it. */
  ignoresReceiver: boolean;
  /** The function, changed so that a wrapper as `this` decides what it runs on. */
  adapter: Fn;
  /** The target that its tied functions share, in a membrane. */
  shadow: object | undefined;
}

/** The method that each adapter stands for. */
export const adapted = new WeakMap<object, AdaptedMethod>();
