import { mkdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import type { Request } from './arguments.js';
import type { Plan } from './case.js';
import { isInDoubt, slowerIn } from './gate.js';
import { Measurement } from './measurement.js';
import type { Processes } from './processes/processes.js';
import { htmlReport, targetChart } from './report/html.js';
import { markdownReport } from './report/markdown.js';
import { formatCase, formatFailure, formatWarning, oneLine, showProgress } from './report/text.js';
import type { CaseResult, Report, Settings } from './results.js';
import { takeRounds, tryEach } from './rounds.js';
import { besideSaved, type SavedCase } from './saved.js';

export interface Suite {
  plans: Plan[];
  warnings: string[];
  saved?: SavedCase[];
}

const SETTINGS: Record<'quick' | 'full', Settings> = {
  quick: { rounds: 6, warmUp: 50, turns: 9, turn: 3, seconds: 0.02 },
  // The longer paths, such as an observed write, take some 200 ms to be optimised throughout.
  full: { rounds: 6, warmUp: 200, turns: 15, turn: 4, seconds: 0.05 },
};

function writeReports(folder: string, report: Report): void {
  const files = {
    'results.json': JSON.stringify(report, null, 2),
    ...(report.results.some(({ target }) => target) && {
      'targets.svg': targetChart(report.results),
    }),
    'report.md': markdownReport(report),
    'report.html': htmlReport(report),
  };
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  console.log(`Wrote ${new Intl.ListFormat('en-GB').format(Object.keys(files))} in ${folder}`);
}

/** In lists that share their processes. A case with no `group` has them to itself. */
function grouped(measurements: Measurement[]): Measurement[][] {
  const groups = new Map<unknown, Measurement[]>();
  for (const each of measurements) {
    const key = each.plan.group ?? each;
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return [...groups.values()];
}

const describeFailures = ({ plan, errors }: Measurement, isWanted = (_: Error) => true): string[] =>
  [...errors]
    .filter(([, error]) => isWanted(error))
    .map(([name, { message }]) => oneLine(`${plan.title}: ${formatFailure({ name, message })}`));

/** Why the run must fail. A metaclass may refuse some operations, but not all, and it may not hang or crash. */
function errorsOf(measurements: Measurement[]): string[] {
  const errors = measurements.flatMap((each) =>
    describeFailures(each, (error) => !each.isRefusal(error)),
  );
  const standard = measurements.filter(({ plan }) => plan.origin === 'metaclass');
  if (standard.length && standard.every(({ errors }) => errors.size)) {
    errors.push(
      'Nothing of the metaclass could be measured. If it needs options, write: export const options = { class: { … }, wrap: { … } };',
    );
  }
  return errors;
}

function showCheck(each: Measurement): void {
  const { id, origin } = each.plan;
  const outcome = origin === 'library' ? 'results are right' : 'each side ran';
  if (!each.errors.size) console.log(`${id}: ${outcome}`);
  for (const warning of each.warnings()) console.log(`  ${formatWarning(warning)}`);
}

/** Times the cases, prints each as it ends, and gives the report. */
async function measureAll(
  groups: Measurement[][],
  { plans, warnings, saved }: Suite,
  request: Request,
  processes: Processes,
): Promise<Report> {
  const { mode, rounds, against, failAbove } = request;
  const settings = { ...SETTINGS[mode === 'quick' ? 'quick' : 'full'], ...(rounds && { rounds }) };
  const resultOf = (each: Measurement): CaseResult =>
    saved ? besideSaved(each.result(), saved) : each.result();
  const all: CaseResult[] = [];
  const slower: string[] = [];
  for (const group of groups) {
    for (let [open, sets] = [group, 1]; open.length; sets++) {
      await takeRounds(open, settings, processes);
      open = open.filter(
        (each) => failAbove && isInDoubt(resultOf(each), each.plan, failAbove, sets),
      );
    }
    showProgress('');
    for (const each of group) {
      const result = resultOf(each);
      console.log(`${all.push(result)}/${plans.length} ${formatCase(result)}\n`);
      if (failAbove) slower.push(...slowerIn(result, each.plan, failAbove));
    }
  }
  return {
    machine: `Node ${process.versions.node}, ${cpus()[0]?.model.trim()}, ${cpus().length} cores, ${process.platform}`,
    settings,
    against,
    gate: failAbove ? { failAbove, slower } : undefined,
    warnings,
    results: all.filter(({ ratio }) => ratio),
    failed: all.filter(({ ratio }) => !ratio),
  };
}

/** Runs each side once, so that a mistake shows at the start, and then measures. It throws if the run must fail. */
export async function runSuite(
  suite: Suite,
  request: Request & { out: string },
  processes: Processes,
): Promise<void> {
  const isCheck = request.mode === 'check';
  // A folder that cannot be made should not cost a whole run.
  if (!isCheck) mkdirSync(request.out, { recursive: true });
  for (const warning of suite.warnings) console.log(formatWarning(warning));
  const measurements = suite.plans.map((plan) => new Measurement(plan));
  const groups = grouped(measurements);
  for (const group of groups) {
    await tryEach(group, processes);
    showProgress('');
    for (const each of group) {
      for (const failure of describeFailures(each)) console.log(failure);
      if (isCheck) showCheck(each);
    }
  }
  const report = isCheck ? undefined : await measureAll(groups, suite, request, processes);
  if (report) writeReports(request.out, report);
  const errors = [...errorsOf(measurements), ...(report?.gate?.slower.map(oneLine) ?? [])];
  if (errors.length) throw new Error(errors.join('\n'));
  if (report?.gate) {
    console.log(`No case is clearly slower by more than ${report.gate.failAbove}×.`);
  }
}
