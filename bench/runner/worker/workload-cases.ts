// Makes cases of the `workloads` that a user's module exports.
import type { Case, SetUp, Work } from '../case.js';
import type { Library } from './library.js';

const FORM =
  'Write: export const workloads = { name() { /* set up */ return () => { /* timed */ }; } };';

const PARTS = ['run', 'fresh', 'close'];

type UserSetUp = () => unknown;

const isFunction = (value: unknown): value is UserSetUp => typeof value === 'function';

const isTableOf = (value: unknown, isEntry: (entry: unknown) => boolean): boolean =>
  typeof value === 'object' &&
  Object.keys(value ?? {}).length > 0 &&
  Object.values(value!).every(isEntry);

const isWorkload = (value: unknown): boolean => isFunction(value) || isTableOf(value, isFunction);

/** Takes only the parts that are documented, so that no property of the user's is mistaken for another. */
async function workOf(made: unknown): Promise<Work> {
  if (isFunction(made)) return { run: made };
  const parts: Record<string, unknown> = Object(made);
  const bad = PARTS.find(
    (key) => !isFunction(parts[key]) && (key === 'run' || parts[key] !== undefined),
  );
  const [run, fresh, close] = PARTS.map((key) =>
    isFunction(parts[key]) ? parts[key].bind(made) : undefined,
  );
  if (!bad) return { run: run!, fresh, close };
  await close?.();
  throw new Error(
    bad === 'run'
      ? `Its set-up gave neither a function to time nor { run, fresh, close }. ${FORM}`
      : `The \`${bad}\` that its set-up gave is not a function.`,
  );
}

/** A set-up is compared with itself with the cache off. Named variants are compared with the first. */
export function workloadCases({ cache }: Library, workloads: unknown, path: string): Case[] {
  const entries: [string, UserSetUp | Record<string, UserSetUp>][] = Object.entries(
    Object(workloads),
  );
  if (!isTableOf(workloads, isWorkload)) {
    const bad =
      typeof workloads === 'object' ? entries.find(([, each]) => !isWorkload(each)) : undefined;
    const subject = bad
      ? `The workload "${bad[0]}" of ${path} is not a function, and`
      : `The workloads of ${path} are`;
    throw new Error(`${subject} not an object of functions. ${FORM}`);
  }
  const contenderOf =
    (setUp: UserSetUp, self: unknown, mode: 'on' | 'off'): SetUp =>
    async () => {
      cache.mode = mode;
      return workOf(await setUp.call(self));
    };
  return entries.map(([title, workload], index) => {
    const about = { id: `workload-${index + 1}`, title, origin: 'workload' } as const;
    if (isFunction(workload)) {
      const contenders = {
        'cache on': contenderOf(workload, workloads, 'on'),
        'cache off': contenderOf(workload, workloads, 'off'),
      };
      return { ...about, subject: 'cache on', against: ['cache off'], contenders };
    }
    const variants = Object.entries(workload).map(
      ([name, setUp]) => [name, contenderOf(setUp, workload, 'on')] as const,
    );
    return { ...about, against: [variants[0][0]], contenders: Object.fromEntries(variants) };
  });
}
