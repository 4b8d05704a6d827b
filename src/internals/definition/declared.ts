import {
  defineProperty,
  deleteProperty,
  describeAll,
  getPrototypeOf,
  hasOwn,
  isExtensible,
  ownKeys,
  type Constructor,
  type Table,
} from '../../support/language.js';
import { fail } from '../base/errors.js';
import { Flag, isNativeThis, Kind, Made, metaOf, type ClassInfo } from '../base/model.js';
import { classes, nearestClass } from '../base/registry.js';
import { describeWritten } from '../base/stand-ins.js';
import { remember, type Undo } from '../base/transaction.js';
import { writtenBodyOf } from '../base/written-body.js';
import { actsOnlyAtStart } from '../dispatch/constructors.js';
import { superLinksOf } from '../dispatch/links.js';
import { unbuild } from './building.js';
import { Way, type Transit } from './native-in-transit.js';

/*
 * A class that is left as it was written. With options from `bases(…)`, under `define`, or below such a
 * class, it is itself the `this` of its metaclass:
 *
 *   class User extends bases({ metaclass: Model }) {}   // a registry holds this very class
 *
 * Any other has a Proxy there, because `defclass` may yet take it and has to return that same object.
 */

/** Sets up the record of a class that is left as it was written, before its metaclass's constructors run on it. */
export function takeDeclared(info: ClassInfo, { header: { parent }, way }: Transit): void {
  const { native, state } = info;
  Object.assign(writtenBodyOf(info), { parent, writtenMembers: describeAll(native.prototype) });
  superLinksOf(info).extendsList = classes.get(parent as object)?.kind === Kind.baseList;
  const prototypeParent = getPrototypeOf(native.prototype);
  const isReparented = prototypeParent !== (parent as Constructor).prototype;
  if (prototypeParent && isReparented && !nearestClass(prototypeParent)) {
    info.addedParent = prototypeParent;
  }
  if (way !== Way.asItself) return;
  state.self = native;
  state.flags |= Flag.noProxy;
}

/** Takes off a class what its metaclass has done to it, as `defclass` or `redefine` is about to define it again. */
export function giveBack(asDeclared: ClassInfo, undo: Undo): void {
  const { prototype } = asDeclared.native;
  const { members, writtenMembers = {} } = writtenBodyOf(asDeclared);
  unbuild(asDeclared, undo)();
  remember(undo, prototype);
  for (const key of new Set([...ownKeys(members), ...ownKeys(writtenMembers)])) {
    const isAsInstalled = describeWritten(prototype, key)?.value === members[key]?.value;
    if (!isAsInstalled) continue;
    if (hasOwn(writtenMembers, key)) defineProperty(prototype, key, writtenMembers[key]);
    else deleteProperty(prototype, key);
  }
}

export function refuseFrozen(label: string, cause?: Error): never {
  fail(
    `${label} was frozen or sealed before its first use, so its metaclass cannot define it. Give it to define or classOf first.${cause ? ` ${cause.message}` : ''}`,
    cause && { cause },
  );
}

/** The error with which each such class was refused. */
const refusals = new WeakMap<Constructor, unknown>();

/** Runs a metaclass on a class that is its own `this`. There is no second try, as its private fields cannot be taken off. */
export function defineOnce(
  native: Constructor,
  label: string,
  define: () => Constructor,
): Constructor {
  if (refusals.has(native)) throw refusals.get(native);
  if (!isExtensible(native)) refuseFrozen(label);
  try {
    return define();
  } catch (error) {
    refusals.set(native, error);
    throw error;
  }
}

/** Refuses a class whose static field made an instance from named values, before the slots for those were known. */
export function checkKeepsValues(
  asDeclared: ClassInfo,
  meta: ClassInfo,
  options: Table,
  label: string,
): void {
  const hadSlots =
    isNativeThis(asDeclared) &&
    Object.keys(Object(options.slots)).every((key) => asDeclared.layout.slots.has(key));
  const tookValues = actsOnlyAtStart(metaOf(asDeclared)) && (hadSlots || !options.slots);
  if (asDeclared.made & Made.withArguments && actsOnlyAtStart(meta) && !tookValues) {
    fail(
      `${label} made an instance in a static field before it had its options, so the values were lost. Give the options in extends bases(…).`,
    );
  }
}
