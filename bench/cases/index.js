// The library's own cases. bench/runner/case.ts says what a case is.
import { existsSync } from 'node:fs';

const FILES = [
  'classes',
  'steps',
  'direct',
  'wrappers',
  'membranes',
  'observed',
  'kit',
  'struct',
  'generics',
  'cache',
  'live',
  'interpreter',
  'types',
];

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

/** `needsClone` marks a case that needs a tool or a database, which only a clone has installed. */
const withoutPeers = (cases) =>
  cases
    .filter(
      ({ against, needsClone }) => !needsClone && !against.some((name) => PEERS.includes(name)),
    )
    .map((each) => ({
      ...each,
      contenders: Object.fromEntries(
        Object.entries(each.contenders).filter(([name]) => !PEERS.includes(name)),
      ),
    }));

const modules = await Promise.all(FILES.map((name) => import(`./${name}.js`)));
const all = modules
  .flatMap((module) => module.default)
  .map((each) => ({ origin: 'library', subject: 'metaobject', ...each }));
const isClone = existsSync(new URL('../../src', import.meta.url));

export const cases = isClone ? all : withoutPeers(all);
