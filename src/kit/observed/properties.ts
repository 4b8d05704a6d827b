import { classOf, Obj, slotsOf, unwrap, type Key } from '../../index.js';
import { describeOwn, type Table } from '../../support/language.js';
import { mutating } from './arrays.js';
import { WatchedCall, watchCall } from './calls.js';
import { catchUpWithLength, reportProperty } from './comparing.js';
import { isIndex } from './contents.js';
import { operate, reportKey, type Audience } from './delivery.js';
import { holdBehindAccessor, removeHeld, replaceHeld } from './graph.js';
import { NO_VALUE, trackedNodeOf, type GraphNode } from './nodes.js';

/** The property whose change is being watched, and through what. An inner `Observed` leaves it to the outer. */
let watchedProperty: { original: object; key: Key; object: object } | undefined;

/** The value as a program would read it. An accessor that throws counts as having none. */
function valueAt(original: object, key: Key, own: PropertyDescriptor | undefined): unknown {
  if (own?.writable !== undefined) return own.value;
  if (!(key in original)) return NO_VALUE;
  // Looking must not be what computes a lazy slot.
  const slot = !own && original instanceof Obj && slotsOf(classOf(original)).get(key);
  if (slot && slot.lazy && !slot.shared) return NO_VALUE;
  try {
    return Reflect.get(original, key);
  } catch {
    return NO_VALUE;
  }
}

/** The elements that a shorter `length` is about to drop, with no `delete`. */
function elementsFrom(array: unknown[], length: unknown): [string, unknown][] {
  if (length === NO_VALUE) return [];
  const start = typeof length === 'object' ? 0 : Number(length);
  if (!(start < array.length)) return [];
  const keys =
    array.length - start > 2 ** 16
      ? Object.keys(array).filter((key) => isIndex(key) && +key >= start)
      : Array.from({ length: array.length - start }, (_, index) => String(start + index));
  return keys.filter((key) => key in array).map((key) => [key, array[+key]]);
}

function watchLength<Result>(
  node: GraphNode,
  array: unknown[],
  length: unknown,
  run: () => Result,
  audience?: Audience,
): Result {
  const dropped = elementsFrom(array, length);
  const before = array.length;
  try {
    return run();
  } finally {
    for (const [index, element] of dropped) {
      if (index in array) continue;
      removeHeld(node, element);
      reportKey(node, array, index, element, NO_VALUE, audience);
    }
    reportKey(node, array, 'length', before, array.length, audience);
  }
}

function watchValue<Result>(
  node: GraphNode,
  original: object,
  key: Key,
  own: PropertyDescriptor | undefined,
  run: () => Result,
  audience?: Audience,
): Result {
  const before = valueAt(original, key, own);
  try {
    return run();
  } finally {
    const now = describeOwn(original, key);
    const after = valueAt(original, key, now);
    if (now?.writable === undefined) holdBehindAccessor(node, original, key, after);
    replaceHeld(node, original, key, own ? own.value : NO_VALUE, now?.value);
    reportKey(node, original, key, before, after, audience);
  }
}

function watch<Result>(
  node: GraphNode,
  original: object,
  key: Key,
  value: unknown,
  run: () => Result,
  audience?: Audience,
): Result {
  if (key === 'length' && Array.isArray(original)) {
    return watchLength(node, original, value, run, audience);
  }
  const own = describeOwn(original, key);
  if (own?.writable && node.isPlain && value !== NO_VALUE) {
    // A write leaves such a property as data, so its value can be read with no second describing.
    try {
      return run();
    } finally {
      reportProperty(node, original, key, own.value, (original as Table)[key], audience);
    }
  }
  if (!(own ? own.set : key in original)) {
    return watchValue(node, original, key, own, run, audience);
  }
  // A setter may run on the original, and change anything that it can reach.
  return watchCall(new WatchedCall(original, key, undefined, [value]), () =>
    watchValue(node, original, key, own, run, audience),
  );
}

/** Runs a step that may change one property, and reports how that differs afterwards. `value` is `NO_VALUE` unless it is a write. */
export function watchProperty<Result>(
  object: object,
  key: Key,
  value: unknown,
  run: () => Result,
): Result {
  const original = unwrap(object);
  const node = trackedNodeOf(original);
  const outer = watchedProperty;
  const isWatched = outer?.original === original && outer.key === key && outer.object !== object;
  if (!node || isWatched) return run();
  const isElement = mutating.original === original && (key === 'length' || isIndex(key));
  if (isElement && mutating.audience === undefined) return run();
  return operate(() => {
    watchedProperty = { original, key, object };
    try {
      if (node.hasBaseline && node.kind === 'Array' && !isElement) {
        catchUpWithLength(node, original as unknown[]);
      }
      return watch(node, original, key, value, run, isElement ? mutating.audience : undefined);
    } finally {
      watchedProperty = outer;
    }
  });
}
