import { follow, refuse, type Next } from '../../index.js';
import { checkOptions, type Rule } from '../../support/options.js';
import { aFunction } from '../helpers/options.js';
import { isCatchable, type AroundAdvice } from './around.js';

/** The options of `retry`. */
export interface RetryOptions<This = unknown> {
  /** The most tries, the first included. The default is 3. */
  attempts?: number;
  /** Milliseconds to wait after the first rejection. The default is 0. A synchronous method cannot wait. */
  delay?: number;
  /** What each wait is multiplied by for the next. The default is 2. */
  factor?: number;
  /** Whether an error is worth another try. By default each is. */
  when?: (this: This, error: unknown) => unknown;
  /** Runs before each new try, such as to reconnect. A promise that it returns is waited for. */
  recover?: (this: This, error: unknown, attempt: number) => unknown;
}

const notNegative: Rule = [
  'a finite number, 0 or more',
  (value): boolean => Number.isFinite(value) && Number(value) >= 0,
];
const aCount: Rule = [
  'a whole number, 1 or more',
  (value): boolean => value === Infinity || (Number.isInteger(value) && Number(value) >= 1),
];

let selectivePolicies = 0;

/** Advice that calls a method again when it throws or rejects. The last error passes through. */
export function retry<This = unknown>(options: RetryOptions<This> = {}): AroundAdvice<This> {
  checkOptions(refuse, 'retry', options, {
    attempts: aCount,
    delay: notNegative,
    factor: notNegative,
    when: aFunction,
    recover: aFunction,
  });
  const { attempts = 3, delay = 0, factor = 2, when, recover } = options;

  function rethrowIfFinal(receiver: This, error: unknown, attempt: number): void {
    if (attempt >= attempts || (when && !when.call(receiver, error))) throw error;
  }

  async function pause(receiver: This, error: unknown, attempt: number): Promise<void> {
    rethrowIfFinal(receiver, error, attempt);
    if (delay) await new Promise((resolve) => setTimeout(resolve, delay * factor ** (attempt - 1)));
    await recover?.call(receiver, error, attempt);
  }

  function followTry(
    receiver: This,
    next: () => unknown,
    attempt: number,
    result: unknown,
  ): unknown {
    let isChanged = false;
    return follow(result, {
      used: () => (isChanged = !(result instanceof Promise)),
      // A new call would lack what the caller has added to a query builder, so that one is run again.
      rejected: (error, source) =>
        pause(receiver, error, attempt).then(() =>
          run(receiver, isChanged ? (): unknown => source : next, attempt + 1),
        ),
    });
  }

  function run(receiver: This, next: () => unknown, attempt: number): unknown {
    for (; ; attempt++) {
      try {
        const result = next();
        return isCatchable(result) ? followTry(receiver, next, attempt, result) : result;
      } catch (error) {
        rethrowIfFinal(receiver, error, attempt);
        const recovery = recover?.call(receiver, error, attempt);
        if (isCatchable(recovery)) return recovery.then(() => run(receiver, next, attempt + 1));
      }
    }
  }

  return {
    // Advice replaces any of the same name, and policies for different errors must all apply.
    name: when ? `retry ${++selectivePolicies}` : 'retry',
    around<Args extends unknown[], Result>(
      this: This,
      next: Next<Args, Result>,
      ...args: Args
    ): Result {
      return run(this, () => next(...args), 1) as Result;
    },
  };
}
