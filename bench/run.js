import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { casesFor } from './cases/index.js';
import { loadMetaclass } from './cases/metaclass.js';
import { formatCase } from './format.js';
import { measure } from './measure.js';
import { htmlReport, targetChart } from './report.js';

const USAGE = `Usage: npm run bench -- [filter...] [options]

  filter            run the cases whose id or title has this text
  --quick           one short, rough round; with no filter, of the cases that have a target
  --check           run each contender once, for its result and not its time
  --metaclass FILE  measure the default export of FILE against the standard metaclass
  --out FOLDER      where the reports go (default: bench/results)`;

const OPTIONS = {
  quick: { type: 'boolean' },
  check: { type: 'boolean' },
  help: { type: 'boolean' },
  metaclass: { type: 'string' },
  out: { type: 'string' },
};

// npm runs scripts in the package's folder, and says here where the user was.
const fromUser = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);

function selectCases(filters, metaclass) {
  const all = casesFor(metaclass);
  const selected = all.filter(
    ({ id, title }) =>
      !filters.length || filters.some((text) => id.includes(text) || title.includes(text)),
  );
  if (!selected.length) {
    throw new Error(
      `No case matches ${filters.join(', ')}. The cases are: ${all.map(({ id }) => id).join(', ')}.`,
    );
  }
  return selected;
}

function writeReports(folder, report) {
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'results.json'), JSON.stringify(report, null, 2));
  writeFileSync(join(folder, 'report.html'), htmlReport(report));
  writeFileSync(join(folder, 'targets.svg'), targetChart(report.results));
  console.log(`Wrote results.json, report.html and targets.svg in ${folder}`);
}

function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

async function main() {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const metaclass = fromUser(values.metaclass);
  if (metaclass) await loadMetaclass(metaclass);
  const isShortList = values.quick && !metaclass && !positionals.length;
  const cases = selectCases(positionals, metaclass).filter(({ target }) => target || !isShortList);
  const settings = values.check
    ? { rounds: 1, seconds: 0 }
    : values.quick
      ? { rounds: 1, seconds: 0.04 }
      : { rounds: 9, seconds: 0.15 };
  const results = [];
  for (const [index, definition] of cases.entries()) {
    const position = `${index + 1}/${cases.length}`;
    const result = await measure(definition, { ...settings, metaclass }, (text) =>
      showProgress(`${position} ${text}`),
    );
    showProgress('');
    console.log(
      values.check
        ? `${position} ${result.id}: results are right`
        : `${position} ${formatCase(result)}\n`,
    );
    results.push(result);
  }
  if (values.check) return;
  const machine = `Node ${process.versions.node}, ${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${process.platform}`;
  writeReports(fromUser(values.out) ?? resolve('bench/results'), { machine, settings, results });
}

await main().catch((error) => {
  console.error(
    error.code?.startsWith('ERR_PARSE_ARGS') ? `${error.message}\n\n${USAGE}` : error.message,
  );
  process.exitCode = 1;
});
