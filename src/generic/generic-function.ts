/* eslint-disable @typescript-eslint/no-explicit-any -- `any` lets an override type its arguments. */
import { fail } from '../internals/base/errors.js';
import type { Method } from '../internals/base/protocol-types.js';
import { stateOf } from '../internals/base/registry.js';
import { mop } from '../internals/base/symbols.js';
import { outerOf } from '../internals/dispatch/receivers.js';
import {
  apply,
  dataProperty,
  defineProperty,
  describeAll,
  isFunction,
  memo,
  rename,
  type Fn,
  type Table,
} from '../support/language.js';
import { show } from '../support/naming.js';
import { Dispatcher, dispatching } from './dispatcher.js';
import { operationsOf, withOperations, type Operations } from './operations.js';
import type { GenericMethod, GenericOptions } from './types.js';

const dispatchers = new WeakMap<object, Dispatcher>();

const standardOperations = new WeakMap<Dispatcher, Operations>();

const OPERATIONS = [
  'method',
  'override',
  'before',
  'after',
  'around',
  'methods',
  'applicable',
  'remove',
];

const dispatcherOf = (value: object): Dispatcher =>
  dispatchers.get(stateOf(value)?.store ?? value) ??
  fail(`Expected a generic function, not ${show(value)}. Make one with generic(name, { class }).`);

/** The answers of `mop.combineMethods`, with a level for the step and for each method. */
interface Combined {
  next: WeakMap<object, Combined>;
  effective?: Fn;
}

const emptyCombined = (): Combined => ({ next: new WeakMap() });

function askApplicable(self: GenericFunction, args: unknown[]): readonly GenericMethod[] {
  const methods: unknown = self[mop.applicableMethods](args);
  const isMethod = (each: GenericMethod | undefined): boolean =>
    isFunction(each?.body) && Array.isArray(each.specializers);
  return Array.isArray(methods) && methods.every(isMethod)
    ? methods
    : fail(
        `mop.applicableMethods gave ${show(methods)} for ${self.name}. Return an array of its methods.`,
      );
}

/** Programs can tell the answers apart, so they outlast the cache: the step is asked once for a list. */
function askCombined(self: GenericFunction, root: Combined, methods: readonly GenericMethod[]): Fn {
  const step = self[mop.combineMethods];
  const node = [step, ...methods].reduce(
    (at: Combined, key) => memo(at.next, key, emptyCombined),
    root,
  );
  const effective: unknown = node.effective ?? step.call(self, [...methods]);
  return isFunction(effective)
    ? (node.effective = effective)
    : fail(`mop.combineMethods gave ${show(effective)} for ${self.name}. Return a function.`);
}

function createFunction(dispatcher: Dispatcher, standard: GenericFunction, prototype: object): Fn {
  const dispatch = dispatching(dispatcher);
  const combined = emptyCombined();
  // For a class from `defclass`, the function is the inner object, and the steps run on the instance.
  const self = (): GenericFunction => outerOf(fn) as GenericFunction;
  function run(this: unknown, ...args: unknown[]): unknown {
    const asked = self();
    const isStandard =
      asked[mop.applicableMethods] === standard[mop.applicableMethods] &&
      asked[mop.combineMethods] === standard[mop.combineMethods];
    if (isStandard) return dispatch.call(this, ...args);
    const methods = askApplicable(asked, args);
    return methods.length
      ? askCombined(asked, combined, methods).call(this, ...args)
      : dispatcher.noMethod(args);
  }
  const fn: Fn = dispatcher.isAsync
    ? async function (this: unknown, ...args: unknown[]): Promise<unknown> {
        return apply(run, this, args);
      }
    : run;
  dispatcher.noMethod = (args): unknown => self()[mop.noMethod](args);
  dispatchers.set(fn, dispatcher);
  const operations = operationsOf(fn, dispatcher, (args) => askApplicable(self(), args));
  standardOperations.set(dispatcher, operations);
  // An own property would hide the override of a subclass.
  const kept = Object.entries(operations).filter(
    ([key]) => Reflect.get(prototype, key) === Reflect.get(standard, key),
  );
  return withOperations(fn, dispatcher.name, Object.fromEntries(kept));
}

function defineGenericFunction(): GenericFunctionClass {
  class Standard extends Function {
    // @ts-expect-error It gives a function of its own making, as `Function` would make one from text.
    constructor(name: string, options: Table = {}) {
      const fn = createFunction(new Dispatcher(name, options), standard, new.target.prototype);
      return Object.setPrototypeOf(fn, new.target.prototype);
    }

    [mop.applicableMethods](args: unknown[]): GenericMethod[] {
      return [...dispatcherOf(this).nodeFor(args).methods!];
    }

    [mop.combineMethods](methods: GenericMethod[]): Fn {
      return dispatcherOf(this).combine(methods);
    }

    [mop.noMethod](args: unknown[]): unknown {
      return dispatcherOf(this).refuseCall(args);
    }
  }
  for (const key of OPERATIONS) {
    function operate(this: object, ...args: never[]): unknown {
      return standardOperations.get(dispatcherOf(this))![key](...args);
    }
    defineProperty(Standard.prototype, key, dataProperty(rename(operate, key), false));
  }
  // A copy, so that a patch to the prototype counts as an override.
  const standard = Object.create(null, describeAll(Standard.prototype)) as GenericFunction;
  return rename(Standard, 'GenericFunction') as unknown as GenericFunctionClass;
}

/** A generic function, as its own steps see it. */
export interface GenericFunction {
  readonly name: string;
  /** All the methods, oldest first. */
  methods(): GenericMethod[];
  [MetaobjectStep.applicableMethods](args: any[]): readonly GenericMethod[];
  [MetaobjectStep.combineMethods](methods: readonly GenericMethod[]): Method;
  [MetaobjectStep.noMethod](args: any[]): unknown;
}

type GenericFunctionClass = new (
  name: string,
  options?: GenericOptions & { combination?: unknown },
) => GenericFunction;

/** Extend it to change how methods are chosen and combined, and pass the subclass to `generic` as `class`. */
export const GenericFunction: GenericFunctionClass = /* @__PURE__ */ defineGenericFunction();
