import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Class, cache, precedenceOf, wrap } from 'metaobject';
import { mapValues } from './support/contenders.js';
import { callableNative, metaobject, native, onSystems, usedSystem } from './support/systems.js';
import { basics, calling, plainPoints, reading, writing } from './support/workloads.js';

const isMetaclass = (value) => value instanceof Class && precedenceOf(value).includes(Class);

const WORKLOAD_FORM =
  'export const workloads = { name() { /* set up */ return () => { /* timed */ }; } };';

async function loadUserFile(file) {
  if (!existsSync(file)) {
    throw new Error(
      `There is no file ${file}. Give the path of a module that exports a metaclass.`,
    );
  }
  const module = await import(pathToFileURL(file)).catch((cause) => {
    if (/^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_TYPESCRIPT_SYNTAX)$/.test(cause.code)) {
      throw new Error(
        `Node ${process.versions.node} cannot load ${file}: ${cause.message}. Compile it to JavaScript first, or install tsx and set NODE_OPTIONS="--import tsx". Node 22.18 and later load most TypeScript as it is.`,
        { cause },
      );
    }
    throw new Error(`${file} failed to load: ${cause.message}`, { cause });
  });
  const { default: metaclass, workloads } = module;
  if (!isMetaclass(metaclass) && !(metaclass === undefined && workloads)) {
    const named = Object.keys(module).find((name) => isMetaclass(module[name]));
    const body = named ?? "defclass('Mine', class extends Class {})";
    throw new Error(
      `The default export of ${file} is not a metaclass of this copy of metaobject. Write: export default ${body};`,
    );
  }
  const isTableOf = (value, isEntry) =>
    typeof value === 'object' &&
    Object.keys(value ?? {}).length > 0 &&
    Object.values(value).every(isEntry);
  const isSetUp = (value) => typeof value === 'function';
  const isWorkload = (value) => isSetUp(value) || isTableOf(value, isSetUp);
  if ('workloads' in module && !isTableOf(workloads, isWorkload)) {
    const bad = Object.keys(Object(workloads)).find((name) => !isWorkload(workloads[name]));
    const subject =
      typeof workloads === 'object' && bad !== undefined
        ? `The workload "${bad}" of ${file} is not a function, and`
        : `The workloads of ${file} are`;
    throw new Error(`${subject} not an object of functions. Write: ${WORKLOAD_FORM}`);
  }
  return { metaclass, workloads: workloads ?? {} };
}

/** A metaclass may change any result, so each is only required to be a number. */
const lenient = (batch) =>
  Object.assign(batch, { accepts: (result) => typeof result === 'number' });

const COMPARISON = {
  group: 'metaclass',
  subject: 'yours',
  against: ['standard'],
  counted: ['yours'],
  // A metaclass may refuse an operation, as one that is read-only does.
  mayBeRefused: true,
};

const instanceCases = (metaclass) =>
  Object.entries(basics).map(([id, { title, expected, run }]) => ({
    ...COMPARISON,
    id,
    title,
    expected,
    contenders: {
      ...onSystems({ native: id === 'call' ? callableNative : native, standard: metaobject }, run),
      yours() {
        usedSystem(metaobject());
        return lenient(run(metaobject({ metaclass })));
      },
    },
  }));

const wrapperCases = (metaclass) =>
  [
    ['get', 'property of a wrapper', basics.read, reading],
    ['set', 'assignment through a wrapper', basics.write, writing],
    ['invoke', 'function of a wrapped object', basics.method, calling],
  ].map(([id, title, { expected }, workload]) => ({
    ...COMPARISON,
    id: `wrapper-${id}`,
    title,
    expected,
    contenders: {
      native: () => workload(plainPoints()),
      standard: () => workload(plainPoints().map((point) => wrap(point))),
      yours: () => lenient(workload(plainPoints().map((point) => wrap(point, { metaclass })))),
    },
  }));

const contenderFor = (setUp, mode) => async () => {
  cache.mode = mode;
  const run = await setUp();
  const first = typeof run === 'function' ? run() : undefined;
  if (typeof run !== 'function' || typeof first?.then === 'function') {
    // Its rejection would otherwise end the process before this error is heard.
    first?.then(undefined, () => {});
    throw new Error(`It gave no synchronous function to time. Write: ${WORKLOAD_FORM}`);
  }
  // The result is looked at, so that the engine cannot drop the work.
  const accepts = (result) => result !== batch;
  const batch = Object.assign(() => run(), { operations: 1, accepts });
  return batch;
};

/** A set-up is compared with itself with the cache off. Named variants are compared with the first. */
function workloadCase([title, workload], index) {
  const about = { id: `workload-${index + 1}`, title };
  if (typeof workload === 'function') {
    const contenders = {
      'cache on': contenderFor(workload, 'on'),
      'cache off': contenderFor(workload, 'off'),
    };
    const counted = Object.keys(contenders);
    return { ...about, subject: 'cache on', against: ['cache off'], counted, contenders };
  }
  const names = Object.keys(workload);
  const contenders = mapValues(workload, (setUp) => contenderFor(setUp.bind(workload), 'on'));
  return { ...about, variants: true, against: names.slice(0, 1), counted: names, contenders };
}

/** The cases for a user's module: its default export is a metaclass, and it may export `workloads`. */
export async function casesOfFile(file) {
  const { metaclass, workloads } = await loadUserFile(file);
  return [
    ...(metaclass ? [...instanceCases(metaclass), ...wrapperCases(metaclass)] : []),
    ...Object.entries(workloads).map(workloadCase),
  ];
}
