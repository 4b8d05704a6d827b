import { unwrap, type Key } from '../../index.js';
import { isRecord } from '../../support/language.js';
import { runBuiltIn } from '../helpers/built-ins.js';
import { THROUGH_ACCESSOR, type Edge, type Node } from './nodes.js';

/*
 * What an object holds, and where. Nothing here runs a getter, or a method of a subclass.
 */

export const isIndex = (key: unknown): key is string =>
  typeof key === 'string' && String(+key >>> 0) === key;

/** An edge's key. An element's is a number, which allows for the elements that were shifted out. */
export const edgeKey = (holder: Node, key: unknown): unknown =>
  holder.kind === 'Array' && isIndex(key) ? +key + holder.shifted : key;

export const pathKey = ({ holder, key }: Edge): unknown =>
  holder.kind === 'Array' && typeof key === 'number' ? String(key - holder.shifted) : key;

/** The entries of a Map or Set. A member of a Set is its own key. */
export const entriesOf = (kind: 'Map' | 'Set', collection: object): Map<unknown, unknown> =>
  new Map(runBuiltIn(kind, collection, 'entries') as Iterable<[unknown, unknown]>);

/** Visits each object that a holder has, with its edge's key and length. */
export function forEachHeld(
  holder: Node,
  visit: (value: object, key: unknown, length: number) => void,
): void {
  const { object, kind } = holder;
  if (kind === 'Map' || kind === 'Set') {
    for (const [key, value] of entriesOf(kind, object)) {
      if (kind === 'Map' && isRecord(key)) visit(key, key, 1);
      if (isRecord(value)) visit(value, key, 1);
    }
  }
  const visitProperty = (key: Key): void => {
    const value: unknown = Reflect.getOwnPropertyDescriptor(object, key)?.value;
    if (isRecord(value)) visit(value, edgeKey(holder, key), 1);
  };
  // Together, these take a third of the time of `Reflect.ownKeys`.
  Object.getOwnPropertyNames(object).forEach(visitProperty);
  Object.getOwnPropertySymbols(object).forEach(visitProperty);
  if (!holder.behindAccessors) return;
  for (const [key, reference] of holder.behindAccessors) {
    const value = reference.deref();
    if (value) visit(value, key, THROUGH_ACCESSOR);
  }
}

const standsFor = (value: unknown, original: object): boolean =>
  value === original || (isRecord(value) && unwrap(value) === original);

export function holdsAt(holder: Node, key: unknown, original: object): boolean {
  const { object, kind } = holder;
  if (kind === 'Array' && typeof key === 'number') {
    return standsFor((object as unknown[])[key - holder.shifted], original);
  }
  if (kind === 'Map' && standsFor(runBuiltIn(kind, object, 'get', key), original)) return true;
  if ((kind === 'Map' || kind === 'Set') && standsFor(key, original)) {
    return !!runBuiltIn(kind, object, 'has', key);
  }
  if (typeof key !== 'string' && typeof key !== 'symbol') return false;
  return (
    standsFor(Reflect.getOwnPropertyDescriptor(object, key)?.value, original) ||
    holder.behindAccessors?.get(key)?.deref() === original
  );
}
