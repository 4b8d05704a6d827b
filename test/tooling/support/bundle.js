import { nodeResolve } from '@rollup/plugin-node-resolve';
import { rollup } from 'rollup';

/** Bundles a module's source for a browser, as a user's bundler would. */
export async function bundle(source, options) {
  const input = `${process.cwd()}/test/entry.js`;
  const entry = {
    name: 'entry',
    resolveId: (id) => (id === input ? id : null),
    load: (id) => (id === input ? source : null),
  };
  const built = await rollup({
    ...options,
    input,
    plugins: [entry, nodeResolve({ browser: true })],
  });
  return (await built.generate({ format: 'es' })).output[0].code;
}
