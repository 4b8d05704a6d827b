import {
  deleteProperty,
  describeOwn,
  emptyTable,
  hasOwn,
  isFunction,
  isObject,
  keepFast,
  ownKeys,
  rename,
  setPrototypeOf,
  type Constructor,
  type Key,
  type Table,
} from '../../support/language.js';
import { metadataOf } from '../../support/metadata.js';
import { nameOf, show } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { metaOf, Side, type ClassInfo } from '../base/model.js';
import { describeWritten, writtenKeys } from '../base/stand-ins.js';
import { isHookKey } from '../base/symbols.js';
import { assign, type Undo } from '../base/transaction.js';
import { writtenBodyOf } from '../base/written-body.js';
import type { ClassHandler } from '../classes/class-handler.js';
import { setPrecedence } from '../classes/hierarchy.js';
import { checkMembersOfSlots, putMembers } from '../classes/members.js';
import { specializeState } from '../classes/own-class.js';
import { relabel } from '../classes/statics-storage.js';
import { listenAbove } from '../dispatch/keys-below.js';
import { Layout } from '../dispatch/layout.js';
import { superLinksOf } from '../dispatch/links.js';
import { checkHomes, linkLiteral } from './literal-members.js';
import { finalMembers } from './native-in-transit.js';
import { computeOrder } from './precedence.js';
import { computeSlots } from './slot-definitions.js';

/** Computes a class's precedence and slots from its bases, as a new generation. */
export function computeLayout(info: ClassInfo, undo: Undo): void {
  assign(undo, info, 'layout', new Layout(info, new Map()));
  setPrecedence(info, computeOrder(info), undo);
  info.layout.slots = computeSlots(info);
  info.layout.reset();
  // A member that a base gains may take a slot's place, and then has to pass its check.
  for (const key of info.layout.slots.keys()) listenAbove(info, key);
}

/**
 * A class whose prototype is the native one has its members already, so this takes off those that the metaclass has dropped.
 * The others keep the attributes that they have, as the prototype may be frozen.
 */
function membersInPlace(
  { native }: ClassInfo,
  members: Table<PropertyDescriptor>,
): Table<PropertyDescriptor> {
  const changed = emptyTable<PropertyDescriptor>();
  for (const key of writtenKeys(native.prototype)) {
    if (key !== 'constructor' && !hasOwn(members, key)) deleteProperty(native.prototype, key);
  }
  for (const key of ownKeys(members)) {
    const own = describeWritten(native.prototype, key);
    const isKept = (['value', 'get', 'set'] as const).every((part) =>
      Object.is(own?.[part], members[key][part]),
    );
    changed[key] = own && isKept ? own : members[key];
  }
  return changed;
}

/** Installs members. Hooks among the statics become members of a metaclass for this class alone. */
export function install(info: ClassInfo, members: Table<PropertyDescriptor>, undo: Undo): void {
  const { native } = info;
  const hooks = writtenKeys(native).filter(isHookKey);
  const keys = [writtenKeys(native.prototype), writtenKeys(native)];
  assign(undo, writtenBodyOf(info), 'keys', keys);
  assign(undo, writtenBodyOf(info), 'members', members);
  if (native.prototype !== info.prototype) {
    setPrototypeOf(native.prototype, superLinksOf(info).parent);
  }
  checkHomes(info);
  putMembers(
    info,
    info.members === native.prototype ? membersInPlace(info, members) : members,
    undo,
  );
  checkMembersOfSlots(info);
  if (hooks[0]) {
    specializeState(
      info.state,
      Object.fromEntries(hooks.map((key) => [key, describeOwn(native, key)!])),
      undo,
    );
  }
  for (const key of hooks) deleteProperty(native, key);
}

/** The members of a class before its metaclass has had its say. */
export interface GivenMembers {
  /** For a class from data: the object that the caller wrote. */
  literal: object | undefined;
  /** The copy that the metaclass got. */
  offered: unknown;
}

export function checkIsMembers({ name }: ClassInfo, members: unknown): asserts members is object {
  if (!isObject(members)) fail(`The members of ${name} are ${show(members)}. Give an object.`);
}

/** Installs the members that a metaclass has passed on. */
export function installPassed(
  info: ClassInfo,
  { literal, offered }: GivenMembers,
  passed: object,
  undo: Undo,
): void {
  if (literal) linkLiteral(info, literal, undo);
  if (passed !== offered) linkLiteral(info, passed, undo);
  const descriptors = finalMembers(info, offered, passed);
  const initializer = hasOwn(descriptors, 'constructor')
    ? descriptors['constructor' as Key]
    : undefined;
  if (initializer && !(literal && isFunction(initializer.value))) {
    fail(`${info.name}.constructor cannot be ${show(initializer.value)}. Rename that member.`);
  }
  assign(undo, writtenBodyOf(info), 'initializer', initializer?.value);
  for (const key of ['constructor', ...ownKeys(metadataOf(info.statics))]) {
    deleteProperty(descriptors, key);
  }
  install(info, descriptors, undo);
  if (literal) writtenBodyOf(info).keys[Side.instance] = ownKeys(literal);
}

export function setName(info: ClassInfo, name: unknown, undo: Undo): void {
  if (typeof name !== 'string') {
    // A class that extends a metaclass by mistake ends up here when it makes its first instance.
    const meta = nameOf(metaOf(info));
    fail(
      `The name of a class is ${show(name)}. Give a string. ${meta} is a metaclass, so it makes classes. ` +
        'For one that makes objects, extend Obj and use the metaclass option.',
    );
  }
  const before = info.name;
  undo.push(() => relabel(info, before));
  relabel(info, name);
  rename((info.state as ClassHandler).target, name);
  for (const named of [info.native, info.statics as Constructor]) {
    const own = describeOwn(named, 'name')?.value;
    if (typeof own === 'string' && own !== name) keepFast(rename(named, name));
  }
}
