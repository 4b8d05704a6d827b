import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { formatCase, formatFailure } from './format.js';
import { measure } from './measure.js';
import { htmlReport, targetChart } from './report.js';

/** `warmUp` and `turn` are in milliseconds. `seconds` is what benny gets for a time. */
const SETTINGS = {
  check: { rounds: 1, turns: 0, seconds: 0 },
  quick: { rounds: 6, warmUp: 50, turns: 9, turn: 3, seconds: 0.02 },
  // The longer paths, such as an observed write, take some 200 ms to be optimised throughout.
  full: { rounds: 6, warmUp: 200, turns: 15, turn: 4, seconds: 0.05 },
};

function writeReports(folder, report) {
  writeFileSync(join(folder, 'results.json'), JSON.stringify(report, null, 2));
  writeFileSync(join(folder, 'report.html'), htmlReport(report));
  const hasTargets = report.results.some(({ target }) => target);
  if (hasTargets) writeFileSync(join(folder, 'targets.svg'), targetChart(report.results));
  console.log(
    `Wrote results.json${hasTargets ? ', targets.svg' : ''} and report.html in ${folder}`,
  );
}

function showProgress(text) {
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${text}`);
}

/** The cases in lists that share their processes. A case with no `group` has them to itself. */
function grouped(cases) {
  const groups = new Map();
  for (const each of cases) {
    const key = each.group ?? each;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return groups.values();
}

/** Measures cases, prints each as it ends, and writes the reports. `mode` is a key of `SETTINGS`. */
export async function runSuite(cases, { mode, file, folder, rounds }) {
  const settings = { ...SETTINGS[mode], ...(rounds && { rounds }) };
  // A folder that cannot be made should not cost a whole run.
  if (mode !== 'check') mkdirSync(folder, { recursive: true });
  const results = [];
  const errors = [];
  for (const group of grouped(cases)) {
    const measured = await measure(group, { ...settings, file }, showProgress);
    showProgress('');
    for (const [index, result] of measured.entries()) {
      const isChecked = mode === 'check' && !result.failures.length;
      const text = isChecked ? `${result.id}: results are right` : `${formatCase(result)}\n`;
      console.log(`${results.push(result)}/${cases.length} ${text}`);
      if (group[index].mayBeRefused) continue;
      errors.push(...result.failures.map((each) => `${result.title}: ${formatFailure(each)}`));
    }
  }
  if (mode !== 'check') {
    const machine = `Node ${process.versions.node}, ${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${process.platform}`;
    // A program that reads `results` can count on a ratio in each.
    const [compared, failed] = [true, false].map((has) =>
      results.filter(({ ratio }) => !!ratio === has),
    );
    writeReports(folder, { machine, settings, results: compared, failed });
  }
  if (errors.length) throw new Error(errors.join('\n'));
  if (!results.some(({ ratio }) => ratio)) {
    throw new Error('No case could be measured. Mend the errors above.');
  }
}

/** Runs a command, and turns an error into a message and a failing exit. */
export const runCommand = (main, usage) =>
  main().catch((error) => {
    console.error(
      error.code?.startsWith('ERR_PARSE_ARGS') ? `${error.message}\n\n${usage}` : error.message,
    );
    process.exitCode = 1;
  });
