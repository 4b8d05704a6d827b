import { wrap } from 'metaobject';
import { Observed, subscribe } from 'metaobject/kit';
import { growth, mapValues } from '../contenders.js';
import { BATCH } from '../workloads.js';

function ours(data, listener, options) {
  const state = wrap(data, { metaclass: Observed, deep: true });
  subscribe(state, listener, options);
  return state;
}

/** Each has one synchronous listener, which is told the path and the values of a change. */
const observers = {
  metaobject: () => ours,
  async valtio() {
    const valtio = await import('valtio/vanilla');
    valtio.unstable_enableOp(true);
    return (data, listener) => {
      const state = valtio.proxy(data);
      valtio.subscribe(state, listener, true);
      return state;
    };
  },
  async 'on-change'() {
    const { default: onChange } = await import('on-change');
    return (data, listener) => onChange(data, listener);
  },
};

/** `workload` gets the state. Unless it only reads, a batch counts only if the listener heard of it. */
function onObservers(makeData, workload, { isSilent, ...options } = {}) {
  const prepare = (load) => async () => {
    const observe = await load();
    for (let index = 0; index < 8; index++) {
      const other = observe({ inner: { [`field${index}`]: 0 } }, () => {});
      for (let round = 0; round < 500; round++) other.inner[`field${index}`]++;
    }
    let heard = 0;
    const batch = workload(observe(makeData(), () => heard++, options));
    const checked = () => {
      const before = heard;
      const result = batch();
      return isSilent || heard > before ? result : 'unheard';
    };
    return Object.assign(checked, batch);
  };
  return mapValues(observers, prepare);
}

const rowsOf = (length) => Array.from({ length }, (_, id) => ({ id, done: false }));
const nested = () => ({ a: { b: { c: 1 } } });
const against = ['valtio', 'on-change'];
const repeated = (operations, run) => Object.assign(run, { operations });

const readingNested = (state) => () => {
  let sum = 0;
  for (let index = 0; index < BATCH; index++) sum += state.a.b.c;
  return sum;
};

const peerCases = [
  {
    id: 'observed-write',
    title: 'observed write, three levels down',
    expected: BATCH - 1,
    against,
    target: 0.8,
    contenders: onObservers(nested, (state) => () => {
      for (let index = 0; index < BATCH; index++) state.a.b.c = index;
      return state.a.b.c;
    }),
  },
  {
    id: 'observed-push',
    title: 'observed push of an object',
    expected: 64,
    against,
    target: 0.8,
    contenders: onObservers(
      () => ({ rows: [] }),
      (state) =>
        repeated(64, () => {
          state.rows = [];
          const { rows } = state;
          for (let id = 0; id < 64; id++) rows.push({ id, done: false });
          return rows.length;
        }),
    ),
  },
  {
    id: 'observed-shift',
    title: 'shift and refill on 2,000 rows, with batch',
    expected: 2000,
    against,
    target: 0.8,
    contenders: onObservers(
      () => ({ rows: rowsOf(2000) }),
      ({ rows }) =>
        repeated(4, () => {
          for (let round = 0; round < 4; round++) rows.push({ id: rows.shift().id, done: false });
          return rows.length;
        }),
      { batch: true },
    ),
  },
  {
    id: 'observed-reverse',
    title: 'reverse on 1,000 rows, with batch',
    expected: 999,
    against,
    target: 1.5,
    contenders: onObservers(
      () => ({ rows: rowsOf(1000) }),
      ({ rows }) =>
        repeated(2, () => {
          rows.reverse();
          const { id } = rows[0];
          rows.reverse();
          return id;
        }),
      { batch: true },
    ),
  },
  ...Object.entries({ 'on-change': 0.5, valtio: 2 }).map(([peer, target]) => {
    const contenders = onObservers(nested, readingNested, { isSilent: true });
    return {
      id: `observed-read-${peer}`,
      title: 'observed read of s.a.b.c',
      expected: BATCH,
      against: [peer],
      target,
      contenders: { metaobject: contenders.metaobject, [peer]: contenders[peer] },
    };
  }),
];

/** Each sets up with the rows and a listener, and gives the work to measure. */
const GROWING = {
  subscribe: [
    'subscribing',
    (rows, listener) => {
      const state = wrap(rows, { metaclass: Observed, deep: true });
      return () => subscribe(state, listener) && rows.forEach(listener);
    },
  ],
  write: [
    'writing once to each row',
    (rows, listener) => {
      const state = ours(rows, listener);
      return () => state.forEach((row) => (row.done = true));
    },
  ],
  drain: [
    'draining a queue, with batch',
    (rows, listener) => {
      const state = ours(rows, listener, { batch: true });
      return () => {
        while (state.length) state.shift();
      };
    },
  ],
};

const growthCases = Object.entries(GROWING).flatMap(([name, [title, prepare]]) =>
  ['ns', 'bytes'].map((unit) =>
    growth(
      {
        id: `observed-${name}-${unit === 'ns' ? 'time' : 'memory'}`,
        title: `${unit === 'ns' ? '' : 'memory of '}${title}, for each row`,
        unit,
      },
      [1e4, 1e5],
      (length) => {
        let heard = 0;
        const run = prepare(rowsOf(length), () => heard++);
        return () => (run(), heard);
      },
    ),
  ),
);

export default [...peerCases, ...growthCases];
