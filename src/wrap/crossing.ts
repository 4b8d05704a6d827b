import { Kind, type ObjectState } from '../internals/base/model.js';
import { methodBehindWrappers } from '../internals/dispatch/effective-methods.js';
import { isFunction, isObject, isRecord, type Key } from '../support/language.js';
import { adapted } from './adapted.js';
import { unwrapDeeply } from './containers.js';
import { isData } from './data.js';
import { wrapperOf } from './originals.js';
import { isUnopened, type Wrapper } from './wrapper.js';

/*
 * What becomes of values as they cross a wrapper: out of the original, and into it.
 */

/** A value on its way out of a property of the original. */
export function outward(state: Wrapper, value: unknown, key?: Key): unknown {
  if (value === state.store) return state.self;
  return state.policy.options.deep && isRecord(value)
    ? state.policy.reach(state, value, key)
    : value;
}

/** A value on its way out of a call of the method `via`: its result, or an argument for a callback. */
export function outcome(state: Wrapper, value: unknown, via?: Key, isOnlyData = isData): unknown {
  if (!isObject(value)) return value;
  if (value === state.store) return state.self;
  const { policy } = state;
  const { options, entrance } = policy;
  if (entrance === undefined && (!options.deep || isFunction(value))) return value;
  return (
    entrance?.outsideOf(value) ??
    (!options.wrapData && isOnlyData(value) ? value : policy.reach(state, value, undefined, via))
  );
}

export const hasOwnBehaviour = ({ layout }: ObjectState): boolean => layout.info.kind === Kind.own;

/** Takes off what a later read would put on again. Any other wrapper is left as it is, and any other object gives nothing. */
export function peel({ policy }: Wrapper, value: object): object | undefined {
  const { options, entrance } = policy;
  const wrapper = wrapperOf(value);
  if (isFunction(value) && !(wrapper && entrance)) {
    const method = options.deep ? methodBehindWrappers(options.meta, value) : value;
    return adapted.get(method)?.fn ?? method;
  }
  if (wrapper?.policy !== policy) return wrapper && value;
  if (isUnopened(wrapper)) return wrapper.inner ?? value;
  return entrance || !hasOwnBehaviour(wrapper) ? wrapper.store : value;
}

/** A value on its way to be stored in the original. */
export function inward(state: Wrapper, value: unknown, key?: Key): unknown {
  if (!isObject(value)) return value;
  if (value === state.self) return state.store;
  const { options, entrance } = state.policy;
  if (entrance) return entrance.carryIn(state, value, key);
  if (options.deep) return unwrapDeeply(value, (item) => peel(state, item));
  return isFunction(value) ? peel(state, value) : value;
}
