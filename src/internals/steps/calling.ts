import { apply, isObject, type Constructor } from '../../support/language.js';
import type { ObjectState } from '../base/model.js';
import { stepResults } from '../base/step-results.js';
import { Step } from '../base/symbols.js';
import { ask, refuseAnswer, touch } from './asking.js';

/** The standard `hook.apply`. */
export function call(state: ObjectState, receiver: unknown, args: unknown[]): unknown {
  const { layout, storage } = state;
  const run = layout.step(Step.call);
  if (run) return apply(run, state.self, args);
  return storage.call(state, receiver, args);
}

export function invoke(state: ObjectState, receiver: unknown, args: unknown[]): unknown {
  const run = state.layout.step(Step.apply);
  return run ? run.call(state.self, receiver, ...args) : call(state, receiver, args);
}

export function askInvoke(state: ObjectState, receiver: unknown, args: unknown[]): unknown {
  const custom = touch(state).step(Step.invoke);
  if (!custom) return invoke(state, receiver, args);
  const outer = stepResults.last;
  stepResults.last = null;
  try {
    return ask(state, custom, undefined, receiver, args);
  } finally {
    stepResults.last = outer;
  }
}

export function askInstantiate(
  state: ObjectState,
  args: unknown[],
  newTarget: Constructor,
): object {
  const custom = touch(state).step(Step.instantiate);
  if (!custom) return state.storage.construct(state, args, newTarget);
  const made = ask(state, custom, undefined, args, newTarget);
  return isObject(made) ? made : refuseAnswer(state, 'mop.instantiate', made, 'an object');
}
