import {
  defineProperty,
  describeOwn,
  isObject,
  ownKeys,
  type Fn,
} from '../internals/base/language.js';
import { isMap, isPlain, isSet } from './kinds.js';

/** Has the original as its `store`. A wrapper's record is its handler, which can also run methods. */
interface Origin {
  store: object;
  forward?(method: Fn, args: unknown[]): unknown;
}

/** By wrapper, and by method that was read from one. */
export const originals = new WeakMap<object, Origin>();

/** The original behind a wrapper, or behind a method that was read from one. Any other value comes back as it is. */
export function unwrap<Value>(value: Value): Value {
  for (let inner; (inner = originals.get(value as Fn));) value = inner.store as Value;
  return value;
}

const cleaned = new WeakSet<object>();

/**
 * Unwraps a value for storage, and in place whatever new containers in it hold, as the result of
 * `w.list.filter(…)` does. It stops at wrappers and at containers that it has been through, so that
 * building a large structure stays linear.
 */
export function unwrapDeeply(value: unknown): unknown {
  if (!isObject(value) || originals.has(value)) return unwrap(value);
  const pending: object[] = [value];
  const visit = (item: unknown): unknown => {
    if (!isObject(item) || originals.has(item)) return unwrap(item);
    if (!cleaned.has(item)) {
      cleaned.add(item);
      pending.push(item);
    }
    return item;
  };
  for (let container; (container = pending.pop());) {
    if (isPlain(container)) {
      for (const key of ownKeys(container)) {
        const item = describeOwn(container, key)?.value;
        const inner = visit(item);
        if (!Object.is(inner, item)) defineProperty(container, key, { value: inner });
      }
    } else if (isMap(container) || isSet(container)) {
      const entries = [...container.entries()];
      const inner = entries.map((entry) => entry.map(visit));
      if (!entries.flat().some((item) => originals.has(item as object))) continue;
      container.clear();
      for (const [key, item] of inner) {
        if (isMap(container)) container.set(key, item);
        else container.add(key);
      }
    }
  }
  return value;
}
