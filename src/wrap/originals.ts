import { markOpaque } from '../internals/base/built-in-kinds.js';
import { isFunction, isObject, type Fn } from '../support/language.js';
import { Flag, type ObjectState } from '../internals/base/model.js';
import { stateOf } from '../internals/base/registry.js';
import { stateInQuestion } from '../internals/steps/asking.js';

/** The function behind each method that a wrapper or advice gave in its place. */
export const bareMethods = new WeakMap<object, Fn>();

/** The state of a wrapper. */
export function wrapperOf(value: unknown): ObjectState | undefined {
  const state = stateInQuestion(value) ?? stateOf(value);
  return state && state.flags & Flag.view ? state : undefined;
}

/** The original behind a wrapper, or behind a method that was read from one. Any other value comes back as it is. */
export function unwrap<Value>(value: Value): Value {
  while (isObject(value)) {
    const state = wrapperOf(value);
    if (state && !(state.flags & Flag.stacked)) return state.store as Value;
    const inner = state?.store ?? (isFunction(value) && bareMethods.get(value));
    if (!inner) break;
    value = inner as Value;
  }
  return value;
}

/** Marks an object that no deep wrapper wraps or walks. Returns the object. */
export function opaque<Value>(value: Value): Value {
  if (isObject(value)) markOpaque(unwrap(value));
  return value;
}
