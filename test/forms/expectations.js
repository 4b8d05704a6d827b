/**
 * Gives the rule for one form. A test has to pass unless it is listed, and a listed one has to fail.
 * A list has a test by its name, or by the title of its suite, a colon and its name.
 * `refusals` has pairs of a pattern and the tests that end in a TypeError which matches it.
 */
export const expecting = (refusals, differences) =>
  async function runTest(spellings, body) {
    const isIn = (names) => spellings.some((each) => names.includes(each));
    const [pattern] = refusals.find(([, names]) => isIn(names)) ?? [];
    const isDifferent = isIn(Object.values(differences).flat());
    try {
      await body();
    } catch (error) {
      if (isDifferent || (error instanceof TypeError && pattern?.test(error.message))) return;
      throw error;
    }
    if (pattern || isDifferent) throw new Error('This passes. Take it off the list.');
  };
