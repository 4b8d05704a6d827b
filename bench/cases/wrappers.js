import { createRequire } from 'node:module';
import { Class, defclass, mop, snapshot, wrap, wrapLazy } from 'metaobject';
import { growth, mapValues } from './support/contenders.js';
import { native } from './support/systems.js';
import {
  BATCH,
  CALL_SUM,
  READ_SUM,
  WRITE_SUM,
  calling,
  plainPoints,
  pointClass,
  pointsOf,
  reading,
  writing,
} from './support/workloads.js';

const require = createRequire(import.meta.url);

const wrappers = {
  native: () => (object) => object,
  metaobject: () => wrap,
  '@vue/reactivity': () => require('@vue/reactivity/dist/reactivity.cjs.prod.js').reactive,
  'on-change': async () => {
    const { default: onChange } = await import('on-change');
    return (object) => onChange(object, () => {});
  },
};

function onWrappers(workload) {
  const prepare = (load) => async () => {
    const wrapOne = await load();
    for (let index = 0; index < 8; index++) {
      const other = wrapOne({ [`field${index}`]: 0 });
      for (let round = 0; round < 500; round++) other[`field${index}`]++;
    }
    return workload(wrapOne);
  };
  return mapValues(wrappers, prepare);
}

const against = ['@vue/reactivity', 'on-change'];

const accesses = [
  ['read', 'read through a wrapper', READ_SUM, reading, plainPoints],
  ['write', 'write through a wrapper', WRITE_SUM, writing, plainPoints],
  ['method', 'method of a wrapped plain object', CALL_SUM, calling, plainPoints],
  [
    'class-method',
    'method of a wrapped class instance',
    CALL_SUM,
    calling,
    () => pointsOf(pointClass(native())),
  ],
].map(([id, title, expected, workload, points]) => ({
  id: `wrap-${id}`,
  title,
  expected,
  against,
  target: 0.8,
  contenders: onWrappers((wrapOne) => workload(points().map((point) => wrapOne(point)))),
}));

function linkedList(length) {
  let head = null;
  for (let index = 0; index < length; index++) head = { value: 1, next: head };
  return head;
}

function countNodes(head) {
  let count = 0;
  for (let node = head; node; node = node.next) count += node.value;
  return count;
}

/** One pass over a new list, as both a wrapper and a snapshot are made once for each node. */
const overList = (id, title, copy, unit) =>
  growth({ id, title, unit }, [1e5, 1e6], (length) => {
    const list = linkedList(length);
    const kept = [];
    return () => countNodes((kept[0] = copy(list)));
  });

const deeply = (list) => wrap(list, { deep: true });

/** The Proxy that one would write by hand, to run code around each method call. */
function byHand(onCall) {
  const traps = {
    get(target, key) {
      const value = target[key];
      return typeof value === 'function'
        ? (...args) => (onCall?.(), value.apply(target, args))
        : value;
    },
  };
  return (object) => new Proxy(object, traps);
}

function counted(onCall) {
  const metaclass = defclass(
    class Counting extends Class {
      [mop.callMethod](object, key, method, args) {
        onCall();
        return super[mop.callMethod](object, key, method, args);
      }
    },
  );
  return (object) => wrap(object, { metaclass });
}

const callingThrough = (wrapOne) =>
  calling(pointsOf(pointClass(native())).map((point) => wrapOne(point)));

/** A batch counts only if each of its calls was counted. */
const countingCalls = (wrapping) => () => {
  let calls = 0;
  const batch = callingThrough(wrapping(() => calls++));
  return () => ((calls = 0), batch() + calls - BATCH);
};

const MADE = 200 * BATCH;

/** Most of the cost of a wrapper falls on the collector, so that has its turn before the clock stops. */
function collecting(make) {
  const batch = () => {
    const result = make();
    globalThis.gc();
    return result;
  };
  return Object.assign(batch, { operations: MADE });
}

const makingAndCalling = (optionsFor) => () => {
  const Point = pointClass(native());
  return collecting(() => {
    let sum = 0;
    for (let index = 0; index < MADE; index++) {
      sum += wrap(new Point(index & 63, 1), optionsFor(index)).sum();
    }
    return sum;
  });
};

const methodCalls = [
  {
    id: 'wrap-by-hand',
    title: 'method of a wrapped instance, beside a hand-written Proxy',
    against: ['by hand'],
    target: 3,
    contenders: {
      'by hand': () => callingThrough(byHand()),
      metaobject: () => callingThrough(wrap),
      wrapLazy: () => callingThrough((point) => wrapLazy(() => point)),
    },
  },
  {
    id: 'wrap-call-method',
    title: 'the same, counting each call with mop.callMethod',
    against: ['by hand'],
    target: 4,
    contenders: { 'by hand': countingCalls(byHand), metaobject: countingCalls(counted) },
  },
  {
    id: 'wrap-context',
    title: 'making a wrapper with a new context, and calling it once',
    against: ['no context'],
    target: 4,
    once: true,
    expected: (CALL_SUM * MADE) / BATCH,
    contenders: {
      'no context': makingAndCalling(() => ({})),
      metaobject: makingAndCalling((user) => ({ context: { user } })),
    },
  },
].map((each) => ({ expected: CALL_SUM, ...each }));

export default [
  ...accesses,
  ...methodCalls,
  {
    id: 'wrap-write-bare',
    title: 'write through a wrapper, beside a bare Proxy',
    expected: WRITE_SUM,
    against: ['bare Proxy'],
    target: 2,
    contenders: {
      'bare Proxy'() {
        const traps = { set: (target, key, value) => ((target[key] = value), true) };
        return writing(plainPoints().map((point) => new Proxy(point, traps)));
      },
      metaobject: accesses[1].contenders.metaobject,
    },
  },
  {
    id: 'wrap-make',
    title: 'making a wrapper and reading it once',
    expected: MADE,
    against,
    target: 1.25,
    once: true,
    contenders: onWrappers((wrapOne) =>
      collecting(() => {
        let total = 0;
        for (let index = 0; index < MADE; index++) total += wrapOne({ x: 1 }).x;
        return total;
      }),
    ),
  },
  overList('deep-time', 'walking a deep wrapper, for each node', deeply, 'ns'),
  overList('deep-memory', 'memory of a deep wrapper, for each node', deeply, 'bytes'),
  overList('snapshot-time', 'snapshot, for each node', snapshot, 'ns'),
  overList('snapshot-memory', 'memory of a snapshot, for each node', snapshot, 'bytes'),
];
