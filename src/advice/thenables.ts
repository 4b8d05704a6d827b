import { builtInKind } from '../internals/base/built-in-kinds.js';
import { fail } from '../internals/base/errors.js';
import { Flag } from '../internals/base/model.js';
import { stateOf, trueParent } from '../internals/base/registry.js';
import { isMethod } from '../internals/dispatch/lookup.js';
import {
  apply,
  dataProperty,
  defineProperty,
  describeOwn,
  hasOwn,
  ignore,
  isExtensible,
  isFunction,
  isObject,
  isRecord,
  ownKeys,
  tagOf,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';
import { checkOptions } from '../support/options.js';
import { isBuiltIn } from '../support/source/guesses.js';

/** What `follow` does with a promise or a thenable. */
export interface Followers {
  /** Gives the value in place of the one that arrived. */
  resolved?(value: unknown): unknown;
  /** Gives a value in place of the error, or throws. `source` is the thenable that failed, which a helper may have made. */
  rejected?(error: unknown, source?: unknown): unknown;
  /** Told when the caller uses a helper of the result, as that may change what a query builder will do. */
  used?(): void;
}

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  isObject(value) && isFunction(value.then);

/** The tag of a result. One that refuses to be read has none, and nor has a lazy wrapper, which asking would open. */
export function tagOfResult(value: unknown): string {
  try {
    if (!isRecord(value) || (stateOf(value)?.flags ?? 0) & Flag.unopened) return '';
    return value instanceof Promise ? 'Promise' : tagOf(value);
  } catch {
    return '';
  }
}

export const isPromise = (value: unknown): value is Promise<unknown> =>
  tagOfResult(value) === 'Promise';

/** A native promise of any realm, of no subclass. */
function isPlainPromise(value: object): value is Promise<unknown> {
  const prototype = trueParent(value);
  if (!prototype || hasOwn(value, 'then')) return false;
  return (
    prototype === Promise.prototype ||
    (builtInKind(value) === 'Promise' && isBuiltIn(describeOwn(prototype, 'then')?.value))
  );
}

/** Reads a helper of a result. It runs on the result, and gives `outer` in the result's place. */
function helperOf(
  result: object,
  key: Key,
  outer: object,
  onCall: () => void,
  onOther = (given: unknown, _key: Key): unknown => given,
): unknown {
  const helper = (result as Table)[key];
  if (!isMethod(key, helper)) return helper;
  return new Proxy(helper, {
    apply(_, receiver, args): unknown {
      onCall();
      const given = apply(helper, receiver === outer ? result : receiver, args);
      return given === result ? outer : onOther(given, key);
    },
  });
}

function followAtOnce(result: Promise<unknown>, { resolved, rejected, used }: Followers): object {
  const derived = result.then(resolved, rejected);
  const onCall = (): void => {
    used?.();
    // The caller now hears of a rejection by way of the helper.
    derived.catch(ignore);
  };
  for (const key of ownKeys(result)) {
    if (hasOwn(derived, key)) continue;
    defineProperty(derived, key, {
      get: () => helperOf(result, key, derived, onCall),
      set: (value) => ((result as unknown as Table)[key] = value),
      enumerable: describeOwn(result, key)!.enumerable,
      configurable: true,
    });
  }
  return derived;
}

/** A follower runs once for an outcome, however often the caller asks for that outcome. */
function oncePerOutcome(
  follower: (outcome: unknown) => unknown,
): (outcome: unknown) => Promise<unknown> {
  let last: [outcome: unknown, answer: Promise<unknown>] | undefined;
  return (outcome) => {
    if (!last || !Object.is(last[0], outcome)) {
      last = [outcome, new Promise((resolve) => resolve(follower(outcome)))];
    }
    return last[1];
  };
}

/** Gives what the caller gets for the result of a helper, which may be another way to wait. */
export type FollowHelper = (given: unknown, key: Key) => unknown;

function followLazily(
  result: PromiseLike<unknown>,
  followers: Followers,
  followHelper?: FollowHelper,
): object {
  const { resolved, rejected, used = ignore } = followers;
  const onValue = oncePerOutcome(resolved ?? ((value): unknown => value));
  const onError = oncePerOutcome((error) =>
    rejected ? rejected(error, result) : Promise.reject(error),
  );
  // A builder may give a new one of its kind for each step. The helpers of a promise give other results.
  const followStep: FollowHelper = (given, key) => {
    if (isPromise(given) || key === Symbol.asyncIterator) started?.then(undefined, ignore);
    return isThenable(given) && trueParent(given) === trueParent(result) && !isPromise(given)
      ? followLazily(given, followers, followHelper)
      : (followHelper?.(given, key) ?? given);
  };
  function wait(yes?: Fn, no?: Fn): PromiseLike<unknown> {
    const onFailure = (error: unknown): Promise<unknown> => onError(error).then(yes, no);
    try {
      return result.then(
        (value) =>
          (isThenable(value) ? Promise.resolve(value).then(onValue, onError) : onValue(value)).then(
            yes,
            no,
          ),
        onFailure,
      );
    } catch (error) {
      return onFailure(error);
    }
  }
  // The engine's own `then` starts no work. Like any promise, this one is reported if it fails and nobody waits.
  const started = result.then === Promise.prototype.then ? wait() : undefined;
  const waiting: Table = {
    then: (yes?: Fn, no?: Fn) => (started ? started.then(yes, no) : wait(yes, no)),
    catch: Promise.prototype.catch,
    finally: Promise.prototype.finally,
  };
  // A Proxy must give the very methods that a frozen target has, but not those that it inherits.
  const target = isExtensible(result) ? result : Object.create(result);
  const outer: object = new Proxy(target, {
    get: (_, key) =>
      hasOwn(waiting, key) && key in result
        ? waiting[key]
        : helperOf(result, key, outer, used, followStep),
    set: (_, key, value) => (used(), Reflect.set(result, key, value)),
  });
  return outer;
}

/**
 * Follows a promise or a thenable as `then` does, but keeps what it is: its helpers stay, and one
 * with a `then` of its own is left alone until the caller waits for it. Any other value comes back as it is.
 */
export function follow<Result>(result: Result, followers: Followers): Result {
  checkOptions(fail, 'follow', followers, ['resolved', 'rejected', 'used']);
  return followAll(result, followers);
}

/** `follow`, which can also follow what the helpers of the result give. */
export function followAll<Result>(
  result: Result,
  followers: Followers,
  followHelper?: FollowHelper,
): Result {
  if (!isThenable(result)) return result;
  const started = putOff.get(result);
  if (started) {
    const following = (made: unknown): unknown[] => [
      followAll(isThenable(made) ? made : Promise.resolve(made), followers, followHelper),
    ];
    return fromBox(
      started.then(
        ([made]) => following(made),
        (error) => following(Promise.reject(error)),
      ),
    ) as Result;
  }
  return (
    isPlainPromise(result)
      ? followAtOnce(result, followers)
      : followLazily(result, followers, followHelper)
  ) as Result;
}

/** For each promise from `lazilyAfter`: a promise of its result in an array, which keeps a thenable from being started. */
const putOff = new WeakMap<object, Promise<unknown[]>>();

function fromBox(box: Promise<unknown[]>): object {
  const then = (yes?: Fn, no?: Fn): Promise<unknown> =>
    box.then(([result]) => result).then(yes, no);
  const promise = Object.create(Promise.prototype, { then: dataProperty(then, false) });
  putOff.set(promise, box);
  return promise;
}

/** A promise of what `run` gives once `waiting` is over. A thenable that it gives waits for the caller. */
export const lazilyAfter = (waiting: unknown, run: () => unknown): object =>
  fromBox(Promise.resolve(waiting).then(() => [run()]));
