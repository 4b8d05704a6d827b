import { describeOwn, ownKeys, type Key } from '../../support/language.js';

/*
 * The prototype and the function of a Direct class are ordinary objects. Where a read has to run
 * code, as advice does, they have an accessor in the member's place: a stand-in. The rest of the
 * library looks through it, at the member as it was written.
 */

/** By its getter: the member that a stand-in hides, or `undefined` if it hides none. */
export const standIns = new WeakMap<object, PropertyDescriptor | undefined>();

export const isStandIn = (own: PropertyDescriptor | undefined): boolean =>
  !!own?.get && standIns.has(own.get);

/** An own descriptor, as it would be with no stand-in. */
export function describeWritten(holder: object, key: Key): PropertyDescriptor | undefined {
  const own = describeOwn(holder, key);
  if (!isStandIn(own)) return own;
  const written = standIns.get(own!.get!);
  return written && { ...written, enumerable: own!.enumerable };
}

export const writtenKeys = (holder: object): Key[] =>
  ownKeys(holder).filter((key) => describeWritten(holder, key));
