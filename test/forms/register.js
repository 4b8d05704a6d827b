// With `node --import`, gives the tests library.js in place of the package.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';

if (isMainThread) register(import.meta.url);

export const resolve = (specifier, context, next) =>
  next(
    specifier === 'metaobject' && /\/test\/(behaviour\/(?!direct)|helpers)/.test(context.parentURL)
      ? new URL('library.js', import.meta.url).href
      : specifier,
    context,
  );
