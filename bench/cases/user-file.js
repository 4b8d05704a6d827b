import { existsSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Class, cache, precedenceOf, wrap } from 'metaobject';
import { callableNative, metaobject, native, onSystems, usedSystem } from '../systems.js';
import { basics, calling, plainPoints, reading, writing } from '../workloads.js';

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
  const setUps = typeof workloads === 'object' ? Object.values(workloads ?? {}) : [];
  if (
    'workloads' in module &&
    !(setUps.length && setUps.every((each) => typeof each === 'function'))
  ) {
    throw new Error(
      `The workloads of ${file} are not an object of functions. Write: ${WORKLOAD_FORM}`,
    );
  }
  return { metaclass, workloads: workloads ?? {} };
}

/** A metaclass may change any result, so each is only required to be a number. */
const lenient = (batch) =>
  Object.assign(batch, { accepts: (result) => typeof result === 'number' });

/** A metaclass may refuse an operation, as one that is read-only does. */
const COMPARISON = { subject: 'yours', against: ['standard'], mayBeRefused: true };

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

function workloadCase([title, setUp], index) {
  const inMode = (mode) => async () => {
    cache.mode = mode;
    const run = await setUp();
    if (typeof run !== 'function' || typeof run()?.then === 'function') {
      throw new Error(
        `The workload "${title}" gave no synchronous function to time. Write: ${WORKLOAD_FORM}`,
      );
    }
    // The result is looked at, so that the engine cannot drop the work.
    const accepts = (result) => result !== batch;
    const batch = Object.assign(() => run(), { operations: 1, accepts, isCounted: true });
    return batch;
  };
  return {
    id: `workload-${index + 1}`,
    title,
    subject: 'cache on',
    against: ['cache off'],
    contenders: { 'cache on': inMode('on'), 'cache off': inMode('off') },
  };
}

/** The cases for a user's module: its default export is a metaclass, and it may export `workloads`. */
export async function casesOfFile(file) {
  const { metaclass, workloads } = await loadUserFile(file);
  return [
    ...(metaclass ? [...instanceCases(metaclass), ...wrapperCases(metaclass)] : []),
    ...Object.entries(workloads).map(workloadCase),
  ];
}
