import type { Key } from '../../index.js';
import { hasOwn, isRecord } from '../../support/language.js';
import { unwrapOpened } from '../helpers/wrappers.js';
import { baselineOf, forEachProperty, timeOf, type Baseline, type Contents } from './baselines.js';
import {
  entryMapOf,
  forEachIndex,
  MOST_HOLES,
  sliceOf,
  storesValue,
  walkFrom,
} from './contents.js';
import { Audience, report, reportKey } from './delivery.js';
import { checkGetters } from './getters.js';
import { replaceHeld } from './graph.js';
import { NO_VALUE, outdateCopies, type GraphNode } from './nodes.js';

/*
 * Finds the changes that no trap has seen, by comparing objects with their baselines:
 *
 *   class Clock { #ticks = 0; laps = []; lap() { this.laps.push(++this.#ticks); } }
 *   state.clock.lap();   // runs on the original, and reports `laps.0`
 */

export function reportSplice(
  node: GraphNode,
  array: unknown[],
  index: number,
  taken: unknown[],
  put: unknown[],
): void {
  if (!taken.length && !put.length) return;
  const [removed, added] = node.holdsWrappers
    ? [taken.map(unwrapOpened), put.map(unwrapOpened)]
    : [taken, put];
  report(node, array, { type: 'splice', path: [], index, removed, added }, Audience.batch);
}

/** Reports the shortest splice that leads to the present elements from those that there were, from `offset` on. */
export function reportDifference(
  node: GraphNode,
  array: unknown[],
  before: unknown[],
  offset = 0,
): void {
  const isSame = (was: number, is: number): boolean =>
    Object.is(before[was], array[offset + is]) && was in before === offset + is in array;
  let [start, oldEnd, newEnd] = [0, before.length, array.length - offset];
  while (start < oldEnd && start < newEnd && isSame(start, start)) start++;
  // In a sparse array the splice is left longer than it need be.
  for (let holes = 0; start < Math.min(oldEnd, newEnd) && holes < MOST_HOLES; oldEnd--, newEnd--) {
    if (!isSame(oldEnd - 1, newEnd - 1)) break;
    if (!(oldEnd - 1 in before)) holes++;
  }
  const removed = start === 0 && oldEnd === before.length ? before : sliceOf(before, start, oldEnd);
  reportSplice(
    node,
    array,
    offset + start,
    removed,
    sliceOf(array, offset + start, offset + newEnd),
  );
}

const at = (contents: Contents, key: unknown): unknown =>
  contents.has(key) ? contents.get(key) : NO_VALUE;

/** Follows and reports one property that stores its value. */
export function reportProperty(
  node: GraphNode,
  original: object,
  key: Key,
  before: unknown,
  after: unknown,
  audience?: Audience,
): void {
  replaceHeld(node, original, key, before, after);
  reportKey(node, original, key, before, after, audience);
}

/** Follows and reports one entry of a Map or Set. */
export function reportEntry(
  node: GraphNode,
  collection: object,
  key: unknown,
  before: unknown,
  after: unknown,
): void {
  if (Object.is(before, after)) return;
  replaceHeld(node, collection, key, before, after);
  if (node.kind === 'Map' && isRecord(key)) {
    replaceHeld(node, collection, key, before !== NO_VALUE && key, after !== NO_VALUE && key);
  }
  reportKey(node, collection, key, before, after, Audience.all, true);
}

function compareProperties(
  node: GraphNode,
  original: object,
  properties: Contents,
  add?: (value: unknown) => void,
): void {
  let stored = 0;
  forEachProperty(original, (value, key) => {
    stored++;
    const before = properties.get(key) ?? at(properties, key);
    if (!Object.is(before, value)) {
      reportProperty(node, original, key, before, value);
      // The report passes over a key that is no data of the object's own, such as a getter of an array.
      properties.set(key, value);
      add?.(before);
    }
    add?.(value);
  });
  for (const [key, before] of properties.size > stored ? [...properties] : []) {
    if (storesValue(original, key as Key)) continue;
    if (hasOwn(original, key as Key)) properties.delete(key);
    else reportProperty(node, original, key as Key, before, NO_VALUE);
    add?.(before);
  }
}

function compareElements(
  node: GraphNode,
  array: unknown[],
  baseline: Baseline,
  add?: (value: unknown) => void,
): void {
  const elements = baseline.elements!;
  const isSame = (index: number): boolean =>
    Object.is(elements[index], array[index]) &&
    (array[index] !== undefined || index in elements === index in array);
  const end = Math.max(elements.length, array.length);
  let first = Math.min(elements.length, array.length);
  forEachIndex([elements, array], 0, first, (index) => !isSame(index) && ((first = index), true));
  if (add) forEachIndex([array], 0, array.length, (index) => add(array[index]));
  if (first === end) return;
  baseline.elements = sliceOf(array);
  forEachIndex([elements, array], first, end, (index) => {
    if (isSame(index)) return;
    const before = index in elements ? elements[index] : NO_VALUE;
    const after = index in array ? array[index] : NO_VALUE;
    reportProperty(node, array, String(index), before, after, Audience.single);
    add?.(before);
  });
  // An array grows with its elements, and that is no change of its own.
  if (array.length < elements.length || !(array.length - 1 in array)) {
    reportKey(node, array, 'length', elements.length, array.length, Audience.single);
  }
  reportDifference(node, array, sliceOf(elements, first), first);
}

function compareEntries(
  node: GraphNode,
  collection: object,
  baseline: Baseline,
  add?: (value: unknown) => void,
): void {
  const [seen, now] = [baseline.entries!, entryMapOf(node.kind as 'Map' | 'Set', collection)];
  const order = now.keys();
  // An entry that was taken out and put back has moved, which only a copy shows.
  if (![...seen.keys()].every((key) => Object.is(key, order.next().value))) outdateCopies(node);
  for (const key of new Set([...seen.keys(), ...now.keys()])) {
    const [before, after] = [at(seen, key), at(now, key)];
    reportEntry(node, collection, key, before, after);
    if (add) [key, before, after].forEach(add);
  }
  baseline.entries = now;
}

/** Reports how one object differs from its baseline. `add` gets each value that it has or had. */
export function compareWithBaseline(
  node: GraphNode,
  original: object,
  add?: (value: unknown) => void,
): void {
  const baseline = baselineOf(node, original);
  if (!baseline) return;
  if (baseline.elements) compareElements(node, original as unknown[], baseline, add);
  if (baseline.time !== undefined && !Object.is(baseline.time, timeOf(original))) {
    const oldValue = new Date(baseline.time);
    const newValue = new Date((baseline.time = timeOf(original)));
    report(node, original, { type: 'set', path: [], oldValue, newValue });
  }
  compareProperties(node, original, baseline.properties, add);
  if (baseline.entries) compareEntries(node, original, baseline, add);
  checkGetters(node, original);
  if (add) node.behindAccessors?.forEach((reference) => add(reference.deref()));
}

/** Reports how some originals, and all that they hold, differ from their baselines. */
export const compareAll = (originals: Iterable<object>): void =>
  walkFrom(originals, compareWithBaseline);

/** Leaves elements and entries out, as comparing those at each step would make a loop over a collection quadratic. */
export function compareOwnProperties(node: GraphNode, original: object): void {
  const baseline = baselineOf(node, original);
  if (baseline && !baseline.elements) compareProperties(node, original, baseline.properties);
}

/** Reports the elements that a method in progress has added or taken out, before a change whose indices rest on them. */
export function catchUpWithLength(node: GraphNode, array: unknown[]): void {
  const baseline = baselineOf(node, array);
  if (baseline && baseline.elements!.length !== array.length) {
    compareElements(node, array, baseline);
  }
}
