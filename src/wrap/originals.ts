import { markOpaque } from '../internals/base/built-in-kinds.js';
import { Flag } from '../internals/base/model.js';
import { bareMethods, stateOf } from '../internals/base/registry.js';
import { stateInQuestion } from '../internals/steps/asking.js';
import { isFunction, isObject, ownNameOf, type Fn } from '../support/language.js';
import { isBuiltIn, nameOfBuiltIn } from '../support/source/guesses.js';
import { isUnopened, type Wrapper } from './wrapper.js';

const examined = new WeakSet<Fn>();

/** Lets `unwrap` see through a Proxy that `mop.effectiveMethod` put around a method. A function that is no Proxy may be a method in its own right, so it is left alone. */
export function noteEffective(effective: Fn, method: Fn): void {
  if (examined.has(effective)) return;
  examined.add(effective);
  const isProxy =
    isBuiltIn(effective) && !nameOfBuiltIn(effective) && ownNameOf(effective) === ownNameOf(method);
  if (isProxy && unwrap(method) !== unwrap(effective) && !bareMethods.has(effective)) {
    bareMethods.set(effective, method);
  }
}

/** The wrapper that last gave a method, which is nearly always the `this` of the call that follows. It is let go when the job ends. */
const reading: { wrapper: Wrapper | undefined } = { wrapper: undefined };

export function noteMethodRead(wrapper: Wrapper): void {
  if (reading.wrapper === undefined) {
    void Promise.resolve().then(() => (reading.wrapper = undefined));
  }
  reading.wrapper = wrapper;
}

/** The state of a wrapper. */
export function wrapperOf(value: unknown): Wrapper | undefined {
  const { wrapper } = reading;
  if (wrapper !== undefined && wrapper.self === value) return wrapper;
  const state = stateInQuestion(value) ?? stateOf(value);
  return state && state.flags & Flag.wrapper ? (state as Wrapper) : undefined;
}

/** The wrapper that a wrapper is around, if it is around one and can tell with no use. */
export const layerBelow = (wrapper: Wrapper): Wrapper | undefined =>
  wrapper.flags & Flag.stacked && !isUnopened(wrapper) ? wrapperOf(wrapper.store) : undefined;

/** The original behind a wrapper, or behind a method that was read from one. Any other value comes back as it is. */
export function unwrap<Value>(value: Value): Value {
  while (isObject(value)) {
    const state = wrapperOf(value);
    if (state && !(state.flags & Flag.stacked)) return state.store as Value;
    const inner = state?.store ?? (isFunction(value) && bareMethods.get(value));
    if (!inner) break;
    value = inner as Value;
  }
  return value;
}

/** Marks an object that no deep wrapper wraps or walks. Returns the object. */
export function opaque<Value>(value: Value): Value {
  if (isObject(value)) markOpaque(unwrap(value));
  return value;
}
