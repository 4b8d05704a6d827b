import { findState, requireClass } from '../class-api/class-of.js';
import type { Callable } from '../class-api/inference.js';
import { fail } from '../internals/base/errors.js';
import { Flag, Kind, type ClassInfo, type ObjectState } from '../internals/base/model.js';
import type { ClassMembers } from '../internals/base/protocol-types.js';
import { classes } from '../internals/base/registry.js';
import { Step } from '../internals/base/symbols.js';
import { attempt } from '../internals/base/transaction.js';
import { asMembers } from '../internals/classes/members.js';
import { reclassify } from '../internals/classes/migration.js';
import { specializeState } from '../internals/classes/own-class.js';
import { checkHomes, linkLiteral } from '../internals/definition/literal-members.js';
import { touch } from '../internals/steps/asking.js';
import { askReparent } from '../internals/steps/writing.js';
import { isExtensible, isObject, ownKeys } from '../support/language.js';
import { show, showMember } from '../support/naming.js';
import { buildAgain } from './rebuilding.js';

function requireObject(value: unknown, caller: string): ObjectState {
  return (
    findState(value) ??
    fail(
      `${caller} needs an instance, a class or a wrapper, not ${show(value)}. Use wrap() on an ordinary object.`,
    )
  );
}

/** Gives one object methods and hooks of its own, in which `super` reaches its class's. Returns the object. */
export function specialize<Target extends object, Members extends object>(
  object: Target,
  members: Members & ThisType<Target & Members>,
): Callable<Members> & Members & Target {
  const state = requireObject(object, 'specialize');
  const { info, slots } = touch(state);
  if (!isObject(members)) {
    fail(`The members for one ${info.name} are ${show(members)}. Give an object.`);
  }
  attempt((undo) => {
    const descriptors = asMembers(members);
    const { storage } = state;
    const own = specializeState(state, {}, undo);
    linkLiteral(own, members, undo);
    checkHomes(own);
    // An own property would hide the new member, so the member replaces it, as an assignment would.
    const hidden = ownKeys(descriptors).filter(
      (key) => !(state.flags & Flag.wrapper) && storage.holds(state, key),
    );
    for (const key of ownKeys(descriptors)) {
      const isFinal = hidden.includes(key) && !storage.describe(state, key)!.configurable;
      if (key === 'constructor' || slots.has(key) || isFinal) {
        fail(
          `${showMember(info, key)} cannot be replaced on one object. Give the member another name.`,
        );
      }
    }
    specializeState(state, descriptors, undo);
    for (const key of hidden) storage.remove(state, key);
  });
  return object as Callable<Members> & Members & Target;
}

function changeMetaclass(info: ClassInfo, to: ClassInfo): void {
  const wasBuilt = info.layout.step(Step.build);
  attempt((undo) => {
    reclassify(info.state, to, undo);
    if (wasBuilt || info.layout.step(Step.build)) buildAgain([info], undo);
  });
}

/** Puts the same object under another class, and runs that class's `hook.migrate`. A class is built again by its new metaclass. Returns the object. */
export function changeClass<Target>(
  object: object,
  type: abstract new (...args: never) => Target,
): Target;
export function changeClass(object: object, type: ClassMembers): object;
export function changeClass(object: object, type: unknown): object {
  const state = requireObject(object, 'changeClass');
  const to = requireClass(type, 'changeClass').named;
  const problem =
    (state.flags & Flag.wrapper && 'it is a wrapper. Change the class of its original') ||
    (to.kind === Kind.ordinary && 'that is an ordinary class. Use one from defclass') ||
    (to !== state.layout.info.named &&
      !isExtensible(state.self) &&
      'it is frozen or sealed. Make a new one instead');
  const refuse = (reason: string): never =>
    fail(`This ${state.layout.info.name} cannot become a ${to.name}: ${reason}.`);
  if (problem) refuse(problem);
  const isThere = to === touch(state).info.named;
  // The prototype of a class is its base, so `mop.reparent` has no say in its metaclass.
  const info = classes.get(state.self);
  if (isThere) return object;
  if (info) changeMetaclass(info, to);
  else if (!askReparent(state, to.prototype)) {
    refuse('its metaclass refuses. Make a new one instead');
  }
  return object;
}
