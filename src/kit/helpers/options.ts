import type { AnyClass, Key, RootMetaclass } from '../../index.js';
import type { Rule } from '../../support/options.js';

/** The constructor of a metaclass that has these options, and gives its classes these members. */
export type Signature<Options, Members = unknown> = new (
  name: string,
  bases: readonly AnyClass[],
  members: Record<Key, unknown>,
  options?: Options,
) => InstanceType<RootMetaclass> & Members;

export const aFunction: Rule = ['a function', (value): boolean => typeof value === 'function'];

export const isKeyList = (value: unknown): value is Key[] =>
  Array.isArray(value) && value.every((key) => typeof key === 'string' || typeof key === 'symbol');
