import { unwrap } from '../index.js';
import { holdersOf, track } from './object-graph.js';

/** One change. Its values are never wrappers. */
export interface Change {
  type: 'set' | 'delete';
  /** The keys from the subscribed object to what changed. A member of a Set is its own key. */
  path: unknown[];
  oldValue: unknown;
  newValue: unknown;
}

/** Boxed, so that one function can be subscribed twice and each subscription ended apart. */
const subscriptions = new WeakMap<object, Set<{ listener: (change: Change) => void }>>();

export function addListener(object: object, listener: (change: Change) => void): () => void {
  const original = unwrap(object);
  const subscription = { listener };
  const all = (subscriptions.get(original) ?? new Set()).add(subscription);
  subscriptions.set(original, all);
  track(original);
  return () => void all.delete(subscription);
}

interface Route {
  key: unknown;
  rest: Route | undefined;
}

/** Tells each subscriber that can reach the object, once, by the shortest path. */
export function publish(object: object, change: Change): void {
  const routes = new Map<object, Route | undefined>([[object, undefined]]);
  for (const [each, rest] of routes) {
    for (const [holder, key] of holdersOf(each)) {
      if (!routes.has(holder)) routes.set(holder, { key, rest });
    }
  }
  for (const [each, route] of routes) {
    for (const { listener } of [...(subscriptions.get(each) ?? [])]) {
      const path: unknown[] = [];
      for (let step = route; step; step = step.rest) path.push(step.key);
      listener({ ...change, path: [...path, ...change.path] });
    }
  }
}
