import type { Key } from '../class-api/types.js';
import { apply, tagOf, type Fn } from '../internals/base/language.js';
import { Side, type ClassInfo, type MethodFilter } from '../internals/base/model.js';
import { invalidate } from '../internals/dispatch/links.js';

/** Runs what the advice is around: with the current arguments if it is given none. */
export interface Next<Args extends unknown[], Result> {
  (): Result;
  (...args: Args): Result;
}

/** Steps to run with a method. In one piece of advice, `around` encloses the other two. */
export interface Advice<This, Args extends unknown[], Result> {
  /** Shows in listings. New advice replaces any of the same name on the same target and key. */
  name?: string;
  /** Runs first. An `async` method waits for a promise that it returns. */
  before?: (this: This, ...args: Args) => unknown;
  /** Runs after a normal return, and once a returned promise has resolved. */
  after?: (this: This, result: Awaited<Result>, ...args: Args) => unknown;
  /** Runs in the method's place. */
  around?: (this: This, next: Next<Args, Result>, ...args: Args) => Result;
}

/** One piece of advice that is in place. */
export interface AdviceHandle extends Disposable {
  readonly key: Key;
  readonly name: string | undefined;
  /** Takes the advice off. A second call does nothing. */
  remove(): void;
}

export type Steps = Advice<unknown, unknown[], unknown>;
type Run = (receiver: unknown, args: unknown[]) => unknown;

/** The advice on one key of one class, oldest first. The array is replaced at each change. */
interface Chain {
  pieces: { steps: Steps; handle: AdviceHandle }[];
}

const chains = new WeakMap<MethodFilter, Chain>();

/** Not any thenable: calling `then` on a query builder would run the query. */
const isPromise = (value: unknown): value is Promise<unknown> =>
  typeof value === 'object' && (value instanceof Promise || tagOf(value) === 'Promise');

function enclose(inner: Run, { before, after, around }: Steps, isAsync: boolean): Run {
  let run = inner;
  if (before) {
    run = (receiver, args): unknown => {
      const waiting = apply(before, receiver, args);
      return isAsync && isPromise(waiting)
        ? waiting.then(() => inner(receiver, args))
        : inner(receiver, args);
    };
  }
  if (after) {
    const body = run;
    run = (receiver, args): unknown => {
      const result = body(receiver, args);
      if (!isPromise(result)) {
        after.call(receiver, result, ...args);
        return result;
      }
      return result.then(async (value) => {
        await after.call(receiver, value, ...args);
        return value;
      });
    };
  }
  if (around) {
    const body = run;
    run = (receiver, args): unknown =>
      around.call(
        receiver,
        (...given: unknown[]) => body(receiver, given.length ? given : args),
        ...args,
      );
  }
  return run;
}

/** An advised method follows its chain, so one that somebody kept never runs removed advice. */
function createFilter(chain: Chain): MethodFilter {
  const advisedMethods = new WeakMap<Fn, Fn>();
  const filter = (method: Fn): Fn => {
    let advised = advisedMethods.get(method);
    if (advised) return advised;
    const isAsync = tagOf(method) === 'AsyncFunction';
    const bare: Run = (receiver, args) => apply(method, receiver, args);
    let builtFrom: Chain['pieces'] | undefined;
    let run = bare;
    advised = new Proxy(method, {
      apply(_, receiver, args): unknown {
        if (builtFrom !== chain.pieces) {
          run = (builtFrom = chain.pieces).reduce(
            (inner, { steps }) => enclose(inner, steps, isAsync),
            bare,
          );
        }
        return run(receiver, args);
      },
    });
    // Putting back a method that was read while advised must not advise it twice.
    advisedMethods.set(method, advised).set(advised, advised);
    return advised;
  };
  chains.set(filter, chain);
  return filter;
}

/** The advice in a class's filter for a key, outermost first. */
export const handlesOf = (filter: MethodFilter | undefined): AdviceHandle[] =>
  (filter ? chains.get(filter)!.pieces : []).map(({ handle }) => handle).reverse();

/** Adds advice to a class. `onEmpty` runs when the last advice on that side is removed. */
export function attach(
  info: ClassInfo,
  side: Side,
  key: Key,
  steps: Steps,
  onEmpty?: () => void,
): AdviceHandle {
  const filters = (info.filters[side] ??= new Map<Key, MethodFilter>());
  if (!filters.has(key)) {
    filters.set(key, createFilter({ pieces: [] }));
    invalidate(info);
  }
  const chain = chains.get(filters.get(key)!)!;
  const remove = (): void => {
    const { length } = chain.pieces;
    chain.pieces = chain.pieces.filter((piece) => piece.handle !== handle);
    if (!length || chain.pieces.length) return;
    filters.delete(key);
    if (!filters.size) info.filters[side] = undefined;
    invalidate(info);
    if (!filters.size) onEmpty?.();
  };
  const { name } = steps;
  // Engines that lack `Symbol.dispose` get the key that compilers of `using` fall back on.
  const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
  const handle = Object.freeze({ key, name, remove, [dispose]: remove }) as AdviceHandle;
  chain.pieces = [
    ...chain.pieces.filter((piece) => name === undefined || piece.handle.name !== name),
    { steps, handle },
  ];
  return handle;
}
