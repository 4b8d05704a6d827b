import { classOf, refuse } from '../../index.js';
import { ignore } from '../../support/language.js';
import { nameOf } from '../../support/naming.js';
import { checkOptions } from '../../support/options.js';
import type { Change, Splice } from './changes.js';
import { track } from './graph.js';
import { nodeOf, type GraphNode, type Subscription } from './nodes.js';
import { requireObserved } from './observed.js';
import { addRoot } from './routes.js';

/** Calls a listener with all the changes of each operation, in which an array method is one splice. */
export function subscribe(
  object: object,
  listener: (changes: Required<Change | Splice>[]) => void,
  options: { batch: true },
): () => void;
/**
 * Calls a listener after each change to an `Observed` object, or to one that it holds at any depth.
 * Returns the function that ends the subscription.
 */
export function subscribe(
  object: object,
  listener: (change: Required<Change>) => void,
  options?: { batch?: false },
): () => void;
export function subscribe(
  object: object,
  listener: (news: never) => void,
  options: { batch?: boolean } = {},
): () => void {
  const original = requireObserved(object);
  if (typeof listener !== 'function') {
    refuse(`The listener for this ${nameOf(classOf(object))} must be a function.`);
  }
  checkOptions(refuse, 'subscribe', options, {
    batch: ['true or false', (value): boolean => typeof value === 'boolean'],
  });
  const node = nodeOf(original);
  const subscription: Subscription = { listener, isBatch: !!options.batch, isEnded: false };
  if (node.subscriptions.length) node.subscriptions.push(subscription);
  else {
    addRoot(node);
    node.subscriptions = [subscription];
    node.subscribed = original;
  }
  track(node, original);
  return ending(node, subscription);
}

/** Apart from `subscribe`, so that the function holds on to neither the data nor the listener once it has run. */
function ending(node: GraphNode, subscription: Subscription): () => void {
  return () => {
    if (subscription.isEnded) return;
    subscription.isEnded = true;
    subscription.listener = ignore;
    if (2 * ++node.endedSubscriptions < node.subscriptions.length) return;
    node.subscriptions = node.subscriptions.filter(({ isEnded }) => !isEnded);
    node.endedSubscriptions = 0;
    if (!node.subscriptions.length) node.subscribed = undefined;
  };
}
