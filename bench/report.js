import {
  formatCounts,
  formatFailure,
  formatNumber,
  formatRatio,
  formatStanding,
} from './format.js';

const escape = (text) =>
  String(text).replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const COLOURS = { subject: '#1f6fb2', miss: '#c2410c', other: '#a3acb5' };

/** Horizontal bars. Each has a `label`, a `size`, a `note` and a `colour`. */
function barChart(title, bars, { labelWidth, largest, line }) {
  const [barWidth, noteWidth, rowHeight] = [300, 300, 22];
  const [width, height] = [labelWidth + barWidth + noteWidth, bars.length * rowHeight + 6];
  const scale = (size) => Math.max(1, Math.min(1, size / largest) * barWidth);
  const rows = bars.map(({ label, size, note, colour }, index) => {
    const y = index * rowHeight + 4;
    return `<text x="${labelWidth - 8}" y="${y + 13}" text-anchor="end">${escape(label)}</text>
<rect x="${labelWidth}" y="${y}" width="${scale(size).toFixed(1)}" height="17" fill="${colour}"/>
<text x="${labelWidth + barWidth + 8}" y="${y + 13}">${size > largest ? '▸ ' : ''}${escape(note)}</text>`;
  });
  const mark = line
    ? `<path d="M${labelWidth + scale(line)} 0V${height}" stroke="#111" stroke-dasharray="3"/>`
    : '';
  return `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" role="img" font-family="sans-serif" font-size="13">
<title>${escape(title)}</title><rect width="100%" height="100%" fill="#fff"/>${rows.join('\n')}${mark}</svg>`;
}

/** Each ratio as a share of its target, which is the dashed line. */
export function targetChart(results) {
  const bars = results
    .filter(({ target, ratio }) => target && ratio)
    .map((result) => ({
      label: result.title,
      size: result.ratio.value / result.target,
      note: `${result.ratio.value.toFixed(2)}× ${result.reference}; ${formatStanding(result)}`,
      colour: result.isMet ? COLOURS.subject : COLOURS.miss,
    }));
  return barChart('Each ratio against its target', bars, {
    labelWidth: 400,
    largest: 1.5,
    line: 1,
  });
}

function caseSection(result) {
  const { title, subject, reference, unit, contenders, failures } = result;
  const bars = contenders.map(({ name, value, ratio }) => ({
    label: name,
    size: value,
    note: `${formatNumber(value)} ${unit}, ${name === reference ? 'the reference' : formatRatio(ratio)}`,
    colour: name === subject ? COLOURS.subject : COLOURS.other,
  }));
  // One very slow contender would flatten all the others.
  const focus = Math.max(
    ...contenders
      .filter(({ name }) => name === subject || name === reference)
      .map(({ value }) => value),
  );
  const largest = Math.min(4 * focus, Math.max(...bars.map(({ size }) => size)));
  const counted = contenders
    .filter(({ steps }) => steps)
    .map(
      (each) =>
        `<p><small>${escape(`In one operation of "${each.name}", ${formatCounts(each)}`)}</small></p>`,
    );
  const failed = failures.map((each) => `<p class="failed">${escape(formatFailure(each))}</p>`);
  const labelWidth = Math.max(150, ...contenders.map(({ name }) => 8 * name.length + 16));
  const chart = bars.length ? barChart(title, bars, { labelWidth, largest }) : '';
  return `<h2>${escape(title)} <small>${formatStanding(result)}</small></h2>${chart}${[...counted, ...failed].join('')}`;
}

export function htmlReport({ machine, settings, results, failed }) {
  const hasTargets = results.some(({ target }) => target);
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>metaobject benchmarks</title>
<style>body{font:15px sans-serif;max-width:1000px;margin:2em auto;padding:0 1em}h2{font-size:1em;margin:1.6em 0 .3em}small{font-weight:400;color:#555}svg{max-width:100%}p{margin:.3em 0}.failed{color:${COLOURS.miss}}</style>
<h1>metaobject benchmarks</h1>
<p>${escape(machine)}. Shorter is better; ▸ marks a bar that is cut off.</p>
<p>Each side was timed in ${settings.rounds} fresh processes, and ± is the 95% interval over those. A ratio is given only if that whole interval is more than 5% away from 1.</p>
${hasTargets ? `<h2>Targets <small>the dashed line</small></h2>${targetChart(results)}` : ''}
${[...results, ...failed].map(caseSection).join('\n')}
</html>
`;
}
