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
import { fail, show } from '../base/errors.js';
import { during, selfOf, type ClassInfo, type Source } from '../base/model.js';
import { classes } from '../base/registry.js';
import { describeWritten, writtenKeys } from '../base/stand-ins.js';
import { asMembers } from './members.js';

/**
 * Under this key, the members of a native class carry it through a metaclass's own
 * `hook.construct`, which may rename the class, copy its members or make other classes first.
 */
const SOURCE = Symbol('native class');

/** What a metaclass gets as `members`. Accessors are not enumerable, so that a spread runs none. */
export function offerMembers(written: object, isNative?: boolean): Table {
  const members: Table = {};
  for (const key of writtenKeys(written)) {
    const descriptor = describeWritten(written, key)!;
    if (key === SOURCE || (isNative && key === 'constructor')) continue;
    defineProperty(members, key, {
      ...descriptor,
      configurable: true,
      enumerable: !isAccessor(descriptor),
    });
  }
  return members;
}

/** Calls a metaclass with a native class's name, bases, members and options. */
export function sendThrough(meta: ClassInfo, source: Source): Constructor {
  (source.args[2] as Table)[SOURCE] = source;
  const made = during(meta, 'source', source, () => construct(selfOf(meta), source.args));
  const hasBody = classes.get(made)?.order.includes(source.taker!);
  if (source.made.includes(made) && !hasBody) {
    fail(
      `${meta.name} made ${show(made)} without the fields and statics of ${show(source.native)}. Pass members on, or a spread of it, to that class alone.`,
    );
  }
  return made as Constructor;
}

/** The native class that a call of a metaclass is for. With members that were rebuilt, its name decides. */
export function sourceFor(meta: ClassInfo, name: unknown, members: unknown): Source | undefined {
  const carried = isObject(members) ? (members[SOURCE] as Source | undefined) : undefined;
  const { source } = meta.pending;
  const found = carried ?? (source?.args[0] === name ? source : undefined);
  return found?.taker ? undefined : found;
}

/** The same members, for another metaclass that is to make the class. */
export const carrying = (members: object, source: Source | undefined): object =>
  source ? Object.assign(offerMembers(members), { [SOURCE]: source }) : members;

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
