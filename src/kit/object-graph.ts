import { unwrap } from '../index.js';
import { isObject } from './options.js';

/*
 * Which object holds which, among the originals that a subscription can reach. An edge is only a
 * hint: it is checked when a change is reported, so that moving or removing an object costs nothing.
 */

const holders = new WeakMap<object, Map<object, unknown>>();

export const isTracked = (object: object): boolean => holders.has(object);

/** By tag too, for objects from another realm. */
export const isA = <Instance>(
  type: abstract new () => Instance,
  object: unknown,
): object is Instance =>
  object instanceof type || Object.prototype.toString.call(object) === `[object ${type.name}]`;

function* entriesOf(object: object): Iterable<[key: unknown, value: unknown]> {
  if (isA(Map, object) || isA(Set, object)) yield* object.entries();
  if (ArrayBuffer.isView(object)) return;
  for (const key of Reflect.ownKeys(object)) {
    yield [key, Reflect.getOwnPropertyDescriptor(object, key)?.value];
  }
}

/** Starts to track a value and all that it holds. */
export function track(value: unknown, holder?: object, key?: unknown): void {
  const pending: [unknown, object | undefined, unknown][] = [[value, holder, key]];
  for (let next; (next = pending.pop());) {
    const [given, parent, keyInParent] = next;
    const object = unwrap(given);
    if (!isObject(object) || (parent && typeof object === 'function')) continue;
    if (!holders.has(object)) {
      holders.set(object, new Map());
      for (const [innerKey, inner] of entriesOf(object)) {
        if (isObject(inner)) pending.push([inner, object, innerKey]);
      }
    }
    if (parent) holders.get(object)!.set(parent, keyInParent);
  }
}

function holds(holder: object, key: unknown, object: object): boolean {
  if (isA(Map, holder) && unwrap(holder.get(key)) === object) return true;
  if (isA(Set, holder) && holder.has(key) && unwrap(key) === object) return true;
  if ((typeof key !== 'string' && typeof key !== 'symbol') || !(key in holder)) return false;
  return (
    unwrap(Reflect.getOwnPropertyDescriptor(holder, key)?.value ?? Reflect.get(holder, key)) ===
    object
  );
}

/** The objects that hold this one now, each with the key under which it does. */
export function holdersOf(object: object): Map<object, unknown> {
  const edges = holders.get(object)!;
  for (const [holder, key] of edges) {
    if (holds(holder, key, object)) continue;
    const moved = [...entriesOf(holder)].find(([, value]) => unwrap(value) === object);
    if (moved) edges.set(holder, moved[0]);
    else edges.delete(holder);
  }
  return edges;
}
