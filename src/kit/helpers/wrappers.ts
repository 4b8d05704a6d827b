import { cache, unwrap } from '../../index.js';
import type { Fn, Table } from '../../support/language.js';
import { WRAPPER_OF } from '../../support/private-keys.js';

/** The part of a wrapper's state that the kit relies on. */
interface Wrapper {
  /** A lazy wrapper has this until it has its original. */
  find?: unknown;
  policy: {
    options: { deep: boolean };
    wrapperFor(original: object): { self: object };
  };
}

const wrapperOf = (value: unknown): Wrapper | undefined =>
  (cache as unknown as Table<Fn>)[WRAPPER_OF](value) as Wrapper | undefined;

/** Marks a metaclass whose `mop.describe` leaves each value as it is. */
export const HIDES_NOTHING: unique symbol = /* @__PURE__ */ Symbol('hidesNothing');

export const isUnopened = (value: unknown): boolean => !!wrapperOf(value)?.find;

/** `unwrap`, but a lazy wrapper that nothing has used stands for itself. */
export function unwrapOpened<Value>(value: Value): Value {
  const wrapper = wrapperOf(value);
  return wrapper?.find || (!wrapper && typeof value !== 'function') ? value : unwrap(value);
}

export const isDeep = (wrapper: object): boolean => !!wrapperOf(wrapper)?.policy.options.deep;

/** Wraps an original with the very options and context of a wrapper. */
export const wrapLike = (wrapper: object, original: object): object | undefined =>
  wrapperOf(wrapper)?.policy.wrapperFor(original).self;
