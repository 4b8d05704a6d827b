import { inspect } from 'node:util';

const brief = (value) =>
  typeof value === 'function'
    ? `function ${value.name}`
    : inspect(value, { breakLength: Infinity, compact: true });

/** How a test has failed, on one line: what its assertion found, or the error that ended it. */
function failureOf(error) {
  if (error.name !== 'Assertion') return `${error.name}: ${error.message}`;
  return error.message.startsWith('did not') ? error.message : `found ${brief(error.actual)}`;
}

/**
 * Gives the rule for one form. A test has to pass unless it is listed, and a listed one has to fail as listed.
 * A list has a test by its name, or by the title of its suite, a colon and its name.
 * `refusals` has pairs of a pattern and the tests that end in a TypeError which matches it.
 * `differences` has, by reason and test, the text with which `failureOf` starts.
 */
export const expecting = (refusals, differences) =>
  async function runTest(spellings, body) {
    const isIn = (names) => spellings.some((each) => names.includes(each));
    const [pattern] = refusals.find(([, names]) => isIn(names)) ?? [];
    const failures = Object.values(differences).flatMap(Object.entries);
    const [, failure] = failures.find(([name]) => isIn([name])) ?? [];
    try {
      await body();
    } catch (error) {
      if (failure && failureOf(error).startsWith(failure)) return;
      if (failure) throw new Error(`Listed as "${failure}", but: ${failureOf(error)}`);
      if (error instanceof TypeError && pattern?.test(error.message)) return;
      throw error;
    }
    if (pattern || failure) throw new Error('This passes. Take it off the list.');
  };
