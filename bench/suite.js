import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { formatCase } from './format.js';
import { measure } from './measure.js';
import { htmlReport, targetChart } from './report.js';

const SETTINGS = {
  check: { rounds: 1, seconds: 0 },
  quick: { rounds: 1, seconds: 0.04 },
  full: { rounds: 9, seconds: 0.15 },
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

/** Measures cases, prints each as it ends, and writes the reports. `mode` is a key of `SETTINGS`. */
export async function runSuite(cases, { mode, file, folder, rounds }) {
  const settings = { ...SETTINGS[mode], ...(rounds && { rounds }) };
  // A folder that cannot be made should not cost a whole run.
  if (mode !== 'check') mkdirSync(folder, { recursive: true });
  const results = [];
  for (const [index, definition] of cases.entries()) {
    const position = `${index + 1}/${cases.length}`;
    let text;
    try {
      const result = await measure(definition, { ...settings, file }, (step) =>
        showProgress(`${position} ${step}`),
      );
      text = mode === 'check' ? `${result.id}: results are right` : `${formatCase(result)}\n`;
      results.push(result);
    } catch (error) {
      if (!definition.mayBeRefused) throw error;
      text = `${definition.title}: not measured, as ${error.message}\n`;
    } finally {
      showProgress('');
    }
    console.log(`${position} ${text}`);
  }
  if (!results.length) throw new Error('No case could be measured. Mend the errors above.');
  if (mode === 'check') return;
  const machine = `Node ${process.versions.node}, ${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${process.platform}`;
  writeReports(folder, { machine, settings, results });
}

/** Runs a command, and turns an error into a message and a failing exit. */
export const runCommand = (main, usage) =>
  main().catch((error) => {
    console.error(
      error.code?.startsWith('ERR_PARSE_ARGS') ? `${error.message}\n\n${usage}` : error.message,
    );
    process.exitCode = 1;
  });
