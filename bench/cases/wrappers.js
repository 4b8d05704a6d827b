import { createRequire } from 'node:module';
import { snapshot, wrap } from 'metaobject';
import { growth, mapValues } from '../contenders.js';
import { native } from '../systems.js';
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
} from '../workloads.js';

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

export default [
  ...accesses,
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
    expected: BATCH,
    against,
    target: 1.25,
    turn: 50,
    contenders: onWrappers((wrapOne) => () => {
      let total = 0;
      for (let index = 0; index < BATCH; index++) total += wrapOne({ x: 1 }).x;
      return total;
    }),
  },
  overList('deep-time', 'walking a deep wrapper, for each node', deeply, 'ns'),
  overList('deep-memory', 'memory of a deep wrapper, for each node', deeply, 'bytes'),
  overList('snapshot-time', 'snapshot, for each node', snapshot, 'ns'),
  overList('snapshot-memory', 'memory of a snapshot, for each node', snapshot, 'bytes'),
];
