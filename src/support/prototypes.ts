import {
  asConstructor,
  dataProperty,
  describeOwn,
  getPrototypeOf,
  hasOwn,
  isExtensible,
  isFunction,
  memo,
  ownKeys,
  type Constructor,
  type Fn,
  type Key,
  type Table,
} from './language.js';
import { isBuiltIn, isClassSyntax, nameOfBuiltIn } from './source/guesses.js';

/**
 * An own descriptor of an ordinary prototype. Hardening, such as Node's `--frozen-intrinsics`, turns
 * each value of a prototype into an accessor, its `constructor` too. This gives the value back.
 */
export function describeUnhardened(holder: object, key: Key): PropertyDescriptor | undefined {
  const descriptor = describeOwn(holder, key);
  const isHardened =
    descriptor?.get &&
    descriptor.set &&
    !isExtensible(holder) &&
    !isBuiltIn(descriptor.get) &&
    // An iterator's prototype has no constructor, but Node keeps each value on its getter too.
    (describeOwn(holder, 'constructor')?.get || hasOwn(descriptor.get, 'value'));
  return isHardened ? dataProperty((holder as Table)[key], descriptor.enumerable) : descriptor;
}

/** The function whose `prototype` an object is, if the object says so itself. */
export function constructorOf(prototype: object): Constructor | undefined {
  const constructor = describeUnhardened(prototype, 'constructor')?.value;
  return isFunction(constructor) && constructor.prototype === prototype
    ? asConstructor(constructor)
    : undefined;
}

/** The methods, getters and setters that an object has itself, but for those under the key `except`. */
export const functionsOf = (holder: object, except?: Key): Fn[] =>
  ownKeys(holder)
    .flatMap((key) => (key === except ? [] : Object.values(describeOwn(holder, key)!)))
    .filter(isFunction);

/** What a prototype of the language or the platform calls itself. A class's own tag is a getter, or writable. */
export function kindOfPrototype(prototype: object): string | undefined {
  const tag = describeUnhardened(prototype, Symbol.toStringTag)?.value;
  if (typeof tag === 'string' && !describeOwn(prototype, Symbol.toStringTag)!.writable) return tag;
  return nameOfBuiltIn(constructorOf(prototype));
}

/** How to get an object's prototype. The internals have a way that no `mop.parent` can mislead. */
export type ParentOf = (object: object) => object | null;

const kinds = new WeakMap<object, string>();

/** The built-in that an object's class is or extends, in any realm: "Map", "Date", "URL", "Object". */
export function kindOf(object: object, parentOf: ParentOf = getPrototypeOf): string {
  const prototype = parentOf(object);
  if (!prototype || prototype === Object.prototype) return 'Object';
  return (
    kinds.get(prototype) ??
    memo(kinds, prototype, () => kindOfPrototype(prototype) ?? kindOf(prototype, parentOf))
  );
}

/** Whether an object's built-in methods work on any `this`, as those of an array do and those of a Map do not. */
export const isGeneric = (object: object, parentOf?: ParentOf): boolean =>
  /^(Object|Array|\w*(Function|Error))$/.test(kindOf(object, parentOf));

/** A plain object or array, from any realm: it has no class that could keep private state for it. */
export function isPlainData(object: object, parentOf: ParentOf = getPrototypeOf): boolean {
  if (typeof object === 'function') return false;
  const prototype = parentOf(object);
  if (!prototype || prototype === Object.prototype) return true;
  // `Array.prototype` is itself an array, and the prototype of a subclass is not.
  return Array.isArray(object) ? Array.isArray(prototype) : !parentOf(prototype);
}

/** Whether a function is a class, which is a value and never a method. Freezing an ES5 method also makes its `prototype` read-only, so a frozen function needs more to show. */
export function isClass(fn: Fn): boolean {
  const prototype = hasOwn(fn, 'prototype') ? describeOwn(fn, 'prototype') : undefined;
  if (prototype?.writable !== false) return false;
  return (
    isExtensible(fn) ||
    isBuiltIn(fn) ||
    isClassSyntax(fn) ||
    ownKeys(Object(prototype.value)).length > 1
  );
}
