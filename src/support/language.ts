/** A property key, as the protocol passes it. */
export type Key = string | symbol;
export type Fn = (this: unknown, ...args: unknown[]) => unknown;
export type Constructor = new (...args: unknown[]) => object;
export type Table<Value = unknown> = Record<Key, Value>;

export const {
  apply,
  construct,
  defineProperty,
  deleteProperty,
  getOwnPropertyDescriptor: describeOwn,
  getPrototypeOf,
  isExtensible,
  ownKeys,
  setPrototypeOf,
} = Reflect;

export const { getOwnPropertyDescriptors: describeAll, hasOwn } = Object;

export const isFunction = (value: unknown): value is Fn => typeof value === 'function';

export const isObject = (value: unknown): value is Table =>
  typeof value === 'object' ? value !== null : typeof value === 'function';

/** An object that is not a function. */
export const isRecord = (value: unknown): value is object =>
  typeof value === 'object' && value !== null;

export const ignore = (): void => {};

export const emptyTable = <Value>(): Table<Value> => Object.create(null);

/** The descriptor that an assignment gives a new property. */
export const dataProperty = (value: unknown, enumerable = true): PropertyDescriptor => ({
  value,
  writable: true,
  enumerable,
  configurable: true,
});

/** Gives an object a new property. Assignment is far quicker, and is safe where nothing inherited could catch it. */
export function addProperty(object: object, key: Key, value: unknown): void {
  if (key in object) defineProperty(object, key, dataProperty(value));
  else (object as Table)[key] = value;
}

export const isAccessor = (descriptor: PropertyDescriptor): boolean =>
  'get' in descriptor || 'set' in descriptor;

/** A Proxy must report the very value that its target holds for such a property. */
export const isFixed = (descriptor: PropertyDescriptor | undefined): boolean =>
  !!descriptor && !descriptor.configurable && !descriptor.writable && !descriptor.get;

/** The descriptor that an object has, or inherits from below `end`. It runs no getter. */
export function findDescriptor(
  object: object | null,
  key: Key,
  end?: object,
): PropertyDescriptor | undefined {
  for (; object && object !== end; object = getPrototypeOf(object)) {
    const descriptor = describeOwn(object, key);
    if (descriptor) return descriptor;
  }
}

/** What `ownKeys` gives, in a third of its time. */
export function keysOf(object: object): Key[] {
  const names: Key[] = Object.getOwnPropertyNames(object);
  const symbols = Object.getOwnPropertySymbols(object);
  return symbols.length ? names.concat(symbols) : names;
}

/** The name of a function, with no read that a Proxy could take for the program's. */
export const ownNameOf = (fn: Fn): unknown => describeOwn(fn, 'name')?.value;

export const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice(8, -1);

let isJavaScriptCore: boolean | undefined;

/**
 * After some changes V8 holds a function as a dictionary, and then fails, again and again, to
 * optimise each constructor that extends it. Listing the keys of an heir makes it fast again.
 */
export function keepFast<F extends object>(fn: F): F {
  // In JavaScriptCore this would slow all arrays for good, if a Proxy is among the function's ancestors.
  if ((isJavaScriptCore ??= 'line' in new Error())) return fn;
  const parent = getPrototypeOf(fn);
  if (!setPrototypeOf(fn, null)) return fn;
  const heir = Object.create(fn);
  // The body changes nothing, but a bundler would drop an empty loop.
  for (const key in heir) deleteProperty(heir, key);
  setPrototypeOf(fn, parent);
  return fn;
}

export function rename<F extends { name: string }>(fn: F, name: string): F {
  if (fn.name !== name) defineProperty(fn, 'name', { value: name, configurable: true });
  return fn;
}

/** A function whose calls go to `call`. It keeps the name, length and properties of `fn`, and `new` on it is `new` on `fn`. */
export function withCallTrap(
  fn: Fn,
  call: (fn: Fn, receiver: unknown, args: unknown[]) => unknown,
): Fn {
  const made: Fn = new Proxy(fn, {
    apply: call,
    construct: (_, args, newTarget) => construct(fn, args, newTarget === made ? fn : newTarget),
  });
  return made;
}

interface Lookup<K, V> {
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

export function memo<K, V>(cache: Lookup<K, V>, key: K, make: (key: K) => V): V {
  let value = cache.get(key);
  if (value === undefined) cache.set(key, (value = make(key)));
  return value;
}

const MOST_RECENT = 256;

/** Adds to a table by key. A program can make up any number of keys, so a full table starts afresh. */
export function setRecent<Value>(table: Map<Key, Value>, key: Key, value: Value): void {
  if (table.size === MOST_RECENT) table.clear();
  table.set(key, value);
}

/** Gives its argument for `this`, so that a subclass can put private fields on any object. */
export class Stamp {
  constructor(object: object) {
    return object;
  }
}

/** TypeScript does not know that `new` works on a function that was not written as a class. */
export const asConstructor = (fn: object): Constructor => fn as Constructor;

/** An error of the same built-in class, with the same message and stack, and no other property. */
export function emptyError(error: Error): Error {
  const name = /^(Eval|Range|Reference|Syntax|Type|URI)Error$/.test(error.name)
    ? error.name
    : 'Error';
  const copy = new (globalThis as unknown as Table<ErrorConstructor>)[name](error.message);
  defineProperty(copy, 'stack', dataProperty(error.stack, false));
  if (error.name !== name) defineProperty(copy, 'name', dataProperty(error.name, false));
  return copy;
}
