// With `node --import`, gives the behaviour tests another form of class: the one that `FORM` names.
import { register } from 'node:module';
import { isMainThread } from 'node:worker_threads';
import { parse } from 'acorn';

if (isMainThread) register(import.meta.url);

const { FORM } = process.env;

/** The tests of a form make that form themselves. Those of Direct also run as declarations. */
const isConverted = (url) => new RegExp(`/test/(behaviour/(?!${FORM}|declared)|helpers)`).test(url);

export const resolve = (specifier, context, next) =>
  next(
    specifier === 'metaobject' && isConverted(context.parentURL)
      ? new URL(`${FORM}.js`, import.meta.url).href
      : specifier,
    context,
  );

function* nodesIn(node) {
  yield node;
  for (const child of Object.values(node).flat()) if (child?.type) yield* nodesIn(child);
}

/** A declared class needs `new`, which the tests leave out. So `Point(1)` becomes `withNew(Point)(1)`. */
function addingNew(source) {
  const isCandidate = (callee) =>
    callee.type === 'CallExpression' || /^[A-Z]/.test(callee.name ?? '');
  const callees = [...nodesIn(parse(source, { ecmaVersion: 'latest', sourceType: 'module' }))]
    .filter(({ type, callee }) => type === 'CallExpression' && isCandidate(callee))
    .map(({ callee }) => callee);
  const edited = callees
    .flatMap(({ start, end }) => [
      [start, 'withNew('],
      [end, ')'],
    ])
    .sort(([a], [b]) => b - a)
    .reduce((text, [at, insert]) => text.slice(0, at) + insert + text.slice(at), source);
  return `import { withNew } from 'metaobject'; ${edited}`;
}

export async function load(url, context, next) {
  const loaded = await next(url, context);
  const needsNew = FORM === 'declared' && isConverted(url);
  return needsNew ? { ...loaded, source: addingNew(String(loaded.source)) } : loaded;
}
