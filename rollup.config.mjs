import { execFileSync } from 'node:child_process';
import { readFileSync, rmSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { dts } from 'rollup-plugin-dts';

const entries = { index: 'src/index.ts', kit: 'src/kit/index.ts', operators: 'src/operators.ts' };

/** The kit and the operators import the main entry, so that its state exists once. */
const isMainEntry = (id) => /^(\.\.?\/)+index\.js$/.test(id);

const importMainFrom = (path) => ({
  name: 'import-main',
  resolveId: (id) => (isMainEntry(id) ? { id: path, external: true } : null),
});

/** Emits a small file beside a chunk, made from that chunk. */
const companion = (fileName, source) => ({
  name: 'companion',
  generateBundle(_, bundle) {
    const chunk = Object.values(bundle).find((each) => each.isEntry);
    this.emitFile({ type: 'asset', fileName, source: source(chunk) });
  },
});

/** Gives rollup the ES module that the compiler has emitted for each file. */
const compile = () => ({
  name: 'compiled',
  resolveId: (id, importer) => importer && resolve(dirname(importer), id.replace(/\.js$/, '.ts')),
  load(id) {
    const file = join('dist', relative('src', id)).replace(/\.ts$/, '.js');
    const map = { ...JSON.parse(readFileSync(`${file}.map`, 'utf8')), sources: [basename(id)] };
    return { code: readFileSync(file, 'utf8'), map };
  },
});

const compileWith = (...flags) =>
  execFileSync(
    process.execPath,
    ['node_modules/typescript/bin/tsc', '--noEmit', 'false', ...flags],
    { stdio: 'inherit' },
  );

rmSync('dist', { recursive: true, force: true });
// For browsers and bundlers, each file stays a module, so that a program ships only what it imports.
compileWith('--sourceMap', '--inlineSources', '--outDir', 'dist');
// The runner's types rest on the declarations that this build writes, so `npm run typecheck` checks them.
compileWith('--project', 'bench/runner', '--noCheck', '--outDir', 'dist/bench');

const code = ([name, input]) => ({
  input,
  makeAbsoluteExternalsRelative: false,
  plugins: [importMainFrom('metaobject'), compile()],
  // For Node, where `import` goes through the CommonJS file that `require` loads.
  output: {
    dir: 'dist',
    entryFileNames: `node/${name}.cjs`,
    format: 'cjs',
    paths: { metaobject: './index.cjs' },
    sourcemap: true,
    plugins: [
      companion(
        `node/${name}.js`,
        ({ exports }) =>
          `import all from './${name}.cjs';\nexport const { ${exports.join(', ')} } = all;\n`,
      ),
    ],
  },
});

const declarations = ([name, input]) => ({
  input,
  plugins: [importMainFrom('metaobject'), dts()],
  // One set of declarations for both module systems, as `hook` and `mop` hold unique symbols.
  output: {
    file: `types/${name}.d.cts`,
    paths: { metaobject: './index.cjs' },
    banner: name === 'index' ? '/// <reference lib="esnext.disposable" />' : '',
    plugins: [companion(`${name}.d.ts`, () => `export * from './${name}.cjs';\n`)],
  },
});

// `npm run test:quick` needs no declarations, which take most of the time.
export default (process.env.QUICK ? [code] : [code, declarations]).flatMap((make) =>
  Object.entries(entries).map(make),
);
