import { builtInKind } from '../internals/base/built-in-kinds.js';
import { metaOf } from '../internals/base/model.js';
import { roots } from '../internals/classes/hierarchy.js';
import { readsPrivateState, shareTopPrototype } from '../internals/dispatch/private-state.js';
import { mapArguments } from '../internals/dispatch/receivers.js';
import { Takes } from '../support/built-in-methods.js';
import { isFunction, isObject, type Fn } from '../support/language.js';
import type { AdaptedMethod } from './adapted.js';
import { hasOwnBehaviour, inward, outcome, peel } from './crossing.js';
import { entriesOf, holdsKey, isKeyed } from './kinds.js';
import { unwrap, wrapperOf } from './originals.js';
import { isUnopened, type Wrapper } from './wrapper.js';

/*
 * What a method that runs on the original is given, where the wrapper is no membrane.
 */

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
function forUnknownMethod(state: Wrapper, arg: object): unknown {
  const unwrapped = (value: unknown): unknown => (isObject(value) && peel(state, value)) || value;
  if (isFunction(arg)) {
    const callback = mapArguments(arg, (value) => outcome(state, value)) as Fn;
    return (...args: unknown[]) => inward(state, callback(...args));
  }
  const kind = builtInKind(arg);
  if (kind !== 'Set' && kind !== 'Map') return arg;
  const entries = entriesOf(arg);
  if (entries.every(([key]) => unwrapped(key) === key)) return arg;
  const copy = new Map(entries.map(([key, value]) => [unwrapped(key), value]));
  return kind === 'Map' ? copy : new Set(copy.keys());
}

/** Changes the arguments of a method that is to run on the original. It edits none of them but to store it. */
export function argumentsFor(state: Wrapper, method: AdaptedMethod, args: unknown[]): unknown[] {
  const { store, policy } = state;
  const { deep } = policy.options;
  const { takes, key } = method;
  return args.map((arg, index) => {
    if (!isObject(arg)) return arg;
    const isUnknown =
      deep && method.isNative && (takes === Takes.anything || (takes === Takes.key && index > 0));
    if (isUnknown && isKeyed(store) && !wrapperOf(arg)) {
      return forUnknownMethod(state, arg);
    }
    if (isFunction(arg)) {
      const callsBack = key === 'forEach' || (deep && takes === Takes.callback);
      return callsBack && !index ? mapArguments(arg, (value) => outcome(state, value, key)) : arg;
    }
    const wrapper = wrapperOf(arg);
    if (wrapper && holdsKey(store, arg)) return arg;
    const isCollection = (): boolean => Array.isArray(store) || isKeyed(store);
    if (takes === Takes.contents && isCollection()) {
      return deep || Array.isArray(store) ? inward(state, arg) : arg;
    }
    if (!wrapper) return arg;
    if (isUnopened(wrapper) && !readsPrivateState(method.fn, store, index)) return peel(state, arg);
    if (deep && wrapper.policy === policy && (!hasOwnBehaviour(wrapper) || isCollection())) {
      return wrapper.store;
    }
    // A wrapper with no metaclass loses nothing by being unwrapped, and native code needs that.
    const isInert = deep && metaOf(wrapper.layout.info) === roots.meta && !hasOwnBehaviour(wrapper);
    return isInert || isOperand(store, method, args, index) ? unwrap(arg) : arg;
  });
}
