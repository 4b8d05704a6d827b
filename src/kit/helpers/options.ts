import { refuse, type AnyClass, type Class, type Key, type Next } from '../../index.js';

/** Advice that fits any method of a `This`. */
export interface AroundAdvice<This = unknown> {
  name: string;
  around<Args extends unknown[], Result>(
    this: This,
    next: Next<Args, Result>,
    ...args: Args
  ): Result;
}

/** The constructor of a metaclass that has these options, and gives its classes these members. */
export type Signature<Options, Members = unknown> = new (
  name: string,
  bases: readonly AnyClass[],
  members: Record<Key, unknown>,
  options?: Options,
) => Class & Members;

export const isObject = (value: unknown): value is object => Object(value) === value;

/** Any thenable that can also report a failure, as the promises of other libraries do. */
export const isPromise = (value: unknown): value is Promise<unknown> =>
  isObject(value) && typeof (value as Promise<unknown>).then === 'function' && 'catch' in value;

/** The value under a key, after making it if there was none. */
export function entryIn<K, V>(
  map: { get(key: K): V | undefined; set(key: K, value: V): unknown },
  key: K,
  make: () => V,
): V {
  let value = map.get(key);
  if (value === undefined) map.set(key, (value = make()));
  return value;
}

export const nameOf = (type: { name: string }): string => type.name || '(anonymous)';

export const showKey = (type: { name: string }, key: Key): string =>
  nameOf(type) + (typeof key === 'string' ? `.${key}` : `[${key.description}]`);

/** What an option must be, in words and as a test. */
export type Rule = [expected: string, test: (value: never) => boolean];

export const aFunction: Rule = ['a function', (value): boolean => typeof value === 'function'];

export function checkOptions(caller: string, options: object, rules: Record<string, Rule>): void {
  const known = Object.keys(rules).join(', ');
  if (typeof options !== 'object' || !options) {
    refuse(`The options of ${caller} must be an object with any of: ${known}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name)) {
      refuse(`${caller} has the unknown option "${name}". Use ${known}.`);
    }
    const [expected, test] = rules[name];
    if (value !== undefined && !test(value as never)) {
      refuse(`The option ${name} of ${caller} must be ${expected}.`);
    }
  }
}

export const isKeyList = (value: unknown): value is Key[] =>
  Array.isArray(value) && value.every((key) => typeof key === 'string' || typeof key === 'symbol');
