import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { match } from 'uvu/assert';
import { formatRatio } from '../../bench/format.js';
import { combine, ratioOf, summarize } from '../../bench/statistics.js';
import { equal, ok, tests } from '../helpers.js';
import { inScratchFolder, node } from './support/commands.js';

const bench = (args, options) => node(['bench/run.js', ...args], options);
const library = pathToFileURL('dist/node/index.js');

tests('the benchmark command', {
  "it measures a user's metaclass, and writes reports that need no network": () =>
    inScratchFolder((folder) => {
      const file = join(folder, 'mine.mjs');
      writeFileSync(
        file,
        `import { Class } from '${library}'; export default Class('Mine', [Class]);`,
      );
      match(
        bench(['write', '--quick', '--metaclass', file, '--out', folder]),
        /standard .* ns .*\n +yours .* ns +([\d.]+×|no clear difference|too noisy)/,
      );
      const { results } = JSON.parse(readFileSync(join(folder, 'results.json')));
      equal(
        results.map(({ id, reference }) => [id, reference]),
        [['write', 'standard']],
      );
      ok(!existsSync(join(folder, 'targets.svg')));
      const report = readFileSync(join(folder, 'report.html'), 'utf8');
      ok(report.includes('<svg') && !/ (src|href)=/.test(report));
    }),

  'it names what is wrong with its input': () =>
    inScratchFolder((folder) => {
      const file = join(folder, 'mine.mjs');
      const refusal = (...args) => bench(args, { status: 1 });
      match(refusal('--metaclass', file), /There is no file .*mine\.mjs/);
      writeFileSync(
        file,
        `import { Class } from '${library}'; export const Mine = Class('Mine', [Class]);`,
      );
      match(refusal('--metaclass', file), /not a metaclass.*export default Mine;/);
      writeFileSync(file, 'syntax error');
      match(refusal('--metaclass', file), /mine\.mjs failed to load/);
      match(refusal('nothing-like-it'), /No case matches nothing-like-it\. The cases are: read/);
      match(refusal('--quik'), /Usage/);
      match(refusal('--rounds', 'many'), /Give a whole number/);
    }),

  'a figure is the least time, with the distance to the next as its margin'() {
    equal(summarize([30, 10, 12]), { value: 10, margin: 0.2 });
    equal(combine([{ value: 8 }, { value: 4 }]), { value: 4, margin: 1 });
    equal(ratioOf({ value: 6, margin: 3 }, { value: 2, margin: 4 }), { value: 3, margin: 5 });
  },

  'a TypeScript file loads where Node can load it, and gets the way round elsewhere': () =>
    inScratchFolder((folder) => {
      const file = join(folder, 'mine.mts');
      writeFileSync(
        file,
        `import { Class } from '${library}'; const name: string = 'Mine'; export default Class(name, [Class]);`,
      );
      const canLoad = !!process.features.typescript;
      const output = bench(['write', '--check', '--metaclass', file], { status: canLoad ? 0 : 1 });
      match(output, canLoad ? /results are right/ : /Compile it to JavaScript first/);
    }),

  'a ratio that its margin swallows is not given as one'() {
    const ratios = [
      [0.18, 0.66],
      [1.04, 0.05],
      [1.5, 0.05],
      [1, null],
    ];
    equal(
      ratios.map(([value, margin]) => formatRatio({ value, margin })),
      ['too noisy to tell (±66%)', 'no clear difference (±5%)', '1.50× ±5%', '1.00×'],
    );
  },
});
