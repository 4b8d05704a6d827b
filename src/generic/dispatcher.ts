import { cacheMode } from '../class-api/cache.js';
import { classInfoOf } from '../class-api/class-of.js';
import { fail } from '../internals/base/errors.js';
import { hierarchy } from '../internals/base/registry.js';
import type { Fn, Table } from '../support/language.js';
import { show, showNames } from '../support/naming.js';
import { checkOptions } from '../support/options.js';
import { unwrap } from '../wrap/originals.js';
import { combinerFor, effectiveMethod, type Combiner } from './combination.js';
import { DispatchCache, emptyNode, type DispatchNode } from './dispatch-cache.js';
import { MethodTable } from './method-table.js';
import type { GenericMethod } from './types.js';

const MOST_SUGGESTIONS = 3;

function checkArgumentOrder(name: string, order: unknown): void {
  const isPermutation =
    Array.isArray(order) && [...order.keys()].every((index) => order.includes(index));
  if (order !== undefined && !isPermutation) {
    fail(
      `The argumentOrder of ${name} is not a list of positions. Give each of 0, 1, … once, as in [1, 0].`,
    );
  }
}

/** The state of one generic function, and the standard function of each of its steps. */
export class Dispatcher {
  name: string;
  combiner: Combiner | undefined;
  isAsync: boolean;
  methods: MethodTable;
  cache: DispatchCache | undefined = undefined;
  revision = -1;
  /** What takes a call that no primary method applies to. */
  noMethod: (args: unknown[]) => unknown = (args) => this.refuseCall(args);

  constructor(name: unknown, options: Table) {
    if (typeof name !== 'string') {
      fail(`The name of a generic function is ${show(name)}. Give a string.`);
    }
    checkOptions(fail, `generic(${show(name)})`, options, [
      'combination',
      'argumentOrder',
      'async',
      'class',
    ]);
    const { combination, argumentOrder, async = false } = options;
    checkArgumentOrder(name, argumentOrder);
    if (typeof async !== 'boolean') {
      fail(`The option async of ${name} is ${show(async)}. Use true or false.`);
    }
    this.name = name;
    this.combiner = combinerFor(name, combination ?? 'standard');
    this.isAsync = async;
    this.methods = new MethodTable((argumentOrder as number[] | undefined)?.slice());
  }

  methodsChanged(): void {
    this.revision = -1;
    this.cache = undefined;
  }

  nodeFor(args: unknown[]): DispatchNode {
    const { methods } = this;
    if (this.revision !== hierarchy.revision) {
      this.revision = hierarchy.revision;
      this.cache =
        cacheMode() === 'off' ? undefined : new DispatchCache(methods, cacheMode() === 'on');
    }
    return this.cache?.find(args) ?? emptyNode(methods.applicable(methods.rankings(args)));
  }

  combine(methods: readonly GenericMethod[]): Fn {
    const { isAsync, noMethod } = this;
    return (
      effectiveMethod(methods, this.combiner, isAsync) ??
      (isAsync
        ? async (...args): Promise<unknown> => noMethod(args)
        : (...args): unknown => noMethod(args))
    );
  }

  /** The function for a call, where every step is the standard one. */
  effectiveFor(...args: unknown[]): Fn {
    const known = this.revision === hierarchy.revision ? this.cache?.known(...args) : undefined;
    const effective = known ?? this.resolve(...args);
    if (this.cache?.hasGrid) this.cache.addToGrid(args[0], args[1], effective);
    return effective;
  }

  resolve(...args: unknown[]): Fn {
    const node = this.nodeFor(args);
    return (node.effective ??= this.combine(node.methods!));
  }

  refuseCall(args: unknown[]): never {
    const { name, methods } = this;
    const nearest = methods
      .nearest(args)
      .slice(0, MOST_SUGGESTIONS)
      .map(({ label }) => label);
    const dispatched = Array.from(
      { length: methods.all.size ? methods.positions.length : args.length },
      (_, index) => classInfoOf(unwrap(args[index])),
    );
    fail(
      `${name} has no primary method for (${showNames(dispatched)}). ${nearest[0] ? `The nearest: ${nearest.join(', ')}. ` : ''}Add one with ${name}.method(…).`,
    );
  }
}

/** The function that programs call. */
export function dispatching(dispatcher: Dispatcher): Fn {
  // `args` is only indexed and spread here, so the engine never has to make the array.
  return function (this: unknown, ...args: unknown[]): unknown {
    const { cache } = dispatcher;
    const hasGrid =
      dispatcher.revision === hierarchy.revision && cache !== undefined && cache.hasGrid;
    const effective = hasGrid ? cache.grid[cache.cellFor(args[0], args[1])] : undefined;
    return (effective ?? dispatcher.effectiveFor(...args)).call(this, ...args);
  };
}
