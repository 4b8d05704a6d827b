import { rmSync } from 'node:fs';
import { posix } from 'node:path';
import typescript from '@rollup/plugin-typescript';
import { dts } from 'rollup-plugin-dts';

const entries = { index: 'src/index.ts', kit: 'src/kit/index.ts', operators: 'src/operators.ts' };

/** The kit and the operators import the main entry, so that its state exists once. */
const isMainEntry = (id) => /^(\.\.?\/)+index\.js$/.test(id);

const importMainFrom = (path) => ({
  name: 'import-main',
  resolveId: (id) => (isMainEntry(id) ? { id: path, external: true } : null),
});

/** `paths` gives one path for all files, so each file of the kit gets its own way to the main entry. */
const fromEachFolder = {
  name: 'from-each-folder',
  renderChunk: (code, { fileName }) => ({
    code: code.replace(
      "from 'metaobject'",
      `from '${posix.relative(posix.dirname(fileName), 'index.js')}'`,
    ),
    map: null,
  }),
};

/** Emits a small file beside a chunk, made from that chunk. */
const companion = (fileName, source) => ({
  name: 'companion',
  generateBundle(_, bundle) {
    const chunk = Object.values(bundle).find((each) => each.isEntry);
    this.emitFile({ type: 'asset', fileName, source: source(chunk) });
  },
});

const compile = () =>
  typescript({ noEmit: false, noEmitOnError: true, inlineSources: true, outDir: 'dist' });

rmSync('dist', { recursive: true, force: true });

export default Object.entries(entries).flatMap(([name, input]) => [
  {
    input,
    makeAbsoluteExternalsRelative: false,
    plugins: [importMainFrom('metaobject'), compile()],
    output: [
      // For browsers and bundlers. The kit keeps its files, so that a bundler can drop each piece.
      name === 'kit'
        ? {
            dir: 'dist',
            preserveModules: true,
            preserveModulesRoot: 'src',
            plugins: [fromEachFolder],
            sourcemap: true,
          }
        : {
            dir: 'dist',
            entryFileNames: `${name}.js`,
            paths: { metaobject: './index.js' },
            sourcemap: true,
          },
      // For Node, where `import` goes through the CommonJS file that `require` loads.
      {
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
    ],
  },
  {
    input,
    plugins: [importMainFrom('metaobject'), dts()],
    // One set of declarations for both module systems, as `hook` and `mop` hold unique symbols.
    output: {
      file: `types/${name}.d.cts`,
      paths: { metaobject: './index.cjs' },
      banner: name === 'index' ? '/// <reference lib="esnext.disposable" />' : '',
      plugins: [companion(`${name}.d.ts`, () => `export * from './${name}.cjs';\n`)],
    },
  },
]);
