import fc from 'fast-check';

/** `SEED` and `RUNS` in the environment widen the search. The defaults keep it repeatable and quick. */
const settings = {
  seed: Number(process.env.SEED ?? 1),
  numRuns: Number(process.env.RUNS ?? 150),
  includeErrorInReport: true,
};

export const check = (arbitrary, assertion) =>
  fc.assert(fc.property(arbitrary, assertion), settings);

export const checkAsync = (arbitrary, assertion) =>
  fc.assert(fc.asyncProperty(arbitrary, assertion), settings);

/** An action's result, or the kind of error that it threw. */
export function outcome(action, describe = (error) => error.name) {
  try {
    return action();
  } catch (error) {
    return { threw: describe(error) };
  }
}
