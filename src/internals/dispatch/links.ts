import {
  getPrototypeOf,
  hasOwn,
  isExtensible,
  isFunction,
  keepFast,
  ownKeys,
  type Constructor,
  type Key,
} from '../../support/language.js';
import { Flag, Kind, metaOf, Trait, type ClassInfo, type Side } from '../base/model.js';
import { classes, reachedFrom, stateBehind } from '../base/registry.js';
import { describeWritten } from '../base/stand-ins.js';
import { Step } from '../base/symbols.js';
import { constructFrom } from './constructors.js';
import { classOfReceiver, findFrom, hasFrom, readFrom, writeFrom } from './super.js';

/*
 * Native `super` starts at the parent of the object that a method was written in. Where the next
 * class is the same for every receiver, that parent is the next class's own object, and the engine
 * does the rest. Elsewhere it is a link: a Proxy that finds the next class from the receiver.
 */

/** Whether the rest of a class's precedence list is just that of its first superclass. */
export const inheritsSimply = ({ order }: ClassInfo): boolean =>
  order.length === order[1].order.length + 1;

function firstBaseOf({ order: [, base] }: ClassInfo): object {
  if (!base) return Function.prototype;
  return base.kind === Kind.ordinary && isFunction(base.statics) ? base.statics : base.publicClass;
}

/** What `Object.getPrototypeOf` gives for a class's prototype, or for the class. */
export function parentOf(info: ClassInfo, side: Side): object | null {
  const base = info.order[1];
  if (!base) return (side ? Function : Object).prototype;
  // Compiled for an older language, `super.m` reads from this parent. In a diamond no class will do.
  if (info.isDecorated && !info.next && isExtensible(info.native) && isExtensible(info.members)) {
    return linkOf(info, side);
  }
  if (side) return firstBaseOf(info);
  if (info.graft) return info.graft;
  return inheritsSimply(info) ? base.prototype : linkOf(info, side);
}

/** The function of a Direct class, in place of its inner name. Any other receiver comes back as it is. */
export function outerClass(receiver: unknown): unknown {
  const info = classes.get(receiver as object);
  return info?.representation ? info.publicClass : receiver;
}

/**
 * A static that is added to a Direct class goes unseen, so its native class lacks it. This gives the
 * function that has such a one, for a read by the inner name or `super` that has come as far as `info`.
 */
export function lateStaticHolder(info: ClassInfo, key: Key, receiver: unknown): object | undefined {
  const reader = classes.get(receiver as object);
  if (!reader?.representation) return;
  return reader.order
    .slice(receiver === reader.native ? 0 : 1, reader.order.indexOf(info) + 1)
    .find(({ native, statics }) => !hasOwn(native, key) && describeWritten(statics, key))?.statics;
}

export function linkOf(info: ClassInfo, side: Side): object {
  return (info.links[side] ??= new Proxy(side ? Object.bind(null) : {}, {
    get(_, key, receiver): unknown {
      if (!side) return readFrom(info, 1, key, receiver);
      const holder = lateStaticHolder(info, key, receiver);
      if (holder) return Reflect.get(holder, key, outerClass(receiver));
      const reader = classes.get(stateBehind(receiver, info)?.self as object) ?? info;
      const entry = findFrom(info, 1, key, side, reader);
      const found = entry.descriptor ? entry : metaOf(reader).named.layout.lookup(key);
      return reader.state.storage.inherited!(reader.state, found, key, receiver);
    },
    set: (_, key, value, receiver) =>
      writeFrom(info, 1, key, value, side ? outerClass(receiver) : receiver, side),
    has: (_, key) => hasFrom(info, 1, key, side),
    construct: (_, args, newTarget) => constructFrom(info, 1, args, newTarget as Constructor),
    // A chain has one line, so the link shows the members of all the bases to `for…in`, and then
    // leads to the ordinary base class, whose `instanceof` we do not control.
    ownKeys: () => [
      ...new Set(
        info.order
          .slice(1)
          .flatMap((each) => (side ? Object.keys(each.statics) : ownKeys(each.members))),
      ),
    ],
    getOwnPropertyDescriptor(_, key): PropertyDescriptor | undefined {
      const descriptor = findFrom(info, 1, key, side).descriptor;
      if (!descriptor || (side && !descriptor.enumerable)) return;
      return { ...descriptor, configurable: true };
    },
    getPrototypeOf: () =>
      side ? firstBaseOf(info) : (info.ordinaryBase ?? info.order[1]).prototype,
    preventExtensions: () => false,
  }));
}

/** The parent for a literal of members, which many classes may share. */
export function literalLink(literal: object): object {
  function home(receiver: unknown): ClassInfo | undefined {
    const state = stateBehind(receiver);
    const info = classOfReceiver(receiver, state)?.order.findLast(({ homes }) =>
      homes.has(literal),
    );
    return info ?? (state && state.flags & Flag.view ? home(state.store) : undefined);
  }
  return new Proxy(Object.create(getPrototypeOf(literal)), {
    get(target, key, receiver): unknown {
      const info = home(receiver);
      const state = info?.kind === Kind.own ? stateBehind(receiver, info) : undefined;
      const behind = state?.storage.readBehind?.(state, key);
      return behind === undefined
        ? Reflect.get(info?.superParent ?? target, key, receiver)
        : behind;
    },
    set: (target, key, value, receiver) =>
      Reflect.set(home(receiver)?.superParent ?? target, key, value, receiver),
  });
}

/** Whether the engine's own chain would do all that a link to `next` does. */
function canSkipLink(info: ClassInfo, next: ClassInfo, side: Side): boolean {
  if (next.filters[side] || (info.graft && !side)) return false;
  // A Direct prototype leads to the same classes for each receiver, and serves effective methods.
  const isMisleading = ({ order, layout }: ClassInfo): boolean =>
    order.slice(0, -1).some((each) => !each.next) || !!layout.step(Step.effectiveMethod);
  if (!side && next.representation && isMisleading(next)) return false;
  // A plain subclass keeps the parents that it was written with for as long as they serve.
  if (info.kind === Kind.plain) return inheritsSimply(info);
  // The options that one metaclass's constructor passes to another's have to be seen.
  const passesOptions = side && next.isMeta && next.order.length > 2;
  return (
    next.kind === Kind.defined &&
    !passesOptions &&
    !(next.traits & (Trait.memberObject | Trait.slotMerger))
  );
}

/** Points a class's `super` at the engine's own chain where that is right, and at a link elsewhere. */
export function relink(info: ClassInfo): void {
  if (!info.order[1]) return;
  const { next } = info;
  [info.superParent, info.native].forEach((child, side) => {
    const parents =
      next &&
      canSkipLink(info, next, side) &&
      (info.kind === Kind.plain
        ? [next.prototype, next.publicClass]
        : [
            next.representation ? next.prototype : next.members,
            (!next.order[1] && info.representation?.root) || next.native,
          ]);
    const parent = parents ? parents[side] : linkOf(info, side);
    if (getPrototypeOf(child) === parent) return;
    Reflect.setPrototypeOf(child, parent);
    if (side && parents && info.representation && info.kind === Kind.defined) keepFast(parent!);
  });
}

/** Empties the caches that a change to a class could have made wrong, and no others. */
export function invalidate(changed: ClassInfo): void {
  const reached = reachedFrom(changed);
  for (const info of reached) {
    info.layout.reset();
    if (metaOf(info).order.includes(changed)) info.effective = undefined;
  }
  for (const info of reached) {
    if (info === changed || info.next === changed || info.representation) relink(info);
    info.representation?.refresh();
  }
}
