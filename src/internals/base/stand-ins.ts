import {
  dataProperty,
  defineProperty,
  deleteProperty,
  describeOwn,
  memo,
  ownKeys,
  type Key,
} from '../../support/language.js';

/*
 * A Direct class, its prototype and a declared class are ordinary objects. Where a read has to run
 * code, as advice does, they have an accessor in the member's place: a stand-in. The rest of the
 * library looks through it, at the member as it was written.
 */

/** By its getter and its setter: the member that a stand-in hides, or `undefined` if it hides none. */
export const standIns = new WeakMap<object, PropertyDescriptor | undefined>();

export const isStandIn = (own: PropertyDescriptor | undefined): boolean =>
  !!own?.get && standIns.has(own.get);

/** By function and key: the values that the library has put on a class for the engine's sake. They are no statics. */
const helpers = new WeakMap<object, Map<Key, unknown>>();

const isHelper = (holder: object, key: Key, own: PropertyDescriptor | undefined): boolean =>
  typeof holder === 'function' && !!own?.value && helpers.get(holder)?.get(key) === own.value;

/** Puts such a value on a class, or with `undefined` takes it off. */
export function putHelper(type: object, key: Key, value: unknown): void {
  const own = describeOwn(type, key);
  if (value === undefined) {
    if (isHelper(type, key, own)) deleteProperty(type, key);
  } else if (own?.value !== value && defineProperty(type, key, dataProperty(value, false))) {
    memo(helpers, type, () => new Map()).set(key, value);
  }
}

/** Takes off a class all that the library has put on it. */
export function dropHelpers(type: object): void {
  for (const key of helpers.get(type)?.keys() ?? []) putHelper(type, key, undefined);
  keepStandIns(type, new Set(), () => ({}));
}

/** An own descriptor, as it would be with no stand-in. */
export function describeWritten(holder: object, key: Key): PropertyDescriptor | undefined {
  const own = describeOwn(holder, key);
  if (isStandIn(own)) {
    const written = standIns.get(own!.get!);
    return written && { ...written, enumerable: own!.enumerable };
  }
  // A patch that defines only a getter leaves the setter of the stand-in behind.
  if (own?.set && standIns.has(own.set)) return { ...own, set: standIns.get(own.set)?.set };
  return isHelper(holder, key, own) ? undefined : own;
}

export const writtenKeys = (holder: object): Key[] =>
  ownKeys(holder).filter((key) => describeWritten(holder, key));

/** Has exactly these keys of an object served by stand-ins, and gives the others their members back. */
export function keepStandIns(
  holder: object,
  keys: Set<Key>,
  create: (key: Key) => PropertyDescriptor,
): void {
  for (const key of ownKeys(holder)) {
    if (keys.has(key) || !isStandIn(describeOwn(holder, key))) continue;
    const written = describeWritten(holder, key);
    if (written) defineProperty(holder, key, written);
    else deleteProperty(holder, key);
  }
  for (const key of keys) {
    const own = describeOwn(holder, key);
    if (isStandIn(own)) continue;
    const standIn = create(key);
    const written = describeWritten(holder, key);
    standIns.set(standIn.get!, written).set(standIn.set!, written);
    defineProperty(holder, key, { ...standIn, configurable: true });
  }
}

/** Defines a property behind its stand-in, if it has one. A property that becomes final needs none. */
export function defineWritten(holder: object, key: Key, descriptor: PropertyDescriptor): boolean {
  const own = describeOwn(holder, key);
  if (!isStandIn(own)) return defineProperty(holder, key, descriptor);
  if (!own!.configurable && Object.isFrozen(holder)) return false;
  // A trial on a copy tells what the engine would refuse, and fills in the attributes.
  const trial = {};
  const before = describeWritten(holder, key);
  if (before) defineProperty(trial, key, before);
  if (!defineProperty(trial, key, descriptor)) return false;
  const after = describeOwn(trial, key)!;
  if (!after.configurable) return defineProperty(holder, key, after);
  standIns.set(own!.get!, after);
  return (
    after.enumerable === own!.enumerable ||
    defineProperty(holder, key, { enumerable: after.enumerable })
  );
}
