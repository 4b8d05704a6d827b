import { refuse, type AnyClass, type Key, type RootMetaclass } from '../../index.js';

/** The constructor of a metaclass that has these options, and gives its classes these members. */
export type Signature<Options, Members = unknown> = new (
  name: string,
  bases: readonly AnyClass[],
  members: Record<Key, unknown>,
  options?: Options,
) => InstanceType<RootMetaclass> & Members;

/** What an option must be, in words and as a test. */
export type Rule = [expected: string, test: (value: unknown) => boolean];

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
    if (value !== undefined && !test(value)) {
      refuse(`The option ${name} of ${caller} must be ${expected}.`);
    }
  }
}

export const isKeyList = (value: unknown): value is Key[] =>
  Array.isArray(value) && value.every((key) => typeof key === 'string' || typeof key === 'symbol');
