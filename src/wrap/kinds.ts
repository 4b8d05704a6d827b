import { builtInKind } from '../internals/base/built-in-kinds.js';
import { trueParent } from '../internals/base/registry.js';
import { runBuiltIn } from '../support/collections.js';
import type { Fn } from '../support/language.js';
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

const KEYED = ['Map', 'Set', 'WeakMap', 'WeakSet'];

export const isKeyed = (object: object): boolean => KEYED.includes(builtInKind(object));

export const holdsKey = (object: object, key: unknown): boolean =>
  isKeyed(object) && !!runBuiltIn(builtInKind(object), object, 'has', [key]);

/** What a Map or Set holds. A member of a Set is its own key. */
export const entriesOf = (collection: object): [unknown, unknown][] => [
  ...(runBuiltIn(builtInKind(collection), collection, 'entries') as Iterable<[unknown, unknown]>),
];
