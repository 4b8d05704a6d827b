import {
  dataProperty,
  defineProperty,
  describeOwn,
  isFunction,
  memo,
  type Key,
} from '../../support/language.js';
import { isClassSyntax } from '../../support/source/guesses.js';
import type { ClassInfo } from '../base/model.js';
import { classes } from '../base/registry.js';
import { checkValue, converted } from '../steps/slots.js';

/*
 * For an older language, a compiler turns a static field into an assignment. Where the key is a slot
 * of the metaclass, that must not define the class, as its later fields are still to come:
 *
 *   class Store extends Model {}  Store.table = 'users';  Store.columns = ['id'];
 */

const writtenEarly = new WeakMap<object, Set<Key>>();

/** Takes a write to a class that has yet to be defined, if it is to an ordinary slot of `meta`. Tells whether it did. */
export function takeEarlyWrite(type: unknown, meta: ClassInfo, key: Key, given: unknown): boolean {
  const slot = meta.layout.slots.get(key);
  if (!slot || slot.cell || slot.options.readonly || meta.layout.lookup(key).descriptor) {
    return false;
  }
  if (!isFunction(type) || classes.has(type) || !isClassSyntax(type)) return false;
  const value = converted(meta, slot, given);
  checkValue(meta, slot, value);
  memo(writtenEarly, type, () => new Set()).add(key);
  return defineProperty(type, key, dataProperty(value));
}

/** The values of such writes. They outlast what the metaclass puts there, as they would have after a first use. */
export const earlyWritesOf = (type: object): [Key, unknown][] =>
  [...(writtenEarly.get(type) ?? [])].map((key) => [key, describeOwn(type, key)?.value]);
