import { builtInKind } from '../internals/base/built-in-kinds.js';
import type { WrapperStorage } from '../internals/base/storage.js';
import { Step } from '../internals/base/symbols.js';
import { exactPrimitive, mapArguments } from '../internals/dispatch/receivers.js';
import { ask, refuseAnswer } from '../internals/steps/asking.js';
import { decidesListing } from '../internals/steps/reading.js';
import { Takes } from '../support/built-in-methods.js';
import {
  apply,
  construct,
  isFunction,
  isObject,
  isRecord,
  type Constructor,
  type Fn,
  type Key,
} from '../support/language.js';
import type { AdaptedMethod } from './adapted.js';
import { argumentsFor } from './arguments.js';
import { outcome, outward, peel } from './crossing.js';
import { layerBelow } from './originals.js';
import { WrapperHandler, type Wrapper } from './wrapper.js';

/*
 * The one route of each call through a wrapper, once its metaclass has let it pass: choose what it
 * runs on, carry the arguments in, and carry the outcome out.
 */

/** Whether a method or accessor of the original is to run on the original. */
export function isForOriginal(state: Wrapper, key: Key, member: Fn): boolean {
  const custom = state.layout.step(Step.receiver);
  if (!custom) return (state.storage as WrapperStorage).runsOnOriginal;
  const answer = ask(state, custom, undefined, key, member, state.policy.options.receiver);
  if (answer !== 'original' && answer !== 'wrapper') {
    refuseAnswer(state, 'mop.receiver', answer, '"wrapper" or "original"');
  }
  return answer === 'original';
}

/** The arguments as they go into a membrane. Any other wrapper leaves those of a function alone. */
function carriedIn(state: Wrapper, args: unknown[], via?: Key): unknown[] {
  const { entrance } = state.policy;
  return entrance && args.some(isObject)
    ? args.map((arg) => entrance.carryIn(state, arg, via))
    : args;
}

/** The result of a method that ran on the outermost of some wrappers, and so has passed none of them. */
function outcomeOfLayers(state: Wrapper, value: unknown, via: Key): unknown {
  const below = isObject(value) && layerBelow(state);
  return outcome(state, below ? outcomeOfLayers(below, value, via) : value, via);
}

function runOnWrapper(state: Wrapper, method: AdaptedMethod, args: unknown[]): unknown {
  const { fn, key } = method;
  const { store, self } = state;
  if (args.length && method.takes === Takes.element && Array.isArray(store)) {
    // In a membrane an element may be a copy or a callback, which only the original can find.
    if (state.policy.entrance && method.isNative && isObject(args[0])) {
      return apply(fn, store, carriedIn(state, args, key));
    }
    // The elements that a search meets are wrappers, so what it looks for must be one too.
    args[0] = outward(state, args[0]);
  }
  const result = apply(fn, self, args);
  // What a built-in makes from the wrapper's elements is new, and the caller's own.
  return method.isNative && !method.ignoresReceiver ? result : outcomeOfLayers(state, result, key);
}

/** Runs a built-in `reduce`. The items cross the wrapper; what the caller starts with or makes of them does not. */
export function reduceAcross(
  state: Wrapper,
  reduce: Fn,
  [callback, ...initial]: unknown[],
): unknown {
  const cross = (value: unknown): unknown => outcome(state, value);
  let isCallersOwn = initial.length > 0;
  const accumulated = (value: unknown): unknown => (isCallersOwn ? value : cross(value));
  const step = (soFar: unknown, ...rest: unknown[]): unknown => {
    const next = (callback as Fn)(accumulated(soFar), ...rest.map(cross));
    isCallersOwn = true;
    return next;
  };
  return accumulated(
    apply(reduce, state.store, [isFunction(callback) ? step : callback, ...initial]),
  );
}

/** Runs `then`, `catch` or `finally`. The value crosses the wrapper; what a callback makes of it is the caller's own. */
function follow(state: Wrapper, { fn, key }: AdaptedMethod, args: unknown[]): unknown {
  const takesValue = key === 'then' && isFunction(args[0]);
  let isCallersOwn = false;
  const cross = (value: unknown): unknown => outcome(state, value);
  const given = args.map((arg, index) => {
    if (takesValue) return index ? arg : mapArguments(arg, cross);
    if (key === 'finally' || !isFunction(arg)) return arg;
    return (...reasons: unknown[]) => ((isCallersOwn = true), arg(...reasons));
  });
  const result = apply(fn, state.store, given);
  const isPromise = isRecord(result) && result !== state.store && builtInKind(result) === 'Promise';
  if (!isPromise) return cross(result);
  return takesValue
    ? result
    : (result as Promise<unknown>).then((value) => (isCallersOwn ? value : cross(value)));
}

/** Runs a method of the original, which was called on a wrapper. */
export function runMethod(state: WrapperHandler, method: AdaptedMethod, args: unknown[]): unknown {
  const { fn, key, takes } = method;
  const { store } = state;
  const { options, entrance } = state.policy;
  state.uncalled = undefined;
  const asksForKeys = takes === Takes.propertyName && decidesListing(state.layout);
  if (!isForOriginal(state, key, fn) || asksForKeys) return runOnWrapper(state, method, args);
  if (takes === Takes.followers && options.deep && 'then' in store) {
    return follow(state, method, args);
  }
  if (takes === Takes.reducer && !entrance) return reduceAcross(state, fn, args);
  if (args.length) {
    args = entrance ? carriedIn(state, args, key) : argumentsFor(state, method, args);
  }
  const result = apply(fn, store, args);
  if (key === Symbol.toPrimitive) return exactPrimitive(store, args[0], result);
  // The promise of an `async` method is new, so one that follows from it serves as well.
  return method.isAsync && !options.deep && result instanceof Promise
    ? result.then((value) => outcome(state, value))
    : outcome(state, result, key);
}

/** Calls an original that is a function. */
export function callOriginal(state: Wrapper, receiver: unknown, args: unknown[]): unknown {
  // What holds a function is not walked, as it is seldom meant for an argument.
  if (state.policy.entrance && isObject(receiver)) receiver = peel(state, receiver) ?? receiver;
  return outcome(state, apply(state.store as Fn, receiver, carriedIn(state, args)));
}

export function constructOriginal(state: Wrapper, args: unknown[], newTarget: Constructor): object {
  const original = state.store as Constructor;
  const isDirect = newTarget === state.self;
  const made = construct(original, carriedIn(state, args), isDirect ? original : newTarget);
  return isDirect ? (outcome(state, made) as object) : made;
}
