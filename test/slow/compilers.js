import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import babel from '@babel/core';
import swc from '@swc/core';
import esbuild from 'esbuild';
import ts from 'typescript';
import { match } from 'uvu/assert';
import { equal, tests } from '../helpers.js';
import { recipe } from '../node/support/recipes.js';
import { node } from '../tooling/support/commands.js';

const FOLDER = resolve('test/tooling/programs');

const sourceOf = (name) =>
  readFileSync(`${FOLDER}/${name}`, 'utf8').replace(
    './report.js',
    pathToFileURL(`${FOLDER}/report.js`),
  );

const run = (input) => JSON.parse(node(['--input-type=module'], { input }));

const withTsc = (target, more) => (source) =>
  ts.transpile(source, { target, module: 'esnext', useDefineForClassFields: true, ...more });

const withEsbuild = (target, more) => (source) =>
  esbuild.transformSync(source, { loader: 'ts', target, ...more }).code;

const withSwc =
  (target, flavour = { decoratorVersion: '2023-11' }) =>
  (source) =>
    swc.transformSync(source, {
      jsc: {
        parser: { syntax: 'typescript', decorators: true },
        transform: { ...flavour, useDefineForClassFields: true },
        target,
      },
    }).code;

const withBabel =
  (targets, version = '2023-11') =>
  (source) =>
    babel.transformSync(source, {
      filename: 'program.ts',
      presets: [['@babel/preset-env', { targets, modules: false }]],
      plugins: [
        ['@babel/plugin-transform-typescript', { allowDeclareFields: true }],
        ['@babel/plugin-proposal-decorators', { version }],
        ...(version === 'legacy' ? ['@babel/plugin-transform-class-properties'] : []),
      ],
    }).code;

const COMPILERS = {
  'tsc, ES2022': withTsc('es2022'),
  // Here tsc makes a syntax error of `super` in any #method, so that becomes an arrow function.
  'tsc, ES2020': (source) =>
    withTsc('es2020')(source.replaceAll('#hidden() {', '#hidden = () => {')),
  'esbuild, ES2022': withEsbuild('es2022'),
  'esbuild, ES2016': withEsbuild('es2016'),
  'esbuild, keepNames': withEsbuild('es2022', { keepNames: true }),
  'esbuild, minified': withEsbuild('es2022', { minify: true }),
  'SWC, ES2022': withSwc('es2022'),
  'SWC, ES2016': withSwc('es2016'),
  'Babel, Node 20': withBabel({ node: '20' }),
  'Babel, Chrome 54': withBabel({ chrome: '54' }),
};

const LEGACY = { experimentalDecorators: true, emitDecoratorMetadata: true };

/** Each with the `design:type` that it emits for a field. */
const LEGACY_COMPILERS = {
  'tsc, ES2022': [withTsc('es2022', LEGACY), 'String'],
  'tsc, ES2020': [withTsc('es2020', { ...LEGACY, useDefineForClassFields: false }), 'String'],
  esbuild: [withEsbuild('es2022', { minify: true, tsconfigRaw: { compilerOptions: LEGACY } })],
  SWC: [withSwc('es2022', { legacyDecorator: true, decoratorMetadata: true }), 'String'],
  Babel: [withBabel({ node: '20' }, 'legacy')],
};

function checkDefine(compile, type) {
  const noted = ['show', 'title'];
  const post = { before: noted, noted, last: 1, ...(type && { type }) };
  const expected = [post, { last: 2 }, false, 'tea', 3];
  equal(run(compile(sourceOf('defined.ts'))), { proxies: expected, direct: expected });
}

const DECORATED = {
  'super in a private method': ['left right top', 'left right top'],
  'the inner name': true,
  'a static instance, and a slot': [3, true],
  accessor: 2,
  'static accessor': 2,
  'a method decorator': 4,
};

const UNDER_BOTH = {
  tables: ['people', 'admins', 'others'],
  registry: true,
  'a static instance': [{ age: 1, isSelected: false }, true],
  'async super': 10,
  'a check': 'threw TypeError',
  'a field over a slot': 5,
};

const DECLARED = {
  ...UNDER_BOTH,
  ...Object.fromEntries(
    Object.entries(UNDER_BOTH).map(([name, result]) => [`Direct: ${name}`, result]),
  ),
  'Direct: a field over a slot': 'threw TypeError',
  'a singleton': true,
  'a singleton with a field': 'threw TypeError',
};

/** What docs/toolchains.md owns up to: faults of a compiler with any decorator that replaces its class. */
function decoratedUnder(compiler) {
  if (compiler.startsWith('esbuild')) return { ...DECORATED, 'the inner name': false };
  return compiler.startsWith('SWC')
    ? { ...DECORATED, 'static accessor': 'threw TypeError' }
    : DECORATED;
}

tests('compilers', {
  'Node itself gives the right results'() {
    const results = run(sourceOf('hard-cases.js'));
    equal(
      Object.entries(results).filter(([, result]) => /^threw/.test(result)),
      [['a bare field over a slot of a Direct class', 'threw TypeError']],
    );
    equal(results['the name, and the class in its own body'], ['User', true, true]);
    equal(run(sourceOf('declarations.js')), DECLARED);
    equal(results['Direct: super in a private method'], 'left right top');
  },

  ...Object.fromEntries(
    Object.entries(COMPILERS).map(([name, compile]) => [
      name,
      () => {
        equal(run(compile(sourceOf('hard-cases.js'))), run(sourceOf('hard-cases.js')));
        equal(run(compile(sourceOf('declarations.js'))), DECLARED);
        equal(run(compile(sourceOf('decorated.ts'))), decoratedUnder(name));
        checkDefine(compile);
      },
    ]),
  ),

  ...Object.fromEntries(
    Object.entries(LEGACY_COMPILERS).map(([name, [compile, type]]) => [
      `@define as a legacy decorator, under ${name}`,
      () => checkDefine(compile, type),
    ]),
  ),

  'the recipe for slots from decorated fields works under each compiler'() {
    const source = recipe('recipes', 'Make slots from decorated fields');
    for (const name of ['tsc, ES2022', 'esbuild, minified', 'SWC, ES2022', 'Babel, Node 20']) {
      const input = COMPILERS[name](source);
      equal(node(['--input-type=module'], { input }), "tea [ 'title' ]\n");
    }
  },

  'legacy decorators keep their metadata'() {
    const compile = withTsc('es2022', {
      experimentalDecorators: true,
      emitDecoratorMetadata: true,
    });
    equal(run(compile(sourceOf('legacy.ts'))), {
      'class-validator': [['email'], ['email']],
      'of the class': ['user', 'Mailer'],
      'of a method': '/',
      'of a field in a plain base': 'id',
    });
  },

  'the recipe for decorated fields works with standard and legacy decorators, in both forms of class'() {
    const declared = recipe('recipes', 'Make columns from decorated fields');
    const decorated = declared
      .replace('import { Class,', 'import { defclass, Class,')
      .replace(/^class (User|Admin)/gm, '@defclass $&');
    const legacy = { experimentalDecorators: true };
    const compilers = [
      ...['tsc, ES2022', 'esbuild, ES2022', 'esbuild, minified', 'Babel, Node 20'].map(
        (name) => COMPILERS[name],
      ),
      withTsc('es2022', legacy),
      withTsc('es2020', { ...legacy, useDefineForClassFields: false }),
      withEsbuild('es2022', { tsconfigRaw: { compilerOptions: legacy } }),
    ];
    for (const input of compilers.flatMap((compile) => [compile(declared), compile(decorated)])) {
      equal(node(['--input-type=module'], { input }), "[ 'name', 'level' ] [ 'name' ]\n");
    }
  },

  'output for ES5 is refused, with the fix'() {
    const source =
      "import { Obj, defclass } from 'metaobject'; defclass('A', class extends Obj {});";
    const input = withBabel({ ie: '11' })(source);
    match(
      node(['--input-type=module'], { input, status: 1 }),
      /compiled to ES5.*compile for ES2015/,
    );
  },
});
