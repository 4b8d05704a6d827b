import type { Key } from '../../index.js';
import { kindOf } from '../../support/prototypes.js';

/** A subscribed object, and so the root of a tree of shortest paths to all that it holds. */
export interface Tree {
  /** Replaced at each change, so that a change keeps those that there were when it was made. */
  subscriptions: Subscription[];
}

export interface Subscription {
  listener: (change: never) => void;
  isBatch: boolean;
  isEnded: boolean;
}

/** That one object holds another, in `count` places. */
export interface Edge {
  holder: Node;
  /** Where it was last seen. This is checked before it is used, as an element can move unseen. */
  key: unknown;
  count: number;
  length: number;
}

/** One original in one tree. Edges lead from an object to its holders, and never back. */
export class Node {
  object: object;
  tree: Tree;
  kind: string;
  /** The length of its path. It is `Infinity` once the tree has lost the object. */
  depth: number;
  /** The last edge of its path. */
  edge: Edge | undefined;
  otherEdges: Map<Node, Edge> | undefined = undefined;
  /** The same object in another tree. */
  next: Node | undefined = undefined;
  /** How far an array's elements have moved to the front, so that `shift` need not touch their edges. */
  shifted = 0;
  holdsObjects = false;
  holdsWrappers = false;
  /** What its accessors last gave, where that is held nowhere that we can see. */
  behindAccessors: Map<Key, WeakRef<object>> | undefined = undefined;

  constructor(object: object, tree: Tree, edge: Edge | undefined) {
    this.object = object;
    this.tree = tree;
    this.kind = Array.isArray(object) ? 'Array' : kindOf(object);
    this.edge = edge;
    this.depth = edge ? edge.holder.depth + edge.length : 0;
  }
}

/** So long that a path through an accessor is taken only where there is no other. */
export const THROUGH_ACCESSOR = 2 ** 24;

const nodes = new WeakMap<object, Node>();

/** The first of an original's nodes, if a subscription can reach it. */
export const nodeOf = (original: object): Node | undefined => nodes.get(original);

export function nodeIn(tree: Tree, original: object): Node | undefined {
  let node = nodes.get(original);
  while (node && node.tree !== tree) node = node.next;
  return node;
}

export function addNode(object: object, tree: Tree, edge?: Edge): Node {
  const node = new Node(object, tree, edge);
  node.next = nodes.get(object);
  nodes.set(object, node);
  return node;
}

const NOTHING = {};

export function removeNode(node: Node): void {
  let before = nodes.get(node.object);
  if (before !== node) {
    while (before && before.next !== node) before = before.next;
    if (before) before.next = node.next;
  } else if (node.next) nodes.set(node.object, node.next);
  else nodes.delete(node.object);
  // A change that a listener has kept still refers to the node.
  node.object = NOTHING;
  node.depth = Infinity;
  node.edge = node.otherEdges = node.behindAccessors = undefined;
}

export const edgeBetween = (holder: Node, node: Node): Edge | undefined =>
  node.edge?.holder === holder ? node.edge : node.otherEdges?.get(holder);

export const edgesOf = ({ edge, otherEdges }: Node): Edge[] => [
  ...(edge ? [edge] : []),
  ...(otherEdges?.values() ?? []),
];
