import { fail, show } from '../base/errors.js';
import {
  construct,
  getPrototypeOf,
  isFunction,
  ownKeys,
  type Constructor,
  type Key,
} from '../base/language.js';
import { Kind, metaOf, Side, Trait, upcalls, type ClassInfo, type Entry } from '../base/model.js';
import {
  classes,
  foreignStores,
  nearestClass,
  prototypes,
  reachedFrom,
  stateOf,
} from '../base/registry.js';
import { find, isMethod, offerWrite, readMember, readRoot, writeOwn } from './lookup.js';
import { instanceOfStore, onInstance } from './receivers.js';

/*
 * Native `super` starts at the parent of the object that a method was written in. Where the next
 * class is the same for every receiver, that parent is the next class's own object, and the engine
 * does the rest. Elsewhere it is a link: a Proxy that finds the next class from the receiver.
 */

/** The arguments that the constructors in progress passed to their ordinary base class. */
export const foreignArguments = new Map<ClassInfo, unknown[] | undefined>();

/** Runs the constructors of `newTarget`, from `skip` places after `info`. */
export function constructFrom(
  info: ClassInfo,
  skip: number,
  args: unknown[],
  newTarget: Constructor,
): object {
  const target = upcalls.classFor(newTarget);
  const position = target ? target.order.indexOf(info) : -1;
  if (position < 0) {
    fail(`${info.name} cannot construct ${show(newTarget)}. Make that extend ${info.name}.`);
  }
  const next = target!.order[position + skip];
  if (next !== target!.ordinaryBase) return construct(next.native, args, newTarget);
  // An ordinary class cannot pass the call on, so it runs last, with what it was given here.
  const outer = foreignArguments.get(target!);
  foreignArguments.set(target!, args);
  try {
    return construct(next.native, args, newTarget);
  } finally {
    if (outer) foreignArguments.set(target!, outer);
    else foreignArguments.delete(target!);
  }
}

const classOfReceiver = (receiver: unknown): ClassInfo | undefined =>
  (stateOf(receiver) ?? foreignStores.get(receiver as object))?.layout.info ??
  nearestClass(Object(receiver));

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

/** Reads a member for `super`, or through a prototype. */
export function readFrom(
  info: ClassInfo,
  skip: number,
  key: Key,
  receiver: unknown,
  reader = classOfReceiver(receiver),
): unknown {
  const entry = findFrom(info, skip, key, Side.instance, reader);
  if (!entry.descriptor) return readRoot(Object.prototype, entry, key, receiver);
  const isPrototype =
    (entry.memberObject || reader?.ordinaryBase) && prototypes.has(receiver as object);
  const object = instanceOfStore(receiver);
  const value = readMember(entry, key, object, reader ?? info, isPrototype ? undefined : object);
  const isStore = reader?.ordinaryBase && !isPrototype && !stateOf(receiver);
  return isStore && isMethod(key, value) ? onInstance(value) : value;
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
  const reader = side ? classes.get(receiver as object) : classOfReceiver(receiver);
  const entry = findFrom(info, skip, key, side, reader);
  const object = instanceOfStore(receiver);
  // A patch replaces a descriptor. Only a write to an instance is its business.
  const asked = prototypes.has(receiver as object) ? undefined : entry;
  return offerWrite(asked, entry.descriptor, value, object) ?? writeOwn(key, value, object);
}

export const hasFrom = (info: ClassInfo, skip: number, key: Key, side = Side.instance): boolean =>
  !!findFrom(info, skip, key, side).descriptor || key in (side ? Function : Object).prototype;

/** Whether the rest of a class's precedence list is just that of its first superclass. */
const inheritsSimply = ({ order }: ClassInfo): boolean =>
  order.length === order[1].order.length + 1;

/** What `Object.getPrototypeOf` gives for a class's prototype, or for the class. */
export function parentOf(info: ClassInfo, side: Side): object | null {
  const base = info.order[1];
  if (!base) return (side ? Function : Object).prototype;
  if (side) {
    return base.kind === Kind.ordinary && isFunction(base.statics)
      ? base.statics
      : base.publicClass;
  }
  return inheritsSimply(info) ? base.prototype : linkOf(info, side);
}

export function linkOf(info: ClassInfo, side: Side): object {
  return (info.links[side] ??= new Proxy(side ? Object.bind(null) : {}, {
    get(_, key, receiver): unknown {
      if (!side) return readFrom(info, 1, key, receiver);
      const reader = classes.get(receiver) ?? info;
      const entry = findFrom(info, 1, key, side, reader);
      const found = entry.descriptor ? entry : metaOf(reader).named.layout.lookup(key);
      return reader.state.inherited(found, key, receiver);
    },
    set: (_, key, value, receiver) => writeFrom(info, 1, key, value, receiver, side),
    has: (_, key) => hasFrom(info, 1, key, side),
    construct: (_, args, newTarget) =>
      (info.kind === Kind.plain ? upcalls.constructForPlain : constructFrom)(
        info,
        1,
        args,
        newTarget as Constructor,
      ),
    // A chain has one line, so the link shows the members of all the bases to `for…in`, and then
    // leads to the ordinary base class, whose `instanceof` we do not control.
    ownKeys: () => [
      ...new Set(side ? [] : info.order.slice(1).flatMap((each) => ownKeys(each.members))),
    ],
    getOwnPropertyDescriptor(_, key): PropertyDescriptor | undefined {
      const descriptor = side ? undefined : findFrom(info, 1, key, side).descriptor;
      return descriptor && { ...descriptor, configurable: true };
    },
    getPrototypeOf: () =>
      side ? parentOf(info, side) : (info.ordinaryBase ?? info.order[1]).prototype,
    preventExtensions: () => false,
  }));
}

/** The parent for a literal of members, which many classes may share. */
export function literalLink(literal: object): object {
  const home = (receiver: unknown): ClassInfo | undefined =>
    classOfReceiver(receiver)?.order.findLast((info) => info.homes.has(literal));
  return new Proxy(Object.create(getPrototypeOf(literal)), {
    get(target, key, receiver): unknown {
      const info = home(receiver);
      const behind = info?.kind === Kind.own ? stateOf(receiver)?.readBehind?.(key) : undefined;
      return behind === undefined
        ? Reflect.get(info?.superParent ?? target, key, receiver)
        : behind;
    },
    set: (target, key, value, receiver) =>
      Reflect.set(home(receiver)?.superParent ?? target, key, value, receiver),
  });
}

/** Points a class's `super` at the engine's own chain where that is right, and at a link elsewhere. */
export function relink(info: ClassInfo): void {
  if (!info.order[1]) return;
  const { next } = info;
  // A plain subclass keeps the parents that it was written with for as long as they serve.
  const isPlain = info.kind === Kind.plain;
  [info.superParent, info.native].forEach((child, side) => {
    const isDirect =
      next &&
      !next.filters[side] &&
      (isPlain
        ? inheritsSimply(info)
        : next.kind === Kind.defined && !(next.traits & Trait.memberObject));
    const parents =
      isDirect && (isPlain ? [next.prototype, next.publicClass] : [next.members, next.native]);
    Reflect.setPrototypeOf(child, parents ? parents[side] : linkOf(info, side));
  });
}

/** Empties the caches that a change to a class could have made wrong, and no others. */
export function invalidate(changed: ClassInfo): void {
  for (const info of reachedFrom(changed)) {
    info.layout.reset();
    if (metaOf(info).order.includes(changed)) info.effective = undefined;
    if (info === changed || info.next === changed) relink(info);
  }
}
