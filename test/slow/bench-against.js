import { cpSync } from 'node:fs';
import { JSDOM } from 'jsdom';
import { marked } from 'marked';
import { match } from 'uvu/assert';
import { isInDoubt, slowerIn } from '../../dist/bench/gate.js';
import { markdownReport } from '../../dist/bench/report/markdown.js';
import { besideSaved } from '../../dist/bench/saved.js';
import { equal, is, tests } from '../helpers.js';
import { spin, withBench } from '../tooling/support/bench.js';

const PAIR = { subject: 'yours' };

const pairWith = (value, margin) => ({
  title: 'query',
  reference: 'theirs',
  contenders: [
    { name: 'theirs', ratio: { value: 1, margin: null } },
    { name: 'yours', ratio: { value, margin } },
  ],
});

tests('comparing with --against', {
  'the other module may be in another checkout, with its own copy of the library': () =>
    withBench(({ write, bench, path, report }) => {
      cpSync('dist/node', path('main/node_modules/metaobject/dist/node'), { recursive: true });
      cpSync('package.json', path('main/node_modules/metaobject/package.json'));
      const source = (quote, name, more) => `import { Class, mop } from ${quote}metaobject${quote};
        export default class ${name} extends Class { [mop.write](...args) { return super[mop.write](...args); } }
        export const workloads = { ${more} 'write twice': { a: () => () => 1, ${name}: () => () => 1 } };`;
      const mine = write('mine.mjs', source("'", 'Mine', "'write anew': () => () => 1,"));
      const theirs = write('main/mine.mjs', source('"', 'Theirs', ''));
      const output = bench([mine, '--against', theirs, '--filter', 'write']);
      match(output, /"write anew" is not in .*\n.*"write twice: Mine" is not in/);
      const { results } = report();
      equal(
        results.map(({ title, subject, reference }) => [title, subject, reference]),
        [
          ['write', 'yours', 'theirs'],
          ['write twice: a', 'yours', 'theirs'],
        ],
      );
      equal(
        results[0].contenders.map(({ steps }) => steps),
        [{ 'Theirs[mop.write]': 1 }, { 'Mine[mop.write]': 1 }],
      );
      match(bench([mine, '--against', theirs, '--filter', 'anew'], 1), /nothing to compare/);
    }),

  'the gate fails for the case that is slower, and names it': () =>
    withBench(({ write, bench, read, report }) => {
      // The work waits for the clock, so the speed of the machine does not come into it.
      const source = (milliseconds) =>
        `export const workloads = { query: () => ${spin(milliseconds)} };`;
      const [slow, fast] = [write('slow.mjs', source(2)), write('fast.mjs', source(0.02))];
      const gate = (mine, theirs, status) =>
        bench([mine, '--against', theirs, '--rounds', '2', '--fail-above', '2'], status);
      match(gate(slow, fast, 1), /"query" is slower by more than 2×/);
      is(report().gate.slower.length, 1);
      match(read('report.md'), /Slower than the limit allows[^]*"query"/);
      match(gate(fast, slow, 0), /No case is clearly slower/);
    }),

  'the gate goes by the whole margin, and takes more rounds while it is in doubt'() {
    const fails = (...ratio) => slowerIn(pairWith(...ratio), PAIR, 1.2).length;
    equal([fails(1.5, 0.1), fails(1.5, 0.3), fails(1, 0.01)], [1, 0, 0]);
    const doubts = (...ratio) =>
      [1, 2, 4].map((sets) => isInDoubt(pairWith(...ratio), PAIR, 1.2, sets));
    equal(doubts(1, 0.1), [false, false, false]);
    equal(doubts(1.5, 0.1), [true, false, false]);
    equal(doubts(1.5, 0.3), [true, true, false]);
  },

  'saved ratios are set beside those of today, whatever the saved times were': () =>
    withBench(({ write, bench, report }) => {
      const file = write(
        'mine.mjs',
        `export const workloads = { query: { bare: () => ${spin(0.02)}, guarded: () => ${spin(0.04)} } };`,
      );
      const saved = (value, reference = 'bare') => {
        const ratio = { value, margin: 0.01 };
        const contenders = [
          { name: 'bare', value: 1e9 },
          { name: 'guarded', value: 1e9, ratio },
        ];
        return write(
          'saved.json',
          JSON.stringify({
            results: [
              {
                id: 'workload-7',
                title: 'query',
                subject: 'guarded',
                reference,
                ratio,
                contenders,
              },
            ],
          }),
        );
      };
      const output = bench(
        [file, '--against', saved(0.02), '--rounds', '2', '--fail-above', '2'],
        1,
      );
      match(output, /saved: 0\.020× ±1%; today over that[^]*"query: guarded" is slower/);
      const { ratio, saved: beside } = report().results[0].contenders[1];
      is(beside.change.value, ratio.value / 0.02);
      match(
        bench([file, '--against', saved(2, 'other')], 1),
        /has a ratio for none of these cases: query/,
      );
      match(bench([file, '--against', write('saved.json', '{}')], 1), /has no results/);
      match(bench([file, '--against', write('saved.json', '{')], 1), /saved\.json cannot be read/);
    }),

  'results that have a ratio only for their subject can be compared with'() {
    const contenders = [
      { name: 'standard', value: 30 },
      { name: 'yours', value: 60 },
    ];
    const saved = {
      id: 'read',
      title: 'read',
      subject: 'yours',
      reference: 'standard',
      ratio: { value: 2, margin: 0 },
      contenders,
    };
    const today = {
      ...saved,
      warnings: [],
      contenders: contenders.map((each) => ({ ...each, ratio: { value: 3, margin: 0 } })),
    };
    equal(
      besideSaved(today, [saved]).contenders.map((each) => each.saved?.change),
      [undefined, { value: 1.5, margin: 0 }],
    );
    match(besideSaved(today, []).warnings[0], /no ratio to compare/);
  },

  'names stay text in the Markdown report'() {
    for (const name of [
      'a|b',
      'a\\|b',
      '`x` ``y``',
      '<img src=x> **b** [c](d) @e',
      ' # f ',
      '&amp;',
    ]) {
      const contenders = [{ name, value: 1, ratio: { value: 1, margin: null } }];
      const results = [
        { title: name, unit: 'ns', reference: name, contenders, failures: [], warnings: [] },
      ];
      const page = JSDOM.fragment(
        marked(markdownReport({ machine: 'Node', warnings: [name], results, failed: [] })),
      );
      const cells = [...page.querySelectorAll('td')].map(({ textContent }) => textContent);
      equal(cells, [name, name, '1 ns', 'the reference', '', '']);
      is(page.querySelector('li').textContent, `Warning: ${name}`);
    }
  },
});
