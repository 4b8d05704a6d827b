import { fail, show, showMember } from '../base/errors.js';
import {
  defineProperty,
  deleteProperty,
  describeOwn,
  emptyTable,
  getPrototypeOf,
  isFunction,
  ownKeys,
  setPrototypeOf,
  sourceOf,
  type Key,
  type Table,
} from '../base/language.js';
import { Kind, Made, Trait, type ClassInfo, type ClassLayout } from '../base/model.js';
import { reachedFrom, stateOf } from '../base/registry.js';
import { Step, stepKeys } from '../base/symbols.js';
import { assign, attempt, type Undo } from '../base/transaction.js';
import { invalidate, literalLink } from '../dispatch/links.js';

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
    (step >= 0 && !isFunction(value) && `is ${show(value)}. Make it a method`) ||
    (step >= Step.precedence &&
      !info.isMeta &&
      'is not on a metaclass. Put it in a class that extends Class') ||
    (info.declaredSlots.has(key) && 'is both a slot and a member. Rename one');
  if (problem) fail(`${showMember(info, key)} ${problem}.`);
}

/** Brings all that is derived from a class's members up to date. */
export function membersChanged(info: ClassInfo): void {
  info.traits = 0;
  for (const key of ownKeys(info.members)) {
    const { value, writable } = describeOwn(info.members, key)!;
    if (!writable) info.traits |= Trait.guard;
    if (key !== 'constructor' && stateOf(value)) info.traits |= Trait.memberObject;
  }
  invalidate(info);
}

/** Defines members of a class: all of them or, if one is refused, none. */
export function putMembers(
  info: ClassInfo,
  members: Table<PropertyDescriptor>,
  undo?: Undo,
): boolean {
  if (!undo) return attempt((steps) => putMembers(info, members, steps));
  const keys = ownKeys(members);
  const store = info.members;
  undo.push(() => membersChanged(info));
  const isDone = keys.every((key) => {
    const before = describeOwn(store, key);
    checkMember(info, key, { ...before, ...members[key] });
    undo.push(() => (before ? defineProperty(store, key, before) : deleteProperty(store, key)));
    return info.kind === Kind.plain || defineProperty(store, key, members[key]);
  });
  membersChanged(info);
  if (keys.some((key) => stepKeys.lastIndexOf(key, Step.construct) >= 0)) {
    for (const each of reachedFrom(info)) {
      if (each.made & Made.object && isCallable(each.layout)) refuseCallability(each);
    }
  }
  for (const key of isDone ? keys : []) {
    const agent = key !== 'constructor' && stateOf(members[key].value);
    const attach = agent && agent.layout.step(Step.attach);
    if (attach) attach.call(agent.self, info.publicClass, key);
  }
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

/** `super` finds its place by the literal that it was written in, so that must have just one. */
export function checkHomes(info: ClassInfo): void {
  const homes = info.order.flatMap((each) => [...each.homes]);
  if (new Set(homes).size < homes.length) {
    fail(
      `${info.name} has the same members, which use super, from two classes. Make them afresh for each, in a function.`,
    );
  }
}

const linkedLiterals = new WeakSet<object>();

/** Makes `super` work in the methods of an object literal that gives a class members. */
export function linkLiteral(info: ClassInfo, literal: object, undo: Undo): void {
  const parts = ownKeys(literal).flatMap((key) => Object.values(describeOwn(literal, key)!));
  // The literal is the user's, so its prototype changes only if something could need that.
  if (!parts.some((part) => /super/.test(sourceOf(part)))) return;
  assign(undo, info, 'homes', new Set(info.homes).add(literal));
  if (linkedLiterals.has(literal)) return;
  const parent = getPrototypeOf(literal);
  if (!setPrototypeOf(literal, literalLink(literal))) {
    fail(
      `The members of ${info.name} use super, which cannot work in a frozen object. Do not freeze them.`,
    );
  }
  linkedLiterals.add(literal);
  undo.push(() => linkedLiterals.delete(literal) && setPrototypeOf(literal, parent));
}
