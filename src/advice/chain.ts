import type { Key } from '../internals/base/protocol-types.js';
import { checkOptions } from '../class-api/validation.js';
import { fail } from '../internals/base/errors.js';
import { apply, isFunction, tagOf, type Fn } from '../support/language.js';
import { show } from '../support/naming.js';
import { follow, isPromise, isThenable, lazilyAfter } from './thenables.js';

/** Runs what the advice is around: with the current arguments if it is given none. */
export interface Next<Args extends unknown[], Result> {
  (): Result;
  (...args: Args): Result;
  /** The method that is advised, for advice that serves several and must keep them apart. */
  readonly method?: object;
}

/** Steps to run with a method. In one piece of advice, `around` encloses the other two. */
export interface Advice<This, Args extends unknown[], Result> {
  /** Shows in listings. New advice replaces any of the same name on the same target and key. */
  name?: string;
  /** Says that the method returns a promise or a thenable, though it is no `async` function. */
  async?: boolean;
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
export type Run = (receiver: unknown, args: unknown[]) => unknown;

/** Refuses bad advice. Gives a copy, which later changes to the object do not reach. */
export function checkedSteps(label: string, advice: unknown): Steps {
  const kinds = ['before', 'after', 'around'] as const;
  checkOptions(`the advice on ${label}`, advice, ['name', 'async', ...kinds]);
  const steps: Steps = { ...(advice as Steps) };
  const given = kinds.filter((kind) => steps[kind] !== undefined);
  const bad = given.find((kind) => !isFunction(steps[kind]));
  const problem =
    (bad && `has ${show(steps[bad])} for ${bad}. Give a function`) ||
    (!given[0] && 'has no step. Give before, after or around') ||
    (typeof (steps.name ?? '') !== 'string' && `is named ${show(steps.name)}. Give a string`) ||
    (typeof (steps.async ?? false) !== 'boolean' &&
      `has ${show(steps.async)} for async. Use true or false`);
  if (problem) fail(`The advice on ${label} ${problem}.`);
  return steps;
}

function withAfter(inner: Run, after: Fn, waits: (value: unknown) => boolean): Run {
  return (receiver, args): unknown => {
    const result = inner(receiver, args);
    if (!waits(result)) {
      after.call(receiver, result, ...args);
      return result;
    }
    return follow(result, {
      async resolved(value) {
        await after.call(receiver, value, ...args);
        return value;
      },
    });
  };
}

function enclose(inner: Run, { before, after, around, async }: Steps, method: Fn): Run {
  const isAsyncFunction = tagOf(method) === 'AsyncFunction';
  const waits = async ? isThenable : isPromise;
  const body = after ? withAfter(inner, after, waits) : inner;
  const prepared: Run = !before
    ? body
    : (receiver, args): unknown => {
        const waiting = apply(before, receiver, args);
        if (!(async || isAsyncFunction) || !waits(waiting)) return body(receiver, args);
        const go = (): unknown => body(receiver, args);
        return isAsyncFunction ? Promise.resolve(waiting).then(go) : lazilyAfter(waiting, go);
      };
  if (!around) return prepared;
  return (receiver, args): unknown => {
    const next = (...given: unknown[]): unknown => prepared(receiver, given.length ? given : args);
    next.method = method;
    if (args.length === 1) return around.call(receiver, next, args[0]);
    return around.call(receiver, next, ...args);
  };
}

/** Puts advice around a way of calling a method. The last piece is outermost. */
export const compose = (pieces: Steps[], method: Fn, call = method): Run =>
  pieces.reduce<Run>(
    (inner, steps) => enclose(inner, steps, method),
    (receiver, args) =>
      args.length === 1 ? call.call(receiver, args[0]) : apply(call, receiver, args),
  );

/** The advice on one key of one target, oldest first. */
export class Chain {
  key: Key;
  /** These two arrays are replaced at each change, so a new array means new advice. */
  pieces: Steps[] = [];
  handles: AdviceHandle[] = [];
  onChange: () => void;

  constructor(key: Key, onChange: () => void) {
    this.key = key;
    this.onChange = onChange;
  }

  keep(isKept: (handle: AdviceHandle) => boolean): void {
    this.pieces = this.pieces.filter((_, index) => isKept(this.handles[index]));
    this.handles = this.handles.filter(isKept);
  }

  add(steps: Steps): AdviceHandle {
    const remove = (): void => {
      if (!this.handles.includes(handle)) return;
      this.keep((other) => other !== handle);
      this.onChange();
    };
    const { name } = steps;
    // Engines that lack `Symbol.dispose` get the key that compilers of `using` fall back on.
    const dispose: typeof Symbol.dispose = Symbol.dispose ?? Symbol.for('Symbol.dispose');
    const handle = Object.freeze({
      key: this.key,
      name,
      remove,
      [dispose]: remove,
    }) as AdviceHandle;
    this.keep((other) => name === undefined || other.name !== name);
    this.pieces.push(steps);
    this.handles.push(handle);
    this.onChange();
    return handle;
  }
}
