// What --fail-above decides.
import type { Plan } from './case.js';
import { formatRatio } from './report/text.js';
import type { CaseResult } from './results.js';
import type { Estimate } from './statistics.js';

/** A case that the gate is in doubt about gets its rounds again, up to this many times in all. */
const MOST_SETS = 4;

interface Change extends Estimate {
  name: string;
}

/** How many times as long the user's work takes as what `--against` named. */
function changesOf({ title, contenders, reference }: CaseResult, { subject }: Plan): Change[] {
  return contenders
    .filter(({ name }) => subject === undefined || name === subject)
    .flatMap(({ name, ratio, saved }) => {
      const change =
        saved?.change ?? (subject === 'yours' && reference === 'theirs' ? ratio : undefined);
      return change ? { ...change, name: subject === undefined ? `${title}: ${name}` : title } : [];
    });
}

const lowestOf = ({ value, margin }: Estimate): number => value / (1 + (margin ?? 0));
const highestOf = ({ value, margin }: Estimate): number => value * (1 + (margin ?? 0));

/**
 * Whether a case needs another set of rounds. One that looks slower always gets a second, as among
 * many cases some look so by chance.
 */
export const isInDoubt = (result: CaseResult, plan: Plan, limit: number, sets: number): boolean =>
  sets < MOST_SETS &&
  changesOf(result, plan).some(
    (change) => highestOf(change) > limit && (sets === 1 || lowestOf(change) <= limit),
  );

/** A sentence for each part of a case that is above the limit with its whole margin. */
export const slowerIn = (result: CaseResult, plan: Plan, limit: number): string[] =>
  changesOf(result, plan)
    .filter((change) => lowestOf(change) > limit)
    .map(
      (change) =>
        `"${change.name}" is slower by more than ${limit}×: ${formatRatio(change, 'always')}.`,
    );
