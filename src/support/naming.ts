import { isFunction, isObject, type Key } from './language.js';

/*
 * How values, classes and members are written in error messages.
 */

/** A short text for any value. It converts no object, as that could throw or run users' code. */
export function show(value: unknown): string {
  if (isFunction(value)) return (typeof value.name === 'string' && value.name) || 'a function';
  if (isObject(value)) return 'an object';
  return typeof value === 'string' ? JSON.stringify(value) : String(value);
}

/** The name of a class in a message, which must read as a sentence also if it has none. */
export const showName = (name: unknown): string => String(name) || '(anonymous)';

export const nameOf = (type: { name: string }): string => showName(type.name);

export const showMember = (owner: { name: string }, key: Key): string =>
  nameOf(owner) + (typeof key === 'string' ? `.${key}` : `[${key.description}]`);

export const showNames = (list: { name: string }[]): string =>
  list.map((item) => item.name).join(', ');

/** Joins the steps of a path. One with more than `longest` keeps only the steps at each end. */
export const showPath = (steps: string[], longest: number, kept = longest / 2): string =>
  (steps.length > longest ? [...steps.slice(0, kept), '…', ...steps.slice(-kept)] : steps).join('');
