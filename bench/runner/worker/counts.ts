// What one operation runs, counted. Unlike a time, that is exact.
import type { Counts } from '../results.js';
import type { Library } from './library.js';
import type { Task } from './task.js';

type Tally = Record<string, number>;

/** What a tally has gained in one operation. A batch reads a result or two as well, which the rounding leaves out. */
async function gainOf(task: Task, read: () => Tally): Promise<Tally> {
  // It takes two lookups to fill the cache, and what only fills it does not count.
  for (let call = 0; call < 2; call++) await task.metered(() => {});
  const [before, after] = await task.metered(read);
  const gain = (name: string): number =>
    Math.round(((after[name] - (before[name] ?? 0)) / task.operations) * 100) / 100;
  return Object.fromEntries(Object.keys(after).map((name) => [name, gain(name)]));
}

/** The calls of each step and hook among `keys` that a metaclass other than the standard one defines itself. */
async function stepsOf(
  task: Task,
  { Class, advise, subclassesOf }: Library,
  keys: symbol[],
): Promise<Tally> {
  const metaclasses = new Set(subclassesOf(Class));
  for (const each of metaclasses) {
    for (const subclass of subclassesOf(each)) metaclasses.add(subclass);
  }
  const calls: Tally = {};
  const handles: { remove(): void }[] = [];
  try {
    for (const { name, prototype } of metaclasses) {
      for (const key of keys.filter((each) => Object.hasOwn(prototype, each))) {
        const step = `${name}[${key.description}]`;
        handles.push(
          advise(prototype as Record<symbol, () => void>, key, {
            before: () => void (calls[step] = (calls[step] ?? 0) + 1),
          }),
        );
      }
    }
    const gain = await gainOf(task, () => ({ ...calls }));
    return Object.fromEntries(Object.entries(gain).filter(([, count]) => count));
  } finally {
    for (const handle of handles) handle.remove();
  }
}

/** Counting puts advice on metaclasses. If the work cannot bear that, its times still hold, and `trouble` says why. */
export async function countsOf(
  task: Task,
  library: Library,
): Promise<{ counted?: Counts; trouble?: string }> {
  const { cache, hook, mop } = library;
  const keys: symbol[] = [...Object.values(mop), ...Object.values(hook)];
  try {
    cache.counting = true;
    const counts = await gainOf(task, () => ({ ...cache.counts() })).finally(
      () => (cache.counting = false),
    );
    try {
      return { counted: { counts, steps: await stepsOf(task, library, keys) } };
    } catch {
      // A declared class that has fields refuses advice on this hook, as its constructor would run first.
      const steps = await stepsOf(
        task,
        library,
        keys.filter((key) => key !== hook.construct),
      );
      return { counted: { counts, steps }, trouble: 'hook.construct is left out.' };
    }
  } catch (error) {
    return { trouble: (error as Error).message };
  }
}
