import { apply, type Fn, type Table } from './language.js';

const TYPES = { Map, Set, WeakMap, WeakSet, Date } as unknown as Table<{ prototype: Table<Fn> }>;

/**
 * Runs the method that a Map, a Set or a Date has from the language, and not a subclass's. That
 * refuses a Proxy, which gets the method of `holderForProxy`, or else its own.
 */
export function runBuiltIn(
  kind: string,
  object: object,
  name: string,
  args: unknown[] = [],
  holderForProxy?: (kind: string, proxy: object) => object,
): unknown {
  try {
    return apply(TYPES[kind].prototype[name], object, args);
  } catch {
    return apply(((holderForProxy?.(kind, object) ?? object) as Table<Fn>)[name], object, args);
  }
}
