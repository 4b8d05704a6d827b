import { Class, mop, unwrap } from '../../index.js';
import { isRecord } from '../../support/language.js';
import { kindOf } from '../../support/prototypes.js';
import { forEachHeld, holdsAt, pathKey } from './contents.js';
import {
  addNode,
  edgeBetween,
  edgesOf,
  nodeIn,
  nodeOf,
  removeNode,
  type Edge,
  type Node,
} from './nodes.js';

/*
 * Each tree has exactly the objects that its root can reach, each with a shortest path. So a write
 * follows one chain of edges, and what is taken out of the data is forgotten at once, cycles too.
 */

let standardReach: Class[typeof mop.reach] | undefined;

/** What a deep wrapper would wrap. A Date holds nothing, but its mutators are reported. */
const isTracked = (holder: Node, original: object): boolean =>
  (standardReach ??= Class.prototype[mop.reach])(holder.object, original) ||
  kindOf(original) === 'Date';

function forEachChild(holder: Node, visit: (child: Node, edge: Edge) => void): void {
  if (!holder.holdsObjects) return;
  forEachHeld(holder, (value) => {
    const child = nodeIn(holder.tree, holder.holdsWrappers ? unwrap(value) : value);
    const edge = child && edgeBetween(holder, child);
    if (edge) visit(child, edge);
  });
}

const depthBy = ({ holder, length }: Edge): number => holder.depth + length;

function routeBy(node: Node, edge: Edge): void {
  if (node.edge !== edge) {
    node.otherEdges?.delete(edge.holder);
    if (node.edge) (node.otherEdges ??= new Map()).set(node.edge.holder, node.edge);
    node.edge = edge;
  }
  node.depth = depthBy(edge);
}

/** Passes shorter paths on from some nodes to all that they hold. */
function shortenFrom(pending: Node[]): void {
  for (const holder of pending) {
    forEachChild(holder, (child, edge) => {
      if (depthBy(edge) >= child.depth) return;
      routeBy(child, edge);
      pending.push(child);
    });
  }
}

/** Adds one place in which a holder has a value. Gives the value's node if that is new. */
function addEdge(holder: Node, value: object, key: unknown, length: number): Node | undefined {
  const original = unwrap(value);
  holder.holdsWrappers ||= original !== value;
  const node = nodeIn(holder.tree, original);
  if (!node && !isTracked(holder, original)) return;
  holder.holdsObjects = true;
  let edge = node && edgeBetween(holder, node);
  if (edge) {
    edge.count++;
    if (length <= edge.length) Object.assign(edge, { key, length });
  } else edge = { holder, key, count: 1, length };
  if (!node) return addNode(original, holder.tree, edge);
  if (node.edge !== edge) (node.otherEdges ??= new Map()).set(holder, edge);
  if (depthBy(edge) < node.depth) {
    routeBy(node, edge);
    shortenFrom([node]);
  }
}

/** Tracks all that a new node holds, nearest first. */
function explore(first: Node): void {
  const pending = [first];
  for (const holder of pending) {
    forEachHeld(holder, (value, key, length) => {
      const added = addEdge(holder, value, key, length);
      if (added) pending.push(added);
    });
  }
}

export function link(holder: Node, value: unknown, key: unknown, length = 1): void {
  const added = isRecord(value) && holder.depth < Infinity && addEdge(holder, value, key, length);
  if (added) explore(added);
}

/** Finds new paths for a node that has lost its own and for those behind it, or else forgets them. */
function reroute(first: Node): void {
  if (!first.holdsObjects && !first.otherEdges) return removeNode(first);
  const lost: Node[] = [];
  const loosen = (node: Node): void => {
    for (const edge of node.otherEdges?.values() ?? []) {
      if (depthBy(edge) === node.depth) return routeBy(node, edge);
    }
    node.depth = Infinity;
    lost.push(node);
  };
  loosen(first);
  for (const holder of lost) {
    forEachChild(
      holder,
      (child, edge) => child.edge === edge && child.depth < Infinity && loosen(child),
    );
  }
  for (const node of lost) {
    for (const edge of node.otherEdges ? edgesOf(node) : []) {
      if (depthBy(edge) < node.depth) routeBy(node, edge);
    }
  }
  shortenFrom(lost.filter(({ depth }) => depth < Infinity).sort((a, b) => a.depth - b.depth));
  const gone = lost.filter(({ depth }) => depth === Infinity);
  for (const node of gone) forEachChild(node, (child) => child.otherEdges?.delete(node));
  gone.forEach(removeNode);
}

function removeEdge(node: Node, edge: Edge): void {
  if (node.edge !== edge) node.otherEdges?.delete(edge.holder);
  else {
    node.edge = undefined;
    reroute(node);
  }
}

/** Takes away one place in which a holder had a value. */
export function release(holder: Node, value: object): void {
  const node = nodeIn(holder.tree, holder.holdsWrappers ? unwrap(value) : value);
  const edge = node && edgeBetween(holder, node);
  if (!edge) return;
  // The count saves a search where this was the only place. Unseen changes can put it out either way.
  const isHeld = --edge.count > 0 ? locate(node, edge) : holdsAt(holder, edge.key, node.object);
  if (isHeld) edge.count ||= 1;
  else removeEdge(node, edge);
}

/** Starts a tree, or gives the root of the one that an original has. */
export function rootFor(original: object): Node {
  for (let node = nodeOf(original); node; node = node.next) if (node.depth === 0) return node;
  const root = addNode(original, { subscriptions: [] });
  explore(root);
  return root;
}

export function dropTree(root: Node): void {
  const all = new Set([root]);
  for (const holder of all) forEachChild(holder, (child) => all.add(child));
  all.forEach(removeNode);
}

/** A splice moves elements a few places, and it is far cheaper to look there than to go through them all. */
const NEARBY = 64;

/** Finds where a holder has a node's object now. Tells whether it still does. */
export function locate(node: Node, edge: Edge): boolean {
  const { holder, key } = edge;
  if (holder.depth === Infinity) return false;
  if (holdsAt(holder, key, node.object)) return true;
  for (
    let distance = 1;
    holder.kind === 'Array' && typeof key === 'number' && distance <= NEARBY;
    distance++
  ) {
    const found = [key - distance, key + distance].find(
      (at) => (holder.object as unknown[])[at - holder.shifted] === node.object,
    );
    if (found !== undefined) return ((edge.key = found), true);
  }
  forEachHeld(holder, (value, at, length) => {
    const child = nodeIn(holder.tree, unwrap(value));
    const moved = child && edgeBetween(holder, child);
    if (moved && (length === 1 || moved.length > 1)) moved.key = at;
  });
  return holdsAt(holder, edge.key, node.object);
}

/** The keys from a tree's root to a node, and then the `last` one, if any. There are none if the object turns out to have left the tree. */
export function pathTo(node: Node, last: unknown[] = []): unknown[] | undefined {
  let length = 0;
  for (let at = node; at.depth !== 0;) {
    const { edge } = at;
    if (!edge) return;
    if (locate(at, edge)) {
      length++;
      at = edge.holder;
    } else {
      removeEdge(at, edge);
      [at, length] = [node, 0];
    }
  }
  // Made at its final size, as growing an array costs more than the walk.
  const path = new Array<unknown>(length + last.length);
  if (last.length) path[length] = last[0];
  for (let at = node; length > 0; at = at.edge!.holder) path[--length] = pathKey(at.edge!);
  return path;
}
