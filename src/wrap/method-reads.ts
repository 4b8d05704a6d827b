import { builtInKind, isOpaque } from '../internals/base/built-in-kinds.js';
import { bareMethods } from '../internals/base/registry.js';
import { stepResults } from '../internals/base/step-results.js';
import type { WrapperStorage } from '../internals/base/storage.js';
import { Step } from '../internals/base/symbols.js';
import { isStillRight } from '../internals/dispatch/confirmation.js';
import { changesMethods, methodBehind } from '../internals/dispatch/effective-methods.js';
import { withOwnAdvice } from '../internals/dispatch/lookup.js';
import { builtInMethod, Takes } from '../support/built-in-methods.js';
import { hasOwn, isFunction, type Fn, type Key } from '../support/language.js';
import { adapted, type AdaptedMethod } from './adapted.js';
import { methodFor } from './methods.js';
import { layerBelow, noteEffective, noteMethodRead } from './originals.js';
import { isReplacement } from './replacements.js';
import { tie, tieInMembrane, tieLayer } from './tying.js';
import { WrapperHandler, type Wrapper } from './wrapper.js';

/*
 * What a read of a function gives. From the inside out it is the function, an adapter that takes
 * its calls to `runMethod`, the wrapper's advice, the effective method, and a tie to the wrapper.
 */

const isElementKey = (object: object, key: Key): boolean =>
  typeof key === 'string' && key <= '9~' && key >= '0' && Array.isArray(object);

/** Whether a method only passes a call on to its `this`. That is then a call of the wrapper, for the metaclass to see. */
const passesCallOn = ({ store }: Wrapper, { isNative }: AdaptedMethod, key: Key): boolean =>
  isNative && isFunction(store) && (key === 'call' || key === 'apply' || key === 'bind');

/** A function that was read from a wrapper may come out again, in what a method returns. */
const hasAdapter = (fn: Fn | undefined): boolean =>
  !!fn && (adapted.has(fn) || hasAdapter(bareMethods.get(fn)));

function needsAdapter(state: Wrapper, method: AdaptedMethod, key: Key): boolean {
  const { deep, membrane } = state.policy.options;
  if (passesCallOn(state, method, key)) return false;
  // With no adapter between them, two layers of one metaclass would be taken for one.
  if (layerBelow(state) && methodBehind(state.layout.info, key, method.fn) !== method.fn) {
    return true;
  }
  if ((state.storage as WrapperStorage).runsOnOriginal) {
    return method.mayUseReceiver || deep || !hasOwn(state.store, key);
  }
  const isNeeded = deep && (!method.isNative || method.takes === Takes.element);
  return membrane || (isNeeded && !hasAdapter(method.fn));
}

function effectiveOf(state: Wrapper, key: Key, advised: Fn): Fn {
  const effective = state.layout.effectiveMethod(key, advised);
  if (effective !== advised) noteEffective(effective, advised);
  return effective;
}

/** What a membrane gives for a function, unless `mop.reach` has it treated as a deep wrapper would. */
function readInMembrane(state: WrapperHandler, key: Key, method: AdaptedMethod): unknown {
  const { policy, store } = state;
  const { fn, adapter } = method;
  const own = policy.entrance!.outsideOf(fn);
  if (own) return own;
  if (method.isClass) return policy.reach(state, fn, key);
  const isOfLanguage =
    passesCallOn(state, method, key) || (key === Symbol.hasInstance && method.isNative);
  if (isOfLanguage || isOpaque(fn) || key === 'prototype') return fn;
  if (method.takes === Takes.followers && builtInKind(store) === 'Promise') return adapter;
  if (!policy.isWanted(state, fn, key)) return;
  return tieInMembrane(
    state,
    method,
    effectiveOf(state, key, withOwnAdvice(state, key, adapter) as Fn),
  );
}

function readAfresh(state: WrapperHandler, key: Key, fn: Fn): unknown {
  const { layout, store } = state;
  const { deep, membrane } = state.policy.options;
  const isUnchanged =
    !(state.storage as WrapperStorage).runsOnOriginal &&
    !deep &&
    layout.fast.originalFirst &&
    !changesMethods(layout);
  if (isUnchanged || key === 'constructor') return fn;
  const method = methodFor(state, fn, key);
  const crossed = membrane && readInMembrane(state, key, method);
  if (crossed) return crossed;
  if (method.isClass || isElementKey(store, key)) return fn;
  if (isReplacement(state, key, fn)) return withOwnAdvice(state, key, fn);
  const advised = withOwnAdvice(
    state,
    key,
    needsAdapter(state, method, key) ? method.adapter : fn,
  ) as Fn;
  const effective = effectiveOf(state, key, advised);
  return effective !== advised && layout.step(Step.callMethod) && hasOwn(store, key)
    ? tie(state, key, effective, advised, method.ignoresReceiver)
    : effective;
}

export function readMethod(state: WrapperHandler, key: Key, fn: Fn): unknown {
  const { layout, lastRead: last, store } = state;
  noteMethodRead(state);
  if (stepResults.last === state.self && builtInMethod(key).takes === Takes.followers) {
    const method = methodFor(state, fn, key);
    return needsAdapter(state, method, key) ? method.adapter : fn;
  }
  state.uncalled = key;
  const isLast =
    last !== undefined && last.fn === fn && last.key === key && last.fast === layout.fast;
  if (isLast && isStillRight(last.sightings)) return last.result;
  const result = readAfresh(state, key, tieLayer(layerBelow(state), key, fn));
  // An own function may be replaced, and must then be free to go. A membrane goes with its request.
  const mayKeep = state.policy.entrance ? !layout.step(Step.reach) : !hasOwn(store, key);
  const sightings = mayKeep && layout.fast.originalFirst && layout.methodSightings();
  if (sightings !== false) state.lastRead = { fn, key, fast: layout.fast, sightings, result };
  return result;
}
