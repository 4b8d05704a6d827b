import {
  dataProperty,
  describeOwn,
  isExtensible,
  isFunction,
  type Constructor,
  type Key,
  type Table,
} from './language.js';
import { isBuiltIn, nameOfBuiltIn } from './source/guesses.js';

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
    describeOwn(holder, 'constructor')?.get;
  return isHardened ? dataProperty((holder as Table)[key], descriptor.enumerable) : descriptor;
}

/** The function whose `prototype` an object is, if the object says so itself. */
export function constructorOf(prototype: object): Constructor | undefined {
  const constructor = describeUnhardened(prototype, 'constructor')?.value;
  return isFunction(constructor) && constructor.prototype === prototype
    ? (constructor as never)
    : undefined;
}

/** What a prototype of the language or the platform calls itself. A class's own tag is a getter, or writable. */
export function kindOfPrototype(prototype: object): string | undefined {
  const tag = describeOwn(prototype, Symbol.toStringTag);
  if (typeof tag?.value === 'string' && !tag.writable) return tag.value;
  return nameOfBuiltIn(constructorOf(prototype));
}
