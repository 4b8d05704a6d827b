import {
  apply,
  getPrototypeOf,
  isFunction,
  isObject,
  memo,
  sourceOf,
  type Fn,
} from '../base/language.js';
import { selfOf, upcalls, type MethodFilter } from '../base/model.js';
import { foreignStores, stateOf } from '../base/registry.js';

/** Changes how functions are called, and keeps their name, length and properties. */
export function interceptCalls(
  call: (method: Fn, receiver: unknown, args: unknown[]) => unknown,
): MethodFilter {
  const made = new WeakMap<Fn, Fn>();
  const intercept = (method: Fn): Fn => new Proxy(method, { apply: call });
  return (method) => memo(made, method, intercept);
}

/** For a method of an ordinary base class, whose private state is on the store. */
export const onStore = interceptCalls((method, receiver, args) => {
  const state = stateOf(receiver);
  return state ? state.forward(method, args) : apply(method, receiver, args);
});

export const instanceOfStore = (value: unknown): unknown =>
  foreignStores.get(value as object)?.self ?? value;

/** For an override that an ordinary base class calls, whose private state is on the Proxy. */
export const onInstance = interceptCalls((method, receiver, args) =>
  apply(method, instanceOfStore(receiver), args),
);

/** For a metaclass's method that is reached through a native class, or the class of one object. */
export const onClass = interceptCalls((method, receiver, args) => {
  const info = upcalls.classFor(receiver);
  return apply(method, info ? selfOf(info) : receiver, args);
});

/** The prototype just below `Object.prototype`: objects that share it may share private names. */
function familyOf(object: object): object {
  for (let parent; (parent = getPrototypeOf(object)) && getPrototypeOf(parent);) object = parent;
  return object;
}

/**
 * Whether a method that runs on `receiver` may reach into the private state of an argument, as
 * `a.equals(b)` does. A collection only keeps its keys, and a method such as `emit(type, ...rest)`
 * only passes the rest on, so those get the argument as it was given.
 */
export const mayReachInto = (method: Fn, receiver: object, arg: unknown, index: number): boolean =>
  isObject(arg) &&
  familyOf(arg) === familyOf(receiver) &&
  (/\.#/.test(sourceOf(method)) || (index < method.length && !('has' in receiver)));

/** A callback for one call, which sees its arguments as a caller from outside would. */
export const mapArguments = (callback: unknown, outward: (value: unknown) => unknown): unknown =>
  isFunction(callback)
    ? function (this: unknown, ...args: unknown[]): unknown {
        return apply(callback, this, args.map(outward));
      }
    : callback;
