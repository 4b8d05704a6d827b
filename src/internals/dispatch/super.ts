import {
  apply,
  asConstructor,
  isFunction,
  type Constructor,
  type Key,
} from '../../support/language.js';
import { Kind, Side, type ClassInfo, type Entry, type ObjectState } from '../base/model.js';
import { slotClaims } from '../base/option-claims.js';
import { Carried } from '../base/per-class.js';
import {
  classes,
  innerObjects,
  nearestClass,
  prototypes,
  stateBehind,
  trueParent,
} from '../base/registry.js';
import { mop } from '../base/symbols.js';
import { nearestKnownClass } from './first-use.js';
import { isPrototypeOf } from './instance-of.js';
import { find, isMethod, offerWrite, readMember, readRoot, writeOwn } from './lookup.js';
import { interceptCalls, onInstance } from './receivers.js';

/*
 * Reads and writes that start part of the way along a precedence list: those of `super`, and those
 * that arrive at a class's prototype from an object that inherits from it.
 */

/** The class in whose precedence list a receiver's `super` goes on. */
export const classOfReceiver = (receiver: unknown, state?: ObjectState): ClassInfo | undefined =>
  state?.layout.info ?? nearestClass(Object(receiver));

/** Looks a key up from `skip` places after `info`, in the precedence list of `reader` if it is there. */
export function findFrom(
  info: ClassInfo,
  skip: number,
  key: Key,
  side: Side,
  reader?: ClassInfo,
): Entry {
  const position = reader ? reader.order.indexOf(info) : -1;
  if (position >= 0) {
    skip += position;
    info = reader!;
  }
  return side ? find(info.order, skip, key, side) : info.layout.lookupFrom(skip, key);
}

/** Has a `super[mop.effectiveSlot]` show us the copies that one metaclass hands to another. */
const showingCopies = interceptCalls((merge, type, [key, declarations]) => {
  const claims = slotClaims.of(classes.get(type as object));
  if (!claims || !Array.isArray(declarations)) return apply(merge, type, [key, declarations]);
  const received = declarations.map((each) => claims.receive(each));
  return claims.receive(apply(merge, type, [key, received]));
});

/** A typed array makes its slices with its own constructor, and needs no Proxy for a result. */
const makingInner = (type: Constructor): Constructor =>
  new Proxy(type, { construct: (_, args) => stateBehind(new type(...args))!.store });

/** Makes the instance early, for an ordinary base whose constructor calls an override. */
export const earlyInstances = new Carried<(inner: object) => ObjectState>();

/** A lookup for a receiver, and what that receiver is. */
interface Access {
  entry: Entry;
  reader: ClassInfo | undefined;
  /** The `this` for our members: the instance, if the receiver is its inner object. */
  object: unknown;
}

function accessFrom(info: ClassInfo, skip: number, key: Key, receiver: unknown): Access {
  let state = stateBehind(receiver, info);
  const reader = classOfReceiver(receiver, state);
  if (!reader?.ordinaryBase) {
    return { entry: findFrom(info, skip, key, Side.instance, reader), reader, object: receiver };
  }
  // An inner object also has what its instance was given for itself.
  const start =
    !skip && innerObjects.has(receiver as object) && reader.named === info ? reader : info;
  const entry = findFrom(start, skip, key, Side.instance, reader);
  const makeEarly = !state && earlyInstances.of(reader);
  const isOverride =
    entry.descriptor && entry.owner!.kind !== Kind.ordinary && key !== 'constructor';
  if (makeEarly && isOverride && trueParent(receiver as object) === reader.prototype) {
    state = makeEarly(receiver as object);
  }
  return { entry, reader, object: state && state.store === receiver ? state.self : receiver };
}

/** Reads a member for `super`, or through a prototype. */
export function readFrom(info: ClassInfo, skip: number, key: Key, receiver: unknown): unknown {
  const { entry, reader, object } = accessFrom(info, skip, key, receiver);
  const isInner = object !== receiver;
  if (!entry.descriptor) {
    if (isInner && entry.slot) return Reflect.get(object as object, key);
    // As with a field, `super` goes past a slot to the members of the bases.
    if (entry.owner && reader?.layout.lookup(key).descriptor) {
      return readFrom(entry.owner, 1, key, receiver);
    }
    const root =
      key === 'isPrototypeOf' && prototypes.has(receiver as object)
        ? { isPrototypeOf }
        : Object.prototype;
    return readRoot(root, entry, key, receiver);
  }
  const isPrototype = entry.memberObject && prototypes.has(receiver as object);
  const value = readMember(entry, key, object, reader ?? info, isPrototype ? undefined : object);
  if (!isFunction(value)) return value;
  if (key === mop.effectiveSlot && skip) return showingCopies(value);
  if (!isInner) return value;
  if (key === 'constructor' && ArrayBuffer.isView(receiver)) {
    return makingInner(asConstructor(value));
  }
  return isMethod(key, value) ? onInstance(value) : value;
}

/** Writes for `super`, or through a prototype. */
export function writeFrom(
  info: ClassInfo,
  skip: number,
  key: Key,
  value: unknown,
  receiver: unknown,
  side = Side.instance,
): boolean {
  const { entry, object } = side
    ? { entry: findFrom(info, skip, key, side, nearestKnownClass(receiver)), object: receiver }
    : accessFrom(info, skip, key, receiver);
  // A patch replaces a descriptor. Only a write to an instance is its business.
  const asked = prototypes.has(receiver as object) ? undefined : entry;
  return offerWrite(asked, entry.descriptor, value, object) ?? writeOwn(key, value, object);
}

export const hasFrom = (info: ClassInfo, skip: number, key: Key, side = Side.instance): boolean =>
  !!findFrom(info, skip, key, side).descriptor || key in (side ? Function : Object).prototype;
