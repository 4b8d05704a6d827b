import cache from './cache.js';
import classes from './classes.js';
import direct from './direct.js';
import generics from './generics.js';
import interpreter from './interpreter.js';
import kit from './kit.js';
import live from './live.js';
import observed from './observed.js';
import struct from './struct.js';
import types from './types.js';
import { casesOfFile } from './user-file.js';
import wrappers from './wrappers.js';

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
 * - `mayBeRefused`: a contender that throws is reported, and the run goes on
 */
export const casesFor = async (file) =>
  file
    ? casesOfFile(file)
    : [
        ...classes,
        ...direct,
        ...wrappers,
        ...observed,
        ...kit,
        ...struct,
        ...generics,
        ...cache,
        ...live,
        ...interpreter,
        ...types,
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

export const withoutPeers = (cases) =>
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
