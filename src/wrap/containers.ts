import { builtInKind, isOpaque } from '../internals/base/built-in-kinds.js';
import { runBuiltIn } from '../support/collections.js';
import { defineProperty, describeOwn, isObject, keysOf } from '../support/language.js';
import { entriesOf, isPlain } from './kinds.js';

/** Gives what to store for a wrapper or a method, and `undefined` for an object that is neither. */
export type Peel = (value: object) => object | undefined;

/** What an object is to a walk: "plain", the name of its built-in, or nothing if it is to be left alone. */
export function kindToWalk(object: object): string | undefined {
  try {
    return isOpaque(object) ? undefined : isPlain(object) ? 'plain' : builtInKind(object);
  } catch {
    // It is another library's Proxy, which has nothing to stand for just now.
  }
}

/** The containers that were stored with others inside them. */
const storedBefore = new WeakSet<object>();

function replaceProperties(container: object, visit: (item: unknown) => unknown): void {
  for (const key of keysOf(container)) {
    const item = describeOwn(container, key)?.value;
    const inner = visit(item);
    if (!Object.is(inner, item)) defineProperty(container, key, { value: inner });
  }
}

function replaceEntries(collection: object, visit: (item: unknown) => unknown): void {
  const entries = entriesOf(collection);
  const inner = entries.map((entry) => entry.map(visit));
  if (
    inner.every((entry, index) =>
      entry.every((item, part) => Object.is(item, entries[index][part])),
    )
  ) {
    return;
  }
  const kind = builtInKind(collection);
  runBuiltIn(kind, collection, 'clear');
  for (const entry of inner) runBuiltIn(kind, collection, kind === 'Map' ? 'set' : 'add', entry);
}

/**
 * Unwraps a value for storage, and in place whatever the containers in it hold, as the result of
 * `w.list.filter(…)` does. It stops at wrappers. It goes into containers that were stored before,
 * but not into those stored before within these, so that building a long chain stays linear.
 */
export function unwrapDeeply(value: object, peel: Peel): object {
  const peeled = peel(value);
  if (peeled) return peeled;
  let seen: Set<object> | undefined;
  let isWithinStored = false;
  const pending: [container: object, isWithinStored: boolean][] = [[value, false]];
  const visit = (item: unknown): unknown => {
    if (!isObject(item)) return item;
    const inner = peel(item);
    if (inner) return inner;
    const wasStored = storedBefore.has(item);
    if (!(seen ??= new Set([value])).has(item) && !(wasStored && isWithinStored)) {
      seen.add(item);
      pending.push([item, wasStored || isWithinStored]);
    }
    return item;
  };
  for (let next; (next = pending.pop());) {
    const container = next[0];
    isWithinStored = next[1];
    const kind = kindToWalk(container);
    if (kind === 'plain') replaceProperties(container, visit);
    else if (kind === 'Map' || kind === 'Set') replaceEntries(container, visit);
  }
  if (seen) storedBefore.add(value);
  return value;
}
