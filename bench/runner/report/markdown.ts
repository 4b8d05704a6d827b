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
  oneLine,
  remarksOf,
} from './text.js';

/** Only in a code span is text safe from all that a forge makes of it: markup, links, mentions and emoji. */
function code(text: string): string {
  if (!text.trim()) return text;
  const fence = '`'.repeat(
    Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1,
  );
  const padding = /^[` ]|[` ]$/.test(text) ? ' ' : '';
  return `${fence}${padding}${text}${padding}${fence}`;
}

/** A bar stays outside the spans, as parsers of tables disagree about a backslash before one. */
const literal = (text: string): string => oneLine(text).split('|').map(code).join('\\|');

const row = (cells: string[]): string => `| ${cells.join(' | ')} |`;

const list = (items: string[]): string => items.map((item) => `- ${literal(item)}`).join('\n');

function rowsOf(result: CaseResult): string[] {
  return result.contenders.map((each, index) =>
    row([
      index ? '' : literal(result.title),
      literal(each.name),
      `${formatNumber(each.value)} ${result.unit}`,
      formatComparison(each, result),
      formatBytes(each),
      [
        each.name === result.subject && formatStanding(result),
        formatSaved(each),
        literal(formatCounts(each, result)),
      ]
        .filter(Boolean)
        .join('; '),
    ]),
  );
}

function verdictOfGate({ gate }: Report): string {
  if (!gate) return '';
  return gate.slower.length
    ? `**Slower than the limit allows:**\n\n${list(gate.slower)}`
    : `No case is clearly slower by more than ${gate.failAbove}×.`;
}

export function markdownReport(report: Report): string {
  const { machine, against, warnings, results, failed } = report;
  const all = [...results, ...failed];
  const remarks = [
    ...warnings.map(formatWarning),
    ...all.flatMap((each) => remarksOf(each).map((text) => `${each.title}: ${text}`)),
  ];
  const table = [
    row(['Case', 'Side', 'One operation', 'Ratio', 'Allocates', 'Notes']),
    row(['---', '---', '--:', '---', '--:', '---']),
    ...all.flatMap(rowsOf),
  ];
  const parts = [
    '## metaobject benchmarks',
    against && `Compared with ${literal(against)}.`,
    verdictOfGate(report),
    table.join('\n'),
    list(remarks),
    `${literal(machine)}. ${METHOD}`,
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
