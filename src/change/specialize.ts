import { asOurClass, requireClass } from '../class-api/class-of.js';
import type { Callable } from '../class-api/inference.js';
import type { ClassMembers, Constructor } from '../class-api/types.js';
import { fail, show, showMember } from '../internals/base/errors.js';
import {
  deleteProperty,
  hasOwn,
  isExtensible,
  isObject,
  ownKeys,
} from '../internals/base/language.js';
import { Kind } from '../internals/base/model.js';
import { stateOf } from '../internals/base/registry.js';
import { attempt, remember } from '../internals/base/transaction.js';
import { asMembers, checkHomes, linkLiteral } from '../internals/classes/members.js';
import { reclassify } from '../internals/classes/migration.js';
import { ownClassOf, specializeState } from '../internals/classes/own-class.js';
import type { Instance } from '../internals/objects/instance.js';
import { Wrapper } from '../wrap/wrapper.js';

export function requireObject(value: unknown, caller: string): Instance {
  return (
    ((asOurClass(value)?.state ?? stateOf(value)) as Instance | undefined) ??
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
  const { info, slots } = state.touch();
  if (!isObject(members)) {
    fail(`The members for one ${info.name} are ${show(members)}. Give an object.`);
  }
  attempt((undo) => {
    const own = ownClassOf(state, undo);
    linkLiteral(own, members, undo);
    checkHomes(own);
    const descriptors = asMembers(members);
    remember(undo, state instanceof Wrapper ? {} : state.store);
    for (const key of ownKeys(descriptors)) {
      // An own property would hide the new member, so the member replaces it, as an assignment would.
      const isKept =
        !(state instanceof Wrapper) &&
        hasOwn(state.store, key) &&
        isExtensible(state.store) &&
        !deleteProperty(state.store, key);
      if (key === 'constructor' || slots.has(key) || isKept) {
        fail(
          `${showMember(info, key)} cannot be replaced on one object. Give the member another name.`,
        );
      }
    }
    specializeState(state, descriptors, undo);
  });
  return object as never;
}

/** Puts the same object under another class, and runs that class's `hook.migrate`. Returns the object. */
export function changeClass<Target>(object: object, type: Constructor<Target>): Target;
export function changeClass(object: object, type: ClassMembers): object;
export function changeClass(object: object, type: unknown): object {
  const state = requireObject(object, 'changeClass');
  const to = requireClass(type, 'changeClass').named;
  const problem =
    (state instanceof Wrapper && 'it is a wrapper. Change the class of its original') ||
    (to.kind === Kind.ordinary && 'that is an ordinary class. Use one from defclass') ||
    (to !== state.layout.info.named &&
      !isExtensible(state.self) &&
      'it is frozen or sealed. Make a new one instead');
  if (problem) fail(`This ${state.layout.info.name} cannot become a ${to.name}: ${problem}.`);
  reclassify(state, to);
  return object;
}
