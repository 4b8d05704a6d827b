export const formatNumber = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

export const formatRatio = ({ value, margin }) =>
  `${value.toFixed(value < 10 ? 2 : 0)}×${margin === null ? '' : ` ±${Math.max(1, Math.round(margin * 100))}%`}`;

export const formatVerdict = ({ target, isMet }) =>
  target ? `${isMet ? 'meets' : 'MISSES'} ${target}×` : '';

export const formatCounts = (counts) =>
  Object.entries(counts ?? {})
    .map(([name, count]) => `${name} ${count}`)
    .join(', ');

export function formatCase(result) {
  const lines = result.contenders.map(
    ({ name, value, ratio, counts }) =>
      `  ${name.padEnd(20)}${formatNumber(value).padStart(10)} ${result.unit.padEnd(6)}${formatRatio(ratio).padEnd(14)}${name === result.subject ? formatVerdict(result) : ''}${formatCounts(counts)}`,
  );
  return [`${result.title} [${result.id}]`, ...lines.map((line) => line.trimEnd())].join('\n');
}
