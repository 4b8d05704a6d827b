import type { Next } from '../index.js';
import { aFunction, checkOptions, isObject, isPromise, type AroundAdvice } from './options.js';

/** The options of `memoize`. */
export interface MemoizeOptions {
  /** Gives the one value that identifies a call. The default compares all the arguments. */
  key?: (...args: never[]) => unknown;
}

/** One level for each argument. Objects are held weakly, so that a result goes with its argument. */
interface Node {
  objects?: WeakMap<object, Node>;
  primitives?: Map<unknown, Node>;
  result?: { value: unknown };
}

function child(node: Node, key: unknown): Node {
  const children = isObject(key)
    ? (node.objects ??= new WeakMap())
    : (node.primitives ??= new Map());
  if (!children.has(key as object)) children.set(key as object, {});
  return children.get(key as object);
}

/**
 * Advice that remembers each result for each receiver and arguments. It forgets a thrown error and
 * a rejected promise. Call it once for each method.
 */
export function memoize(options: MemoizeOptions = {}): AroundAdvice {
  checkOptions('memoize', options, { key: aFunction });
  const { key } = options;
  const root: Node = {};
  return {
    name: 'memoize',
    around<Args extends unknown[], Result>(
      this: unknown,
      next: Next<Args, Result>,
      ...args: Args
    ): Result {
      const node = [this, ...(key ? [Reflect.apply(key, undefined, args)] : args)].reduce<Node>(
        child,
        root,
      );
      if (!node.result) {
        const value = next();
        node.result = { value };
        if (isPromise(value)) value.catch(() => (node.result = undefined));
      }
      return node.result.value as Result;
    },
  };
}
