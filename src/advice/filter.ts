import type { AdviceFilter, BuildLayer, ClassInfo, Half, Side } from '../internals/base/model.js';
import { perClass } from '../internals/base/per-class.js';
import { bareMethods, reachedFrom } from '../internals/base/registry.js';
import { stepKeys } from '../internals/base/symbols.js';
import { attempt, type Undo } from '../internals/base/transaction.js';
import { buildOf } from '../internals/definition/building.js';
import { invalidate } from '../internals/dispatch/links.js';
import { describeOwn, isFunction, type Fn, type Key } from '../support/language.js';
import { copyMetadata } from '../support/metadata.js';
import { advisedFunction, advisedProxy, copyFunctionProperties, PROMISIFIED } from './advised.js';
import { Chain, type AdviceHandle, type CheckedAdvice } from './chain.js';

const chains = new WeakMap<AdviceFilter, Chain>();

const layers = new WeakMap<AdviceHandle, BuildLayer>();

/**
 * The filters that are off a class while it is built again, by side. The build takes them up, as a
 * patch may hold a method that it read through one.
 */
const liftedFrom = perClass(() => [new Map<Key, AdviceFilter>(), new Map<Key, AdviceFilter>()]);

function rememberAdvice(undo: Undo, chain: Chain): void {
  const former = chain.handles;
  undo.push(() => chain.hold(former));
}

/** A class lists the filter for as long as it has advice. */
function createFilter(info: ClassInfo, side: Side, key: Key, onEmpty?: () => void): AdviceFilter {
  const lifted = liftedFrom(info)[side];
  const chain: Chain = new Chain(key, () => {
    const filters = info.filters[side] ?? new Map<Key, AdviceFilter>();
    if (filters.has(key) === chain.pieces.length > 0) return;
    if (!filters.delete(key)) filters.set(key, made);
    info.filters[side] = filters.size ? filters : undefined;
    invalidate(info);
    if (!filters.size && !lifted.size) onEmpty?.();
  });
  function lift(undo: Undo): () => void {
    const [before, after] = ['before', 'after'].map((layer) =>
      chain.handles.filter((handle) => layers.get(handle) === layer),
    );
    lifted.set(key, made);
    undo.push(() => lifted.delete(key));
    rememberAdvice(undo, chain);
    chain.hold(before);
    return () => {
      rememberAdvice(undo, chain);
      chain.hold([...chain.handles, ...after]);
      lifted.delete(key);
    };
  }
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
    lift,
  });
  chains.set(made, chain);
  return made;
}

/** The advice in a class's filter for a key, outermost first. */
export const handlesOf = (filter: AdviceFilter | undefined): AdviceHandle[] =>
  filter ? chains.get(filter)!.handles.toReversed() : [];

/** Where advice goes. */
export interface Place {
  info: ClassInfo;
  side: Side;
  key: Key;
  /** The class whose builds the advice is ordered by, unless it is for an instance. */
  built: ClassInfo | undefined;
  /** Runs when the last advice on that side is removed. */
  onEmpty?(): void;
}

/** Adds advice to a class. */
export function attach(
  { info, side, key, built, onEmpty }: Place,
  steps: CheckedAdvice,
): AdviceHandle {
  const lifted = liftedFrom(info)[side].get(key);
  const filter = lifted ?? info.filters[side]?.get(key) ?? createFilter(info, side, key, onEmpty);
  const chain = chains.get(filter)!;
  const record = built && buildOf(built);
  // New advice is outermost, also around a stub.
  if (!lifted) filter.replacements = new WeakSet();
  return attempt((undo) => {
    rememberAdvice(undo, chain);
    const handle = chain.add(steps);
    layers.set(handle, record?.layer ?? 'before');
    const affected = stepKeys.includes(key) ? reachedFrom(info) : [info];
    for (const each of affected) each.representation.check();
    return handle;
  }, record?.undo);
}
