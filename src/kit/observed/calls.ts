import { follow, unwrap, type Key, type Method } from '../../index.js';
import { aroundEachStep, isAsyncGenerator, isGenerator } from '../../support/generators.js';
import { isRecord, memo, tagOf } from '../../support/language.js';
import { constructorOf, kindOf } from '../../support/prototypes.js';
import { reachOf } from '../../support/source/guesses.js';
import { holderOf } from '../helpers/built-ins.js';
import { unwrapOpened } from '../helpers/wrappers.js';
import { arrivals, dropBaseline, keepBaselines, takeArrivals } from './baselines.js';
import { compareWithBaseline, compareAll, compareOwnProperties } from './comparing.js';
import { operate } from './delivery.js';
import { checkGetters } from './getters.js';
import { knownNodeOf, nodeOf, nodeOfHeld, trackedNodeOf } from './nodes.js';
import { isGetter } from './receivers.js';

/*
 * Has all that a method changes heard by the time that it returns, or its promise settles. What it
 * does through a wrapper is seen as it happens. For the rest, the objects within its reach are compared.
 */

const reaches = new WeakMap<Method, ReturnType<typeof reachOf>>();

const isTracked = (value: unknown): value is object => !!nodeOfHeld(value)?.isTracked;

const isPromise = (value: unknown): value is Promise<unknown> =>
  isRecord(value) && kindOf(unwrapOpened(value)) === 'Promise';

/** One call of a method or a setter. */
export class WatchedCall {
  original: unknown;
  key: Key;
  /** The function. If it is to run on the original, it includes any advice that runs there with it. */
  member: Method | undefined;
  args: unknown[];
  /** The originals from which it can reach others unseen. */
  roots: object[] = [];
  ranOnOriginal = false;
  /** How many objects had come into the graph when it began. */
  since = arrivals.count;

  constructor(original: unknown, key: Key, member: Method | undefined, args: unknown[]) {
    this.original = original;
    this.key = key;
    this.member = member;
    this.args = args;
  }

  addRoots(roots: object[]): void {
    this.roots.push(...roots);
    keepBaselines(roots);
  }

  reach(): ReturnType<typeof reachOf> {
    const { key, member } = this;
    const original = Object(this.original);
    const reach = memo(reaches, member!, () =>
      reachOf(member, constructorOf(holderOf(original, key) ?? original)),
    );
    return reach === 'private objects' && knownNodeOf(original)?.wasGivenData ? 'public' : reach;
  }

  /** Gets ready for the function to run on its original. */
  willRunUnseen(original: object, member: Method): void {
    if (this.ranOnOriginal) return;
    this.member = member;
    this.ranOnOriginal = true;
    const node = nodeOf(original);
    const given = this.args.filter(isTracked);
    node.wasGivenData ||= given.length > 0;
    const reach = this.reach();
    if (reach === 'public') this.addRoots([original, ...given]);
    else if (reach === 'private objects' && node.behindAccessors) {
      this.addRoots([...node.behindAccessors.values()].flatMap((each) => each.deref() ?? []));
    }
  }

  /** Whether it gave a promise of work that may yet change something unseen. One that it only hands out keeps its identity. */
  mayChangeMoreIn(result: unknown): result is Promise<unknown> {
    if (!this.member || !isPromise(result)) return false;
    if (!(this.ranOnOriginal || this.roots.length || isTracked(this.original))) return false;
    if (tagOf(this.member) === 'AsyncFunction') return true;
    return this.reach() === 'public' && (this.roots.length > 0 || !isTracked(result));
  }
}

let currentCall: WatchedCall | undefined;

/** Follows the answer of `mop.receiver` that a method or a setter is to run on an original. */
export function noteRunOnOriginal(original: object, key: Key, member: Method): void {
  if (currentCall?.original !== original) return;
  if (member === currentCall.member || !isGetter(original, key, member)) {
    currentCall.willRunUnseen(original, member);
  }
}

/** Reports what some calls have changed unseen. */
function catchUp(calls: WatchedCall[]): void {
  for (const original of takeArrivals(
    calls.reduce((least, { since }) => Math.min(least, since), Infinity),
  )) {
    const node = trackedNodeOf(original);
    if (!node) continue;
    compareWithBaseline(node, original);
    if (!arrivals.openCalls && !node.isCompared) dropBaseline(node, original);
  }
  compareAll(calls.flatMap(({ roots }) => roots));
  for (const { original } of calls) {
    const node = nodeOfHeld(original);
    if (node) checkGetters(node, original as object);
  }
}

/** The calls whose promises have just settled. One comparison serves them all. */
let settled: { calls: WatchedCall[]; compared: Promise<void> } | undefined;

function catchUpSoon(call: WatchedCall): Promise<void> {
  settled ??= {
    calls: [],
    compared: Promise.resolve().then(() => {
      const { calls } = settled!;
      settled = undefined;
      arrivals.openCalls -= calls.length;
      operate(() => catchUp(calls));
    }),
  };
  settled.calls.push(call);
  return settled.compared;
}

/** A method may give the same promise to each caller, and then they all get the same one to follow it. */
const followers = new WeakMap<object, { original: unknown; promise: unknown }>();

/** Gives a promise that follows that of a call, and settles once the call's changes are heard. */
function following(call: WatchedCall, promise: Promise<unknown>): unknown {
  const known = followers.get(promise);
  if (known && known.original === call.original) return known.promise;
  // If nobody has subscribed yet, the first subscriber gives these their baselines, so that the call's later changes are found.
  for (const root of call.roots) nodeOf(unwrap(root)).isCompared = true;
  arrivals.openCalls++;
  const follower = follow(promise, {
    resolved: (value) => catchUpSoon(call).then(() => value),
    rejected: (error) => catchUpSoon(call).then(() => Promise.reject(error)),
  });
  followers.set(promise, { original: call.original, promise: follower });
  return follower;
}

const watchedGenerators = new WeakSet<object>();

/** Has each step of a generator report the properties of its object, and the last step all the rest. */
function watchGenerator(call: WatchedCall, generator: object): void {
  if (watchedGenerators.has(generator)) return;
  watchedGenerators.add(generator);
  const original = call.original as object;
  const report = (isLast: boolean): void =>
    operate(() =>
      isLast ? compareAll(call.roots) : compareOwnProperties(nodeOf(original), original),
    );
  const afterStep = (step: unknown): unknown => (
    report(!!(step as IteratorResult<unknown>).done),
    step
  );
  const afterError = (error: unknown): never => {
    report(true);
    throw error;
  };
  aroundEachStep(generator, (step) => {
    let result;
    try {
      result = step();
    } catch (error) {
      afterError(error);
    }
    return isAsyncGenerator(generator)
      ? follow(result, { resolved: afterStep, rejected: afterError })
      : afterStep(result);
  });
}

/** An async method does not throw, so a listener's error has to come by way of its promise. */
const failingWith = <Result>(error: unknown, promise: Result): Result =>
  follow(promise, {
    resolved: () => Promise.reject(error),
    rejected: (later) =>
      Promise.reject(
        later === error
          ? error
          : new AggregateError(
              [error, later],
              'Several errors came of one call on an observed object.',
            ),
      ),
  });

/** Runs a call, and reports what it has changed unseen: when it returns, and again when its promise or generator ends. */
export function watchCall<Result>(
  call: WatchedCall,
  run: () => Result,
  isOneOperation = false,
): Result {
  let result: Result | undefined;
  function watch(): Result {
    const outer = currentCall;
    currentCall = call;
    arrivals.openCalls++;
    try {
      result = run();
      const made = call.ranOnOriginal && unwrapOpened(result);
      if (isGenerator(made)) watchGenerator(call, made);
      return call.mayChangeMoreIn(result) ? (result = following(call, result) as Result) : result;
    } finally {
      currentCall = outer;
      arrivals.openCalls--;
      if (
        call.roots.length ||
        call.since < arrivals.count ||
        nodeOfHeld(call.original)?.hasReadGetters
      ) {
        operate(() => catchUp([call]));
      }
    }
  }
  try {
    return isOneOperation ? operate(watch) : watch();
  } catch (error) {
    if (!isPromise(result)) throw error;
    return failingWith(error, result);
  }
}
