import type { AdviceFilter, ClassInfo, Half, Side } from '../internals/base/model.js';
import { bareMethods, reachedFrom } from '../internals/base/registry.js';
import { stepKeys } from '../internals/base/symbols.js';
import { attempt } from '../internals/base/transaction.js';
import { invalidate } from '../internals/dispatch/links.js';
import { describeOwn, isFunction, type Fn, type Key } from '../support/language.js';
import { copyMetadata } from '../support/metadata.js';
import {} from '../wrap/originals.js';
import { advisedFunction, advisedProxy, copyFunctionProperties, PROMISIFIED } from './advised.js';
import { Chain, type AdviceHandle, type CheckedAdvice } from './chain.js';

const chains = new WeakMap<AdviceFilter, Chain>();

function createFilter(chain: Chain): AdviceFilter {
  const advisedMethods = new WeakMap<Fn, Fn>();
  const filter = (method: Fn, half?: Half): Fn => {
    let advised = advisedMethods.get(method);
    if (advised) return advised;
    const current = chain.following({ method }, half);
    // A Proxy could not give another function for a property that is final.
    advised = describeOwn(method, PROMISIFIED)
      ? copyFunctionProperties(advisedFunction(method, current), method, (other) => filter(other))
      : copyMetadata(method, advisedProxy(method, current));
    bareMethods.set(advised, method);
    // Putting back a method that was read while advised must not advise it twice.
    advisedMethods.set(method, advised).set(advised, advised);
    return advised;
  };
  const noteReplacement = (former: unknown, next: Fn): void => {
    if (isFunction(former) && !made.replacements.has(former)) filter(former);
    if (!advisedMethods.has(next)) made.replacements.add(next);
  };
  const made: AdviceFilter = Object.assign(filter, {
    replacements: new WeakSet<Fn>(),
    noteReplacement,
  });
  chains.set(made, chain);
  return made;
}

/** The advice in a class's filter for a key, outermost first. */
export const handlesOf = (filter: AdviceFilter | undefined): AdviceHandle[] =>
  filter ? chains.get(filter)!.handles.toReversed() : [];

/** Adds advice to a class. `onEmpty` runs when the last advice on that side is removed. */
export function attach(
  info: ClassInfo,
  side: Side,
  key: Key,
  steps: CheckedAdvice,
  onEmpty?: () => void,
): AdviceHandle {
  const filters = (info.filters[side] ??= new Map<Key, AdviceFilter>());
  if (!filters.has(key)) {
    const chain: Chain = new Chain(key, () => {
      if (chain.pieces.length) return;
      filters.delete(key);
      if (!filters.size) info.filters[side] = undefined;
      invalidate(info);
      if (!filters.size) onEmpty?.();
    });
    filters.set(key, createFilter(chain));
    invalidate(info);
  }
  const filter = filters.get(key)!;
  // New advice is outermost, also around a stub.
  filter.replacements = new WeakSet();
  const handle = chains.get(filter)!.add(steps);
  return attempt((undo) => {
    undo.push(handle.remove);
    const affected = stepKeys.includes(key) ? reachedFrom(info) : [info];
    for (const each of affected) each.representation.check();
    return handle;
  });
}
