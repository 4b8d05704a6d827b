import { refuse } from '../../index.js';
import { isObject, memo } from '../../support/language.js';
import { show } from '../../support/naming.js';
import { unwrapOpened } from '../helpers/wrappers.js';
import { baselineOf, noteInBaseline } from './baselines.js';
import { withPaths, type Change, type Splice, type Whereabouts } from './changes.js';
import { sliceOf } from './contents.js';
import { NO_VALUE, outdateCopies, type GraphNode, type Subscription } from './nodes.js';
import { pathAlong, routesOf } from './routes.js';

/** Who hears of a change: an array method is many changes to some listeners, and one to the others. */
export const enum Audience {
  all,
  single,
  batch,
}

/** A change whose path has only the key at which it happened, if any. */
type AnyChange = Change | Splice;

/** A change on its way to the subscriptions of one object. */
interface Notice {
  happening: AnyChange;
  path: unknown[];
  place: Whereabouts;
  /** The list may grow before the change is delivered, so only this many of it count. */
  subscriptions: Subscription[];
  count: number;
  audience: Audience;
}

let depth = 0;
/** What the operation in progress has done. */
let notices: Notice[] | undefined;
let isDelivering = false;
/** The operations that listeners have made, which are yet to be delivered. */
let undelivered: Notice[][] | undefined;

function noticesOf(
  node: GraphNode,
  original: object,
  happening: AnyChange,
  audience: Audience,
): Notice[] {
  const hasKey = happening.path.length > 0;
  const routes = routesOf(node);
  const made = new Array<Notice>(routes.length);
  for (let index = 0; index < routes.length; index++) {
    const { root } = routes[index];
    const path = pathAlong(routes[index], original, happening.path.length);
    // An unseen change had cut that route, and `pathAlong` has removed its edge. So the search starts again.
    if (!path) return noticesOf(node, original, happening, audience);
    if (hasKey) path[path.length - 1] = happening.path[0];
    const place = { node, root, hasKey };
    const { subscriptions } = root;
    made[index] = { happening, path, place, subscriptions, count: subscriptions.length, audience };
  }
  return made.length > 1 ? made.sort((a, b) => a.path.length - b.path.length) : made;
}

/** Notes a change to an original for each subscription that reaches it, nearest first. */
export function report(
  node: GraphNode,
  original: object,
  happening: AnyChange,
  audience = Audience.all,
): void {
  outdateCopies(node);
  const made = noticesOf(node, original, happening, audience);
  if (notices) for (const notice of made) notices.push(notice);
  else notices = made;
}

const shown = (value: unknown): unknown =>
  isObject(value) ? unwrapOpened(value) : value === NO_VALUE ? undefined : value;

/** Reports that one property, or one entry of a Map or Set, has gone from one value to another, unless those are the same. */
export function reportKey(
  node: GraphNode,
  original: object,
  key: unknown,
  before: unknown,
  after: unknown,
  audience?: Audience,
  isEntry = false,
): void {
  const baseline = baselineOf(node, original);
  if (baseline) noteInBaseline(baseline, original, key, after, isEntry);
  const oldValue = shown(before);
  const newValue = shown(after);
  if ((before === NO_VALUE) === (after === NO_VALUE) && Object.is(oldValue, newValue)) return;
  const type = after === NO_VALUE ? 'delete' : 'set';
  report(node, original, { type, path: [key], oldValue, newValue }, audience);
}

/** Each listener gets a change of its own. */
function changeFor({ happening, path: shared, place, count }: Notice): AnyChange {
  const path = count === 1 ? shared : shared.slice();
  const change: AnyChange =
    happening.type === 'splice'
      ? {
          type: 'splice',
          path,
          index: happening.index,
          removed: sliceOf(happening.removed),
          added: sliceOf(happening.added),
        }
      : { type: happening.type, path, oldValue: happening.oldValue, newValue: happening.newValue };
  return withPaths(change, place);
}

function tell({ listener, isEnded }: Subscription, news: unknown, errors: unknown[]): void {
  try {
    if (!isEnded) listener(news);
  } catch (error) {
    errors.push(error);
  }
}

const isFor = ({ audience }: Notice, { isBatch }: Subscription): boolean =>
  audience !== (isBatch ? Audience.single : Audience.batch);

function deliver(operation: Notice[], errors: unknown[]): void {
  let batches: Map<Subscription, AnyChange[]> | undefined;
  for (const notice of operation) {
    for (let index = 0; index < notice.count; index++) {
      const subscription = notice.subscriptions[index];
      if (subscription.isEnded || !isFor(notice, subscription)) continue;
      const change = changeFor(notice);
      if (!subscription.isBatch) tell(subscription, change, errors);
      else if (operation.length === 1 && notice.count === 1) {
        tell(subscription, [change], errors);
      } else memo((batches ??= new Map()), subscription, () => []).push(change);
    }
  }
  batches?.forEach((changes, subscription) => tell(subscription, changes, errors));
}

/** Ends the outermost operation, and adds the errors of the listeners to those that it is given. */
function finish(errors: unknown[]): void {
  const operation = notices;
  notices = undefined;
  if (!operation) return;
  if (isDelivering) return void (undelivered ??= []).push(operation);
  isDelivering = true;
  try {
    deliver(operation, errors);
    if (undelivered) for (const later of undelivered) deliver(later, errors);
  } finally {
    isDelivering = false;
    undelivered = undefined;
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

/** Runs a function as one operation, so that listeners hear of all its changes when it has ended. Gives its result. */
export function batch<Result>(run: () => Result): Result {
  if (typeof run !== 'function') refuse(`batch was given ${show(run)}. Give the function to run.`);
  return operate(run);
}
