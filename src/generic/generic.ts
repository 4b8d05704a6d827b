import { fail } from '../internals/base/errors.js';
import { stateOf } from '../internals/base/registry.js';
import { mop } from '../internals/base/symbols.js';
import { construct, isFunction, type Table } from '../support/language.js';
import { show } from '../support/naming.js';
import { Dispatcher, dispatching } from './dispatcher.js';
import { operationsOf, withOperations } from './operations.js';
import type { Combination, Generic, GenericOperations, GenericOptions } from './types.js';

/** The members that a `class` option gives a generic function. */
type Extras<Type> = Type extends abstract new (...args: never) => infer Instance
  ? Omit<Instance, keyof GenericOperations>
  : unknown;

type Options<Type> = Omit<GenericOptions, 'class'> & { class?: Type & GenericOptions['class'] };

type Eventual<Result> = Result | PromiseLike<Result>;

/** Makes a generic function that awaits each method, and gives the list of the primary ones' results. */
export function generic<Result = unknown>(
  name: string,
  options: GenericOptions & { async: true; combination: 'list' },
): Generic<Eventual<Result>, never, { result: Promise<Result[]> }>;
/** Makes a generic function that awaits each method, and combines the primary ones' results. */
export function generic<Each, Result>(
  name: string,
  options: GenericOptions & { async: true; combination: (results: Each[]) => Result },
): Generic<Eventual<Each>, never, { result: Promise<Awaited<Result>> }>;
/** Makes a generic function that awaits each method before the next runs. */
export function generic<Result = unknown>(
  name: string,
  options: GenericOptions & { async: true; combination?: Combination },
): Generic<Eventual<Result>, never, { result: Promise<Result> }>;
/** Makes a generic function whose result is the list of its primary methods' results. */
export function generic<Result = unknown>(
  name: string,
  options: GenericOptions & { combination: 'list' },
): Generic<Result, never, 'list'>;
/** Makes a generic function whose result `combination` makes from those of its primary methods, most specific first. */
export function generic<Each, Result>(
  name: string,
  options: GenericOptions & { combination: (results: Each[]) => Result },
): Generic<Each, never, { result: Result }>;
/** Makes a function that chooses its methods by the classes of its arguments. */
export function generic<Result = unknown, Type = unknown>(
  name: string,
  options?: Options<Type> & { combination?: Combination },
): Generic<Result> & Extras<Type>;
export function generic(name: string, options: object = {}): unknown {
  const dispatcher = new Dispatcher(name, options as Table);
  const type = (options as GenericOptions).class;
  if (type === undefined) {
    const fn = dispatching(dispatcher);
    return withOperations(
      fn,
      name,
      operationsOf(fn, dispatcher, (args) => dispatcher.nodeFor(args).methods!),
    );
  }
  if (!isFunction(type) || !(mop.noMethod in Object(type.prototype))) {
    fail(`The class of ${name} is ${show(type)}. Give a class that extends GenericFunction.`);
  }
  const made = construct(type, [name, options]);
  return stateOf(made)?.store ?? made;
}
