import { classOf, Obj, slotsOf, type Key } from '../../index.js';
import { describeOwn, isObject, isRecord, type Table } from '../../support/language.js';
import { runUnoverridden } from '../helpers/built-ins.js';
import { unwrapOpened } from '../helpers/wrappers.js';
import {
  edgeBetween,
  knownNodeOf,
  nodeOfHeld,
  THROUGH_ACCESSOR,
  type Edge,
  type GraphNode,
} from './nodes.js';

/*
 * What an object holds, and where. Nothing here runs a user's getter, or a method of a subclass.
 */

export const isIndex = (key: unknown): key is string =>
  typeof key === 'string' && String(+key >>> 0) === key;

/** The key to store in an edge. An index has the array's `shifted` added, and a key that is an object is held weakly. */
export function edgeKey(holder: GraphNode, key: unknown): unknown {
  if (holder.kind === 'Array' && isIndex(key)) return +key + holder.shifted;
  return isObject(key) ? new WeakRef(key) : key;
}

/** The key that stands for an edge in a path. */
export function pathKey({ holder, key }: Edge): unknown {
  if (typeof key === 'number' && holder.kind === 'Array') return String(key - holder.shifted);
  return isRecord(key) ? (key as WeakRef<object>).deref() : key;
}

/** The entries of a Map or Set. A member of a Set is its own key. */
export const entryMapOf = (kind: 'Map' | 'Set', collection: object): Map<unknown, unknown> =>
  new Map(runUnoverridden(kind, collection, 'entries') as Iterable<[unknown, unknown]>);

/** A slot with rules is an accessor of a Direct instance. Its getter only gives what is stored. */
const isGuardedSlot = (object: object, key: Key): boolean =>
  object instanceof Obj && slotsOf(classOf(object)).has(key);

/** A loop copies this many elements sooner than `slice` is called. */
const FEW = 8;

/** After this many holes, an array is taken to be sparse. */
export const MOST_HOLES = 1000;

/** Visits in order each index of a range at which either array has an element, until `visit` gives true. */
export function forEachIndex(
  [one, other = one]: unknown[][],
  start: number,
  end: number,
  visit: (index: number) => unknown,
): void {
  let index = start;
  for (let holes = 0; index < end && holes < MOST_HOLES; index++) {
    if (!(index in one || index in other)) holes++;
    else if (visit(index) === true) return;
  }
  if (index >= end) return;
  const rest = [...new Set([one, other].flatMap(Object.keys))].filter(isIndex).map(Number);
  rest
    .filter((at) => at >= index && at < end)
    .sort((a, b) => a - b)
    .some((at) => visit(at) === true);
}

/** Some elements of an array. Unlike `slice`, this makes no instance of a subclass, and does not go through each hole. */
export function sliceOf(array: unknown[], start = 0, end = array.length): unknown[] {
  const length = end - start;
  const looksSparse = length > MOST_HOLES && !(start + (length >>> 1) in array);
  if (length > FEW && !looksSparse && Reflect.getPrototypeOf(array) === Array.prototype) {
    return Array.prototype.slice.call(array, start, end);
  }
  const copy = new Array(looksSparse ? 0 : length);
  if (looksSparse) {
    // Setting the length would have the engine make room for each hole.
    copy[length - 1] = undefined;
    delete copy[length - 1];
  }
  forEachIndex([array], start, end, (index) => void (copy[index - start] = array[index]));
  return copy;
}

/** Whether an own property stores its value, and does not work it out. */
export function storesValue(object: object, key: Key): boolean {
  const own = describeOwn(object, key);
  return !!own && (own.writable !== undefined || isGuardedSlot(object, key));
}

/** Visits each own property that stores a value. Gives how many keys there were. */
export function forEachStored(object: object, visit: (value: unknown, key: Key) => void): number {
  let hasGuards = false;
  const visitKey = (key: Key): void => {
    const own = describeOwn(object, key);
    if (own?.get && isGuardedSlot(object, key)) {
      hasGuards = true;
      visit((object as Table)[key], key);
    } else if (own && own.writable !== undefined) {
      // The value of such a slot is also under a hidden symbol, which is no path for a program.
      if (!hasGuards || own.enumerable || typeof key === 'string') visit(own.value, key);
    }
  };
  // Together, these take a third of the time of `Reflect.ownKeys`.
  const names = Object.getOwnPropertyNames(object);
  names.forEach(visitKey);
  Object.getOwnPropertySymbols(object).forEach(visitKey);
  return names.length;
}

/** Visits each object and function that a holder has, with its key and the length of its edge. */
export function forEachHeld(
  holder: GraphNode,
  object: object,
  visit: (value: object, key: unknown, length: number) => void,
): void {
  const { kind } = holder;
  const entries = kind === 'Map' || kind === 'Set' ? entryMapOf(kind, object) : undefined;
  entries?.forEach((value, key) => {
    if (kind === 'Map' && isRecord(key)) visit(key, key, 1);
    if (isRecord(value)) visit(value, key, 1);
  });
  const keys = forEachStored(object, (value, key) => isObject(value) && visit(value, key, 1));
  holder.size = keys + (entries?.size ?? 0);
  holder.behindAccessors?.forEach((reference, key) => {
    const value = reference.deref();
    if (value) visit(value, key, THROUGH_ACCESSOR);
  });
}

let walks = 0;

/** Visits some originals that are in the graph, and each that `visit` adds, once. */
export function walkFrom(
  originals: Iterable<object>,
  visit: (node: GraphNode, original: object, add: (value: unknown) => void) => void,
): void {
  const walk = ++walks;
  const pending: [GraphNode, object][] = [];
  function add(value: unknown): void {
    if (!isRecord(value)) return;
    const known = knownNodeOf(value);
    const original = known ? value : unwrapOpened(value);
    const node = known ?? knownNodeOf(original);
    if (!node?.isTracked || node.visit === walk) return;
    node.visit = walk;
    pending.push([node, original]);
  }
  for (const original of originals) add(original);
  for (const [node, original] of pending) visit(node, original, add);
}

/** Visits the edge of each object that a holder has. */
export function forEachEdgeBelow(
  holder: GraphNode,
  visit: (edge: Edge, key: unknown, length: number) => void,
): void {
  const object = holder.reference?.deref();
  if (!object) return;
  forEachHeld(holder, object, (value, key, length) => {
    const held = nodeOfHeld(value);
    const edge = held && edgeBetween(holder, held);
    if (edge) visit(edge, key, length);
  });
}

function isAtKey(edge: Edge, object: object, original?: object): boolean {
  const isHeld = (value: unknown): boolean =>
    (value === original && !!value) || nodeOfHeld(value) === edge.held;
  const { kind, shifted, behindAccessors } = edge.holder;
  if (kind === 'Array' && typeof edge.key === 'number') {
    return isHeld((object as unknown[])[edge.key - shifted]);
  }
  const key = pathKey(edge);
  if (kind === 'Map' && isHeld(runUnoverridden(kind, object, 'get', key))) return true;
  if ((kind === 'Map' || kind === 'Set') && isHeld(key)) {
    return !!runUnoverridden(kind, object, 'has', key);
  }
  if (typeof key !== 'string' && typeof key !== 'symbol') return false;
  const own = describeOwn(object, key);
  if (isHeld(own?.value)) return true;
  return own?.get && isGuardedSlot(object, key)
    ? isHeld((object as Table)[key])
    : isHeld(behindAccessors?.get(key)?.deref());
}

/** A splice moves elements a few places, and it is far cheaper to look there than to go through them all. */
const NEARBY = 64;

function findNearby(edge: Edge, array: unknown[], original: object): boolean {
  const index = (edge.key as number) - edge.holder.shifted;
  for (let distance = 1; distance <= NEARBY; distance++) {
    const found = [index - distance, index + distance].find((at) => array[at] === original);
    if (found === undefined) continue;
    edge.key = found + edge.holder.shifted;
    return true;
  }
  return false;
}

/** Finds where an edge's holder has the held object now. Gives the holder's object, if it still has it. `original` only saves time. */
export function locate(edge: Edge, original?: object): object | undefined {
  const { holder } = edge;
  const object = holder.subscribed ?? holder.reference!.deref();
  // Nearly always it is still in the property where it was.
  const isProperty = holder.isPlain && typeof edge.key === 'string' && edge.length === 1;
  if (object && original && isProperty && (object as Table)[edge.key as string] === original) {
    return object;
  }
  if (!object || isAtKey(edge, object, original)) return object;
  const isElement = Array.isArray(object) && typeof edge.key === 'number';
  if (isElement && original && findNearby(edge, object, original)) return object;
  // Many may have moved, so all are given their present keys.
  forEachEdgeBelow(holder, (moved, key, length) => {
    if (length <= moved.length) moved.key = edgeKey(holder, key);
  });
  return isAtKey(edge, object, original) ? object : undefined;
}
