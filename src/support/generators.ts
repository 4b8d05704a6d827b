import {
  apply,
  dataProperty,
  defineProperty,
  isRecord,
  tagOf,
  type Fn,
  type Table,
} from './language.js';

export const isAsyncGenerator = (value: unknown): value is AsyncGenerator =>
  isRecord(value) && tagOf(value) === 'AsyncGenerator';

/** Whether a value is what a generator function gives, async or not. */
export const isGenerator = (value: unknown): value is Generator | AsyncGenerator =>
  isAsyncGenerator(value) || (isRecord(value) && tagOf(value) === 'Generator');

/** Has each `next`, `return` and `throw` of a generator run inside `around`. It stays the very same object. */
export function aroundEachStep(generator: object, around: (step: () => unknown) => unknown): void {
  for (const key of ['next', 'return', 'throw']) {
    const resume = (generator as Table)[key] as Fn;
    // An iterator that was written by hand may have only `next`.
    if (!resume) continue;
    const surrounded = (...args: unknown[]): unknown =>
      around(() => apply(resume, generator, args));
    defineProperty(generator, key, dataProperty(surrounded, false));
  }
}
