import {
  defineProperty,
  deleteProperty,
  describeOwn,
  emptyTable,
  isAccessor,
  isExtensible,
  isFunction,
  ownKeys,
  type Key,
  type Table,
} from '../../support/language.js';
import { show, showMember } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { Made, Side, Trait, type ClassInfo, type ClassLayout } from '../base/model.js';
import { anyStateOf, parents, reachedFrom } from '../base/registry.js';
import { describeWritten } from '../base/stand-ins.js';
import { isAnyStepKey, mop, Step, stepKeys } from '../base/symbols.js';
import { attempt, type Undo } from '../base/transaction.js';
import { standardMethods } from '../dispatch/layout.js';
import { invalidate } from '../dispatch/links.js';
import { find, memberHook } from '../dispatch/lookup.js';
import { checkValue } from '../steps/slots.js';
import { writtenBodyOf } from '../base/written-body.js';
import { mayMatterBelow } from '../dispatch/keys-below.js';

export const isCallable = (layout: ClassLayout): boolean =>
  layout.info.isMeta ||
  !!(layout.step(Step.call) || layout.step(Step.apply) || layout.step(Step.construct));

export function refuseCallability(info: ClassInfo): never {
  fail(
    `An existing ${info.name} cannot start or stop being callable: JavaScript fixes that when an object is made. Give the class a [hook.call] from the start.`,
  );
}

function checkMember(info: ClassInfo, key: Key, { value }: PropertyDescriptor): void {
  const step = stepKeys.indexOf(key);
  const problem =
    (key === 'undefined' &&
      'has the key "undefined". Check the spelling of the hook or mop name') ||
    (step < 0 &&
      isAnyStepKey(key) &&
      'has a key from a second copy of metaobject, and its class is from the first. Run "npm ls metaobject" to see both copies, and "npm dedupe" to keep one') ||
    (step >= 0 && !isFunction(value) && `is ${show(value)}. Make it a method`) ||
    (step >= Step.precedence &&
      step < Step.applicableMethods &&
      !info.isMeta &&
      'is not on a metaclass. Put it in a class that extends Class') ||
    (info.declaredSlots.has(key) && 'is both a slot and a member. Rename one');
  if (problem) fail(`${showMember(info, key)} ${problem}.`);
}

function traitsOf(key: Key, member: PropertyDescriptor | undefined): number {
  if (!member) return 0;
  return (
    (member.writable ? 0 : Trait.interceptsWrites) |
    (key !== 'constructor' && anyStateOf(member.value) ? Trait.memberObject : 0) |
    (key === mop.effectiveSlot && !standardMethods.has(member.value) ? Trait.slotMerger : 0)
  );
}

/** Brings all that is derived from a class's members up to date. */
export function membersChanged(info: ClassInfo): void {
  const { members } = info;
  info.traits = ownKeys(members).reduce(
    (all, key) => all | traitsOf(key, describeWritten(members, key)),
    0,
  );
  invalidate(info);
}

/**
 * Brings what is derived from a few members up to date, and gives the classes that this has reached.
 * The other members need another look only if a trait may have gone.
 */
function keysChanged(info: ClassInfo, keys: Key[], traitsBefore: number): Set<ClassInfo> {
  const traits = keys.reduce(
    (all, key) => all | traitsOf(key, describeWritten(info.members, key)),
    0,
  );
  const reachesOthers = traits | traitsBefore || keys.some((key) => mayMatterBelow(info, key));
  const reached = reachesOthers ? reachedFrom(info) : new Set([info]);
  info.traits |= traits;
  if (traitsBefore & ~traits) membersChanged(info);
  else invalidate(info, reached);
  return reached;
}

/** A member that takes the place of a slot gives the slot's value, so it must pass the check. */
export function checkMembersOfSlots(
  info: ClassInfo,
  keys: Iterable<Key> = info.layout.slots.keys(),
): void {
  for (const key of keys) {
    const slot = info.layout.slots.get(key);
    const entry = slot?.options.check && find(info.order, 0, key, Side.instance);
    if (entry?.descriptor && !isAccessor(entry.descriptor) && !memberHook(entry, Step.bind)) {
      checkValue(info, slot!, entry.descriptor.value);
    }
  }
}

function checkClasses(infos: Set<ClassInfo>, keys: Key[]): void {
  const hasCallHook = keys.some((key) => stepKeys.lastIndexOf(key, Step.construct) >= 0);
  for (const each of infos) {
    each.representation.check();
    if (hasCallHook && each.made & Made.object && isCallable(each.layout)) refuseCallability(each);
    checkMembersOfSlots(each, keys);
  }
}

/** Defines members of a class: all of them or, if one is refused, none. */
export function putMembers(
  info: ClassInfo,
  members: Table<PropertyDescriptor>,
  outer?: Undo,
): boolean {
  const keys = ownKeys(members);
  const store = info.members;
  // A trial on a copy tells what the engine would refuse, and fills in the attributes.
  const trial = emptyTable();
  let traitsBefore = 0;
  for (const key of keys) {
    const before = describeWritten(store, key);
    if (before) defineProperty(trial, key, before);
    traitsBefore |= traitsOf(key, before);
    checkMember(info, key, { ...before, ...members[key] });
    if (!(before || isExtensible(store)) || !defineProperty(trial, key, members[key])) return false;
  }
  parents.areDecided ||=
    keys.includes(mop.parent) && !standardMethods.has(members[mop.parent].value);
  attempt((undo) => {
    undo.push(() => membersChanged(info));
    for (const key of keys) {
      const before = describeWritten(store, key);
      undo.push(() => (before ? defineProperty(store, key, before) : deleteProperty(store, key)));
      // What makes a member final waits until nothing can fail.
      const draft = { ...describeOwn(trial, key), configurable: before?.configurable ?? true };
      defineProperty(
        store,
        key,
        draft.configurable ? draft : { ...draft, ...(before!.writable && { writable: true }) },
      );
    }
    checkClasses(keysChanged(info, keys, traitsBefore), keys);
    for (const key of keys) {
      const member = key !== 'constructor' && anyStateOf(members[key].value);
      const attach = member && member.layout.step(Step.attach);
      if (attach) attach.call(member.self, info.publicClass, key);
    }
  }, outer);
  const finals = keys.filter((key) => !describeOwn(trial, key)!.configurable);
  for (const key of finals) defineProperty(store, key, describeOwn(trial, key)!);
  if (finals.length) keysChanged(info, finals, 0);
  return true;
}

/** What a metaclass has assigned to a prototype that is no Proxy went unseen, and may be a descriptor or a mistake. */
export function adoptPatches(info: ClassInfo, prototype: object, undo: Undo): void {
  const { members } = writtenBodyOf(info);
  for (const key of ownKeys(prototype)) {
    const own = describeOwn(prototype, key)!;
    const isPatch = key !== 'constructor' && 'value' in own && own.value !== members[key]?.value;
    if (isPatch) putMembers(info, { [key]: own }, undo);
  }
}

export function removeMember(info: ClassInfo, key: Key): boolean {
  const traitsBefore = traitsOf(key, describeWritten(info.members, key));
  const isDone = deleteProperty(info.members, key);
  keysChanged(info, [key], traitsBefore);
  return isDone;
}

/** The properties of an object, as class syntax would define them. */
export function asMembers(literal: object): Table<PropertyDescriptor> {
  const members = emptyTable<PropertyDescriptor>();
  for (const key of ownKeys(literal)) {
    const member = (members[key] = {
      ...describeOwn(literal, key),
      enumerable: false,
      configurable: true,
    });
    if ('value' in member) member.writable = true;
  }
  return members;
}
