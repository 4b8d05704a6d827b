import { existsSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { match } from 'uvu/assert';
import ts from 'typescript';
import { equal, is, ok, tests } from '../helpers.js';
import { exportsOf } from './support/declarations.js';
import { node } from './support/commands.js';

const pages = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** Each block is a whole program. Its `// →` comments are the lines that it prints. */
const examples = pages.flatMap((page) => {
  const text = readFileSync(page, 'utf8');
  return [...text.matchAll(/^```(tsx?)\n([^]*?)^```$/gm)].map(
    ({ 1: language, 2: code, index }) => ({
      place: `${page}:${text.slice(0, index).split('\n').length}`,
      language,
      code,
    }),
  );
});

function checkOutput({ language, code }) {
  const stated = [...code.matchAll(/\/\/ → (.*)/g)].map(([, line]) => line);
  ok(stated.length > 0, 'the example states no output');
  const input = ts.transpile(code, {
    target: 'es2022',
    ...(language === 'tsx' && { jsx: 'react-jsx' }),
  });
  equal(node(['--input-type=module'], { input }).trimEnd().split(/ *\n/), stated);
}

const STRICT = {
  strict: true,
  target: 'esnext',
  module: 'nodenext',
  jsx: 'react-jsx',
  types: ['node'],
  skipLibCheck: true,
  noEmit: true,
};

function checkTypes() {
  // Inside the package, so that the examples find it by name.
  const folder = 'test/.examples';
  try {
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions: STRICT }));
    for (const { place, language, code } of examples) {
      writeFileSync(`${folder}/${place.replace(/\W/g, '-')}.${language}`, code);
    }
    is(node(['node_modules/typescript/bin/tsc', '-p', folder]), '');
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

tests('the docs', {
  ...Object.fromEntries(examples.map((each) => [each.place, () => checkOutput(each)])),

  'the examples compile under strict TypeScript': checkTypes,

  'no example escapes the compiler by being JavaScript'() {
    equal(
      pages.filter((page) => /^```(js|javascript)/m.test(readFileSync(page, 'utf8'))),
      [],
    );
  },

  'each link leads to a file, and to a heading in it'() {
    const anchorsOf = (file) =>
      [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
        title
          .toLowerCase()
          .replace(/[^\w -]/g, '')
          .replaceAll(' ', '-'),
      );
    for (const page of pages) {
      const links = readFileSync(page, 'utf8').matchAll(
        /\]\(([./]*\w[\w./-]*\.\w+)?(?:#([\w-]+))?\)/g,
      );
      for (const [link, target, anchor] of links) {
        const file = target ? join(dirname(page), target) : page;
        ok(
          existsSync(file) && (!anchor || anchorsOf(file).includes(anchor)),
          `${page} has ${link}`,
        );
      }
    }
  },

  'the reference names each export, and each type'() {
    const reference = readFileSync('docs/api.md', 'utf8');
    for (const entry of ['index', 'kit', 'operators']) {
      for (const { name } of exportsOf(`types/${entry}.d.cts`).symbols) {
        is(new RegExp(`\`${name}\\b`).test(reference), true, name);
      }
    }
  },

  'the demo runs'() {
    match(node(['docs/demo.js']), /read URL\.hostname[^]*making a Power[^]*81/);
  },
});
