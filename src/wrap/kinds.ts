import { builtInKind } from '../internals/base/built-in-kinds.js';
import { trueParent } from '../internals/base/registry.js';
import {
  callableTarget,
  ORIGINAL,
  shadowTarget,
  targetPrototype,
} from '../internals/storage/targets.js';
import { runBuiltIn } from '../support/collections.js';
import { isFunction, type Fn, type Table } from '../support/language.js';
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

const arrowTemplate: Fn = /* @__PURE__ */ Object.setPrototypeOf(() => {}, targetPrototype);

/** A target of the original's kind, as `typeof`, `new` and `Array.isArray` look at the target alone. */
export function shadowFor(original: object): object {
  const shadow = isFunction(original)
    ? callableTarget(isConstructor(original) ? undefined : arrowTemplate)
    : shadowTarget(original);
  (shadow as Table)[ORIGINAL] = original;
  return shadow;
}

export const isError = (object: object): boolean => /(Error|Exception)$/.test(builtInKind(object));
