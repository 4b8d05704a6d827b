import { builtInKind } from '../internals/base/built-in-kinds.js';
import { trueParent } from '../internals/base/registry.js';
import { apply, hasOwn, type Fn, type Table } from '../support/language.js';
import { isGeneric, isPlainData } from '../support/prototypes.js';

export const isPlain = (object: object): boolean => isPlainData(object, trueParent);

/** Whether the methods that an object inherits from a built-in would refuse any other `this`. */
export const hasInternalState = (object: object): boolean => !isGeneric(object, trueParent);

/** Asks with a Proxy, so that the function itself is neither read nor run. */
export function isConstructor(fn: Fn): boolean {
  try {
    return !!Reflect.construct(new Proxy(fn, { construct: () => ({}) }), []);
  } catch {
    return false;
  }
}

const KEYED = { Map, Set, WeakMap, WeakSet } as unknown as Table<
  { prototype: Table<Fn> } | undefined
>;

export const isKeyed = (object: object): boolean => hasOwn(KEYED, builtInKind(object));

/** Runs a collection's built-in method, and not a subclass's. A Proxy has only its own to offer. */
export function runBuiltIn(collection: object, name: string, ...args: unknown[]): unknown {
  const { prototype } = KEYED[builtInKind(collection)]!;
  try {
    apply(prototype.has, collection, []);
  } catch {
    return (collection as Table<Fn>)[name](...args);
  }
  return apply(prototype[name], collection, args);
}

export const holdsKey = (object: object, key: unknown): boolean =>
  isKeyed(object) && !!runBuiltIn(object, 'has', key);

/** What a Map or Set holds. A member of a Set is its own key. */
export const entriesOf = (collection: object): [unknown, unknown][] => [
  ...(runBuiltIn(collection, 'entries') as Iterable<[unknown, unknown]>),
];
