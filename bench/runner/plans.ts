// Chooses what to measure, and against what.
import type { Contents, Plan, Source } from './case.js';

export const plansOf = ({ cases }: Contents, source: Source): Plan[] =>
  cases.map(({ names, ...outline }) => ({
    ...outline,
    entrants: new Map(names.map((contender) => [contender, { source, id: outline.id, contender }])),
  }));

export function selected(plans: Plan[], filters: string[]): Plan[] {
  if (!filters.length) return plans;
  const chosen = plans.filter(({ id, title }) =>
    filters.some((text) => id.includes(text) || title.includes(text)),
  );
  if (chosen.length) return chosen;
  const names = plans.map(({ id, title }) => `${title} [${id}]`);
  throw new Error(`No case matches ${filters.join(', ')}. The cases are: ${names.join(', ')}.`);
}

/** The cases with a target, each with only the sides that its ratio needs. */
export const shortList = (plans: Plan[]): Plan[] =>
  plans
    .filter(({ target }) => target)
    .map((plan) => ({
      ...plan,
      entrants: new Map(
        [...plan.entrants].filter(([name]) => name === plan.subject || plan.against.includes(name)),
      ),
    }));

/** One case for each side of `mine` that is the user's work and that `theirs` has too. */
function pairsOf(mine: Plan, theirs: Plan | undefined): Plan[] {
  const names = mine.subject === undefined ? [...mine.entrants.keys()] : [mine.subject];
  return names.flatMap((name, index) => {
    const other = theirs?.entrants.get(name);
    if (!other) return [];
    return {
      ...mine,
      ...(mine.subject === undefined && {
        id: `${mine.id}-${index + 1}`,
        title: `${mine.title}: ${name}`,
      }),
      subject: 'yours',
      against: ['theirs'],
      entrants: new Map([
        ['theirs', other],
        ['yours', mine.entrants.get(name)!],
      ]),
    };
  });
}

/** Sets each case beside that of the same name in another module. What only one has is left out, with a warning. */
export function paired(
  mine: Plan[],
  theirs: Plan[],
  path: string,
): { plans: Plan[]; warnings: string[] } {
  const warnings: string[] = [];
  const plans = mine.flatMap((plan) => {
    const twin = theirs.find(({ title, origin }) => title === plan.title && origin === plan.origin);
    const pairs = pairsOf(plan, twin);
    const lacking =
      pairs.length && plan.subject === undefined
        ? [...plan.entrants.keys()]
            .filter((name) => !twin!.entrants.has(name))
            .map((name) => `${plan.title}: ${name}`)
        : pairs.length
          ? []
          : [plan.title];
    warnings.push(
      ...lacking.map((title) => `"${title}" is not in ${path}, so it was not measured.`),
    );
    return pairs;
  });
  if (plans.length) return { plans, warnings };
  throw new Error(
    `${path} has none of these cases, so there is nothing to compare: ${mine.map(({ title }) => title).join(', ')}. Give both files a metaclass, or workloads of the same names.`,
  );
}
