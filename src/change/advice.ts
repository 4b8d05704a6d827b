import { asOurClass } from '../core/class-of.js';
import type { Key } from '../core/types.js';
import { checkOptions } from '../core/validation.js';
import { fail, show, showMember } from '../kernel/base/errors.js';
import { apply, hasOwn, isFunction, ownKeys, tagOf, type Fn } from '../kernel/base/language.js';
import { Kind, Side, type ClassInfo, type MethodFilter } from '../kernel/base/model.js';
import { prototypes } from '../kernel/base/registry.js';
import { Step } from '../kernel/base/symbols.js';
import { attempt } from '../kernel/base/transaction.js';
import { setLayout } from '../kernel/classes/migration.js';
import { ownClassOf } from '../kernel/classes/own-class.js';
import { invalidate } from '../kernel/dispatch/links.js';
import { agentHook, find, isMethod } from '../kernel/dispatch/lookup.js';
import type { Instance } from '../kernel/objects/instance.js';
import { Wrapper } from '../wrap/wrapper.js';
import { requireObject } from './specialize.js';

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

type Steps = Advice<unknown, unknown[], unknown>;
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
        if (builtFrom !== chain.pieces)
          run = (builtFrom = chain.pieces).reduce(
            (inner, { steps }) => enclose(inner, steps, isAsync),
            bare,
          );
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

/** The class whose prototype a value is, if it is one of ours. */
function classOfOurPrototype(target: unknown): ClassInfo | undefined {
  const known = prototypes.get(target as object);
  const info =
    known ??
    (hasOwn(Object(target), 'constructor')
      ? asOurClass((target as object).constructor)
      : undefined);
  return info && info.kind !== Kind.foreign && (known || info.prototype === target)
    ? info
    : undefined;
}

function hasMethod(info: ClassInfo, side: Side, key: Key): boolean {
  const entry = find(info.order, 0, key, side);
  return (
    !!(entry.method ?? agentHook(entry, Step.bind)) ||
    (!entry.owner && !side && isMethod(key, Reflect.get(Object.prototype, key)))
  );
}

function objectHasMethod(state: Instance, key: Key): boolean {
  if (state instanceof Wrapper) return isMethod(key, state.read(key, state.self));
  const own = state.own(key);
  return own ? isMethod(key, own.value) : hasMethod(state.layout.info, Side.instance, key);
}

function checkSteps(label: string, advice: Steps): void {
  const kinds = ['before', 'after', 'around'] as const;
  checkOptions(`the advice on ${label}`, advice, ['name', ...kinds]);
  const given = kinds.filter((kind) => advice[kind] !== undefined);
  const bad = given.find((kind) => !isFunction(advice[kind]));
  if (bad) fail(`The advice on ${label} has ${show(advice[bad])} for ${bad}. Give a function.`);
  if (!given[0]) fail(`The advice on ${label} has no step. Give before, after or around.`);
  if (advice.name !== undefined && typeof advice.name !== 'string')
    fail(`The advice on ${label} is named ${show(advice.name)}. Give a string.`);
}

function attach(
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

type MethodKeys<Target> = {
  [K in keyof Target]-?: NonNullable<Target[K]> extends (...args: never) => unknown ? K : never;
}[keyof Target];

type AdviceFor<Target, Method> = Method extends (...args: infer Args) => infer Result
  ? Advice<Target, Args, Result>
  : never;

/**
 * Adds steps before, after or around a method. The target is a class's prototype, a class (for its
 * statics), an instance or a wrapper. The newest advice is outermost.
 */
export function advise<Target extends object, K extends MethodKeys<Target>>(
  target: Target,
  key: K,
  advice: NoInfer<AdviceFor<Target, NonNullable<Target[K]>>>,
): AdviceHandle;
export function advise(target: object, given: PropertyKey, advice: Steps): AdviceHandle {
  const key = typeof given === 'symbol' ? given : String(given);
  const ofPrototype = classOfOurPrototype(target);
  const ofStatics = asOurClass(target);
  const state = ofPrototype ? undefined : requireObject(target, 'advise');
  const label = showMember(ofPrototype ?? ofStatics ?? state!.touch().info, key);
  checkSteps(label, advice);
  const steps = { ...advice };
  if (ofPrototype && hasMethod(ofPrototype, Side.instance, key))
    return attach(ofPrototype, Side.instance, key, steps);
  if (ofStatics && hasMethod(ofStatics, Side.static, key))
    return attach(ofStatics, Side.static, key, steps);
  if (!state || !objectHasMethod(state, key)) {
    fail(
      `${label} is not a method, so it cannot be advised. Check the name${ofStatics ? `, or advise ${ofStatics.name}.prototype` : ''}.`,
    );
  }
  const own = attempt((undo) => ownClassOf(state, undo));
  return attach(own, Side.instance, key, steps, () => {
    // An object whose own class was only there for advice gets its old class and speed back.
    const isIdle = state.layout === own.layout && !ownKeys(own.members).length;
    if (isIdle) setLayout(state, own.nominal.layout, []);
  });
}

/** The advice that was put on a target, for one key or for all, outermost first. */
export function adviceOf(target: object, key?: Key): AdviceHandle[] {
  const ofPrototype = classOfOurPrototype(target);
  const info = ofPrototype ?? requireObject(target, 'adviceOf').layout.info;
  const tables = [
    asOurClass(target)?.filters[Side.static],
    (ofPrototype || info.kind === Kind.own) && info.filters[Side.instance],
  ];
  return tables
    .flatMap((filters) => (filters ? [...filters.values()] : []))
    .flatMap(handlesOf)
    .filter((handle) => key === undefined || handle.key === key);
}
