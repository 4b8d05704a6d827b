import type { CaseResult, Report } from '../results.js';
import {
  formatBytes,
  formatComparison,
  formatCounts,
  formatNumber,
  formatSaved,
  formatStanding,
  formatWarning,
  METHOD,
  remarksOf,
} from './text.js';

interface Bar {
  label: string;
  size: number;
  note: string;
  colour: string;
}

/** A bar above `largest` is cut off. `line` is a size to mark. */
interface Layout {
  labelWidth: number;
  largest: number;
  line?: number;
}

const escape = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

const COLOURS = { subject: '#1f6fb2', miss: '#c2410c', other: '#a3acb5' };

function barChart(title: string, bars: Bar[], { labelWidth, largest, line }: Layout): string {
  const [barWidth, noteWidth, rowHeight] = [300, 360, 22];
  const [width, height] = [labelWidth + barWidth + noteWidth, bars.length * rowHeight + 6];
  const scale = (size: number): number => Math.max(1, Math.min(1, size / largest) * barWidth);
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
export function targetChart(results: CaseResult[]): string {
  const bars = results
    .filter(({ target, ratio }) => target && ratio)
    .map((result) => ({
      label: result.title,
      size: result.ratio!.value / result.target!,
      note: `${result.ratio!.value.toFixed(2)}× ${result.reference}; ${formatStanding(result)}`,
      colour: result.isMet ? COLOURS.subject : COLOURS.miss,
    }));
  return barChart('Each ratio against its target', bars, {
    labelWidth: 400,
    largest: 1.5,
    line: 1,
  });
}

const paragraphs = (texts: string[], kind: 'note' | 'failed'): string =>
  texts.map((text) => `<p class="${kind}">${escape(text)}</p>`).join('');

function caseSection(result: CaseResult): string {
  const { title, subject, reference, unit, contenders } = result;
  const bars = contenders.map((each) => ({
    label: each.name,
    size: each.value,
    note: [`${formatNumber(each.value)} ${unit}`, formatComparison(each, result), formatBytes(each)]
      .filter(Boolean)
      .join(', '),
    colour: each.name === subject ? COLOURS.subject : COLOURS.other,
  }));
  // One very slow contender would flatten all the others.
  const focus = Math.max(
    ...contenders
      .filter(({ name }) => name === subject || name === reference)
      .map(({ value }) => value),
  );
  const largest = Math.min(4 * focus, Math.max(...bars.map(({ size }) => size)));
  const notes = contenders.flatMap((each) => [
    ...(each.saved ? [`The ratio of "${each.name}" as ${formatSaved(each)}`] : []),
    ...(each.steps ? [`In one operation of "${each.name}", ${formatCounts(each, result)}`] : []),
  ]);
  const labelWidth = Math.max(150, ...contenders.map(({ name }) => 8 * name.length + 16));
  const chart = bars.length ? barChart(title, bars, { labelWidth, largest }) : '';
  return `<h2>${escape(title)} <small>${formatStanding(result)}</small></h2>${chart}${paragraphs(notes, 'note')}${paragraphs(remarksOf(result), 'failed')}`;
}

export function htmlReport({ machine, against, gate, warnings, results, failed }: Report): string {
  const passed =
    gate && !gate.slower.length
      ? `<p>No case is clearly slower by more than ${gate.failAbove}×.</p>`
      : '';
  const hasTargets = results.some(({ target }) => target);
  return `<!doctype html>
<html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>metaobject benchmarks</title>
<style>body{font:15px sans-serif;overflow-wrap:anywhere;max-width:1000px;margin:2em auto;padding:0 1em}h2{font-size:1em;margin:1.6em 0 .3em}small{font-weight:400;color:#555}svg{max-width:100%}p{margin:.3em 0}.note{font-size:13px;color:#555}.failed{color:${COLOURS.miss}}</style>
<h1>metaobject benchmarks</h1>
<p>${escape(machine)}. Shorter is better; ▸ marks a bar that is cut off.</p>
<p>${METHOD}</p>
${against ? `<p>Compared with ${escape(against)}.</p>` : ''}
${passed}${paragraphs([...(gate?.slower ?? []), ...warnings.map(formatWarning)], 'failed')}
${hasTargets ? `<h2>Targets <small>the dashed line</small></h2>${targetChart(results)}` : ''}
${[...results, ...failed].map(caseSection).join('\n')}
</html>
`;
}
