import { builtInKind } from '../internals/base/built-in-kinds.js';
import { Kind, metaOf, type ClassLayout, type ObjectState } from '../internals/base/model.js';
import { roots } from '../internals/classes/hierarchy.js';
import { shareTopPrototype, readsPrivateState } from '../internals/dispatch/private-state.js';
import { mapArguments } from '../internals/dispatch/receivers.js';
import { Takes } from '../support/built-in-methods.js';
import { apply, isFunction, isObject, type Fn, type Key } from '../support/language.js';
import { unwrapDeeply } from './containers.js';
import { entriesOf, holdsKey, isKeyed } from './kinds.js';
import { adapted, type AdaptedMethod } from './methods.js';
import { unwrap, wrapperOf } from './originals.js';

/*
 * What becomes of values as they cross a wrapper: out of the original, into it, and as the
 * arguments of its methods.
 */

/** What a wrapper needs of its `Policy`, the object for its set of options. */
export interface WrapperPolicy {
  deep: boolean;
  receiver: 'wrapper' | 'original' | undefined;
  context: object | undefined;
  /** Whether a wrapper was made with these very options. */
  owns(state: ObjectState): boolean;
  /** The wrapper for an object that a deep wrapper has come to, or the object if it is left alone. */
  reach(state: ObjectState, value: object, key?: Key): object;
  layoutFor(original: object): ClassLayout;
}

/** A value on its way from the original to the caller. */
export function outward(
  policy: WrapperPolicy,
  state: ObjectState,
  value: unknown,
  key?: Key,
): unknown {
  if (value === state.store) return state.self;
  return policy.deep && typeof value === 'object' && value !== null
    ? policy.reach(state, value, key)
    : value;
}

const hasOwnBehaviour = ({ layout }: ObjectState): boolean => layout.info.kind === Kind.own;

/** Takes off a wrapper that a later read would make again. Any other wrapper is stored as it is. */
function peel(policy: WrapperPolicy, value: object): object | undefined {
  if (isFunction(value)) return adapted.get(value)?.fn ?? value;
  const state = wrapperOf(value);
  return state && (policy.owns(state) && !hasOwnBehaviour(state) ? state.store : value);
}

/** A value on its way to be stored in the original. */
export function inward(policy: WrapperPolicy, state: ObjectState, value: unknown): unknown {
  if (!isObject(value)) return value;
  if (value === state.self) return state.store;
  if (policy.deep) return unwrapDeeply(value, (item) => peel(policy, item));
  return isFunction(value) ? peel(policy, value) : value;
}

/**
 * Whether an argument is an operand, as in `a.equals(b)`, whose private state the method may need.
 * A collection only keeps its keys, and `emit(type, ...rest)` only passes the rest on.
 */
function isOperand(
  original: object,
  { fn }: AdaptedMethod,
  args: unknown[],
  index: number,
): boolean {
  const isKin = (arg: unknown): boolean => shareTopPrototype(original, arg);
  if (!isKin(args[index])) return false;
  if (readsPrivateState(fn, original, index)) return true;
  return !isKeyed(original) && (index < fn.length || args.slice(0, index).every(isKin));
}

/**
 * An argument for a built-in method of a Map or Set that is not in the table of methods, such as one that the
 * language gains later. It may compare or keep what it is given, so it must meet no wrapper.
 */
function forUnknownMethod(policy: WrapperPolicy, state: ObjectState, arg: object): unknown {
  const unwrapped = (value: unknown): unknown => (isObject(value) && peel(policy, value)) || value;
  if (isFunction(arg)) {
    const callback = mapArguments(arg, (value) => outward(policy, state, value)) as Fn;
    return (...args: unknown[]) => inward(policy, state, callback(...args));
  }
  const kind = builtInKind(arg);
  if (kind !== 'Set' && kind !== 'Map') return arg;
  const entries = entriesOf(arg);
  if (entries.every(([key]) => unwrapped(key) === key)) return arg;
  const copy = new Map(entries.map(([key, value]) => [unwrapped(key), value]));
  return kind === 'Map' ? copy : new Set(copy.keys());
}

/** Changes the arguments of a method that is to run on the original. It edits none of them but to store it. */
export function argumentsFor(
  policy: WrapperPolicy,
  state: ObjectState,
  method: AdaptedMethod,
  args: unknown[],
): unknown[] {
  const { store } = state;
  const { takes, key } = method;
  return args.map((arg, index) => {
    if (!isObject(arg)) return arg;
    const isUnknown =
      policy.deep &&
      method.isNative &&
      (takes === Takes.anything || (takes === Takes.key && index > 0));
    if (isUnknown && isKeyed(store) && !wrapperOf(arg)) {
      return forUnknownMethod(policy, state, arg);
    }
    if (isFunction(arg)) {
      const callsBack =
        key === 'forEach' || (policy.deep && (takes === Takes.callback || key === 'then'));
      return callsBack && !index
        ? mapArguments(arg, (value) => outward(policy, state, value))
        : arg;
    }
    const wrapper = wrapperOf(arg);
    if (wrapper && holdsKey(store, arg)) return arg;
    const isCollection = (): boolean => Array.isArray(store) || isKeyed(store);
    if (takes === Takes.contents && isCollection()) {
      return policy.deep || Array.isArray(store) ? inward(policy, state, arg) : arg;
    }
    if (!wrapper) return arg;
    if (policy.deep && policy.owns(wrapper) && (!hasOwnBehaviour(wrapper) || isCollection())) {
      return wrapper.store;
    }
    // A wrapper with no metaclass loses nothing by being unwrapped, and native code needs that.
    const isInert =
      policy.deep && metaOf(wrapper.layout.info) === roots.meta && !hasOwnBehaviour(wrapper);
    return isInert || isOperand(store, method, args, index) ? unwrap(arg) : arg;
  });
}

/** Runs a built-in `reduce`. The items cross the wrapper; what the caller starts with or makes of them does not. */
export function reduceAcross(
  policy: WrapperPolicy,
  state: ObjectState,
  reduce: Fn,
  [callback, ...initial]: unknown[],
): unknown {
  const cross = (value: unknown): unknown => outward(policy, state, value);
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
