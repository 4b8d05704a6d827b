import { inspect } from 'node:util';
import { isPromise } from 'node:util/types';
import type { Case, Unit, Work } from '../case.js';
import { BATCH } from './workloads.js';

/** Looking at the clock takes about a thousandth of this many milliseconds. */
const SHORTEST_STRETCH = 0.05;

// The work may install fake timers.
export const now = performance.now.bind(performance);

/** Holds the last result, so that the engine cannot drop the work that made it. */
export const kept: { result?: unknown } = {};

/** Gives a function that throws if a result is not the expected one. */
function checked({ run, ...work }: Work, definition: Pick<Case, 'expected'>): Work['run'] {
  const { expected = definition.expected, accepts = (result: unknown) => result === expected } =
    work;
  function check(result: unknown): unknown {
    if (accepts(result)) return result;
    throw new Error(`The result is ${inspect(result)}, not ${inspect(expected)}.`);
  }
  return (argument) => {
    const result = run(argument);
    return result instanceof Promise ? result.then(check) : check(result);
  };
}

/** Work that has been set up, with the loops that call it. */
export class Task {
  readonly run: Work['run'];
  readonly fresh: Work['fresh'];
  readonly operations: number;
  readonly unit: Unit;
  /** Whether its results are awaited. Asking each result would cost time, and run the steps of one that is a Proxy. */
  isAsync = false;
  /** How many calls go between looks at the clock. */
  stretch = 1;
  /** The milliseconds of one call, in the last turn. */
  duration = 0;
  #close: Work['close'];

  constructor(made: Work | Work['run'], definition: Pick<Case, 'origin' | 'expected' | 'unit'>) {
    const work: Work = typeof made === 'function' ? { ...made, run: made } : made;
    this.run = definition.origin === 'library' ? checked(work, definition) : work.run;
    this.fresh = work.fresh;
    this.operations = work.operations ?? (definition.origin === 'workload' ? 1 : BATCH);
    this.unit = definition.unit ?? 'ns';
    this.#close = work.close;
  }

  repeat(count: number): void {
    const { run } = this;
    for (let index = 0; index < count; index++) kept.result = run();
  }

  async repeatAsync(count: number): Promise<void> {
    const { run } = this;
    for (let index = 0; index < count; index++) kept.result = await run();
  }

  /**
   * Makes some calls, and gives what a meter read just before and just after. Work that has `fresh`
   * gets one call whatever the count, as the next `fresh` may reset what this call uses.
   */
  async metered<Reading>(
    read: () => Reading,
    count = 1,
  ): Promise<[before: Reading, after: Reading, calls: number]> {
    const { run, fresh, isAsync } = this;
    const argument = fresh && (await fresh());
    const before = read();
    if (fresh) kept.result = isAsync ? await run(argument) : run(argument);
    else if (isAsync) await this.repeatAsync(count);
    else this.repeat(count);
    return [before, read(), fresh ? 1 : count];
  }

  /** Runs for some milliseconds, and at least once. Gives the nanoseconds of one operation. */
  async turn(milliseconds: number): Promise<number> {
    const end = now() + milliseconds;
    let [spent, total] = [0, 0];
    do {
      const [before, after, calls] = await this.metered(now, this.stretch);
      spent += after - before;
      total += calls;
      if (after - before < SHORTEST_STRETCH && !this.fresh) this.stretch *= 2;
    } while (now() < end);
    if (!this.isAsync && isPromise(kept.result)) {
      throw new Error(
        'It gives a promise only now and then. Make the timed function async, so that each call is awaited.',
      );
    }
    this.duration = spent / total;
    return (this.duration * 1e6) / this.operations;
  }

  async close(): Promise<void> {
    const close = this.#close;
    this.#close = undefined;
    await close?.();
  }
}
