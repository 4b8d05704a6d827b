import { describeOwn, isFunction, type Fn, type Key } from '../support/language.js';
import type { AdviceFilter, ClassInfo, Side } from '../internals/base/model.js';
import { reachedFrom } from '../internals/base/registry.js';
import { stepKeys } from '../internals/base/symbols.js';
import { attempt } from '../internals/base/transaction.js';
import { invalidate } from '../internals/dispatch/links.js';
import { bareMethods } from '../wrap/originals.js';
import { Chain, compose, type AdviceHandle, type Run, type Steps } from './chain.js';
import { advisedFunction, PROMISIFIED, standIn } from './advised.js';

const chains = new WeakMap<AdviceFilter, Chain>();

/** An advised method follows its chain, so one that somebody kept never runs removed advice. */
function following(chain: Chain, method: Fn): Run {
  let builtFrom: Steps[] | undefined;
  let run: Run;
  return (receiver, args) => {
    if (builtFrom !== chain.pieces) run = compose((builtFrom = chain.pieces), method);
    return run(receiver, args);
  };
}

function createFilter(chain: Chain): AdviceFilter {
  const advisedMethods = new WeakMap<Fn, Fn>();
  const filter = (method: Fn): Fn => {
    let advised = advisedMethods.get(method);
    if (advised) return advised;
    const run = following(chain, method);
    // A Proxy could not give another function for a property that is final.
    advised = describeOwn(method, PROMISIFIED)
      ? standIn(advisedFunction(method, { run }), method, filter)
      : new Proxy(method, { apply: (_, receiver, args) => run(receiver, args) });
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
  steps: Steps,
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
