import type { Fn, Key } from '../../support/language.js';
import { show } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { Flag, selfOf, type ClassLayout, type ObjectState } from '../base/model.js';
import { anyStateOf } from '../base/registry.js';

/** What a trap knows and a step's arguments have no place for, where it is not the usual. */
export interface Detail {
  key: Key;
  receiver?: unknown;
  descriptor?: PropertyDescriptor;
  /** The `hook.migrate` of the generation that an object is passing through. */
  hook?: Fn | false;
}

/** The object that a metaclass is being asked about. It saves the standard method a `stateOf`, which would add half to a read under `mop.read`. */
let asked: ObjectState | undefined;
/** The detail of the step in progress. An override passes only the step's own arguments to `super`, so the standard method finds the rest here. */
let detail: Detail | undefined;

/** Brings an object up to date with its class, and gives its layout. */
export function touch(state: ObjectState): ClassLayout {
  if (state.layout.upgrade && !(state.flags & Flag.migrating)) state.layout.upgrade(state);
  state.layout.openFastPaths();
  return state.layout;
}

/** Calls a metaclass's step with an object and the rest of the step's arguments. */
export function ask(state: ObjectState, step: Fn, unusual?: Detail, ...args: unknown[]): unknown {
  const outerAsked = asked;
  const outerDetail = detail;
  asked = state;
  detail = unusual;
  try {
    return step.call(selfOf(state.layout.info), state.self, ...args);
  } finally {
    asked = outerAsked;
    detail = outerDetail;
  }
}

/** The state of an object, if it is the one that a metaclass is being asked about. */
export const stateInQuestion = (object: unknown): ObjectState | undefined =>
  asked !== undefined && asked.self === object ? asked : undefined;

/** The state of the object that a standard method was given. */
export function stateAsked(object: unknown): ObjectState {
  return (
    stateInQuestion(object) ??
    anyStateOf(object) ??
    fail(
      `Expected an instance, a class or a wrapper, not ${show(object)}. Use wrap() on an ordinary object.`,
    )
  );
}

export const detailOf = (object: unknown, key: Key): Detail | undefined =>
  detail !== undefined && asked!.self === object && detail.key === key ? detail : undefined;

export const refuseAnswer = (
  { layout }: ObjectState,
  step: string,
  answer: unknown,
  expected: string,
): never => fail(`${step} gave ${show(answer)} for ${layout.info.name}. Return ${expected}.`);
