import { isFunction, isObject, type Key } from './language.js';

export function fail(message: string, options?: ErrorOptions): never {
  throw new TypeError(message, options);
}

/** A short text for any value. It converts no object, as that could throw or run users' code. */
export function show(value: unknown): string {
  if (isFunction(value)) return (typeof value.name === 'string' && value.name) || 'a function';
  if (isObject(value)) return 'an object';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

export const showMember = (owner: { name: string }, key: Key): string =>
  owner.name + (typeof key === 'string' ? `.${key}` : `[${key.description}]`);

export const showNames = (list: { name: string }[]): string =>
  list.map((item) => item.name).join(', ');
