import { follow, refuse, type Next } from '../../index.js';
import { isObject } from '../../support/language.js';
import { checkOptions } from '../../support/options.js';
import { isIterator } from '../helpers/built-ins.js';
import { aFunction } from '../helpers/options.js';
import { isCatchable, type AroundAdvice } from './around.js';

/** The options of `memoize`. */
export interface MemoizeOptions {
  /** Gives the one value that identifies a call. The default compares all the arguments. */
  key?: (...args: never[]) => unknown;
}

/** One level for each argument. Objects are held weakly, so that a result goes with its argument. */
interface MemoNode {
  objects?: WeakMap<object, MemoNode>;
  primitives?: Map<unknown, MemoNode>;
  result?: { value: unknown };
}

function child(node: MemoNode, key: unknown): MemoNode {
  const children = isObject(key)
    ? (node.objects ??= new WeakMap())
    : (node.primitives ??= new Map());
  if (!children.has(key as object)) children.set(key as object, {});
  return children.get(key as object);
}

function keepResult(node: MemoNode, result: unknown): unknown {
  if (isIterator(result)) return result;
  const kept = (node.result = { value: result });
  if (!isCatchable(result)) return result;
  const forget = (): void => {
    if (node.result === kept) node.result = undefined;
  };
  // The caller gets the promise that rethrows, so a rejection that nobody handles still shows.
  return (kept.value = follow(result, {
    rejected(error) {
      forget();
      throw error;
    },
    used: result instanceof Promise ? undefined : forget,
  }));
}

/**
 * Advice that remembers each result for each receiver and arguments. It forgets a thrown error and
 * a rejected promise, and never keeps an iterator, or a query builder that a caller has changed.
 */
export function memoize(options: MemoizeOptions = {}): AroundAdvice {
  checkOptions(refuse, 'memoize', options, { key: aFunction });
  const { key } = options;
  const root: MemoNode = {};
  return {
    name: 'memoize',
    around<Args extends unknown[], Result>(
      this: unknown,
      next: Next<Args, Result>,
      ...args: Args
    ): Result {
      const node = [
        next.method,
        this,
        ...(key ? [Reflect.apply(key, undefined, args)] : args),
      ].reduce<MemoNode>(child, root);
      return (node.result ? node.result.value : keepResult(node, next())) as Result;
    },
  };
}
