import { bases, Obj, type Key } from '../../index.js';
import { builtInMethod, Changes } from '../../support/built-in-methods.js';
import { runBuiltIn } from '../../support/collections.js';
import { isObject, memo } from '../../support/language.js';
import { describeUnhardened } from '../../support/prototypes.js';
import { isBuiltIn } from '../../support/source/guesses.js';

/** The object in a prototype chain that has a key. */
export function holderOf(object: object | null, key: Key): object | null {
  while (object && !Object.hasOwn(object, key)) object = Reflect.getPrototypeOf(object);
  return object;
}

/** Whether a member is the language's or the platform's own, and not that of a subclass. */
export function isBuiltInMember(object: object, key: Key): boolean {
  const holder = holderOf(object, key);
  if (!holder || holder === object) return false;
  const member = describeUnhardened(holder, key)!;
  const tag = Reflect.getOwnPropertyDescriptor(holder, Symbol.toStringTag);
  // Node writes some in JavaScript: those of `URL`, and those of `Buffer`.
  return (
    tag?.writable === false || ArrayBuffer.isView(object) || isBuiltIn(member.get ?? member.value)
  );
}

export const isIterator = (value: unknown): boolean =>
  isObject(value) && 'next' in value && (Symbol.iterator in value || Symbol.asyncIterator in value);

const baseMethods = new Map<string, object>();

/** The methods that a base gives reach the inner object of one of our Proxies, and skip its overrides. */
const methodsOfBase = (kind: string, proxy: object): object =>
  proxy instanceof Obj
    ? memo(baseMethods, kind, () => bases({ Map, Set, Date }[kind]!).prototype)
    : proxy;

/** `runBuiltIn`, for a collection or a Date that may be an instance of one of our classes. */
export const runUnoverridden = (
  kind: string,
  object: object,
  name: string,
  ...args: unknown[]
): unknown => runBuiltIn(kind, object, name, args, methodsOfBase);

/** Whether a built-in's method of this name is known to change nothing. Any other must be taken to change its object. */
export const isKnownReader = (key: Key): boolean => builtInMethod(key).changes === Changes.nothing;

export const isArrayMutator = (key: Key): boolean =>
  builtInMethod(key).changes === Changes.elements;
