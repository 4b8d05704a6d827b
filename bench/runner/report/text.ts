// The words and figures that all reports share, and what the terminal shows.
import type { CaseResult, ContenderResult, Failure } from '../results.js';
import { standingOf, verdictOf, type Estimate } from '../statistics.js';

export const formatNumber = (value: number): string =>
  value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** Users' names and messages may have line breaks, or codes that a terminal would obey. */
export const oneLine = (text: string): string =>
  text.replace(/\s*\n\s*/g, ' ').replace(/\p{Cc}/gu, (code) => JSON.stringify(code).slice(1, -1));

/** A ratio with its margin, or else the reason why it would mislead. */
export function formatRatio(
  { value, margin }: Estimate,
  when: 'always' | 'if clear' = 'if clear',
): string {
  const ratio = `${value < 0.095 ? value.toPrecision(2) : value.toFixed(value < 10 ? 2 : 0)}×`;
  if (margin === null) return ratio;
  const verdict = verdictOf({ value, margin });
  const spread = `±${Math.max(1, Math.round(margin * 100))}%`;
  return when === 'always' || verdict === 'more' || verdict === 'less'
    ? `${ratio} ${spread}`
    : `${verdict} (${spread})`;
}

export const formatComparison = (
  { name, ratio }: ContenderResult,
  { reference }: CaseResult,
): string => (name === reference ? 'the reference' : formatRatio(ratio));

export const formatBytes = ({ bytes }: ContenderResult): string =>
  bytes === undefined ? '' : `${formatNumber(bytes)} B`;

export const formatSaved = ({ saved }: ContenderResult): string =>
  saved
    ? `saved: ${formatRatio(saved.ratio, 'always')}; today over that: ${formatRatio(saved.change)}`
    : '';

export const formatStanding = ({ target, ratio }: CaseResult): string =>
  target && ratio ? `${standingOf(ratio, target)} ${target}×` : '';

const formatEach = (counts: Record<string, number>): string =>
  Object.entries(counts)
    .map(([name, count]) => `${name} ${formatNumber(count)}`)
    .join(', ');

/** What was counted for a contender. The lookups say something only where the cache is what is compared. */
export function formatCounts(
  { counts, steps }: ContenderResult,
  { reference }: CaseResult,
): string {
  if (!steps || !counts) return '';
  const lookups = reference === 'cache off' ? `lookups: ${formatEach(counts)}; ` : '';
  return `${lookups}steps: ${formatEach(steps) || 'none of yours'}`;
}

export const formatFailure = ({ name, message }: Failure): string =>
  `"${name}" was not measured: ${message}`;

export const formatWarning = (warning: string): string => oneLine(`Warning: ${warning}`);

/** The failures and warnings of a case. */
export const remarksOf = ({ failures, warnings }: CaseResult): string[] => [
  ...failures.map(formatFailure),
  ...warnings.map(formatWarning),
];

export const METHOD =
  'Each side ran in fresh processes, and ± is the 95% interval over those. A ratio is given only if that whole interval is more than 5% away from 1. B is the bytes that one operation allocates.';

export function formatCase(result: CaseResult): string {
  const { title, id, unit, subject, contenders } = result;
  const width = Math.max(18, ...contenders.map(({ name }) => name.length));
  const lines = contenders.map((each) => {
    const notes = [
      each.name === subject && formatStanding(result),
      formatSaved(each),
      formatCounts(each, result),
    ];
    const figures = `${formatNumber(each.value).padStart(12)} ${unit.padEnd(6)}${formatComparison(each, result).padEnd(27)}${formatBytes(each).padStart(10)}`;
    return `${each.name.padEnd(width)}${figures}  ${notes.filter(Boolean).join('; ')}`;
  });
  const details = [...lines, ...remarksOf(result)].map((line) => `  ${line.trimEnd()}`);
  return [`${title} [${id}]`, ...details].map(oneLine).join('\n');
}

export function showProgress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}
