import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { match } from 'uvu/assert';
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
        bench(['write', '--quick', '--rounds', '2', '--metaclass', file, '--out', folder]),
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
      writeFileSync(file, 'export const workloads = { sum: { fast: 1 } };');
      match(refusal('--metaclass', file), /workload "sum" of .* is not a function/);
      writeFileSync(file, 'syntax error');
      match(refusal('--metaclass', file), /mine\.mjs failed to load/);
      match(refusal('nothing-like-it'), /No case matches nothing-like-it\. The cases are: read/);
      match(refusal('--quik'), /Usage/);
      match(refusal('--rounds', 'many'), /Give a whole number/);
    }),

  'it compares named variants with the first, and keeps the others when one throws': () =>
    inScratchFolder((folder) => {
      const file = join(folder, 'mine.mjs');
      writeFileSync(
        file,
        `import { Class, mop, wrap } from '${library}';
        const Mine = Class('Mine', [Class], { [mop.read](object, key) { return super[mop.read](object, key); } });
        export const workloads = { 'a <b> sum': {
          bare() { const point = { x: 1 }; return () => point.x + point.x; },
          broken() { throw new Error('no database'); },
          late() { let runs = 0; return () => { if (runs++ > 5) throw new Error('worn out'); }; },
          gone() { process.exit(3); },
          waiting: () => async () => { throw new Error('never heard'); },
          wrapped() { const point = wrap({ x: 1 }, { metaclass: Mine }); return () => point.x + point.x; },
        } };`,
      );
      const args = ['--quick', '--rounds', '2', '--metaclass', file, '--out', folder];
      const output = bench(args, { status: 1 });
      match(output, /a <b> sum: "broken" was not measured: no database/);
      match(output, /"late" was not measured: worn out/);
      match(output, /"gone" was not measured: Its process ended with status 3/);
      match(output, /"waiting" was not measured: It gave no synchronous function/);
      const [{ reference, subject, contenders }] = JSON.parse(
        readFileSync(join(folder, 'results.json')),
      ).results;
      equal([reference, subject], ['bare', 'wrapped']);
      equal(
        contenders.map(({ name, steps }) => [name, steps]),
        [
          ['bare', {}],
          ['wrapped', { 'Mine[mop.read]': 2 }],
        ],
      );
      match(readFileSync(join(folder, 'report.html'), 'utf8'), /a &#60;b&#62; sum[^]*no database/);
    }),

  'it counts the steps of each operation, and goes on past one that the metaclass refuses': () =>
    inScratchFolder((folder) => {
      const file = join(folder, 'mine.mjs');
      writeFileSync(
        file,
        `import { Class, mop } from '${library}';
        export default class Mine extends Class {
          [mop.read](object, key) { return super[mop.read](object, key); }
          [mop.invoke]() { throw new Error('no calls'); }
        }`,
      );
      const output = bench(['--quick', '--rounds', '1', '--metaclass', file, '--out', folder]);
      match(output, /"yours" was not measured: no calls/);
      const { results, failed } = JSON.parse(readFileSync(join(folder, 'results.json')));
      equal(
        results.slice(0, 4).map(({ id, contenders }) => [id, contenders.at(-1).steps]),
        [
          ['read', { 'Mine[mop.read]': 1 }],
          ['write', {}],
          ['method', { 'Mine[mop.read]': 3 }],
          ['new', {}],
        ],
      );
      equal(
        failed.map(({ id }) => id),
        ['call'],
      );
    }),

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
});
