import type { Key } from '../../index.js';
import { isRecord } from '../../support/language.js';
import { isPlainData, kindOf } from '../../support/prototypes.js';
import { unwrapOpened } from '../helpers/wrappers.js';

export interface Subscription {
  listener(news: unknown): void;
  isBatch: boolean;
  isEnded: boolean;
}

/** The fact that one object, the holder, holds another. */
export interface Edge {
  holder: GraphNode;
  held: GraphNode;
  /** Where it was last seen. This is checked before it is used, as an element can move unseen. */
  key: unknown;
  /** In how many places the holder has it. It is 0 once the edge has been removed. */
  count: number;
  /** What it adds to the length of a path. */
  length: number;
  /** The holder's `walks` at the time when the edge was made. */
  walk: number;
}

/** So long that a path through an accessor is taken only where there is no other. */
export const THROUGH_ACCESSOR = 2 ** 20;

/** A way from a subscribed object down to some node. Routes share their upper parts. */
export interface Route {
  root: GraphNode;
  /** The last edge, and the route to its holder. The route to the root itself has neither. */
  edge: Edge | undefined;
  above: Route | undefined;
  length: number;
  isBroken: boolean;
}

const NO_SUBSCRIPTIONS: Subscription[] = [];

/**
 * One original in the graph. Edges lead from a node to its holders, so a node must not keep its
 * object alive: a row that lives on would keep each list that it was ever in.
 */
export class GraphNode {
  kind: string;
  /** Whether it is a plain object or array, whose data properties can be read with no describing. */
  isPlain: boolean;
  /** The object, once it holds another. */
  reference: WeakRef<object> | undefined = undefined;
  /** Its holders. Most objects have one, which needs no Map. */
  edge: Edge | undefined = undefined;
  otherEdges: Map<GraphNode, Edge> | undefined = undefined;
  /** Those that have ended stay listed until they are half of all. A list only grows or is replaced, so a change can keep the part that it was made for. */
  subscriptions = NO_SUBSCRIPTIONS;
  endedSubscriptions = 0;
  /** The object while it has subscribers, who must go on hearing of any part of it that a program still holds. */
  subscribed: object | undefined = undefined;
  /** Whether all that it holds has an edge to it, and writes keep that so. */
  isTracked = false;
  /** How often it has been walked, and about how many places a walk has to look at. */
  walks = 0;
  size = 0;
  /** How far an array's elements have moved to the front, so that `shift` need not touch their edges. */
  shifted = 0;
  /** Whether some of what it holds is stored as a wrapper, which a change must not show. */
  holdsWrappers = false;
  /** What its accessors last gave. */
  behindAccessors: Map<Key, WeakRef<object>> | undefined = undefined;
  /** Its shortest routes, as they were in the era given. See `routes.ts`. */
  routes: Route[] | undefined = undefined;
  era = -1;
  /** Whether writes have to keep its baseline up to date, and whether all that it holds has one too. See `baselines.ts`. */
  hasBaseline = false;
  isCompared = false;
  /** Whether one of its methods has been given a part of the data, which it may have kept in private. */
  wasGivenData = false;
  /** The number of the last walk that came by it. */
  visit = 0;
  /** Whether `latest` was asked for this very object, and whether its last copy is still right. */
  isCopyRoot = false;
  hasCopy = false;
  /** Whether a getter has been read from its last copy. */
  hasReadGetters = false;
  /** For an instance of one of our classes: the generation of the class, when it was copied. */
  generation: unknown = undefined;
  /** The generation of all classes, when its copy and those below it were last known to follow their classes. */
  checkedAt: unknown = undefined;

  constructor(object: object) {
    this.isPlain = isPlainData(object);
    this.kind = Array.isArray(object) ? 'Array' : kindOf(object);
  }
}

const nodes = new WeakMap<object, GraphNode>();

export const knownNodeOf = (original: object): GraphNode | undefined => nodes.get(original);

export function nodeOf(original: object): GraphNode {
  let node = nodes.get(original);
  if (!node) nodes.set(original, (node = new GraphNode(original)));
  return node;
}

/** The node of an original whose changes somebody may want to know of. */
export function trackedNodeOf(original: object): GraphNode | undefined {
  const node = nodes.get(original);
  return node?.isTracked ? node : undefined;
}

/** The node of a value that is held somewhere, which may be a wrapper. */
export const nodeOfHeld = (value: unknown): GraphNode | undefined =>
  isRecord(value) ? (nodes.get(value) ?? nodes.get(unwrapOpened(value))) : undefined;

export const edgeBetween = (holder: GraphNode, held: GraphNode): Edge | undefined =>
  held.edge?.holder === holder ? held.edge : held.otherEdges?.get(holder);

/** Whether the last walk of the holder found this edge. Any other is left over from before `sweep` dropped the holder. */
export const isCurrent = ({ walk, holder }: Edge): boolean => walk === holder.walks;

export function edgesOf({ edge, otherEdges }: GraphNode): Edge[] {
  const edges = otherEdges ? [...otherEdges.values()] : [];
  return edge ? [edge, ...edges] : edges;
}

export function removeEdge(edge: Edge): void {
  const { holder, held } = edge;
  edge.count = 0;
  if (held.edge === edge) held.edge = undefined;
  else if (held.otherEdges?.get(holder) === edge) held.otherEdges.delete(holder);
  if (held.otherEdges?.size === 0) held.otherEdges = undefined;
}

/** Has `latest` copy a node afresh, and all that hold it. Those above an outdated one are outdated already. */
export function outdateCopies(node: GraphNode): void {
  if (!node.hasCopy) return;
  const pending = [node];
  for (const each of pending) {
    if (!each.hasCopy) continue;
    each.hasCopy = false;
    for (const edge of edgesOf(each)) if (isCurrent(edge)) pending.push(edge.holder);
  }
}

/** Stands for a key that an object lacks. */
export const NO_VALUE: unique symbol = Symbol('absent');
