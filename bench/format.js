export const formatNumber = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/** With a margin this wide, one side was never measured undisturbed, and the ratio can be off by any factor. */
const WIDEST_USEFUL_MARGIN = 0.5;

/** A ratio with its margin, or else the reason why it would mislead. */
export function formatRatio({ value, margin }) {
  const ratio = `${value.toFixed(value < 10 ? 2 : 0)}×`;
  if (margin === null) return ratio;
  const spread = `±${Math.max(1, Math.round(margin * 100))}%`;
  if (margin >= WIDEST_USEFUL_MARGIN) return `too noisy to tell (${spread})`;
  return Math.abs(value - 1) <= value * margin
    ? `no clear difference (${spread})`
    : `${ratio} ${spread}`;
}

export const formatVerdict = ({ target, isMet, ratio }) =>
  target && ratio.margin < WIDEST_USEFUL_MARGIN ? `${isMet ? 'meets' : 'MISSES'} ${target}×` : '';

export const formatCounts = (counts) =>
  Object.entries(counts ?? {})
    .map(([name, count]) => `${name} ${count}`)
    .join(', ');

export function formatCase(result) {
  const lines = result.contenders.map(
    ({ name, value, ratio, counts }) =>
      `  ${name.padEnd(20)}${formatNumber(value).padStart(10)} ${result.unit.padEnd(6)}${formatRatio(ratio).padEnd(13)} ${name === result.subject ? formatVerdict(result) : ''}${formatCounts(counts)}`,
  );
  return [`${result.title} [${result.id}]`, ...lines.map((line) => line.trimEnd())].join('\n');
}
