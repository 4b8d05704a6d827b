import {
  Class,
  classOf,
  Obj,
  precedenceOf,
  unwrap,
  type ClassOf,
  type Key,
  type Method,
} from '../../index.js';
import { findDescriptor, getPrototypeOf, memo } from '../../support/language.js';
import { constructorOf, functionsOf } from '../../support/prototypes.js';
import {
  callsHelperWithThis,
  handsThisOn,
  mayKeepStateByIdentity,
  usesHiddenState,
} from '../../support/source/guesses.js';
import { isArrayMutator, isBuiltInMember } from '../helpers/built-ins.js';

/*
 * A method runs on the wrapper where it can, so that each of its changes is seen, at any depth and
 * after any `await`. One that may need private state has to run on the original:
 *
 *   class Todo { toggle() { this.done = !this.done; } }   // on the wrapper
 *   class Clock { #ticks = 0; tick() { this.#ticks++; } }   // on the original
 */

/** What the code of a class shows of state that only the original has. */
const enum Evidence {
  none,
  /** A member reads such state, or asks a helper that may keep some. */
  inMembers,
  /** The class may give each instance such state when it makes it. */
  inConstruction,
}

function evidenceIn({ prototype }: ClassOf): Evidence {
  const constructor = constructorOf(prototype);
  if (!constructor || constructor === Obj || !getPrototypeOf(prototype)) return Evidence.none;
  const isOurs = constructor instanceof Class;
  if (!isOurs && mayKeepStateByIdentity(constructor)) return Evidence.inConstruction;
  const isInMembers = functionsOf(prototype, 'constructor').some((member) =>
    usesHiddenState(unwrap(member)),
  );
  if (!isInMembers) return Evidence.none;
  // The function of one of our classes shows no source, so its members have to tell for it.
  return isOurs ? Evidence.inConstruction : Evidence.inMembers;
}

const evidence = new WeakMap<object, Evidence>();

const hasEvidence = (original: object, least: Evidence): boolean =>
  precedenceOf(classOf(original)).some(
    (type) => memo(evidence, type, () => evidenceIn(type)) >= least,
  );

export const mayHavePrivateState = (original: object): boolean =>
  hasEvidence(original, Evidence.inMembers);

const enum Need {
  nothing,
  /** It hands its `this` to other code, which matters only if the constructor may give instances hidden state. */
  originalIfConstructorHidesState,
  /** It calls a helper with its `this`, which may keep state that another member asks for. */
  originalIfAnyMemberHidesState,
  original,
}

function needOf(member: Method): Need {
  const written = unwrap(member);
  if (usesHiddenState(written)) return Need.original;
  if (callsHelperWithThis(written)) return Need.originalIfAnyMemberHidesState;
  return handsThisOn(written) ? Need.originalIfConstructorHidesState : Need.nothing;
}

const needs = new WeakMap<Method, Need>();

/** Whether a method or a setter of an original works with the wrapper for its `this`. */
export function worksOnWrapper(original: object, member: Method): boolean {
  const need = memo(needs, member, needOf);
  if (need === Need.originalIfConstructorHidesState) {
    return !hasEvidence(original, Evidence.inConstruction);
  }
  if (need === Need.originalIfAnyMemberHidesState) {
    return !hasEvidence(original, Evidence.inMembers);
  }
  return need === Need.nothing;
}

/** The method that is being called with a function to look for, and so has to run on the original. */
let searching: Method | undefined;

/**
 * Runs a call that looks for a function, as `off(listener)` does, on the original. A function that
 * is stored in an object reads as another one through a deep wrapper, so it would not be found.
 */
export function searchingOriginal(written: Method, run: () => unknown): unknown {
  const outer = searching;
  searching = written;
  try {
    return run();
  } finally {
    searching = outer;
  }
}

/** The function of a descriptor comes with no key, and counts as a getter. */
export const isGetter = (original: object, key: Key, member: Method): boolean =>
  key === '' || findDescriptor(original, key)?.get === member;

/** The answer of `mop.receiver` for an object that is not plain, where no option has decided. */
export function receiverFor(wrapper: object, key: Key, member: Method): 'wrapper' | 'original' {
  const original = unwrap(wrapper);
  // A getter is taken to change nothing, and on the original it is sure to find any private state.
  if (isGetter(original, key, member)) return 'original';
  const isMutator =
    Array.isArray(original) && isArrayMutator(key) && isBuiltInMember(original, key);
  const works = worksOnWrapper(original, member) && !(searching && searching === unwrap(member));
  return isMutator || works ? 'wrapper' : 'original';
}
