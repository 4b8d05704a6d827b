import { fail } from '../internals/base/errors.js';
import { classes } from '../internals/base/registry.js';
import {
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
import { bareMethods } from '../wrap/originals.js';
import { checkedSteps, compose, type Advice, type Run } from './chain.js';

/** Node's `promisify` runs the function under this key in the method's place, so it is advised too. */
export const PROMISIFIED = Symbol.for('nodejs.util.promisify.custom');

/** Gives an advised function the name, length and properties of its method, which stay in step. */
export function standIn(advised: Fn, method: Fn, adviseOther: (other: Fn) => Fn): Fn {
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

/** A real function, which the engine calls far sooner than a Proxy. `current` gives the advised call. */
export function advisedFunction(method: Fn, current: { run: Run }): Fn {
  if (!isConstructor(method)) {
    return {
      advised(this: unknown, ...args: unknown[]): unknown {
        return current.run(this, args);
      },
    }.advised;
  }
  return function advised(this: unknown, ...args: unknown[]): unknown {
    if (!new.target) return current.run(this, args);
    return construct(method, args, new.target === (advised as unknown) ? method : new.target);
  };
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
  const pieces = advice.map((each) => checkedSteps(label, each));
  const make = (fn: Fn): Fn => standIn(advisedFunction(fn, { run: compose(pieces, fn) }), fn, make);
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
  for (const each of args.length ? args : [undefined]) checkedSteps('a method', each);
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
