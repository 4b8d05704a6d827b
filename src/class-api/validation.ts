import { fail } from '../internals/base/errors.js';
import { isFunction, isObject, ownKeys } from '../support/language.js';
import { show } from '../support/naming.js';

/** Refuses options that are not an object, or that have a key which nothing would read. */
export function checkOptions(caller: string, options: unknown, known: string[]): void {
  if (!isObject(options) || isFunction(options)) {
    fail(
      `The options of ${caller} are ${show(options)}. Give an object with any of: ${known.join(', ')}.`,
    );
  }
  for (const key of ownKeys(options)) {
    if (!known.includes(key as string)) {
      fail(`${caller} has the unknown option ${show(key)}. Use ${known.join(', ')}.`);
    }
  }
}
