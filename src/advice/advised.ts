import { fail } from '../internals/base/errors.js';
import { bareMethods, classes } from '../internals/base/registry.js';
import {
  apply,
  construct,
  dataProperty,
  defineProperty,
  describeOwn,
  isFunction,
  ownKeys,
  setPrototypeOf,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';
import { show } from '../support/naming.js';
import { isClassSyntax } from '../support/source/guesses.js';
import { isConstructor } from '../wrap/kinds.js';
import { checkAdvice, type Advice } from './chain.js';
import { compose, StageCall, type Stage } from './stages.js';

/** Node's `promisify` runs the function under this key in the method's place, so it is advised too. */
export const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');

/** Gives an advised function the name, length and properties of its method, which stay in step. */
export function copyFunctionProperties(
  advised: Fn,
  method: Fn,
  adviseOther: (other: Fn) => Fn,
): Fn {
  setPrototypeOf(advised, method);
  for (const key of ownKeys(method)) {
    const descriptor = describeOwn(method, key)!;
    if (key === 'name' || key === 'length' || key === 'prototype') {
      defineProperty(advised, key, key === 'prototype' ? { value: descriptor.value } : descriptor);
    } else if (key === PROMISIFIED && isFunction((method as unknown as Table)[key])) {
      const custom = (method as unknown as Table<Fn>)[key];
      defineProperty(
        advised,
        key,
        dataProperty(custom === method ? advised : adviseOther(custom), descriptor.enumerable),
      );
    } else if (key !== 'arguments' && key !== 'caller') {
      defineProperty(advised, key, {
        get: () => (method as unknown as Table)[key],
        set: (value) => ((method as unknown as Table)[key] = value),
        enumerable: descriptor.enumerable,
        configurable: true,
      });
    }
  }
  bareMethods.set(advised, method);
  return advised;
}

/*
 * The three forms of an advised function run a stage in the same few lines. A helper for those would
 * be one more frame on the stack for each call.
 */

/** A real function, which the engine calls far sooner than a Proxy. `current` gives the advice as it is now. */
export function advisedFunction(method: Fn, current: () => Stage): Fn {
  if (!isConstructor(method)) {
    return {
      advised(this: unknown, ...args: unknown[]): unknown {
        const stage = current();
        if (stage.callAround) {
          const next = stage.inner!.createNext(this, args);
          return args.length === 1
            ? stage.callAround(this, next, args[0])
            : stage.callAround(this, next, ...args);
        }
        const call = new StageCall(stage, this, args);
        try {
          return call.end(apply(call.start(), this, call.args));
        } catch (error) {
          return call.fail(error);
        }
      },
    }.advised;
  }
  return function advised(this: unknown, ...args: unknown[]): unknown {
    if (new.target) {
      return construct(method, args, new.target === (advised as unknown) ? method : new.target);
    }
    const stage = current();
    if (stage.callAround) {
      const next = stage.inner!.createNext(this, args);
      return args.length === 1
        ? stage.callAround(this, next, args[0])
        : stage.callAround(this, next, ...args);
    }
    const call = new StageCall(stage, this, args);
    try {
      return call.end(apply(call.start(), this, call.args));
    } catch (error) {
      return call.fail(error);
    }
  };
}

/** A Proxy, which has each property of its method at all times. */
export function advisedProxy(method: Fn, current: () => Stage): Fn {
  return new Proxy(method, {
    apply(_, receiver, args): unknown {
      const stage = current();
      if (stage.callAround) {
        const next = stage.inner!.createNext(receiver, args);
        return args.length === 1
          ? stage.callAround(receiver, next, args[0])
          : stage.callAround(receiver, next, ...args);
      }
      const call = new StageCall(stage, receiver, args);
      try {
        return call.end(apply(call.start(), receiver, call.args));
      } catch (error) {
        return call.fail(error);
      }
    },
  });
}

export function refuseClass(method: Fn, label: string): void {
  if (classes.has(method) || isClassSyntax(method)) {
    fail(
      `${label} is a class, so it cannot be advised. Advise its methods, or wrap it with a mop.instantiate.`,
    );
  }
}

function withAdvice(method: Fn, advice: unknown[]): Fn {
  const label = show(method);
  refuseClass(method, label);
  const pieces = advice.map((each) => checkAdvice(label, each));
  if (pieces.some(({ accessor }) => accessor)) {
    fail(`The advice on ${label} has the option accessor, which is for advise. Leave it out.`);
  }
  function make(fn: Fn): Fn {
    const stage = compose(pieces, { method: fn });
    return copyFunctionProperties(
      advisedFunction(fn, () => stage),
      fn,
      make,
    );
  }
  return make(method);
}

type AnyFunction = (this: never, ...args: never) => unknown;

/** Gives a function with advice around it, and with its name, length and properties. The last advice is outermost. */
export function advised<Target extends AnyFunction>(
  fn: Target,
  ...advice: NoInfer<Advice<ThisParameterType<Target>, Parameters<Target>, ReturnType<Target>>>[]
): Target;
/** As a method decorator: `@advised({ before() {…} })`. */
/* eslint-disable @typescript-eslint/no-explicit-any -- The advice is written before the method is known. */
export function advised<This = any, Args extends unknown[] = any[], Result = any>(
  ...advice: Advice<This, Args, Result>[]
): <Target extends (this: any, ...args: any[]) => unknown>(
  method: Target,
  context: ClassMethodDecoratorContext<This, Target>,
) => Target;
export function advised(...args: unknown[]): unknown {
  if (isFunction(args[0])) return withAdvice(args[0], args.slice(1));
  for (const each of args.length ? args : [undefined]) checkAdvice('a method', each);
  return (
    method: unknown,
    context: { kind?: string; name?: Key },
    legacy?: PropertyDescriptor,
  ): unknown => {
    if (context?.kind === 'method') return withAdvice(method as Fn, args);
    if (isFunction(legacy?.value)) return { ...legacy, value: withAdvice(legacy.value, args) };
    fail(
      `@advised is on ${show(context?.name ?? context)}, which is not a method. Use advised(fn, advice) for a field.`,
    );
  };
}
