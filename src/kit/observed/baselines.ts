import type { GraphNode } from './nodes.js';
import type { Key } from '../../index.js';
import { describeOwn } from '../../support/language.js';
import { runUnoverridden } from '../helpers/built-ins.js';
import {
  entryMapOf,
  forEachHeld,
  forEachStored,
  isIndex,
  sliceOf,
  storesValue,
  walkFrom,
} from './contents.js';
import { NO_VALUE } from './nodes.js';

/*
 * Code that runs on an original passes no trap. So each object that such code can reach has a
 * baseline: what it held when a change to it was last reported. Writes through a wrapper keep that up
 * to date, so whatever differs from it has gone unheard, however long ago the code began.
 */

export type Contents = Map<unknown, unknown>;

export interface Baseline {
  /** The properties, but for the elements of an array. */
  properties: Contents;
  elements: unknown[] | undefined;
  entries: Contents | undefined;
  time: number | undefined;
}

/** Baselines hold objects, so they are kept apart from the nodes, which must keep no object alive. */
const baselines = new WeakMap<object, Baseline>();

export const baselineOf = (node: GraphNode, original: object): Baseline | undefined =>
  node.hasBaseline ? baselines.get(original) : undefined;

/** Visits the properties that a baseline has. Describing each element of an array would take most of the time. */
export function forEachProperty(object: object, visit: (value: unknown, key: Key) => void): void {
  if (!Array.isArray(object)) return void forEachStored(object, visit);
  const keys = Object.keys(object);
  for (const key of keys.slice(keys.findLastIndex(isIndex) + 1)) {
    visit(describeOwn(object, key)!.value, key);
  }
}

export const timeOf = (date: object): number => runUnoverridden('Date', date, 'getTime') as number;

function takeBaseline(node: GraphNode, original: object): void {
  const { kind } = node;
  const properties: Contents = new Map();
  forEachProperty(original, (value, key) => properties.set(key, value));
  node.hasBaseline = true;
  baselines.set(original, {
    properties,
    elements: Array.isArray(original) ? sliceOf(original) : undefined,
    entries: kind === 'Map' || kind === 'Set' ? entryMapOf(kind, original) : undefined,
    time: kind === 'Date' ? timeOf(original) : undefined,
  });
}

export function dropBaseline(node: GraphNode, original: object): void {
  node.hasBaseline = false;
  baselines.delete(original);
}

/** Gives some originals, and all that they hold now or later, a baseline. */
export const keepBaselines = (originals: object[]): void =>
  walkFrom(originals, (node, original, add) => {
    if (node.isCompared && node.hasBaseline) return;
    node.isCompared = true;
    if (!node.hasBaseline) takeBaseline(node, original);
    forEachHeld(node, original, add);
  });

/** Brings a baseline up to date with a change that has been reported. `value` is what the key has now, or `NO_VALUE`. */
export function noteInBaseline(
  { properties, elements, entries }: Baseline,
  original: object,
  key: unknown,
  value: unknown,
  isEntry: boolean,
): void {
  const isElement = !isEntry && elements && (key === 'length' || isIndex(key));
  // What an accessor gives is not stored under its key.
  const isStored =
    value !== NO_VALUE && (isEntry || isElement || storesValue(original, key as Key));
  if (isElement) {
    if (isStored) Reflect.set(elements, key as Key, value);
    else Reflect.deleteProperty(elements, key as Key);
  } else if (isStored) (isEntry ? entries! : properties).set(key, value);
  else (isEntry ? entries! : properties).delete(key);
}

/*
 * A method on a wrapper can also change an object unseen: one that it has stored, and still has in a variable.
 *
 *   const row = { status: 'saving' };  this.rows.push(row);  await save(row);  row.status = 'saved';
 *
 * So the objects that come into the graph while any call lasts get a baseline too, and go on a list.
 */

interface Arrival {
  original: WeakRef<object>;
  number: number;
}

/** The list is emptied whenever no call is open. */
export const arrivals = { openCalls: 0, count: 0, list: [] as Arrival[], sweptLength: 0 };

export function noteArrival(node: GraphNode, original: object): void {
  if (!node.hasBaseline) takeBaseline(node, original);
  // A call may last as long as the program. Sweeping at each doubling keeps the cost for one entry constant.
  if (arrivals.list.length > 2 * arrivals.sweptLength) {
    arrivals.list = arrivals.list.filter((each) => each.original.deref());
    arrivals.sweptLength = arrivals.list.length;
  }
  arrivals.list.push({ original: new WeakRef(original), number: ++arrivals.count });
}

/** The objects that have come into the graph since the count was `since`. */
export function takeArrivals(since: number): object[] {
  const { list } = arrivals;
  if (!arrivals.openCalls && list.length) [arrivals.list, arrivals.sweptLength] = [[], 0];
  const later = list.slice(list.findLastIndex(({ number }) => number <= since) + 1);
  return later.map(({ original }) => original.deref()).filter((original) => !!original);
}
