import { resolve } from 'node:path';
import { requestOf, USAGE, type Request } from './arguments.js';
import type { Contents, Source } from './case.js';
import { paired, plansOf, selected, shortList } from './plans.js';
import { Processes } from './processes/processes.js';
import { readSaved } from './saved.js';
import { runSuite, type Suite } from './suite.js';

/** What differs between an installed package and a clone. */
export interface Surroundings {
  /** The module that exports the library's own `cases`. */
  ownCases: string;
  /** Where the user is. */
  folder?: string;
  /** Where the reports go, unless the user says. */
  out?: string;
}

async function contentsOf(source: Source, processes: Processes): Promise<Contents> {
  const side = processes.start(source);
  try {
    return await side.ask('load');
  } catch (cause) {
    if (!side.hasEnded) throw cause;
    throw new Error(`${source.path} failed to load: ${(cause as Error).message}`, { cause });
  } finally {
    await side.stop();
  }
}

async function suiteOf(request: Request, ownCases: string, processes: Processes): Promise<Suite> {
  const { file, filters, against, mode } = request;
  const source: Source = file ? { kind: 'user', path: file } : { kind: 'library', path: ownCases };
  const contents = await contentsOf(source, processes);
  const chosen = selected(plansOf(contents, source), filters);
  const plans = mode === 'quick' && !file && !filters.length ? shortList(chosen) : chosen;
  const { warnings } = contents;
  if (!against) return { plans, warnings };
  if (/\.json$/i.test(against)) return { plans, warnings, saved: readSaved(against, plans) };
  if (!file) throw new Error(`Give a file of your own to compare with ${against}.`);
  const other: Source = { kind: 'user', path: against };
  const pairs = paired(plans, plansOf(await contentsOf(other, processes), other), against);
  return { plans: pairs.plans, warnings: [...warnings, ...pairs.warnings] };
}

function checkHasBenny(): Promise<unknown> {
  return import('benny').catch((cause) => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new Error(
      'metaobject bench takes its times with benny. Run: npm install --save-dev benny',
    );
  });
}

/** Runs `metaobject` with its arguments. An error becomes a message and a failing exit. */
export async function main(
  args: string[],
  { ownCases, folder = '.', out }: Surroundings,
): Promise<void> {
  let processes: Processes | undefined;
  try {
    const request = requestOf(args, folder);
    if (!request) return console.log(USAGE);
    processes = new Processes(request.timeout);
    const suite = await suiteOf(request, ownCases, processes);
    if (request.mode !== 'check') await checkHasBenny();
    await runSuite(
      suite,
      { ...request, out: request.out ?? out ?? resolve(folder, 'bench-results') },
      processes,
    );
  } catch (error) {
    console.error((error as Error).message);
    process.exitCode = 1;
  } finally {
    await processes?.end();
  }
}
