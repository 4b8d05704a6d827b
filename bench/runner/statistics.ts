/*
 * Each process optimises in its own way, so samples from one say nothing about the next. A round
 * therefore gives one number, however many turns it had, and the margin comes from the rounds.
 */

/** The 95% interval runs from the value divided by `1 + margin` to the value multiplied by it. */
export interface Estimate {
  value: number;
  margin: number | null;
}

export type Verdict = 'more' | 'less' | 'no clear difference' | 'too noisy to tell' | 'unknown';

/** A difference of up to this much is not worth a verdict, however sure it is. */
const IGNORED = 0.05;

/** With a margin this wide, an interval that includes 1 would also hide a large difference. */
const WIDEST_USEFUL_MARGIN = 0.5;

/** Student's t for a 95% interval, from 1 degree of freedom to 10. */
const T_VALUES = [12.71, 4.3, 3.18, 2.78, 2.57, 2.45, 2.36, 2.31, 2.26, 2.23];

const tValue = (freedom: number): number => T_VALUES[freedom - 1] ?? 1.96 + 2.7 / freedom;

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/**
 * The geometric mean of one number from each round. One round has no margin, and nor has memory that
 * was given back, which is negative.
 */
export function estimate(values: number[]): Estimate {
  if (values.length < 2 || !values.every((value) => value > 0)) {
    return { value: median(values), margin: null };
  }
  const logs = values.map(Math.log);
  const mean = sum(logs) / logs.length;
  const variance = sum(logs.map((log) => (log - mean) ** 2)) / (logs.length - 1);
  const halfWidth = tValue(logs.length - 1) * Math.sqrt(variance / logs.length);
  return { value: Math.exp(mean), margin: Math.expm1(halfWidth) };
}

/** Compares two sides, each a list of rounds of turns. A turn is set against the other side's turn at the same moment. */
export const ratioOf = (subject: number[][], reference: number[][]): Estimate =>
  estimate(
    subject.map((turns, round) => median(turns.map((time, at) => time / reference[round][at]))),
  );

/** One estimate over another that was taken apart from it. */
export const quotientOf = (upper: Estimate, lower: Estimate): Estimate => ({
  value: upper.value / lower.value,
  margin:
    upper.margin === null || lower.margin === null
      ? null
      : Math.expm1(Math.hypot(Math.log1p(upper.margin), Math.log1p(lower.margin))),
});

/** What a ratio shows. With no margin, that is unknown. */
export function verdictOf({ value, margin }: Estimate): Verdict {
  if (margin === null) return 'unknown';
  if (value / (1 + margin) > 1 + IGNORED) return 'more';
  if (value * (1 + margin) < 1 / (1 + IGNORED)) return 'less';
  return margin < WIDEST_USEFUL_MARGIN ? 'no clear difference' : 'too noisy to tell';
}

/** Whether a ratio is at most its target. It is level with one that lies in its interval. */
export function standingOf(
  { value, margin }: Estimate,
  target: number,
): 'meets' | 'MISSES' | 'is level with' {
  const spread = 1 + (margin ?? 0);
  if (Number((value * spread).toFixed(2)) <= target) return 'meets';
  return value / spread > target ? 'MISSES' : 'is level with';
}
