import {
  construct,
  defineProperty,
  describeOwn,
  hasOwn,
  isAccessor,
  isObject,
  ownKeys,
  type Constructor,
  type Table,
} from '../../support/language.js';
import { show } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { selfOf, type ClassInfo, type Kind } from '../base/model.js';
import { Carried } from '../base/per-class.js';
import { classes } from '../base/registry.js';
import { describeWritten, writtenKeys } from '../base/stand-ins.js';
import type { Undo } from '../base/transaction.js';
import { asMembers } from '../classes/members.js';
import type { Header } from './written-header.js';

/*
 * `defclass` calls the metaclass with a name, bases, members and options. None of them has a place
 * for the native class, which has the constructor and the fields, so this file carries it along:
 *
 *   [hook.construct](name, bases, members, options) { return super[hook.construct](name, bases, { ...members }, options); }
 */

/** How a native class becomes a class. */
export const enum Way {
  /** Its metaclass is called, and has for `this` the class that the library makes. */
  throughMetaclass,
  /** Its metaclass is called, and has for `this` the declared class itself. See declared.ts. */
  asItself,
  /** Its metaclass has had it as a declared class, and `defclass` brings nothing that would need a second call. */
  promoted,
}

/** A native class on its way through a metaclass. */
export interface Transit {
  native: Constructor;
  kind: Kind;
  header: Header;
  way: Way;
  /** The name, bases, members and options that the metaclass was called with. */
  args: unknown[];
  undo: Undo;
  /** The classes that the metaclass has made meanwhile. */
  made: unknown[];
  /** The class that took the native class for its body. */
  taker?: ClassInfo;
}

/** On a metaclass: the native class that `defclass` is sending through it. */
export const transits = new Carried<Transit>();

/**
 * Under this key, the members of a native class carry it through a metaclass's own
 * `hook.construct`, which may rename the class, copy its members or make other classes first.
 */
const TRANSIT = Symbol('native class');

/** What a metaclass gets as `members`. Accessors are not enumerable, so that a spread runs none. */
export function offerMembers(written: object, isNative?: boolean): Table {
  const members: Table = {};
  for (const key of writtenKeys(written)) {
    const descriptor = describeWritten(written, key)!;
    if (key === TRANSIT || (isNative && key === 'constructor')) continue;
    defineProperty(members, key, {
      ...descriptor,
      configurable: true,
      enumerable: !isAccessor(descriptor),
    });
  }
  return members;
}

/** Calls a metaclass with a native class's name, bases, members and options. */
export function sendThrough(meta: ClassInfo, transit: Transit): Constructor {
  (transit.args[2] as Table)[TRANSIT] = transit;
  const made = transits.during(meta, transit, () => construct(selfOf(meta), transit.args));
  const hasBody = classes.get(made)?.order.includes(transit.taker!);
  if (transit.made.includes(made) && !hasBody) {
    fail(
      `${meta.name} made ${show(made)} without the fields and statics of ${show(transit.native)}. Pass members on, or a spread of it, to that class alone.`,
    );
  }
  return made as Constructor;
}

/** The native class that a call of a metaclass is for. With members that were rebuilt, its name decides. */
export function transitFor(meta: ClassInfo, name: unknown, members: unknown): Transit | undefined {
  const carried = isObject(members) ? (members[TRANSIT] as Transit | undefined) : undefined;
  const transit = transits.of(meta);
  const found = carried ?? (transit?.args[0] === name ? transit : undefined);
  return found?.taker ? undefined : found;
}

/** The same members, for another metaclass that is to make the class. */
export const carrying = (members: object, transit: Transit | undefined): object =>
  transit ? Object.assign(offerMembers(members), { [TRANSIT]: transit }) : members;

/** The members to install, from those that a metaclass was offered and those that it passed on. */
export function finalMembers(
  info: ClassInfo,
  offered: unknown,
  passed: object,
): Table<PropertyDescriptor> {
  const descriptors = asMembers(passed);
  for (const key of passed === offered ? [] : ownKeys(Object(offered))) {
    // The metaclass passed a copy on, which has lost the accessors.
    const descriptor = describeOwn(offered as object, key)!;
    if (isAccessor(descriptor) && !hasOwn(passed, key)) descriptors[key] = descriptor;
  }
  for (const key of ownKeys(descriptors)) {
    descriptors[key].enumerable = !!describeOwn(info.native.prototype, key)?.enumerable;
  }
  return descriptors;
}
