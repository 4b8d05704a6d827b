import { Class, classOf, mop, type Key } from '../../index.js';
import { memo } from '../../support/language.js';
import { wrapLike } from '../helpers/wrappers.js';
import { baselineOf } from './baselines.js';
import { reportDifference, reportSplice } from './comparing.js';
import { sliceOf } from './contents.js';
import { Audience, reportKey } from './delivery.js';
import { addHeld, removeHeld } from './graph.js';
import { NO_VALUE, outdateCopies, type GraphNode } from './nodes.js';
import { routesOf } from './routes.js';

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

const hasListener = (node: GraphNode, isBatch: boolean): boolean =>
  routesOf(node).some(({ root }) =>
    root.subscriptions.some((each) => each.isBatch === isBatch && !each.isEnded),
  );

/** The array or Date whose method is running, and who is to hear of the writes to its elements meanwhile. */
export const mutating: { original?: object; audience?: Audience } = {};

/** Runs a method of an array or Date. With no audience, writes to its elements are left to the caller to report. */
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

/** For a built-in method that runs on the wrapper, where each of its writes is seen. */
export function watchWrites(
  node: GraphNode,
  array: unknown[],
  key: Key,
  args: unknown[],
  run: () => unknown,
): unknown {
  if (!hasListener(node, true)) return whileMutating(array, Audience.single, run);
  // Where a write can be refused half-way, only the elements tell what happened.
  const range = rangeOf(key, args, array.length);
  const before = sliceOf(array, range?.index);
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
        sliceOf(array, index, index + items.length),
      );
    }
  }
}

const soleWrappers = new WeakMap<object, boolean>();

/** Whether nothing but `Observed` stands between a wrapper and its array, to see or refuse a write. */
function isSoleWrapper(type: Class, wrapper: object, array: unknown[]): boolean {
  return (
    soleWrappers.get(wrapper) ??
    memo(
      soleWrappers,
      wrapper,
      () => classOf(wrapper) === (type as object) && wrapLike(wrapper, array) === wrapper,
    )
  );
}

/** Kept, as each read of `Class.prototype` passes two Proxies. */
let standardSteps: { read: Class[typeof mop.read]; write: Class[typeof mop.write] } | undefined;

function spliceDirectly(
  type: Class,
  node: GraphNode,
  wrapper: object,
  array: unknown[],
  key: Key,
  { index, count, items }: Range,
): unknown {
  const taken = sliceOf(array, index, index + count);
  // The standard steps wrap what comes out, and unwrap what goes in.
  standardSteps ??= { read: Class.prototype[mop.read], write: Class.prototype[mop.write] };
  const { read, write } = standardSteps;
  const results = taken.map((_, at) => read.call(type, wrapper, String(index + at)));
  if (key === 'shift') Array.prototype.shift.call(array);
  else if (key !== 'push') Array.prototype.splice.call(array, index, count, ...items);
  items.forEach((item, at) => write.call(type, wrapper, String(index + at), item));
  const put = sliceOf(array, index, index + items.length);
  baselineOf(node, array)?.elements!.splice(index, count, ...put);
  if (index === 0) node.shifted += count - items.length;
  node.size += items.length - count;
  put.forEach((item, at) => addHeld(node, array, item, String(index + at)));
  for (const element of taken) removeHeld(node, element);
  if (count || items.length) outdateCopies(node);
  if (key === 'push' && hasListener(node, false)) {
    put.forEach((item, at) =>
      reportKey(node, array, String(index + at), NO_VALUE, item, Audience.single),
    );
  }
  if (hasListener(node, true)) reportSplice(node, array, index, taken, put);
  return key === 'splice' ? results : key === 'pop' || key === 'shift' ? results[0] : array.length;
}

/** Runs a built-in method on the array itself where no listener needs each write, and else on the wrapper. */
export function mutateDirectly(
  type: Class,
  node: GraphNode,
  wrapper: object,
  array: unknown[],
  key: Key,
  args: unknown[],
  run: () => unknown,
): unknown {
  const mayGoRound =
    (key === 'push' || !hasListener(node, false)) &&
    Object.isExtensible(array) &&
    isSoleWrapper(type, wrapper, array);
  const range = mayGoRound && rangeOf(key, args, array.length);
  if (range) return spliceDirectly(type, node, wrapper, array, key, range);
  if (!mayGoRound || key !== 'reverse') return watchWrites(node, array, key, args, run);
  const before = sliceOf(array);
  Array.prototype.reverse.call(array);
  baselineOf(node, array)?.elements!.reverse();
  reportDifference(node, array, before);
  return wrapper;
}
