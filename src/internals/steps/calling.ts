import { fail, lacksHook, show } from '../base/errors.js';
import { apply, isObject, type Constructor, type Fn } from '../../support/language.js';
import type { ObjectState } from '../base/model.js';
import { Step } from '../base/symbols.js';
import { ask, refuseAnswer, touch } from './asking.js';

/** The standard `hook.apply`. */
export function call(state: ObjectState, receiver: unknown, args: unknown[]): unknown {
  const { layout, storage } = state;
  const run = layout.step(Step.call);
  if (run) return apply(run, state.self, args);
  return storage.call ? storage.call(state, receiver, args) : lacksHook(layout.info, 'call');
}

export function invoke(state: ObjectState, receiver: unknown, args: unknown[]): unknown {
  const run = state.layout.step(Step.apply);
  return run ? run.call(state.self, receiver, ...args) : call(state, receiver, args);
}

export function askInvoke(state: ObjectState, receiver: unknown, args: unknown[]): unknown {
  const custom = touch(state).step(Step.invoke);
  return custom ? ask(state, custom, undefined, receiver, args) : invoke(state, receiver, args);
}

export function runConstructHook(state: ObjectState, run: Fn, args: unknown[]): object {
  const made = apply(run, state.self, args);
  return isObject(made)
    ? made
    : fail(`hook.construct of ${state.layout.info.name} gave ${show(made)}. Return an object.`);
}

export function instantiate(state: ObjectState, args: unknown[], newTarget: Constructor): object {
  const { layout, storage } = state;
  if (storage.construct) return storage.construct(state, args, newTarget);
  const run = layout.step(Step.construct);
  return run ? runConstructHook(state, run, args) : lacksHook(layout.info, 'construct');
}

export function askInstantiate(
  state: ObjectState,
  args: unknown[],
  newTarget: Constructor,
): object {
  const custom = touch(state).step(Step.instantiate);
  if (!custom) return instantiate(state, args, newTarget);
  const made = ask(state, custom, undefined, args, newTarget);
  return isObject(made) ? made : refuseAnswer(state, 'mop.instantiate', made, 'an object');
}
