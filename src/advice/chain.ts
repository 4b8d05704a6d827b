import { fail } from '../internals/base/errors.js';
import type { Half } from '../internals/base/model.js';
import type { Key } from '../internals/base/protocol-types.js';
import { isAccessor, isFunction } from '../support/language.js';
import { show } from '../support/naming.js';
import { checkOptions } from '../support/options.js';
import { compose, type Callee, type Stage } from './stages.js';

/** Runs what the advice is around: with the current arguments if it is given none. */
export interface Next<Args extends unknown[], Result> {
  (): Result;
  (...args: Args): Result;
  /** The method that is advised, for advice that serves several and must keep them apart. */
  readonly method?: object;
}

/** The value with which a call's work ends. A generator that is closed early ends with `undefined`. */
type Ending<Result> = Result extends
  Generator<unknown, infer Last, never> | AsyncGenerator<unknown, infer Last, never>
  ? Last | undefined
  : Awaited<Result>;

/** Steps to run with a method. In one piece of advice, `around` encloses `before` and `after`, and `finally` encloses all. */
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
  /** Runs once when the call's work has ended, however it ends. It waits for a promise or a generator. */
  finally?: (this: This, outcome: PromiseSettledResult<Ending<Result>>, ...args: Args) => unknown;
}

/** One piece of advice that is in place. */
export interface AdviceHandle extends Disposable {
  readonly key: Key;
  readonly name: string | undefined;
  /** Takes the advice off. A second call does nothing. */
  remove(): void;
}

export type CheckedAdvice = Advice<unknown, unknown[], unknown> & { accessor?: Half };

/** Refuses bad advice. Gives a copy, which later changes to the object do not reach. */
export function checkAdvice(label: string, advice: unknown): CheckedAdvice {
  const kinds = ['before', 'after', 'around', 'finally'] as const;
  checkOptions(fail, `the advice on ${label}`, advice, ['name', 'async', 'accessor', ...kinds]);
  const steps: CheckedAdvice = { ...(advice as CheckedAdvice) };
  const given = kinds.filter((kind) => steps[kind] !== undefined);
  const bad = given.find((kind) => !isFunction(steps[kind]));
  const problem =
    (bad && `has ${show(steps[bad])} for ${bad}. Give a function`) ||
    (!given[0] && 'has no step. Give before, after, around or finally') ||
    (![undefined, 'get', 'set'].includes(steps.accessor) &&
      `has ${show(steps.accessor)} for accessor. Use "get" or "set"`) ||
    (typeof (steps.name ?? '') !== 'string' && `is named ${show(steps.name)}. Give a string`) ||
    (typeof (steps.async ?? false) !== 'boolean' &&
      `has ${show(steps.async)} for async. Use true or false`);
  if (problem) fail(`The advice on ${label} ${problem}.`);
  return steps;
}

const stepsOf = new WeakMap<AdviceHandle, CheckedAdvice>();

/** Advice replaces any of the same name on the same method, or on the same half of an accessor. */
export const replaces = (handle: AdviceHandle, other: AdviceHandle): boolean =>
  handle !== other &&
  handle.name !== undefined &&
  handle.name === other.name &&
  stepsOf.get(handle)!.accessor === stepsOf.get(other)!.accessor;

/** The advice on one key of one target, oldest first. */
export class Chain {
  key: Key;
  /** These two arrays are replaced at each change, so a new array means new advice. */
  pieces: CheckedAdvice[] = [];
  handles: AdviceHandle[] = [];
  onChange: () => void;

  constructor(key: Key, onChange: () => void) {
    this.key = key;
    this.onChange = onChange;
  }

  /** Gives the present advice around a function, so that one which somebody kept never runs removed advice. */
  following(callee: Callee, half?: Half): () => Stage {
    let builtFrom: CheckedAdvice[] | undefined;
    let stage: Stage;
    const rebuild = (): Stage => {
      builtFrom = this.pieces;
      return (stage = compose(
        builtFrom.filter(({ accessor }) => accessor === half),
        callee,
      ));
    };
    return () => (builtFrom === this.pieces ? stage : rebuild());
  }

  /** Has the chain hold exactly this advice, but for any that a later piece replaces. */
  hold(handles: AdviceHandle[]): void {
    const isReplaced = (handle: AdviceHandle, index: number): boolean =>
      handle.name !== undefined && handles.slice(index).some((later) => replaces(later, handle));
    this.handles = handles.filter((handle, index) => !isReplaced(handle, index));
    this.pieces = this.handles.map((handle) => stepsOf.get(handle)!);
    this.onChange();
  }

  add(steps: CheckedAdvice): AdviceHandle {
    const remove = (): void => {
      if (this.handles.includes(handle)) {
        this.hold(this.handles.filter((other) => other !== handle));
      }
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
    stepsOf.set(handle, steps);
    this.hold([...this.handles, handle]);
    return handle;
  }
}

/** Refuses advice for a member that is not of the kind that the advice is for. */
export function refuseMember(
  label: string,
  { accessor }: CheckedAdvice,
  member: PropertyDescriptor | undefined,
  type?: string,
): never {
  const hint = type ? `, or advise ${type}.prototype` : '';
  if (accessor) {
    fail(
      `${label} has no ${accessor}ter to advise. Check the name and the option accessor${hint}.`,
    );
  }
  fail(
    member && isAccessor(member)
      ? `${label} is an accessor, and not a method. Give the option accessor: 'get' or 'set'.`
      : `${label} is not a method, so it cannot be advised. Check the name${hint}.`,
  );
}
