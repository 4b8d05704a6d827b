import { isRecord, memo } from '../../support/language.js';
import { withPaths, type Change, type Splice } from './changes.js';
import { pathTo, release } from './graph.js';
import { nodeOf, type Node, type Subscription } from './nodes.js';

/** Who hears of a change: an array method is many changes to some listeners, and one to the others. */
export const enum Audience {
  all,
  single,
  batch,
}

/** A change, with the key at which it happened, if any, for its path. */
type Happening = Change | Splice;

interface Notice {
  happening: Happening;
  node: Node;
  path: unknown[];
  subscriptions: Subscription[];
  audience: Audience;
}

let depth = 0;
/** What the operation in progress has done, and the objects that it has taken out of their holders. */
let notices: Notice[] | undefined;
let released: [holder: Node, value: object][] | undefined;
let isDelivering = false;
/** The operations that listeners have made, which are yet to be delivered. */
let waiting: Notice[][] | undefined;

/** Waits for the operation's end, as a sort takes each element out before it puts it back. */
export function releaseLater(holder: Node, value: unknown): void {
  if (isRecord(value)) (released ??= []).push([holder, value]);
}

/** Notes a change to an original for each subscription that reaches it, nearest first. */
export function report(original: object, happening: Happening, audience = Audience.all): void {
  const start = notices?.length ?? 0;
  for (let node = nodeOf(original); node; node = node.next) {
    const path = pathTo(node, happening.path);
    if (!path) continue;
    const notice = { happening, node, path, subscriptions: node.tree.subscriptions, audience };
    if (notices) notices.push(notice);
    else notices = [notice];
  }
  if (notices && notices.length > start + 1) {
    notices.push(...notices.splice(start).sort((a, b) => a.path.length - b.path.length));
  }
}

/** Each listener gets a change of its own. */
function changeFor({ happening, node, path: shared }: Notice, isLastUse: boolean): Happening {
  const path = isLastUse ? shared : shared.slice();
  const change: Happening =
    happening.type === 'splice'
      ? {
          type: 'splice',
          path,
          index: happening.index,
          removed: isLastUse && !node.next ? happening.removed : happening.removed.slice(),
          added: isLastUse && !node.next ? happening.added : happening.added.slice(),
        }
      : { type: happening.type, path, oldValue: happening.oldValue, newValue: happening.newValue };
  return withPaths(change, node, happening.path.length > 0);
}

function tell(subscription: Subscription, news: unknown, errors: unknown[]): void {
  const { listener, isEnded } = subscription;
  try {
    if (!isEnded) listener(news as never);
  } catch (error) {
    errors.push(error);
  }
}

const isFor = ({ audience }: Notice, { isBatch }: Subscription): boolean =>
  audience !== (isBatch ? Audience.single : Audience.batch);

function deliver(operation: Notice[], errors: unknown[]): void {
  let batches: Map<Subscription, Happening[]> | undefined;
  for (const notice of operation) {
    for (const subscription of notice.subscriptions) {
      if (!isFor(notice, subscription)) continue;
      const change = changeFor(notice, notice.subscriptions.length === 1);
      if (!subscription.isBatch) tell(subscription, change, errors);
      else if (operation.length === 1 && notice.subscriptions.length === 1) {
        tell(subscription, [change], errors);
      } else memo((batches ??= new Map()), subscription, () => []).push(change);
    }
  }
  batches?.forEach((changes, subscription) => tell(subscription, changes, errors));
}

/** Ends the outermost operation, and adds the errors of the listeners to those that it is given. */
function finish(errors: unknown[]): void {
  const taken = released;
  const operation = notices;
  released = notices = undefined;
  if (taken) for (const [holder, value] of taken) release(holder, value);
  if (!operation) return;
  if (isDelivering) return void (waiting ??= []).push(operation);
  isDelivering = true;
  try {
    deliver(operation, errors);
    if (waiting) for (const later of waiting) deliver(later, errors);
  } finally {
    isDelivering = false;
    waiting = undefined;
  }
}

/** Runs an operation, and if it is the outermost, the listeners. Their errors come out at the very end. */
export function operate<Result>(run: () => Result): Result {
  const errors: unknown[] = [];
  let result;
  depth++;
  try {
    result = run();
  } catch (error) {
    errors.push(error);
  }
  if (--depth === 0) finish(errors);
  if (errors.length > 1) {
    throw new AggregateError(
      errors,
      `${errors.length} errors came of one change to an observed object.`,
    );
  }
  if (errors.length) throw errors[0];
  return result as Result;
}
