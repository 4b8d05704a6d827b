import { builtInMethod, Takes } from '../../support/built-in-methods.js';
import { apply, isFunction, memo, type Fn, type Key } from '../../support/language.js';
import { copyMetadata } from '../../support/metadata.js';
import { isBuiltIn } from '../../support/source/guesses.js';
import { builtInKind } from '../base/built-in-kinds.js';
import { selfOf, type MethodFilter, type ObjectState } from '../base/model.js';
import { bareMethods, definer, innerObjects, stateOf } from '../base/registry.js';
import type { Storage } from '../base/storage.js';

/** Changes how functions are called, and keeps their name, length and properties. */
export function interceptCalls(
  call: (method: Fn, receiver: unknown, args: unknown[]) => unknown,
): MethodFilter {
  const made = new WeakMap<Fn, Fn>();
  function intercept(method: Fn): Fn {
    const intercepted = copyMetadata(method, new Proxy(method, { apply: call }));
    bareMethods.set(intercepted, method);
    return intercepted;
  }
  return (method) => memo(made, method, intercept);
}

/** The storage of an instance whose store was made by an ordinary base class. */
export interface InnerStorage extends Storage {
  /** Runs a method of the base, which needs the inner object for its `this`. */
  forward(state: ObjectState, method: Fn, args: unknown[], key: Key): unknown;
}

const hasInnerObject = (storage: Storage): storage is InnerStorage => 'forward' in storage;

const forwarding = (key: Key): MethodFilter =>
  interceptCalls((method, receiver, args) => {
    const state = stateOf(receiver);
    return state && hasInnerObject(state.storage)
      ? state.storage.forward(state, method, args, key)
      : apply(method, receiver, args);
  });

const forwardingOthers = forwarding('');
const forwardingCallback = forwarding('forEach');
const forwardingConversion = forwarding(Symbol.toPrimitive);

/** For a method of an ordinary base class, whose private state is on the inner object. */
export function onInner(method: Fn, key: Key): Fn {
  if (key === Symbol.toPrimitive) return forwardingConversion(method);
  const { takes } = builtInMethod(key);
  const callsBack =
    key === 'forEach' ||
    ((takes === Takes.callback || takes === Takes.reducer) && isBuiltIn(method));
  return (callsBack ? forwardingCallback : forwardingOthers)(method);
}

/** The instance, in place of its inner object. Any other value comes back as it is. */
export const outerOf = (value: unknown): unknown =>
  innerObjects.get(value as object)?.self ?? value;

/** For an override that an ordinary base class calls, whose private state is on the Proxy. */
export const onInstance = interceptCalls((method, receiver, args) =>
  apply(method, outerOf(receiver), args.map(outerOf)),
);

/** For a metaclass's method that is reached through a native class, or the class of one object. */
export const onClass = interceptCalls((method, receiver, args) => {
  const info = definer.classFor(receiver);
  return apply(method, info ? selfOf(info) : receiver, args);
});

/** A callback for one call, which sees its arguments as a caller from outside would. */
export const mapArguments = (callback: unknown, outward: (value: unknown) => unknown): unknown =>
  isFunction(callback)
    ? function (this: unknown, ...args: unknown[]): unknown {
        return apply(callback, this, args.map(outward));
      }
    : callback;

/**
 * `new Date(proxy)` cannot see a Date, so it asks for a primitive and parses that. Where a Date's
 * usual text would lose something, such as its milliseconds, this gives one that does not.
 */
export function exactPrimitive(inner: object, hint: unknown, text: unknown): unknown {
  if (hint !== 'default' || typeof text !== 'string' || builtInKind(inner) !== 'Date') return text;
  const exact = new Date(inner as Date);
  if (text !== String(exact) || Object.is(Date.parse(text), +exact)) return text;
  const fuller = text.replace(' GMT', `${exact.toISOString().slice(-5, -1)} GMT`);
  return Date.parse(fuller) === +exact ? fuller : exact.toISOString();
}
