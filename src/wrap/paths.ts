import type { Key } from '../support/language.js';

/** The keys that lead to a wrapper, last first. Paths share their beginnings, and hold no wrapper. */
export interface Path {
  before: Path | undefined;
  key: Key;
  length: number;
}

/** A path is cut back to so many keys when it has twice as many, so that an endless chain takes bounded memory. */
const KEPT_KEYS = 100;

export function keysOfPath(path: Path | undefined): Key[] {
  const keys = [];
  for (; path; path = path.before) keys.push(path.key);
  return keys.reverse();
}

export function extendPath(before: Path | undefined, key: Key): Path {
  if (before?.length === 2 * KEPT_KEYS) {
    before = keysOfPath(before).slice(KEPT_KEYS).reduce<Path | undefined>(extendPath, undefined);
  }
  return { before, key, length: (before?.length ?? 0) + 1 };
}
