import { Kind, Side, type ObjectState } from '../internals/base/model.js';
import { bareMethods } from '../internals/base/registry.js';
import { methodBehind } from '../internals/dispatch/effective-methods.js';
import { findDescriptor, isFunction, memo, type Fn, type Key } from '../support/language.js';
import { needsRealReceiver } from '../support/source/guesses.js';
import { unwrap } from './originals.js';
import { WrapperHandler } from './wrapper.js';

/*
 * A stubbing library reads a method, defines another in its place, checks that this reads back as
 * itself, and later puts the first one back. This file keeps a wrapper from adapting that stub:
 *
 *   const stub = sinon.stub(wrapper, 'load');
 *   wrapper.load === stub;   // sinon throws if this is false
 */

/** For each key: the functions that the original had, and those that were defined in their place. */
const replaced = new WeakMap<ObjectState, Map<Key, WeakMap<Fn, boolean>>>();

/** Set once any wrapper has a replacement, so that other programs never look for one. */
let hasReplacements = false;

export const isReplacement = (state: ObjectState, key: Key, fn: Fn): boolean =>
  hasReplacements && !!replaced.get(state)?.get(key)?.get(fn);

/** Notes the accessors that a definition brings, and a function that it puts in a method's place. */
export function noteReplacements(
  state: WrapperHandler,
  key: Key,
  given: PropertyDescriptor,
  stored: PropertyDescriptor,
): void {
  if (![given.value, given.get, given.set].some(isFunction)) return;
  const before = findDescriptor(state.store, key);
  const known = memo(
    memo(replaced, state, () => new Map()),
    key,
    () => new WeakMap<Fn, boolean>(),
  );
  for (const part of ['value', 'get', 'set'] as const) {
    const [former, next] = [before?.[part], given[part]];
    if (isFunction(former) && !known.has(former)) known.set(former, false);
    const isNew = isFunction(next) && next === stored[part] && !known.has(next);
    // A spy that has not read the method from the wrapper has the original's, and must run on the original.
    const standsForMethod =
      isFunction(former) && (state.uncalled === key || !needsRealReceiver(unwrap(former)));
    if (isNew && (part !== 'value' || standsForMethod)) {
      known.set(next, (hasReplacements = true));
    }
  }
}

/** The function from which a wrapper made `method` for this key, by advice and `mop.effectiveMethod`. */
export function methodPutBack({ layout: { info } }: ObjectState, key: Key, method: Fn): Fn {
  const advised = methodBehind(info, key, method);
  const filter = info.kind === Kind.own && info.filters[Side.instance]?.get(key);
  const bare = bareMethods.get(advised);
  return bare && filter && filter(bare) === advised ? bare : advised;
}
