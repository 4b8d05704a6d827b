import { Class, mop, unwrap, type Key } from '../../index.js';
import {
  describeAll,
  describeOwn,
  getPrototypeOf,
  isObject,
  isRecord,
  memo,
} from '../../support/language.js';
import { isPlainData, kindOf, kindOfPrototype } from '../../support/prototypes.js';
import { isUnopened, unwrapOpened } from '../helpers/wrappers.js';
import { arrivals, dropBaseline, keepBaselines, noteArrival } from './baselines.js';
import { edgeKey, forEachHeld } from './contents.js';
import {
  edgeBetween,
  edgesOf,
  isCurrent,
  knownNodeOf,
  NO_VALUE,
  nodeOf,
  nodeOfHeld,
  outdateCopies,
  removeEdge,
  THROUGH_ACCESSOR,
  trackedNodeOf,
  type GraphNode,
} from './nodes.js';
import { addEdge } from './routes.js';

/*
 * One graph says which objects hold which, for all subscribers and for `latest`. An object is walked
 * once, when it first comes into the graph. After that each write adds and removes single edges:
 *
 *   state.active = state.docs[1];   // one new edge, however large the document is
 *
 * An object that is taken out keeps the edges below it, so putting it back costs nothing either.
 */

let standardReach: Class[typeof mop.reach] | undefined;

/** The built-ins that a wrapper can observe, and those that hand out what a program has put in. */
const CONTAINERS =
  /^(Object|Array|Map|Set|Weak\w+|Promise|RegExp|\w*Function|\w*Error)$|Iterator|Generator/;

const hasSetter = (prototype: object | null): boolean =>
  !!prototype &&
  !!getPrototypeOf(prototype) &&
  (Object.values(describeAll(prototype)).some(({ set }) => set) ||
    hasSetter(getPrototypeOf(prototype)));

const inert = new WeakMap<object, boolean>();

/** Whether an object is one of the platform's that has nothing to observe, as an AbortController is. Wrapping it would only change its identity. */
function isInert(original: object): boolean {
  if (CONTAINERS.test(kindOf(original))) return false;
  const prototype = getPrototypeOf(original)!;
  return memo(
    inert,
    prototype,
    () => !!kindOfPrototype(prototype) && !('next' in prototype) && !hasSetter(prototype),
  );
}

/** Whether `Observed` wraps an object, given the standard answer. A Date holds nothing, but its mutators are reported. */
export const isWanted = (original: object, isReached: boolean): boolean =>
  kindOf(original) === 'Date' || (isReached && !isInert(original));

export const isObservable = (original: object): boolean =>
  !isUnopened(original) &&
  isWanted(original, (standardReach ??= Class.prototype[mop.reach])(original, original));

const isAbandoned = ({
  edge,
  otherEdges,
  subscriptions,
  isCopyRoot,
  reference,
}: GraphNode): boolean =>
  !(edge || otherEdges || subscriptions.length || isCopyRoot) || !reference!.deref();

/**
 * Removes a node's edges to holders that are no longer in the data, or it would gather one for each
 * list that it has ever been in. Such a holder is walked again if it comes back.
 */
function sweep(node: GraphNode): void {
  for (const edge of edgesOf(node)) {
    if (!isAbandoned(edge.holder)) continue;
    removeEdge(edge);
    edge.holder.isTracked = edge.holder.hasCopy = false;
  }
}

/** Sweeping only when the number of edges has doubled keeps its cost constant for each edge. */
function isDueForSweep({ edge, otherEdges }: GraphNode): boolean {
  const count = (edge ? 1 : 0) + (otherEdges?.size ?? 0);
  return count > 0 && (count & (count - 1)) === 0;
}

/** Adds one place in which a holder has an object. Gives that object's node if it has yet to be walked. */
function addPlace(
  holder: GraphNode,
  object: object,
  original: object,
  key: unknown,
  length: number,
): GraphNode | undefined {
  const known = knownNodeOf(original);
  if (!known?.isTracked && !isObservable(original)) return;
  const held = known ?? nodeOf(original);
  const former = known && edgeBetween(holder, held);
  if (former && isCurrent(former) && former.length <= length) {
    if (former.length === length) {
      [former.count, former.key] = [former.count + 1, edgeKey(holder, key)];
    }
    return held.isTracked ? undefined : held;
  }
  if (former) removeEdge(former);
  if (isDueForSweep(held)) sweep(held);
  holder.reference ??= new WeakRef(object);
  addEdge({ holder, held, key: edgeKey(holder, key), count: 1, length, walk: holder.walks });
  return held.isTracked ? undefined : held;
}

function originalIn(holder: GraphNode, value: object): object {
  const original = unwrapOpened(value);
  holder.holdsWrappers ||= original !== value;
  return original;
}

/** For each function: the instances that have it in an own property. It may be a closure over one of those. */
const owners = new WeakMap<object, WeakRef<object>[]>();

/** A function that more instances than this share is taken not to be a closure over any of them. */
const MOST_OWNERS = 8;

export const ownersOf = (fn: object): object[] =>
  owners.get(fn)?.flatMap((each) => each.deref() ?? []) ?? [];

function noteOwner(fn: object, object: object): void {
  if (isPlainData(object)) return;
  const written = unwrap(fn);
  const known = ownersOf(written);
  if (known.includes(object) || known.length >= MOST_OWNERS) return;
  owners.set(
    written,
    [...known, object].map((each) => new WeakRef(each)),
  );
}

/** Brings an object into the graph, with all that it holds, unless it is there. Gives the objects that it has walked. */
export function track(first: GraphNode, firstObject: object): [GraphNode, object][] {
  if (first.isTracked) return [];
  first.isTracked = true;
  const pending: [GraphNode, object][] = [[first, firstObject]];
  let compared: object[] | undefined;
  for (const [holder, object] of pending) {
    holder.walks++;
    // While it was out of the graph, no write kept its baseline up to date.
    if (holder.hasBaseline) dropBaseline(holder, object);
    if (holder.isCompared) (compared ??= []).push(object);
    forEachHeld(holder, object, (value, key, length) => {
      if (typeof value === 'function') return noteOwner(value, object);
      const original = originalIn(holder, value);
      const held = addPlace(holder, object, original, key, length);
      if (!held) return;
      held.isTracked = true;
      pending.push([held, original]);
    });
  }
  if (compared) keepBaselines(compared);
  return pending;
}

/** Walks an object again, after a change of class has changed its properties unseen. */
export function trackAgain(node: GraphNode, original: object): void {
  outdateCopies(node);
  node.isPlain = isPlainData(original);
  node.isTracked = false;
  track(node, original);
}

/** Notes that an object, whose node is `holder`, has a value in one more place. */
export function addHeld(
  holder: GraphNode,
  object: object,
  value: unknown,
  key: unknown,
  length = 1,
): void {
  if (!isObject(value)) return;
  if (typeof value === 'function') return noteOwner(value, object);
  const original = originalIn(holder, value);
  const held = addPlace(holder, object, original, key, length);
  const walked = held && track(held, original);
  if (holder.isCompared) keepBaselines([original]);
  if (walked && arrivals.openCalls) for (const [node, each] of walked) noteArrival(node, each);
}

/** Notes that a holder has a value in one place fewer. */
export function removeHeld(holder: GraphNode, value: unknown, length = 1): void {
  const held = nodeOfHeld(value);
  const edge = held && edgeBetween(holder, held);
  if (!edge || edge.length !== length || --edge.count > 0) return;
  removeEdge(edge);
  // Otherwise the head of a linked queue would keep the node of each entry before it.
  if (!held.otherEdges || held.otherEdges.size === 1) sweep(held);
}

/** Follows one place in an object from one value to another. */
export function replaceHeld(
  holder: GraphNode,
  object: object,
  key: unknown,
  before: unknown,
  after: unknown,
): void {
  if (before === after) return;
  if (before === NO_VALUE) holder.size++;
  if (!isObject(before) && !isObject(after)) return;
  addHeld(holder, object, after, key);
  removeHeld(holder, before);
}

/** Notes what an accessor gives now, as that may be held where no walk can see it. */
export function holdBehindAccessor(
  holder: GraphNode,
  object: object,
  key: Key,
  value: unknown,
): void {
  const before = holder.behindAccessors?.get(key)?.deref();
  const after = isRecord(value) ? unwrapOpened(value) : undefined;
  if (before !== after) {
    if (after) (holder.behindAccessors ??= new Map()).set(key, new WeakRef(after));
    else holder.behindAccessors!.delete(key);
    removeHeld(holder, before, THROUGH_ACCESSOR);
  }
  if (after && holder.isTracked && !isHeldBy(holder, after)) {
    addHeld(holder, object, after, key, THROUGH_ACCESSOR);
  }
}

export function isHeldBy(holder: GraphNode, original: object): boolean {
  const held = knownNodeOf(original);
  const edge = held && edgeBetween(holder, held);
  return !!edge && isCurrent(edge);
}

/** Notes an object that a read has come to. It may have been put there unseen, or be in a private field. */
export function noteReached(original: object, key: Key, value: object): void {
  const own = describeOwn(original, key);
  if (own && 'value' in own) {
    const node = trackedNodeOf(original);
    if (node && !isHeldBy(node, unwrapOpened(value))) addHeld(node, original, value, key);
    return;
  }
  // The getter of a plain object can only work its result out from what is already in the graph.
  if (own?.set || !isPlainData(original)) {
    holdBehindAccessor(nodeOf(original), original, key, value);
  }
}
