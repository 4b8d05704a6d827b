import { existsSync } from 'node:fs';
import { match } from 'uvu/assert';
import { equal, is, ok, tests } from '../helpers.js';
import { withBench } from './support/bench.js';

const byName = ({ contenders }) => Object.fromEntries(contenders.map((each) => [each.name, each]));

tests('the bench command on a metaclass', {
  'it measures one, and writes reports that need no network': () =>
    withBench(({ write, bench, read, path, report }) => {
      const file = write(
        'mine.mjs',
        "import { Class } from 'metaobject'; export default Class('Mine', [Class]);",
      );
      match(
        bench(['write', '--rounds', '2', '--metaclass', file]),
        /standard .* ns .*\n +yours .* ns +([\d.]+×|no clear difference|too noisy)/,
      );
      equal(
        report().results.map(({ id, reference }) => [id, reference]),
        [['write', 'standard']],
      );
      ok(!existsSync(path('targets.svg')));
      ok(read('report.html').includes('<svg') && !/ (src|href)=/.test(read('report.html')));
      match(read('report.md'), /\| `write` \| `native` \|/);
    }),

  'it counts the steps of each operation, and goes on past one that the metaclass refuses': () =>
    withBench(({ write, bench, report }) => {
      const file = write(
        'mine.mjs',
        `import { Class, mop, refuse } from 'metaobject';
        const tables = new Set();
        export const options = { class: { table: 'points' } };
        export default class Mine extends Class {
          [mop.build]({ table, ...options }) {
            super[mop.build](options);
            if (table && tables.has(table)) refuse('The table is taken.');
            tables.add(table);
          }
          [mop.read](object, key) { return super[mop.read](object, key); }
          [mop.invoke]() { throw new Error('no calls'); }
        }`,
      );
      match(bench([file]), /"yours" was not measured: no calls \(mine\.mjs:11\)/);
      const { results, failed } = report();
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

  'it gives the metaclass its options, and fails if nothing can be measured': () =>
    withBench(({ write, bench }) => {
      const guard = `import { Class, contextOf, mop } from 'metaobject';
        export default class Guard extends Class {
          [mop.read](object, key) { return contextOf(object).user && super[mop.read](object, key); }
        }`;
      const check = (options, status) =>
        bench([write('mine.mjs', guard + options), '--check', '--filter', 'property of'], status);
      match(check('', 1), /Nothing of the metaclass could be measured.*export const options/);
      is(
        check("export const options = { wrap: { context: { user: 'ann' } } };"),
        'wrapper-get: each side ran\n',
      );
      match(
        check('export const options = { wrap: { context: {} } };'),
        /results differ.*"yours" gave NaN, and "native" gave 32256/,
      );
      match(
        check('export const options = { context: {} };', 1),
        /do not use these options of .*: context/,
      );
      match(
        check('export const options = { wrap: true };', 1),
        /options\.wrap of .* is not an object/,
      );
    }),

  'it takes a file that was compiled to CommonJS': () =>
    withBench(({ write, bench }) => {
      const file = write(
        'mine.cjs',
        `Object.defineProperty(exports, '__esModule', { value: true });
        exports.default = class Mine extends require(${JSON.stringify(process.cwd())}).Class {};`,
      );
      match(bench([file, '--check', '--filter', 'write']), /write: each side ran/);
    }),

  'a TypeScript file loads where Node can load it, and gets the way round elsewhere': () =>
    withBench(({ write, bench }) => {
      const file = write(
        'mine.mts',
        "import { Class } from 'metaobject'; const name: string = 'Mine'; export default Class(name, [Class]);",
      );
      const canLoad = !!process.features.typescript;
      match(
        bench(['write', '--check', file], canLoad ? 0 : 1),
        canLoad ? /each side ran/ : /Compile it to JavaScript first/,
      );
    }),

  'it names what is wrong with its input': () =>
    withBench(({ write, bench, path }) => {
      const refusal = (...args) => bench(args, 1);
      const ofFile = (source) => refusal(write('mine.mjs', source));
      match(refusal(path('mine.mjs')), /There is no file .*mine\.mjs/);
      match(
        ofFile("import { Class } from 'metaobject'; export const Mine = Class('Mine', [Class]);"),
        /not a metaclass.*export default Mine;/,
      );
      match(
        ofFile('export const workloads = { sum: { fast: 1 } };'),
        /workload "sum" of .* is not a function/,
      );
      match(ofFile('\nsyntax error'), /mine\.mjs failed to load.*mine\.mjs:2/);
      match(ofFile('const settings = {};\n\nsettings.db.url;'), /failed to load.*mine\.mjs:3/);
      match(
        refusal('--filter', 'nothing-like-it'),
        /No case matches nothing-like-it\. The cases are: read/,
      );
      match(refusal('--quik'), /Usage/);
      match(refusal('--rounds', 'many'), /Give a whole number/);
      match(refusal('--timeout', '0'), /Give a number of seconds/);
      match(refusal('--fail-above', '1.2'), /Add --against/);
      match(refusal('--fail-above', '1.2', '--against', 'a.json'), /two rounds or more/);
      match(refusal('a.mjs', 'b.mjs'), /Give one file/);
    }),
});

tests('the bench command on workloads', {
  'it compares named variants with the first, and keeps the others when one throws': () =>
    withBench(({ write, bench, read, report }) => {
      const file = write(
        'mine.mjs',
        `import { Class, mop, wrap } from 'metaobject';
        const Mine = Class('Mine', [Class], { [mop.read](object, key) { return super[mop.read](object, key); } });
        export const workloads = { 'a <b> sum': {
          bare() { const point = { x: 1 }; return () => point.x + point.x; },
          broken() { throw new Error('no database'); },
          late() { let runs = 0; return () => { if (runs++ > 500) throw new Error('worn out'); }; },
          gone() { process.exit(3); },
          rejected: () => async () => { throw new Error('heard'); },
          lost: () => () => void Promise.reject(new Error('not awaited')),
          shapeless: () => ({ go() {} }),
          wrapped() { const point = wrap({ x: 1 }, { metaclass: Mine }); return () => point.x + point.x; },
        } };`,
      );
      const output = bench([file], 1);
      match(output, /^a <b> sum: "\w+" was not measured[^]*1\/1 a <b> sum/);
      const [result] = report().results;
      const messages = Object.fromEntries(
        result.failures.map(({ name, message }) => [name, message.split(/ \(|\. /)[0]]),
      );
      equal(messages, {
        broken: 'no database',
        late: 'worn out',
        gone: 'Its process ended with status 3.',
        rejected: 'heard',
        lost: 'not awaited',
        shapeless: 'Its set-up gave neither a function to time nor { run, fresh, close }',
      });
      equal([result.reference, result.subject], ['bare', 'wrapped']);
      equal(
        result.contenders.map(({ name, steps }) => [name, steps]),
        [
          ['bare', {}],
          ['wrapped', { 'Mine[mop.read]': 2 }],
        ],
      );
      match(read('report.html'), /a &#60;b&#62; sum[^]*no database/);
    }),

  'it awaits one call at a time, and gives each a fresh argument': () =>
    withBench(({ write, bench, report }) => {
      const file = write(
        'mine.mjs',
        `import assert from 'node:assert';
        import { setImmediate as pause } from 'node:timers/promises';
        let isBusy = false;
        async function alone() { assert(!isBusy); isBusy = true; await pause(); isBusy = false; }
        export const workloads = { query: {
          async promise() { await alone(); return alone; },
          thenable: () => () => ({ then: (resolve, reject) => alone().then(resolve, reject) }),
          fresh: () => ({
            rows: [],
            async fresh() { await alone(); this.rows.push('row'); return this.rows; },
            async run(rows) { await alone(); assert.deepEqual(rows.splice(0), ['row']); },
          }),
        } };`,
      );
      bench([file]);
      const [{ contenders, warnings }] = report().results;
      equal([contenders.map(({ name }) => name), warnings], [['promise', 'thenable', 'fresh'], []]);
    }),

  'it gives the bytes that a call allocates, without those of fresh': () =>
    withBench(({ write, bench, report }) => {
      const file = write(
        'mine.mjs',
        `const doubles = (count) => new Array(count).fill(0);
        export const workloads = { bytes: {
          none: () => () => 1,
          array: () => () => doubles(1000),
          async: () => async () => doubles(1000),
          fresh: () => ({ fresh: () => doubles(5000), run: () => doubles(1000) }),
          buffer: () => () => new ArrayBuffer(8000),
        } };`,
      );
      bench([file]);
      const { none, ...others } = byName(report().results[0]);
      is(none.bytes, 0);
      for (const { name, bytes } of Object.values(others)) {
        ok(bytes >= 7900 && bytes < 8500, `${name}: ${bytes}`);
      }
    }),

  'it warns of results that differ and of data that is used up': () =>
    withBench(({ write, bench, report }) => {
      const file = write(
        'mine.mjs',
        `import { wrap } from 'metaobject';
        export const workloads = { rows: {
          plain: () => () => [{ id: 1, name: 'ann' }],
          wrapped: () => () => wrap([{ name: 'ann', id: 1 }], { deep: true }),
          random: () => Math.random,
          drained() { const rows = [{ id: 1, name: 'ann' }]; return () => rows.splice(0); },
          other: () => () => [{ id: 2 }],
        } };`,
      );
      bench([file]);
      const warnings = report().results[0].warnings.filter(
        (text) => !text.includes('empty function'),
      );
      is(warnings.length, 2, String(warnings));
      match(warnings[0], /results differ.*"other" gave \[\{"id":2\}\], and "plain" gave/);
      match(warnings[1], /"drained" gave .* at first, and \[\] from then on.*fresh/);
    }),

  'work that refuses to be counted is still timed': () =>
    withBench(({ write, bench, report }) => {
      const file = write(
        'mine.mjs',
        `import { bases } from 'metaobject';
        import { Struct } from '${new URL('../../dist/node/kit.js', import.meta.url)}';
        class Point extends bases({ metaclass: Struct, slots: { x: { default: 0 } } }) { tags = []; }
        export const workloads = { make: () => () => new Point({ x: 1 }) };`,
      );
      match(bench([file]), /hook\.construct is left out/);
      equal(Object.keys(byName(report().results[0])), ['cache on', 'cache off']);
    }),
});
