import { memo } from '../../support/language.js';
import { forEachEdgeBelow, locate, pathKey } from './contents.js';
import {
  edgesOf,
  isCurrent,
  outdateCopies,
  removeEdge,
  type Edge,
  type GraphNode,
  type Route,
} from './nodes.js';

/*
 * Works out which subscribed objects reach a changed one, and by which shortest paths. That is a
 * search upward through the holders. Where objects point back at their parent, it would visit all
 * the data for each write:
 *
 *   table.rows.push({ table });   // now each row is a holder of the table
 *
 * So the nodes that a search visits remember their routes. A remembered route is never longer than
 * the shortest one, and is the shortest while all its edges stand. A removed edge therefore needs no
 * work until the route is next used. All the holders of a node with routes have routes too.
 */

/** Remembered routes count only in the era in which they were found, so adding one to this forgets them all. */
let era = 0;

/** With more subscribed objects than this, remembering would cost more than searching again. */
const MOST_ROOTS = 16;

/** How many places a write may look at to pass a shorter route on, before all routes are forgotten. */
const MOST_PLACES = 64;

const rememberedOf = (node: GraphNode): Route[] | undefined =>
  node.era === era ? node.routes : undefined;

function isIntact(route: Route): boolean {
  let at = route;
  while (at.edge && at.edge.count > 0 && !at.isBroken) at = at.above!;
  if (!at.edge && at.root.subscriptions.length) return true;
  // The nodes along a long chain would otherwise each follow it to the same break.
  for (let each = route; each !== at; each = each.above!) each.isBroken = true;
  return false;
}

function intactRoutesOf(node: GraphNode): Route[] | undefined {
  const routes = rememberedOf(node);
  if (routes === undefined) return;
  for (let index = 0; index < routes.length; index++) if (!isIntact(routes[index])) return;
  return routes;
}

const extend = (above: Route, edge: Edge): Route => ({
  root: above.root,
  edge,
  above,
  length: above.length + edge.length,
  isBroken: false,
});

/** Remembers a route for the node below an edge, if that has none as short from the same root. */
function offer(above: Route, edge: Edge): Route | undefined {
  const routes = edge.held.routes!;
  const index = routes.findIndex(({ root }) => root === above.root);
  if (index >= 0 && routes[index].length <= above.length + edge.length) return;
  return (routes[index < 0 ? routes.length : index] = extend(above, edge));
}

/** What a search upward has found. */
interface Survey {
  /** For each node that it visited: the edges by which it came there, nearest first. */
  edgesBelow: Map<GraphNode, Edge[]>;
  /** The nodes that had no routes to go by. */
  unknown: GraphNode[];
  /** The routes that it can build on, each with the node where it ends. */
  starts: [GraphNode, Route][];
}

function survey(start: GraphNode): Survey {
  const found: Survey = { edgesBelow: new Map([[start, []]]), unknown: [], starts: [] };
  for (const node of found.edgesBelow.keys()) {
    const known = intactRoutesOf(node);
    for (const route of known ?? []) found.starts.push([node, route]);
    if (known) continue;
    found.unknown.push(node);
    if (node.subscriptions.length) {
      const route = { root: node, edge: undefined, above: undefined, length: 0, isBroken: false };
      found.starts.push([node, route]);
    }
    for (const edge of edgesOf(node)) memo(found.edgesBelow, edge.holder, () => []).push(edge);
  }
  return found;
}

/** Gives each node of a survey its shortest routes. */
function rememberRoutes({ edgesBelow, unknown, starts }: Survey): void {
  for (const node of unknown) [node.routes, node.era] = [[], era];
  for (const [node, route] of starts) {
    if (!route.edge && !node.routes!.length) node.routes!.push(route);
  }
  const pending = starts.sort(([, a], [, b]) => a.length - b.length);
  for (const [node, route] of pending) {
    for (const edge of edgesBelow.get(node)!) {
      const shorter = offer(route, edge);
      if (shorter) pending.push([edge.held, shorter]);
    }
  }
}

/** The shortest routes to the node where a survey began, by the edges that the survey came by. */
function routesBack({ edgesBelow, starts }: Survey, end: GraphNode): Route[] {
  const best = new Map<GraphNode, Route>();
  for (let [node, route] of starts) {
    for (; node !== end; node = route.edge!.held) route = extend(route, edgesBelow.get(node)![0]);
    if (route.length < (best.get(route.root)?.length ?? Infinity)) best.set(route.root, route);
  }
  return [...best.values()];
}

function search(node: GraphNode): Route[] {
  const found = survey(node);
  const roots = new Set(found.starts.map(([, { root }]) => root));
  if (roots.size > MOST_ROOTS) return routesBack(found, node);
  rememberRoutes(found);
  return node.routes!;
}

/** A shortest route to a node from each subscribed object that reaches it. */
export const routesOf = (node: GraphNode): Route[] => intactRoutesOf(node) ?? search(node);

/** Passes the routes that a new edge brings on to the nodes below it. Tells whether that was little enough work. */
function passOn(first: Edge): boolean {
  let places = 0;
  const pending = [first];
  for (const edge of pending) {
    const { holder, held } = edge;
    if (!holder.routes!.filter((route) => offer(route, edge)).length) continue;
    if (held.reference) places += held.size;
    if (places > MOST_PLACES || held.routes!.length > MOST_ROOTS) return false;
    forEachEdgeBelow(held, (next) => rememberedOf(next.held) && pending.push(next));
  }
  return true;
}

export function addEdge(edge: Edge): void {
  const { holder, held } = edge;
  // The holder's routes are found before the edge is added. Otherwise, in a cycle, the edge would shorten some routes unnoticed.
  const above = rememberedOf(held) && routesOf(holder);
  if (held.edge) (held.otherEdges ??= new Map()).set(holder, edge);
  else held.edge = edge;
  if (above && (above !== rememberedOf(holder) || !passOn(edge))) era++;
}

/** Follows the first subscription to a node, which all below it have a new route from. */
export function addRoot(node: GraphNode): void {
  if (rememberedOf(node)) era++;
}

/**
 * The keys along a route to an original, with `extra` free places after them. If an unseen change has
 * taken an object out, this removes that edge and gives nothing.
 */
export function pathAlong(route: Route, original: object, extra = 0): unknown[] | undefined {
  let count = 0;
  for (let at = route; at.edge; at = at.above!) count++;
  // Made at its final size, as growing an array costs more than the count.
  const path = new Array<unknown>(count + extra);
  let object: object | undefined = original;
  for (let at = route; at.edge; at = at.above!) {
    object = locate(at.edge, object);
    if (!object) {
      if (isCurrent(at.edge)) outdateCopies(at.edge.holder);
      return void removeEdge(at.edge);
    }
    path[--count] = pathKey(at.edge);
  }
  return path;
}
