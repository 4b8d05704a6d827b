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
import {
  describeOwn,
  findDescriptor,
  getPrototypeOf,
  isFunction,
  memo,
  ownKeys,
} from '../../support/language.js';
import { constructorOf } from '../../support/prototypes.js';
import {
  handsThisOn,
  mayKeepStateByIdentity,
  usesHiddenState,
} from '../../support/source/guesses.js';
import { isBuiltInMember } from '../helpers/built-ins.js';
import { isArrayMutator } from './arrays.js';

/*
 * A method runs on the wrapper where it can, so that each of its changes is seen, at any depth and
 * after any `await`. One that may need private state has to run on the original:
 *
 *   class Todo { toggle() { this.done = !this.done; } }   // on the wrapper
 *   class Clock { #ticks = 0; tick() { this.#ticks++; } }   // on the original
 */

const membersOf = (prototype: object): unknown[] =>
  ownKeys(prototype).flatMap((key) =>
    key === 'constructor' ? [] : Object.values(describeOwn(prototype, key)!),
  );

/** Whether one class may keep state that only the original has, as its own code shows. */
function keepsHiddenState({ prototype }: ClassOf): boolean {
  const constructor = constructorOf(prototype);
  if (!constructor || constructor === Obj || !getPrototypeOf(prototype)) return false;
  if (!(constructor instanceof Class)) return mayKeepStateByIdentity(constructor);
  // The function of one of our classes shows no source, so its members have to tell.
  return membersOf(prototype).some(
    (member) => isFunction(member) && usesHiddenState(unwrap(member)),
  );
}

const classesWithState = new WeakMap<object, boolean>();

const hasHiddenState = (original: object): boolean =>
  precedenceOf(classOf(original)).some((type) =>
    memo(classesWithState, type, () => keepsHiddenState(type)),
  );

const enum Need {
  nothing,
  /** It hands its `this` to other code, which matters only if the class has hidden state. */
  originalIfHidden,
  original,
}

function needOf(member: Method): Need {
  const written = unwrap(member);
  if (usesHiddenState(written)) return Need.original;
  return handsThisOn(written) ? Need.originalIfHidden : Need.nothing;
}

const needs = new WeakMap<Method, Need>();

/** Whether a method or a setter of an original works with the wrapper for its `this`. */
export function worksOnWrapper(original: object, member: Method): boolean {
  const need = memo(needs, member, needOf);
  return need === Need.nothing || (need === Need.originalIfHidden && !hasHiddenState(original));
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

/** The wrappers whose methods have run on them, which shows that no option forbids it. */
export const freeWrappers = new WeakSet<object>();

/** The answer of `mop.receiver` for an object that is not plain, where no option has decided. */
export function receiverFor(wrapper: object, key: Key, member: Method): 'wrapper' | 'original' {
  const original = unwrap(wrapper);
  // A getter changes nothing, and on the original it finds all that it found before.
  if (findDescriptor(original, key)?.get === member || key === '') return 'original';
  const isMutator =
    Array.isArray(original) && isArrayMutator(key) && isBuiltInMember(original, key);
  const works = worksOnWrapper(original, member) && !(searching && searching === unwrap(member));
  if (!isMutator && !works) return 'original';
  freeWrappers.add(wrapper);
  return 'wrapper';
}
