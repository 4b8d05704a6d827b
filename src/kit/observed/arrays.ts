import { Class, classOf, mop, unwrap, wrap, type Key } from '../../index.js';
import { memo } from '../../support/language.js';
import { Audience, releaseLater, report } from './delivery.js';
import { link } from './graph.js';
import { nodeOf } from './nodes.js';
import { ABSENT, replaceHeld, reportEntry, whileMutating } from './properties.js';

export const ARRAY_MUTATORS = /^(push|pop|shift|unshift|splice|reverse|sort|fill|copyWithin)$/;

/** The elements that a built-in method takes out, and the items that it puts in their place. */
interface Range {
  index: number;
  count: number;
  items: unknown[];
}

function rangeOf(key: Key, args: unknown[], length: number): Range | undefined {
  const one = Math.min(1, length);
  if (key === 'push') return { index: length, count: 0, items: args };
  if (key === 'pop') return { index: length - one, count: one, items: [] };
  if (key === 'shift') return { index: 0, count: one, items: [] };
  if (key === 'unshift') return { index: 0, count: 0, items: args };
  // Converting any other argument could run the user's code a second time.
  if (key !== 'splice' || !args.length || !args.slice(0, 2).every(Number.isInteger)) return;
  const [start, wanted = length] = args as number[];
  const index = start < 0 ? Math.max(0, length + start) : Math.min(start, length);
  return { index, count: Math.max(0, Math.min(wanted, length - index)), items: args.slice(2) };
}

/** A loop copies this many elements sooner than `slice` is called. */
const FEW = 8;

/** Unlike `slice`, this makes no instance of a subclass. */
function part(array: unknown[], start = 0, end = array.length): unknown[] {
  if (end - start > FEW && Reflect.getPrototypeOf(array) === Array.prototype) {
    return Array.prototype.slice.call(array, start, end);
  }
  const copy = new Array(end - start);
  for (let index = start; index < end; index++) {
    if (index in array) copy[index - start] = array[index];
  }
  return copy;
}

function reportSplice(array: unknown[], index: number, taken: unknown[], put: unknown[]): void {
  if (!taken.length && !put.length) return;
  const mayBeWrappers = nodeOf(array)?.holdsWrappers;
  const [removed, added] = mayBeWrappers ? [taken.map(unwrap), put.map(unwrap)] : [taken, put];
  report(array, { type: 'splice', path: [], index, removed, added }, Audience.batch);
}

/** Reports the shortest splice that leads to the present elements from those that there were, from `offset` on. */
function reportDifference(array: unknown[], before: unknown[], offset = 0): void {
  const isSame = (was: number, is: number): boolean =>
    Object.is(before[was], array[offset + is]) && was in before === offset + is in array;
  let [start, oldEnd, newEnd] = [0, before.length, array.length - offset];
  while (start < oldEnd && start < newEnd && isSame(start, start)) start++;
  for (; start < oldEnd && start < newEnd && isSame(oldEnd - 1, newEnd - 1); oldEnd--) newEnd--;
  const removed = start === 0 && oldEnd === before.length ? before : before.slice(start, oldEnd);
  reportSplice(array, offset + start, removed, part(array, offset + start, offset + newEnd));
}

function hasListener(array: object, isBatch: boolean): boolean {
  for (let node = nodeOf(array); node; node = node.next) {
    if (node.tree.subscriptions.some((each) => each.isBatch === isBatch)) return true;
  }
  return false;
}

/** For a method that runs on the original, and could do anything to it. */
export function watchWholeArray(array: unknown[], run: () => unknown): unknown {
  const before = part(array);
  try {
    return whileMutating(array, undefined, run);
  } finally {
    for (let index = 0; index < Math.max(before.length, array.length); index++) {
      const was = index in before ? before[index] : ABSENT;
      const is = index in array ? array[index] : ABSENT;
      if (was === is) continue;
      replaceHeld(array, String(index), was, is);
      reportEntry(array, String(index), was, is, Audience.single);
    }
    // An array grows with its elements, and that is no change of its own.
    if (array.length < before.length || !(array.length - 1 in array)) {
      reportEntry(array, 'length', before.length, array.length, Audience.single);
    }
    reportDifference(array, before);
  }
}

/** For a built-in method that runs on the wrapper, where each of its writes is seen. */
export function watchWrites(
  array: unknown[],
  key: Key,
  args: unknown[],
  run: () => unknown,
): unknown {
  if (!hasListener(array, true)) return whileMutating(array, Audience.single, run);
  // Where a write can be refused half-way, only the elements tell what happened.
  const range = rangeOf(key, args, array.length);
  const before = part(array, range?.index);
  let isDone = false;
  try {
    const result = whileMutating(array, Audience.single, run);
    isDone = true;
    return result;
  } finally {
    if (!range || !isDone) reportDifference(array, before, range?.index);
    else {
      const { index, count, items } = range;
      reportSplice(array, index, before.slice(0, count), part(array, index, index + items.length));
    }
  }
}

const soleWrappers = new WeakMap<object, boolean>();

/** Whether nothing but `Observed` stands between a wrapper and its array, to see or refuse a write. */
function isSoleWrapper(type: Class, wrapper: object, array: unknown[]): boolean {
  return (
    soleWrappers.get(wrapper) ??
    memo(soleWrappers, wrapper, () =>
      [true, false].some(
        (deep) => wrap(array, { metaclass: classOf(type) as never, deep }) === wrapper,
      ),
    )
  );
}

function spliceDirectly(
  type: Class,
  wrapper: object,
  array: unknown[],
  key: Key,
  { index, count, items }: Range,
): unknown {
  const taken = part(array, index, index + count);
  // The standard steps wrap what comes out, and unwrap what goes in.
  const results = taken.map((_, at) =>
    Class.prototype[mop.read].call(type, wrapper, String(index + at)),
  );
  if (key === 'shift') Array.prototype.shift.call(array);
  else if (key !== 'push') Array.prototype.splice.call(array, index, count, ...items);
  items.forEach((item, at) =>
    Class.prototype[mop.write].call(type, wrapper, String(index + at), item),
  );
  const put = part(array, index, index + items.length);
  for (let node = nodeOf(array); node; node = node.next) {
    if (index === 0) node.shifted += count - items.length;
    for (let at = 0; at < put.length; at++) link(node, put[at], index + at + node.shifted);
    for (const element of taken) releaseLater(node, element);
  }
  if (key === 'push' && hasListener(array, false)) {
    put.forEach((item, at) =>
      reportEntry(array, String(index + at), ABSENT, item, Audience.single),
    );
  }
  if (hasListener(array, true)) reportSplice(array, index, taken, put);
  return key === 'splice' ? results : key === 'pop' || key === 'shift' ? results[0] : array.length;
}

/** Runs a built-in method on the array itself where no listener needs each write, and else on the wrapper. */
export function mutateDirectly(
  type: Class,
  wrapper: object,
  array: unknown[],
  key: Key,
  args: unknown[],
  run: () => unknown,
): unknown {
  const mayGoRound =
    (key === 'push' || !hasListener(array, false)) &&
    Object.isExtensible(array) &&
    isSoleWrapper(type, wrapper, array);
  const range = mayGoRound && rangeOf(key, args, array.length);
  if (range) return spliceDirectly(type, wrapper, array, key, range);
  if (!mayGoRound || key !== 'reverse') return watchWrites(array, key, args, run);
  const before = part(array);
  Array.prototype.reverse.call(array);
  reportDifference(array, before);
  return wrapper;
}
