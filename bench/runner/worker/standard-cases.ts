// What is timed for any metaclass, beside the standard metaclass and native code.
import type { Case } from '../case.js';
import type { Library, Metaclass } from './library.js';
import { callableNative, native, systemOf, usedSystem, type System } from './systems.js';
import {
  calling,
  callingInstances,
  constructing,
  plainPoints,
  pointClass,
  pointsOf,
  reading,
  writing,
  type Batch,
  type Point,
  type PointClass,
} from './workloads.js';

/** What the user's metaclass is given, for a class and for a wrapper. */
export interface Options {
  class: object;
  wrap: object;
}

const ON_POINTS: [id: string, title: string, workload: (type: PointClass) => Batch][] = [
  ['read', 'read', (type) => reading(pointsOf(type))],
  ['write', 'write', (type) => writing(pointsOf(type))],
  ['method', 'method that reads two properties', (type) => calling(pointsOf(type))],
  ['new', 'new, two properties', constructing],
];

const ON_WRAPPERS: [id: string, title: string, workload: (points: Point[]) => Batch][] = [
  ['wrapper-get', 'property of a wrapper', reading],
  ['wrapper-set', 'assignment through a wrapper', writing],
  ['wrapper-invoke', 'function of a wrapped object', calling],
];

function once<Value>(make: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= make());
}

/** A process defines one class with the user's metaclass, as that may refuse a second of one name or one table. */
export function standardCases(library: Library, metaclass: Metaclass, options: Options): Case[] {
  const about = {
    origin: 'metaclass' as const,
    group: 'metaclass',
    subject: 'yours',
    against: ['standard'],
  };
  const standard = (): System => usedSystem(systemOf(library));
  function yours(): System {
    standard();
    return systemOf(library, { ...options.class, metaclass });
  }
  const [nativePoint, standardPoint, yourPoint] = [() => usedSystem(native()), standard, yours].map(
    (make) => once(() => pointClass(make())),
  );
  const wrapped = (wrapOptions?: object): Point[] =>
    plainPoints().map((point) => library.wrap(point, wrapOptions));
  return [
    ...ON_POINTS.map(([id, title, workload]) => ({
      ...about,
      id,
      title,
      contenders: {
        native: () => workload(nativePoint()),
        standard: () => workload(standardPoint()),
        yours: () => workload(yourPoint()),
      },
    })),
    ...ON_WRAPPERS.map(([id, title, workload]) => ({
      ...about,
      id,
      title,
      contenders: {
        native: () => workload(plainPoints()),
        standard: () => workload(wrapped()),
        yours: () => workload(wrapped({ ...options.wrap, metaclass })),
      },
    })),
    {
      ...about,
      group: undefined,
      id: 'call',
      title: 'calling an instance',
      contenders: {
        native: () => callingInstances(usedSystem(callableNative())),
        standard: () => callingInstances(standard()),
        yours: () => callingInstances(yours()),
      },
    },
  ];
}
