// What one operation runs, counted. Unlike a time, that is exact.
import { Class, advise, cache, hook, mop, subclassesOf } from 'metaobject';
import { mapValues } from './cases/support/contenders.js';

const PROTOCOL_KEYS = [...Object.values(mop), ...Object.values(hook)];

/** Every metaclass that the program has, but the standard one. */
function metaclasses() {
  const found = new Set(subclassesOf(Class));
  for (const each of found) for (const subclass of subclassesOf(each)) found.add(subclass);
  return [...found];
}

/** Has each step and hook that a metaclass defines itself count its calls. Gives the handles of that advice. */
const countCalls = (onCall) =>
  metaclasses().flatMap(({ name, prototype }) =>
    PROTOCOL_KEYS.filter((key) => Object.hasOwn(prototype, key)).map((key) =>
      advise(prototype, key, { before: () => void onCall(`${name}[${key.description}]`) }),
    ),
  );

function stepsOf(run, operations) {
  let calls = {};
  const handles = countCalls((step) => (calls[step] = (calls[step] ?? 0) + 1));
  try {
    // The advice has emptied the caches, and what only fills them again does not count.
    run();
    calls = {};
    run();
    // A batch of many operations reads a result or two as well, which the rounding leaves out.
    const each = mapValues(calls, (count) => Math.round((count / operations) * 100) / 100);
    return Object.fromEntries(Object.entries(each).filter(([, count]) => count));
  } finally {
    for (const handle of handles) handle.remove();
  }
}

function lookupsOf(run, operations) {
  // It takes two lookups for a key to become the last one.
  run();
  run();
  const before = cache.counts();
  cache.counting = true;
  run();
  cache.counting = false;
  return mapValues(cache.counts(), (count, name) => (count - before[name]) / operations);
}

/** The lookups of the cache, and the calls of each metaclass's own steps, for one operation of a batch. */
export const countsOf = (run, operations) => ({
  counts: lookupsOf(run, operations),
  steps: stepsOf(run, operations),
});
