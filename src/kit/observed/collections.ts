import { runBuiltIn } from '../helpers/built-ins.js';
import { entriesOf } from './contents.js';
import { report } from './delivery.js';
import { ABSENT, replaceHeld, reportEntry } from './properties.js';

/*
 * A Map, Set or Date changes with no write that a trap could see, so its methods are watched.
 */

export const KEYED_MUTATORS = /^(set|add|delete|clear|getOrInsert(Computed)?)$/;

export function watchDate(original: object, run: () => unknown): unknown {
  const before = runBuiltIn('Date', original, 'getTime') as number;
  try {
    return run();
  } finally {
    const after = runBuiltIn('Date', original, 'getTime') as number;
    if (!Object.is(before, after)) {
      report(original, {
        type: 'set',
        path: [],
        oldValue: new Date(before),
        newValue: new Date(after),
      });
    }
  }
}

function entriesAt(
  kind: 'Map' | 'Set',
  collection: object,
  keys: unknown[],
): Map<unknown, unknown> {
  const held = keys.filter((key) => runBuiltIn(kind, collection, 'has', key));
  return new Map(
    held.map((key) => [key, kind === 'Map' ? runBuiltIn(kind, collection, 'get', key) : key]),
  );
}

/** Reports how a Map or Set differs after a method: at `keys`, or anywhere for a method that could do anything. */
export function watchKeyed(
  kind: 'Map' | 'Set',
  original: object,
  keys: unknown[] | undefined,
  run: () => unknown,
): unknown {
  const look = (): Map<unknown, unknown> =>
    keys ? entriesAt(kind, original, keys) : entriesOf(kind, original);
  const before = look();
  try {
    return run();
  } finally {
    const after = look();
    const compare = (key: unknown): void => {
      const [was, is] = [before, after].map((entries) =>
        entries.has(key) ? entries.get(key) : ABSENT,
      );
      replaceHeld(original, key, was, is);
      if (kind === 'Map') replaceHeld(original, key, before.has(key) && key, after.has(key) && key);
      reportEntry(original, key, was, is);
    };
    for (const [key, value] of before) {
      if (after.get(key) !== value || !after.has(key)) compare(key);
    }
    for (const key of after.keys()) if (!before.has(key)) compare(key);
  }
}
