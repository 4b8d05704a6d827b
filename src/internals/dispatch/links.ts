import {
  apply,
  getPrototypeOf,
  isExtensible,
  isFunction,
  ownKeys,
  type Constructor,
} from '../../support/language.js';
import { Kind, metaOf, Trait, type ClassInfo, type Side } from '../base/model.js';
import { perClass } from '../base/per-class.js';
import { classes, reachedFrom, stateBehind } from '../base/registry.js';
import type { ClassStorage } from '../base/storage.js';
import { Step } from '../base/symbols.js';
import { constructFrom, hookForEnd } from './constructors.js';
import { forgetEffectiveMethods } from './effective-methods.js';
import {
  definesReader,
  lateStaticHolder,
  mayComeFromMetaclass,
  nearestKnownClass,
} from './first-use.js';
import { onClass } from './receivers.js';
import { findFrom, hasFrom, readFrom, writeFrom } from './super.js';

/*
 * Native `super` starts at the parent of the object that a method was written in. Where the next
 * class is the same for every receiver, that parent is the next class's own object, and the engine
 * does the rest. Elsewhere it is a link: a Proxy that finds the next class from the receiver.
 */

/** What makes `super` work in one class. */
export interface SuperLinks {
  /** The parent of each object whose methods use `super` as this class. */
  parent: object;
  /**
   * The members, until they inherit from `parent`. That gets its link first, as JavaScriptCore slows
   * all arrays for good if an object with heirs gets a Proxy among its ancestors.
   */
  waitingHeir: object | undefined;
  /** The class after this one, if that is the same in every precedence list that has this one. */
  next: ClassInfo | undefined;
  /** The links, by side, once they are needed. */
  proxies: object[];
  /** Under a decorator the inner name is the finished class, so that is where a compiler's own `super` starts. */
  isDecorated: boolean;
  /** Whether it is a declared subclass of `bases(…)`, whose first `super(…)` the library always sees. */
  extendsList: boolean;
}

export const superLinksOf = perClass(({ kind, native }): SuperLinks => ({
  parent: kind === Kind.declared ? native.prototype : {},
  waitingHeir: undefined,
  next: undefined,
  proxies: [],
  isDecorated: false,
  extendsList: false,
}));

/** Whether a compiler's own `super` starts at the class's parent, where no one base is right for every receiver. */
export function needsLinkForParent(info: ClassInfo): boolean {
  const { isDecorated, next } = superLinksOf(info);
  return isDecorated && !next;
}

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
  if (needsLinkForParent(info) && isExtensible(info.native) && isExtensible(info.members)) {
    return linkOf(info, side);
  }
  if (side) return firstBaseOf(info);
  if (info.addedParent) return info.addedParent;
  return inheritsSimply(info) ? base.prototype : linkOf(info, side);
}

/** The object that a static is read or written on, for a receiver that may be a class's inner name. */
export const staticReceiver = (receiver: unknown): unknown =>
  classes.get(receiver as object)?.representation.staticReceiver(receiver) ?? receiver;

export function linkOf(info: ClassInfo, side: Side): object {
  const { proxies } = superLinksOf(info);
  return (proxies[side] ??= new Proxy(side ? Object.bind(null) : {}, {
    get(_, key, receiver): unknown {
      if (!side) return readFrom(info, 1, key, receiver);
      if (mayComeFromMetaclass(receiver, key) && definesReader(receiver, key, proxies[side])) {
        return Reflect.get(receiver, key);
      }
      const holder = lateStaticHolder(info, key, receiver);
      if (holder) return Reflect.get(holder, key, staticReceiver(receiver));
      const reader = classes.get(stateBehind(receiver, info)?.self as object) ?? info;
      const entry = findFrom(
        info,
        1,
        key,
        side,
        reader === info ? nearestKnownClass(receiver) : reader,
      );
      const found = entry.descriptor ? entry : metaOf(reader).named.layout.lookup(key);
      return (reader.state.storage as ClassStorage).inherited(reader.state, found, key, receiver);
    },
    set(_, key, value, receiver): boolean {
      const isMetaclassKey = side && !findFrom(info, 1, key, side).descriptor;
      const setter = isMetaclassKey && metaOf(info).layout.lookup(key).descriptor?.set;
      if (!setter) {
        return writeFrom(info, 1, key, value, side ? staticReceiver(receiver) : receiver, side);
      }
      apply(onClass(setter), receiver, [value]);
      return true;
    },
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

/** Whether a hook of a declared class would come too late, or not at all, if its parent were the next class itself. */
function needsStaticLink(info: ClassInfo, next: ClassInfo): boolean {
  if (info.state.layout.step(Step.missing)) return true;
  return superLinksOf(info).extendsList && next.kind === Kind.declared && !!hookForEnd(info);
}

/** Whether the engine's own chain would do all that a link to `next` does. */
function canSkipLink(info: ClassInfo, next: ClassInfo, side: Side): boolean {
  if (next.filters[side] || (info.addedParent && !side)) return false;
  if (!side && !next.representation.membersForSuper()) return false;
  // A declared class keeps the parents that it was written with for as long as they serve.
  if (info.kind === Kind.declared) {
    return inheritsSimply(info) && !(side && needsStaticLink(info, next));
  }
  // The options that one metaclass's constructor passes to another's have to be seen.
  const passesOptions = side && next.isMeta && next.order.length > 2;
  return (
    next.kind === Kind.defined &&
    !passesOptions &&
    !(next.traits & (Trait.memberObject | Trait.slotMerger))
  );
}

/** What a class's `super` inherits from where it needs no link. */
function parentWithoutLink(info: ClassInfo, next: ClassInfo, side: Side): object | null {
  if (side) return info.representation.constructorAfter(next);
  return info.kind === Kind.declared
    ? info.representation.prototypeAfter(next)
    : next.representation.membersForSuper()!;
}

/** Points a class's `super` at the engine's own chain where that is right, and at a link elsewhere. */
export function relink(info: ClassInfo): void {
  if (!info.order[1]) return;
  const links = superLinksOf(info);
  const { next, parent: superParent, waitingHeir } = links;
  [superParent, info.native].forEach((child, side) => {
    // The prototype of a declared class keeps a parent that the program has given it.
    if (!side && info.addedParent && info.kind === Kind.declared) return;
    const needsNoLink = next && canSkipLink(info, next, side);
    const parent = needsNoLink ? parentWithoutLink(info, next, side) : linkOf(info, side);
    if (getPrototypeOf(child) !== parent) Reflect.setPrototypeOf(child, parent);
  });
  if (waitingHeir) Reflect.setPrototypeOf(waitingHeir, superParent);
  links.waitingHeir = undefined;
}

/** Empties the caches that a change to a class could have made wrong, and no others. */
export function invalidate(changed: ClassInfo, reached = reachedFrom(changed)): void {
  for (const info of reached) {
    info.layout.reset();
    if (metaOf(info).order.includes(changed)) forgetEffectiveMethods(info);
  }
  for (const info of reached) {
    if (info === changed || superLinksOf(info).next === changed) relink(info);
    info.representation.refresh();
  }
}
