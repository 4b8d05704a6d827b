import { isFunction, isObject, type Key } from '../../support/language.js';
import { startAtCaller } from './stack.js';

/** Throws a TypeError whose stack starts at the line that called the library, or that made the access. */
export function fail(message: string, options?: ErrorOptions): never {
  const error = new TypeError(message, options);
  startAtCaller(error, fail);
  throw error;
}

/** A short text for any value. It converts no object, as that could throw or run users' code. */
export function show(value: unknown): string {
  if (isFunction(value)) return (typeof value.name === 'string' && value.name) || 'a function';
  if (isObject(value)) return 'an object';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** The name of a class in a message, which must read as a sentence also if it has none. */
export const showName = (name: unknown): string => String(name) || '(anonymous)';

export const showMember = (owner: { name: string }, key: Key): string =>
  owner.name + (typeof key === 'string' ? `.${key}` : `[${key.description}]`);

export const showNames = (list: { name: string }[]): string =>
  list.map((item) => item.name).join(', ');

export const lacksHook = (owner: { name: string }, name: string): never =>
  fail(`An instance of ${owner.name} has no hook.${name}. Give its class a [hook.${name}] method.`);
