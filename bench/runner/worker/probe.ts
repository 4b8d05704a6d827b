// The first calls of some work, which show whether it is async and what it gives.
import { createHash } from 'node:crypto';
import { isPromise } from 'node:util/types';
import { now, type Task } from './task.js';

/** A result, in a form that can be compared with one from another process. */
interface Summary {
  text: string;
  hash: string;
}

export interface Probe {
  first?: Summary;
  /** What each later call gave, if that was one value and not the first. */
  later?: Summary;
}

const MOST_CALLS = 16;
/** Room for the calls that show a result to settle, also on a busy machine. */
const MOST_MILLISECONDS = 100;
const FEWEST_TO_SETTLE = 10;
const LONGEST_TEXT = 60;

function asData(_key: string, value: unknown): unknown {
  if (typeof value === 'bigint' || (typeof value === 'number' && !Number.isFinite(value))) {
    return String(value);
  }
  if (value instanceof Map || value instanceof Set) return [...value];
  if (typeof value !== 'object' || !value || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A wrapper has the summary of its original. What has a cycle or refuses to be read has none. */
function summaryOf(value: unknown): Summary | undefined {
  try {
    const isObject = typeof value === 'object' || typeof value === 'string';
    const json = isObject
      ? JSON.stringify(value, asData)
      : typeof value === 'function'
        ? 'a function'
        : String(value);
    const text = json.length > LONGEST_TEXT ? `${json.slice(0, LONGEST_TEXT)}…` : json;
    return { text, hash: createHash('sha256').update(json).digest('hex') };
  } catch {
    return undefined;
  }
}

function isThenable(value: unknown): boolean {
  try {
    return isPromise(value) || typeof (value as PromiseLike<unknown>)?.then === 'function';
  } catch {
    // A guard may refuse the read.
    return false;
  }
}

export async function probe(task: Task): Promise<Probe> {
  const { run, fresh } = task;
  const summaries: (Summary | undefined)[] = [];
  const end = now() + MOST_MILLISECONDS;
  do {
    const result = fresh ? run(await fresh()) : run();
    task.isAsync ||= isThenable(result);
    summaries.push(summaryOf(task.isAsync ? await result : result));
  } while (summaries.length < MOST_CALLS && now() < end);
  const [first, later, ...rest] = summaries;
  const settles =
    first &&
    rest.length >= FEWEST_TO_SETTLE &&
    first.hash !== later?.hash &&
    rest.every((each) => each?.hash === later?.hash);
  return { first, later: settles ? later : undefined };
}
