import { stripVTControlCharacters } from 'node:util';

/** The counts that uvu has printed. Both are 0 for a run that ended before it printed them. */
export function totalsOf(output) {
  const [, total = 0, passed = 0] =
    /Total: +(\d+)\s+Passed: +(\d+)/.exec(stripVTControlCharacters(output)) ?? [];
  return { total: Number(total), passed: Number(passed) };
}
