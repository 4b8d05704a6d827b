// The benchmarks of a clone, peers included. An installed package has cli.js.
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { casesFor, shortList } from './cases/index.js';
import { runCommand, runSuite } from './suite.js';

const USAGE = `Usage: npm run bench -- [filter...] [options]

  filter            run the cases whose id or title has this text
  --quick           shorter turns; with no filter, only the cases that have a target
  --check           run each contender once, for its result and not its time
  --rounds N        how many fresh processes each contender gets (default: 6)
  --metaclass FILE  measure the default export of FILE against the standard metaclass
  --out FOLDER      where the reports go (default: bench/results)`;

const OPTIONS = {
  quick: { type: 'boolean' },
  check: { type: 'boolean' },
  help: { type: 'boolean' },
  metaclass: { type: 'string' },
  rounds: { type: 'string' },
  out: { type: 'string' },
};

// npm runs scripts in the package's folder, and says here where the user was.
const fromUser = (path) => path && resolve(process.env.INIT_CWD ?? '.', path);

function selectCases(all, filters) {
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

await runCommand(async () => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const file = fromUser(values.metaclass);
  const isShortList = values.quick && !file && !positionals.length;
  const selected = selectCases(await casesFor(file), positionals);
  const cases = isShortList ? shortList(selected) : selected;
  const mode = values.check ? 'check' : values.quick ? 'quick' : 'full';
  const rounds = values.rounds && Number(values.rounds);
  if (rounds !== undefined && !(Number.isInteger(rounds) && rounds > 0)) {
    throw new Error(`--rounds is ${values.rounds}. Give a whole number, 1 or more.`);
  }
  await runSuite(cases, {
    mode,
    rounds,
    file,
    folder: fromUser(values.out) ?? resolve('bench/results'),
  });
}, USAGE);
