/**
 * Gives the rule for one form. A test has to pass unless it is listed, and a listed one has to fail.
 * `refusals` has pairs of a pattern and the tests that end in a TypeError which matches it.
 */
export const expecting = (refusals, differences) =>
  async function runTest(name, body) {
    const [pattern] = refusals.find(([, names]) => names.includes(name)) ?? [];
    const isDifferent = Object.values(differences).flat().includes(name);
    try {
      await body();
    } catch (error) {
      if (isDifferent || (error instanceof TypeError && pattern?.test(error.message))) return;
      throw error;
    }
    if (pattern || isDifferent) throw new Error('This passes. Take it off the list.');
  };
