import { standingOf, verdictOf } from './statistics.js';

export const formatNumber = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** A ratio with its margin, or else the reason why it would mislead. */
export function formatRatio({ value, margin }) {
  const ratio = `${value.toFixed(value < 10 ? 2 : 0)}×`;
  const verdict = verdictOf({ value, margin });
  if (verdict === 'unknown') return ratio;
  const spread = `±${Math.max(1, Math.round(margin * 100))}%`;
  return verdict === 'more' || verdict === 'less' ? `${ratio} ${spread}` : `${verdict} (${spread})`;
}

export const formatStanding = ({ target, ratio }) =>
  target && ratio ? `${standingOf(ratio, target)} ${target}×` : '';

const formatEach = (counts) =>
  Object.entries(counts)
    .map(([name, count]) => `${name} ${formatNumber(count)}`)
    .join(', ');

/** What was counted for a contender. The lookups say something only where the cache is what is compared. */
export function formatCounts({ name, counts, steps }) {
  if (!steps) return '';
  const lookups = name.startsWith('cache o') ? `lookups: ${formatEach(counts)}; ` : '';
  return `${lookups}steps: ${formatEach(steps) || 'none of yours'}`;
}

export const formatFailure = ({ name, message }) => `"${name}" was not measured: ${message}`;

export function formatCase(result) {
  const { title, id, unit, subject, reference, contenders, failures } = result;
  const width = Math.max(18, ...contenders.map(({ name }) => name.length));
  const lines = contenders.map((each) => {
    const { name, value, ratio } = each;
    const comparison = name === reference ? 'the reference' : formatRatio(ratio);
    const note = (name === subject && formatStanding(result)) || formatCounts(each);
    return `${name.padEnd(width)}${formatNumber(value).padStart(12)} ${unit.padEnd(6)}${comparison.padEnd(27)} ${note}`;
  });
  const details = [...lines, ...failures.map(formatFailure)].map((line) => `  ${line.trimEnd()}`);
  return [`${title} [${id}]`, ...details].join('\n');
}
