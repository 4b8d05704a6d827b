import { kept, now, Task } from './task.js';

/** Work is as fast as an empty function if it takes no more than this many times as long. */
const EMPTY_RATIO = 1.5;

/** In nanoseconds. An empty call is so short that a comparison or two would double it. */
const EMPTY_ALLOWANCE = 2;

/** The engine optimises a function after some thousands of calls, however long each takes. */
const WARM_OPERATIONS = 10_000;
const LONGEST_WARM_UP = 500;

export async function warmUp(task: Task, milliseconds: number): Promise<void> {
  const end = now() + LONGEST_WARM_UP;
  let operations = 0;
  do operations += (milliseconds * 1e6) / (await task.turn(milliseconds));
  while (operations < WARM_OPERATIONS && now() < end);
}

function heapInUse(): number {
  globalThis.gc!();
  return process.memoryUsage().heapUsed;
}

/** Calls the work one time, and gives what one operation took of its unit. */
export async function onceOf(task: Task): Promise<number> {
  globalThis.gc!();
  const [before, after] = await task.metered(task.unit === 'bytes' ? heapInUse : () => now() * 1e6);
  return (
    (task.unit === 'chars' ? (kept.result as string).length : after - before) / task.operations
  );
}

/**
 * The nanoseconds of one operation, by benny, whose samples take too long for turns. It has no way
 * to leave `fresh` out of a time, nor anything to add where one call is longer than its samples.
 */
export async function timeByBenny(task: Task, seconds: number): Promise<number | undefined> {
  if (task.fresh || !task.duration || task.duration > seconds * 1000) return undefined;
  const { default: benny } = await import('benny');
  const { stretch, operations } = task;
  let fail!: (error: unknown) => void;
  // benny would wait for ever for a promise that is rejected.
  const failure = new Promise<never>((_, reject) => (fail = reject));
  // benny makes a first call that it does not wait for, so each call waits for the one before it.
  let last = Promise.resolve();
  const repeat = task.isAsync
    ? () => (last = last.then(() => task.repeatAsync(stretch)).catch(fail))
    : () => task.repeat(stretch);
  let fastest = NaN;
  const timing = benny.suite(
    'time',
    benny.add('work', repeat, { minTime: seconds / 10, maxTime: seconds, minSamples: 3, delay: 0 }),
    benny.cycle(({ details }) => (fastest = details.min)),
  );
  await Promise.race([failure, timing]).catch((thrown) => {
    // Benchmark.js rejects with an event that holds the error.
    throw thrown?.target?.error ?? thrown;
  });
  return (fastest * 1e9) / stretch / operations;
}

/** Work that does nothing, in the same kind of loop as a task's. */
export function emptyTwinOf({ fresh, isAsync }: Task, run: () => unknown): Task {
  return Object.assign(new Task({ run, fresh: fresh && (() => {}) }, { origin: 'workload' }), {
    isAsync,
  });
}

export async function isAsFastAsEmpty(task: Task): Promise<boolean> {
  if (task.duration >= 0.01) return false;
  const empty = emptyTwinOf(task, task.isAsync ? async () => {} : () => {});
  // The loop is now shared, and has to be optimised again. The best of several turns leaves that out.
  let [own, least] = [Infinity, Infinity];
  for (let turn = 0; turn < 12; turn++) {
    least = Math.min(least, await empty.turn(2));
    own = Math.min(own, await task.turn(2));
  }
  return own < least * EMPTY_RATIO + EMPTY_ALLOWANCE;
}
