import { casesOfFile } from './user-file.js';

/** The files of the library's own cases. A run on a user's file starts sooner without them. */
const OWN_FILES = [
  'classes',
  'steps',
  'direct',
  'wrappers',
  'observed',
  'kit',
  'struct',
  'generics',
  'cache',
  'live',
  'interpreter',
  'types',
];

/*
 * A case has:
 * - `contenders`: for each name, a function that sets up and returns a batch
 * - `expected`: what each batch must return. A batch may carry its own `expected` and `operations`
 * - `subject` (default "metaobject") and `against`: the ratio is the subject over the best of those
 * - `target`: the most that the ratio should be
 * - `once`: the batch runs one time, for work that cannot be repeated on the same data
 * - `unit`: "ns" (the default), "bytes" for the heap that a batch leaves in use, or "chars" for
 *   the length of the text that it returns
 * - `needsClone`: it needs a tool that only a clone has installed
 * - `group`: the cases that have the same one share their processes
 * - `counted`: the contenders whose steps and lookups are counted
 * - `variants`: it has no subject of its own, so the last contender that works is that
 * - `mayBeRefused`: a contender that throws is reported, and is no error of the run
 */
export async function casesFor(file) {
  if (file) return casesOfFile(file);
  const modules = await Promise.all(OWN_FILES.map((name) => import(`./${name}.js`)));
  return modules.flatMap((module) => module.default);
}

/** The cases with a target, each with only the contenders that its ratio needs. */
export const shortList = (cases) =>
  cases
    .filter(({ target }) => target)
    .map((each) =>
      withContenders(each, (name) =>
        [each.subject ?? 'metaobject', ...each.against].includes(name),
      ),
    );

const withContenders = (definition, isKept) => ({
  ...definition,
  contenders: Object.fromEntries(
    Object.entries(definition.contenders).filter(([name]) => isKept(name)),
  ),
});

/** The contenders that are packages of their own, which only a clone has installed. */
const PEERS = [
  '@arrows/multimethod',
  '@thi.ng/defmulti',
  '@vue/reactivity',
  'on-change',
  'polytype',
  'shimmer',
  'ts-mixer',
  'typed-function',
  'valibot',
  'valtio',
  'zod',
];

export const withoutPeers = (cases) =>
  cases
    .filter(
      ({ against, needsClone }) => !needsClone && !against.some((name) => PEERS.includes(name)),
    )
    .map((each) => withContenders(each, (name) => !PEERS.includes(name)));
