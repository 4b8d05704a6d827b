import assert from 'node:assert/strict';
import { readFileSync, readdirSync } from 'node:fs';
import { parse, tokTypes } from 'acorn';
import { buildSync } from 'esbuild';
import { ok, tests } from '../helpers.js';

// The scanner is no export, so this test builds it from its source.
const [{ text }] = buildSync({
  stdin: {
    contents: ['tokens', 'class-body', 'guesses']
      .map((name) => `export * from './${name}.ts';`)
      .join(''),
    resolveDir: 'src/support/source',
  },
  bundle: true,
  format: 'esm',
  write: false,
}).outputFiles;
const { tokenize, readClassBody, ...guesses } = await import(
  `data:text/javascript,${encodeURIComponent(text)}`
);

function* walk(node) {
  yield node;
  for (const child of Object.values(node).flat()) if (child?.type) yield* walk(child);
}

/** One file in `EVERY` is read. `EVERY=1` in the environment reads them all, in a few minutes. */
function* installedFiles() {
  const names = readdirSync('node_modules', { recursive: true })
    .filter((name) => /\.[cm]?js$/.test(name))
    .sort();
  const every = Number(process.env.EVERY ?? 25);
  for (const name of names.filter((_, index) => index % every === 0)) {
    const tokens = [];
    try {
      const source = readFileSync(`node_modules/${name}`, 'utf8').replace(/^#!.*/, '');
      if (every > 1 && source.length > 300_000) continue;
      const tree = parse(source, { ecmaVersion: 'latest', sourceType: 'module', onToken: tokens });
      yield { name, source, tokens, tree };
    } catch {
      // It is a folder, or no module that acorn can parse.
    }
  }
}

const WORDS_AND_TEXTS = ['name', 'privateId', 'string', 'regexp', 'num'].map(
  (name) => tokTypes[name],
);

const describeMember = ({ type, key, computed, static: isStatic, value }) => [
  { MethodDefinition: 'method', PropertyDefinition: 'field', StaticBlock: 'block' }[type],
  !key || computed
    ? undefined
    : `${key.type === 'PrivateIdentifier' ? '#' : ''}${key.name ?? key.value}`,
  isStatic ?? true,
  !!value,
];

const SAMPLE = `class Sample extends (class { inner; }) {
  bare
  caf\\u00e9
  static
  count = 0
  'quoted' = \`\${{ a: '}' }.a} #no\`
  async
  get size() { if (this.bare) /[/}]#x/.test(this.text); return this.#size / 2 / 1; }
  static { this.ready = true; }
  #size = (a) => a++
  equals(other) { return keep.get(other) === keep.get(this) && super.equals(other.#size); }
}`;

/** A function that shows this text as its source. */
function withSource(source, ask) {
  const { toString } = Function.prototype;
  Object.assign(Function.prototype, { toString: () => source });
  try {
    return ask(function () {});
  } finally {
    Object.assign(Function.prototype, { toString });
  }
}

const allGuesses = (source) =>
  withSource(source, (fn) =>
    Object.entries(guesses).map(([name, guess]) => [name, guess(fn, 'bare')]),
  );

function checkClasses(name, source, tree) {
  const classes = [...walk(tree)].filter(({ type }) => /^Class(Declaration|Expression)/.test(type));
  for (const { start, end, body } of classes) {
    assert.deepEqual(
      readClassBody(tokenize(source.slice(start, end))).map(({ kind, name, isStatic, tokens }) => [
        kind,
        name,
        isStatic,
        tokens.length > 0,
      ]),
      body.body.map(describeMember),
      name,
    );
  }
  return classes.length;
}

tests('the scanner', {
  'it finds the names, texts and class members that acorn finds in installed packages'() {
    let classes = checkClasses('the sample', SAMPLE, parse(SAMPLE, { ecmaVersion: 'latest' }));
    for (const { name, source, tokens, tree } of installedFiles()) {
      const ours = tokenize(source).filter(
        ({ kind, text }) => kind !== 'mark' && !/^[`}]/.test(text),
      );
      const theirs = tokens.filter(({ type }) => type.keyword || WORDS_AND_TEXTS.includes(type));
      const wrong = theirs.findIndex(
        ({ start, end }, index) => ours[index]?.text !== source.slice(start, end),
      );
      ok(wrong < 0 && ours.length === theirs.length, `${name}, at ${theirs[wrong]?.start}`);
      classes += checkClasses(name, source, tree);
    }
    ok(classes > 50);
  },

  'no comment, at any place in a class or a method, changes a guess'() {
    const comment =
      '/* see #12: this.#x, super.y, keep.get(this), `${ { [native code] } " \' => bare; */';
    for (const source of [
      SAMPLE,
      'class Empty { static a = 1; m() {} }',
      'function (a) { return this.x + a; }',
    ]) {
      const places = [];
      parse(`(${source})`, { ecmaVersion: 'latest', onToken: places });
      const outsideTemplates = places.filter(({ type }) => !/template|`|\$\{/.test(type.label));
      for (const { start } of outsideTemplates.slice(2, -2)) {
        const commented = `${source.slice(0, start - 1)} ${comment} ${source.slice(start - 1)}`;
        assert.deepEqual(allGuesses(commented), allGuesses(source), commented);
      }
    }
  },
});
