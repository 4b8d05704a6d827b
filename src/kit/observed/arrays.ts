import {
  Class,
  classOf,
  contextOf,
  mop,
  unwrap,
  wrap,
  type ClassOf,
  type Key,
} from '../../index.js';
import { memo } from '../../support/language.js';
import { whileMutating } from './comparing.js';
import { Audience, report, reportKey } from './delivery.js';
import { ABSENT, link, release, replaceHeld } from './graph.js';
import { outdateCopies, type Node } from './nodes.js';
import { routesOf } from './routes.js';

export const isArrayMutator = (key: Key): boolean =>
  typeof key === 'string' &&
  /^(push|pop|shift|unshift|splice|reverse|sort|fill|copyWithin)$/.test(key);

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

function reportSplice(
  node: Node,
  array: unknown[],
  index: number,
  taken: unknown[],
  put: unknown[],
): void {
  if (!taken.length && !put.length) return;
  const [removed, added] = node.holdsWrappers ? [taken.map(unwrap), put.map(unwrap)] : [taken, put];
  report(node, array, { type: 'splice', path: [], index, removed, added }, Audience.batch);
}

/** Reports the shortest splice that leads to the present elements from those that there were, from `offset` on. */
function reportDifference(node: Node, array: unknown[], before: unknown[], offset = 0): void {
  const isSame = (was: number, is: number): boolean =>
    Object.is(before[was], array[offset + is]) && was in before === offset + is in array;
  let [start, oldEnd, newEnd] = [0, before.length, array.length - offset];
  while (start < oldEnd && start < newEnd && isSame(start, start)) start++;
  for (; start < oldEnd && start < newEnd && isSame(oldEnd - 1, newEnd - 1); oldEnd--) newEnd--;
  const removed = start === 0 && oldEnd === before.length ? before : before.slice(start, oldEnd);
  reportSplice(node, array, offset + start, removed, part(array, offset + start, offset + newEnd));
}

const hasListener = (node: Node, isBatch: boolean): boolean =>
  routesOf(node).some(({ root }) => root.subscriptions.some((each) => each.isBatch === isBatch));

/** For a method that runs on the original, and could do anything to it. */
export function watchWholeArray(node: Node, array: unknown[], run: () => unknown): unknown {
  const before = part(array);
  try {
    return whileMutating(array, undefined, run);
  } finally {
    for (let index = 0; index < Math.max(before.length, array.length); index++) {
      const was = index in before ? before[index] : ABSENT;
      const is = index in array ? array[index] : ABSENT;
      if (was === is) continue;
      replaceHeld(node, array, String(index), was, is);
      reportKey(node, array, String(index), was, is, Audience.single);
    }
    // An array grows with its elements, and that is no change of its own.
    if (array.length < before.length || !(array.length - 1 in array)) {
      reportKey(node, array, 'length', before.length, array.length, Audience.single);
    }
    reportDifference(node, array, before);
  }
}

/** For a built-in method that runs on the wrapper, where each of its writes is seen. */
export function watchWrites(
  node: Node,
  array: unknown[],
  key: Key,
  args: unknown[],
  run: () => unknown,
): unknown {
  if (!hasListener(node, true)) return whileMutating(array, Audience.single, run);
  // Where a write can be refused half-way, only the elements tell what happened.
  const range = rangeOf(key, args, array.length);
  const before = part(array, range?.index);
  let isDone = false;
  try {
    const result = whileMutating(array, Audience.single, run);
    isDone = true;
    return result;
  } finally {
    if (!range || !isDone) reportDifference(node, array, before, range?.index);
    else {
      const { index, count, items } = range;
      reportSplice(
        node,
        array,
        index,
        before.slice(0, count),
        part(array, index, index + items.length),
      );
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
        (deep) =>
          wrap(array, {
            metaclass: classOf(type) as ClassOf<Class>,
            deep,
            context: contextOf(wrapper),
          }) === wrapper,
      ),
    )
  );
}

/** Kept, as each read of `Class.prototype` passes two Proxies. */
let standard: { read: Class[typeof mop.read]; write: Class[typeof mop.write] } | undefined;

function spliceDirectly(
  type: Class,
  node: Node,
  wrapper: object,
  array: unknown[],
  key: Key,
  { index, count, items }: Range,
): unknown {
  const taken = part(array, index, index + count);
  // The standard steps wrap what comes out, and unwrap what goes in.
  standard ??= { read: Class.prototype[mop.read], write: Class.prototype[mop.write] };
  const { read, write } = standard;
  const results = taken.map((_, at) => read.call(type, wrapper, String(index + at)));
  if (key === 'shift') Array.prototype.shift.call(array);
  else if (key !== 'push') Array.prototype.splice.call(array, index, count, ...items);
  items.forEach((item, at) => write.call(type, wrapper, String(index + at), item));
  const put = part(array, index, index + items.length);
  if (index === 0) node.shifted += count - items.length;
  node.size += items.length - count;
  put.forEach((item, at) => link(node, array, item, String(index + at)));
  for (const element of taken) release(node, element);
  if (count || items.length) outdateCopies(node);
  if (key === 'push' && hasListener(node, false)) {
    put.forEach((item, at) =>
      reportKey(node, array, String(index + at), ABSENT, item, Audience.single),
    );
  }
  if (hasListener(node, true)) reportSplice(node, array, index, taken, put);
  return key === 'splice' ? results : key === 'pop' || key === 'shift' ? results[0] : array.length;
}

/** Runs a built-in method on the array itself where no listener needs each write, and else on the wrapper. */
export function mutateDirectly(
  type: Class,
  node: Node,
  wrapper: object,
  array: unknown[],
  key: Key,
  args: unknown[],
  run: () => unknown,
): unknown {
  const mayGoRound =
    (key === 'push' || !hasListener(node, false)) &&
    Object.isExtensible(array) &&
    !node.comparisons &&
    isSoleWrapper(type, wrapper, array);
  const range = mayGoRound && rangeOf(key, args, array.length);
  if (range) return spliceDirectly(type, node, wrapper, array, key, range);
  if (!mayGoRound || key !== 'reverse') return watchWrites(node, array, key, args, run);
  const before = part(array);
  Array.prototype.reverse.call(array);
  reportDifference(node, array, before);
  return wrapper;
}
