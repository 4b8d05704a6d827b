import type { Next } from '../../index.js';
import { isObject } from '../../support/language.js';

/** Advice that fits any method of a `This`. */
export interface AroundAdvice<This = unknown> {
  name: string;
  around<Args extends unknown[], Result>(
    this: This,
    next: Next<Args, Result>,
    ...args: Args
  ): Result;
}

/** Any thenable that can also report a failure, as the promises of other libraries do. */
export const isCatchable = (value: unknown): value is Promise<unknown> =>
  isObject(value) && typeof value.then === 'function' && 'catch' in value;
