import { slotsOf, unwrap, type Class, type Key } from '../../index.js';
import { isRecord } from '../../support/language.js';
import { isPlainData } from '../../support/prototypes.js';
import { holderOf } from '../helpers/built-ins.js';
import { edgeKey, forEachHeld, isIndex } from './contents.js';
import { operate, releaseLater, report, type Audience } from './delivery.js';
import { link } from './graph.js';
import { edgeBetween, nodeIn, nodeOf, THROUGH_ACCESSOR, type Node } from './nodes.js';

/** Stands for a key that an object lacks. */
export const ABSENT: unique symbol = Symbol('absent');

/** The property whose change is being watched, and through what. An inner `Observed` leaves it to the outer. */
const watching: { original?: object; key?: Key; object?: object } = {};

/** The collection whose method is running, and who is to hear of the writes to its elements meanwhile. */
export const mutating: { original?: object; audience?: Audience } = {};

/** The value as a program would read it. An accessor that throws counts as having none. */
function valueAt(
  type: Class,
  original: object,
  key: Key,
  own: PropertyDescriptor | undefined,
): unknown {
  if (own?.writable !== undefined) return own.value;
  if (!(key in original)) return ABSENT;
  // Looking must not be what computes a lazy slot.
  const slot = slotsOf(type).get(key);
  if (slot?.lazy && !slot.shared) return ABSENT;
  try {
    return Reflect.get(original, key);
  } catch {
    return ABSENT;
  }
}

const shown = (value: unknown): unknown => (value === ABSENT ? undefined : unwrap(value));

/** Reports that one entry has gone from one value to another, unless those are the same. */
export function reportEntry(
  original: object,
  key: unknown,
  before: unknown,
  after: unknown,
  audience?: Audience,
): void {
  const oldValue = shown(before);
  const newValue = shown(after);
  if ((before === ABSENT) === (after === ABSENT) && Object.is(oldValue, newValue)) return;
  report(
    original,
    { type: after === ABSENT ? 'delete' : 'set', path: [key], oldValue, newValue },
    audience,
  );
}

/** Has each tree follow one place in an original from one value to another. */
export function replaceHeld(original: object, key: unknown, before: unknown, after: unknown): void {
  if (before === after || !(isRecord(before) || isRecord(after))) return;
  for (let node = nodeOf(original); node; node = node.next) {
    link(node, after, edgeKey(node, key));
    releaseLater(node, before);
  }
}

/** Runs code that may rearrange all that an original holds, and has each tree follow. */
export function relinking<Result>(original: object, run: () => Result): Result {
  for (let node = nodeOf(original); node; node = node.next) {
    const holder = node;
    forEachHeld(holder, (value) => releaseLater(holder, value));
  }
  try {
    return run();
  } finally {
    for (let node = nodeOf(original); node; node = node.next) {
      const holder = node;
      forEachHeld(holder, (value, key, length) => link(holder, value, key, length));
    }
  }
}

function holdBehindAccessor(node: Node, key: Key, value: unknown): void {
  const before = node.behindAccessors?.get(key)?.deref();
  const after = isRecord(value) ? unwrap(value) : undefined;
  if (before === after) return;
  if (after) (node.behindAccessors ??= new Map()).set(key, new WeakRef(after));
  else node.behindAccessors!.delete(key);
  link(node, after, key, THROUGH_ACCESSOR);
  releaseLater(node, before);
}

/** Notes an object that a read has come to. It may have been put there unseen, or be in a private field. */
export function noteReached(original: object, key: Key, value: object): void {
  const first = nodeOf(original);
  if (!first) return;
  const held = unwrap(value);
  const descriptor = Reflect.getOwnPropertyDescriptor(holderOf(original, key) ?? original, key);
  const isStored = Object.hasOwn(original, key) && !!descriptor && 'value' in descriptor;
  // The getter of a plain object can only work its result out from what we already see.
  if (!isStored && isPlainData(original) && !descriptor?.set) return;
  operate(() => {
    for (let node: Node | undefined = first; node; node = node.next) {
      const child = nodeIn(node.tree, held);
      if (!isStored) {
        holdBehindAccessor(node, key, child && child.depth < THROUGH_ACCESSOR ? undefined : held);
      } else if (!child || !edgeBetween(node, child)) link(node, value, edgeKey(node, key));
    }
  });
}

/** The elements that a shorter `length` is about to drop, with no `delete`. */
function elementsFrom(array: unknown[], length: unknown): [string, unknown][] {
  const start = typeof length === 'object' ? 0 : Number(length);
  if (!(start < array.length)) return [];
  const keys =
    array.length - start > 2 ** 16
      ? Object.keys(array).filter((key) => isIndex(key) && +key >= start)
      : Array.from({ length: array.length - start }, (_, index) => String(start + index));
  return keys.filter((key) => key in array).map((key) => [key, array[+key]]);
}

/** Reports a property's change, and follows what an accessor now gives. Returns its own descriptor. */
function reportProperty(
  type: Class,
  original: object,
  key: Key,
  before: unknown,
  audience?: Audience,
): PropertyDescriptor | undefined {
  const own = Reflect.getOwnPropertyDescriptor(original, key);
  const after = valueAt(type, original, key, own);
  if (own?.writable === undefined) {
    for (let node = nodeOf(original); node; node = node.next) holdBehindAccessor(node, key, after);
  }
  reportEntry(original, key, before, after, audience);
  return own;
}

function watchLength<Result>(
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
      replaceHeld(array, index, element, undefined);
      reportEntry(array, index, element, ABSENT, audience);
    }
    reportEntry(array, 'length', before, array.length, audience);
  }
}

function watch<Result>(
  type: Class,
  original: object,
  key: Key,
  value: unknown,
  run: () => Result,
  audience?: Audience,
): Result {
  if (key === 'length' && Array.isArray(original)) {
    return watchLength(original, value, run, audience);
  }
  const own = Reflect.getOwnPropertyDescriptor(original, key);
  const before = valueAt(type, original, key, own);
  // The setter of a class may move anything that its instance holds.
  const mayRearrange =
    (own ? own.set : key in original) && !isPlainData(original) && !Array.isArray(original);
  try {
    return mayRearrange ? relinking(original, run) : run();
  } finally {
    const after = reportProperty(type, original, key, before, audience);
    if (!mayRearrange) replaceHeld(original, key, own?.value, after?.value);
  }
}

/** Runs a step that may change one property, and reports how that differs afterwards. */
export function watchProperty<Result>(
  type: Class,
  object: object,
  key: Key,
  value: unknown,
  run: () => Result,
): Result {
  const original = unwrap(object);
  if (!nodeOf(original)) return run();
  const { original: outerOriginal, key: outerKey, object: outerObject } = watching;
  if (outerOriginal === original && outerKey === key && outerObject !== object) return run();
  const isElement = mutating.original === original && (key === 'length' || isIndex(key));
  if (isElement && mutating.audience === undefined) return run();
  return operate(() => {
    watching.original = original;
    watching.key = key;
    watching.object = object;
    try {
      return watch(type, original, key, value, run, isElement ? mutating.audience : undefined);
    } finally {
      watching.original = outerOriginal;
      watching.key = outerKey;
      watching.object = outerObject;
    }
  });
}

/** Runs a method of a collection. Without an audience, writes to its elements are left to the caller to report. */
export function whileMutating<Result>(
  original: object,
  audience: Audience | undefined,
  run: () => Result,
): Result {
  const { original: outerOriginal, audience: outerAudience } = mutating;
  mutating.original = original;
  mutating.audience = audience;
  try {
    return run();
  } finally {
    mutating.original = outerOriginal;
    mutating.audience = outerAudience;
  }
}
