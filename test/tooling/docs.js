import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { match } from 'uvu/assert';
import ts from 'typescript';
import { equal, is, ok, tests } from '../helpers.js';
import { node } from './support/commands.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** Each `js` or `ts` block is a whole program. Its `// →` comments are the lines that it prints. */
function examplesOf(page) {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(/^```(js|ts)\n([^]*?)^```$/gm)].map(
    ({ 1: language, 2: code, index }) => [
      `${page}:${text.slice(0, index).split('\n').length}`,
      () => {
        const stated = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
        ok(stated.length > 0, 'the example states no output');
        const input = language === 'ts' ? ts.transpile(code, { target: 'es2022' }) : code;
        equal(node(['--input-type=module'], { input }).trimEnd().split('\n'), stated);
      },
    ],
  );
}

tests('the docs', {
  ...Object.fromEntries(pages.flatMap(examplesOf)),

  'each link leads to a file'() {
    for (const page of pages) {
      for (const [, target] of readFileSync(page, 'utf8').matchAll(
        /\]\(([./]*\w[\w./-]*\.\w+)(?:#[\w-]+)?\)/g,
      )) {
        ok(existsSync(join(dirname(page), target)), `${page} links to ${target}`);
      }
    }
  },

  async 'the reference names each export'() {
    const reference = readFileSync('docs/api.md', 'utf8');
    for (const entry of ['metaobject', 'metaobject/kit', 'metaobject/operators']) {
      for (const name of Object.keys(await import(entry))) {
        is(new RegExp(`\`${name}\\b`).test(reference), true, name);
      }
    }
  },

  'the demo runs'() {
    match(node(['docs/demo.js']), /read URL\.hostname[^]*making a Power[^]*81/);
  },
});
