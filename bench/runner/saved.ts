// Compares with the results.json of an earlier run. Only ratios carry over, as times depend on the machine and the day.
import { readFileSync } from 'node:fs';
import type { Plan } from './case.js';
import type { CaseResult } from './results.js';
import { quotientOf, type Estimate } from './statistics.js';

/** The first releases saved only the ratio of the subject, and none for each contender. */
export type SavedCase = Pick<CaseResult, 'id' | 'title' | 'subject' | 'reference' | 'ratio'> & {
  contenders: { name: string; ratio?: Estimate }[];
};

/** The id of a workload is its place in the file, so the title says which it is. A standard case may have the same title. */
const twinOf = (
  saved: SavedCase[],
  { id, title }: { id: string; title: string },
): SavedCase | undefined => {
  const isWorkload = (each: string): boolean => each.startsWith('workload-');
  return saved.find((each) =>
    isWorkload(id) ? isWorkload(each.id) && each.title === title : each.id === id,
  );
};

export function readSaved(path: string, plans: Plan[]): SavedCase[] {
  let saved: SavedCase[];
  try {
    saved = JSON.parse(readFileSync(path, 'utf8')).results;
  } catch (cause) {
    throw new Error(`${path} cannot be read: ${(cause as Error).message}`, { cause });
  }
  if (
    !Array.isArray(saved) ||
    !saved.every((each) => typeof each?.id === 'string' && Array.isArray(each.contenders))
  ) {
    throw new Error(
      `${path} has no results. Give a results.json that metaobject bench has written.`,
    );
  }
  if (
    plans.some(
      (plan) =>
        plan.against.includes(twinOf(saved, plan)?.reference as string) && plan.entrants.size > 1,
    )
  ) {
    return saved;
  }
  throw new Error(
    `${path} has a ratio for none of these cases: ${plans.map(({ title }) => title).join(', ')}. Save it from a run of the same cases with no --against, or give a module to compare with.`,
  );
}

/** The result with the saved ratio beside each of today's that has the same reference. */
export function besideSaved(result: CaseResult, saved: SavedCase[]): CaseResult {
  const twin = twinOf(saved, result);
  const contenders = result.contenders.map((each) => {
    if (!twin || twin.reference !== result.reference || each.name === result.reference) return each;
    const ratio =
      each.name === twin.subject
        ? twin.ratio
        : twin.contenders.find(({ name }) => name === each.name)?.ratio;
    return ratio?.value
      ? { ...each, saved: { ratio, change: quotientOf(each.ratio, ratio) } }
      : each;
  });
  const warnings = contenders.some((each) => each.saved)
    ? []
    : ['The saved results have no ratio to compare this case with.'];
  return { ...result, contenders, warnings: [...result.warnings, ...warnings] };
}
