import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { nodeResolve } from '@rollup/plugin-node-resolve';
import { build } from 'esbuild';
import { rollup } from 'rollup';
import webpack from 'webpack';
import { equal, is, tests } from '../helpers.js';
import { inScratchFolder, node } from '../tooling/support/commands.js';
import { PROGRAMS } from './support/single-imports.js';

const BUNDLERS = {
  esbuild: (input, outfile) =>
    build({ entryPoints: [input], outfile, bundle: true, format: 'esm' }),

  async rollup(input, file) {
    const built = await rollup({ input, plugins: [nodeResolve({ browser: true })] });
    await built.write({ file });
  },

  async webpack(entry, file) {
    const stats = await promisify(webpack)({
      mode: 'production',
      entry,
      experiments: { outputModule: true },
      output: { path: join(file, '..'), filename: 'bundle.mjs', module: true },
      optimization: { minimize: false },
      performance: false,
    });
    is(stats.toString('errors-warnings'), 'webpack compiled successfully');
  },
};

/** Fails unless each bundle of a program prints what the program does with the whole library. */
const checkAlone = (entry, name, expression) =>
  inScratchFolder(async (folder) => {
    const [input, output] = ['program.mjs', 'bundle.mjs'].map((file) => join(folder, file));
    mkdirSync(join(folder, 'node_modules'));
    symlinkSync(process.cwd(), join(folder, 'node_modules/metaobject'));
    writeFileSync(input, `import { ${name} } from '${entry}';\nconsole.log(${expression});`);
    const expected = node([input]);
    for (const [bundler, bundle] of Object.entries(BUNDLERS)) {
      await bundle(input, output);
      is(node([output]), expected, `${bundler} gives ${node([output])}, and not ${expected}`);
      is(/from ['"]metaobject/.test(readFileSync(output, 'utf8')), false);
    }
  });

for (const [entry, programs] of Object.entries(PROGRAMS)) {
  tests(`each export of ${entry} as the only import, under three bundlers`, {
    async 'each has a program'() {
      equal(Object.keys(programs).sort(), Object.keys(await import(entry)).sort());
    },
    ...Object.fromEntries(
      Object.entries(programs).map(([name, code]) => [name, () => checkAlone(entry, name, code)]),
    ),
  });
}
