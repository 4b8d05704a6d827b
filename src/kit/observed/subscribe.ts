import { classOf, refuse, unwrap } from '../../index.js';
import { checkOptions } from '../helpers/options.js';
import type { Change, Splice } from './changes.js';
import { dropTree, rootFor } from './graph.js';
import type { Node, Subscription } from './nodes.js';
import { Observed, subscribed } from './observed.js';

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
  const type = classOf(object);
  const { name } = type;
  if (!(type instanceof Observed)) {
    refuse(`This ${name} is not observed. Give its class or wrap() the metaclass Observed.`);
  }
  if (typeof listener !== 'function') refuse(`The listener for this ${name} must be a function.`);
  checkOptions('subscribe', options, {
    batch: ['true or false', (value): boolean => typeof value === 'boolean'],
  });
  return start(unwrap(object), { listener, isBatch: !!options.batch, isEnded: false });
}

const ignore = (): void => {};

function start(original: object, subscription: Subscription): () => void {
  const root = rootFor(original);
  const { tree } = root;
  tree.subscriptions = [...tree.subscriptions, subscription];
  subscribed.count++;
  return ending(root, subscription);
}

/** Apart from `start`, so that the function holds on to neither the data nor the listener once it has run. */
function ending(root: Node, subscription: Subscription): () => void {
  return () => {
    if (subscription.isEnded) return;
    Object.assign(subscription, { isEnded: true, listener: ignore });
    subscribed.count--;
    const { tree } = root;
    tree.subscriptions = tree.subscriptions.filter((each) => each !== subscription);
    if (!tree.subscriptions.length) dropTree(root);
  };
}
