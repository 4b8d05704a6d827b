import { wrap } from 'metaobject';
import { Observed, latest, subscribe } from 'metaobject/kit';
import { growth, mapValues } from './support/contenders.js';
import { BATCH } from './support/workloads.js';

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

const copiers = {
  metaobject: () => [(data) => wrap(data, { metaclass: Observed, deep: true }), latest],
  async valtio() {
    const { proxy, snapshot } = await import('valtio/vanilla');
    return [proxy, snapshot];
  },
};

const copyingAfterWrite = (load) => async () => {
  const [observe, copy] = await load();
  const state = observe({ rows: rowsOf(1000) });
  const row = state.rows[500];
  let round = 0;
  return repeated(1, () => {
    row.id = ++round;
    return copy(state).rows[500].id === round;
  });
};

class Table {
  #edits = 0;
  constructor(length) {
    this.rows = rowsOf(length);
  }
  edit(index) {
    return (this.rows[index].id = ++this.#edits);
  }
  count() {
    return ++this.#edits;
  }
}

const tableOfRows = (length) => ours(new Table(length), () => {});

const counting = (length) => () => {
  const table = tableOfRows(length);
  return () => {
    const before = table.count();
    for (let index = 1; index < BATCH; index++) table.count();
    return table.count() - before;
  };
};

function subscribing(count) {
  const state = wrap({}, { metaclass: Observed });
  return () =>
    Array.from({ length: count }, () => subscribe(state, () => {})).map((stop) => stop()).length;
}

const privateCases = [
  {
    id: 'observed-private-edit',
    title: 'a method with private state edits one of 1,000 rows, then latest',
    expected: true,
    against: ['valtio'],
    target: 1,
    contenders: {
      metaobject() {
        const table = tableOfRows(1000);
        return repeated(1, () => table.edit(500) === latest(table).rows[500].id);
      },
      valtio: copyingAfterWrite(copiers.valtio),
    },
  },
  {
    id: 'observed-private-only',
    title: 'a method that uses only private state, by the rows of its store',
    expected: BATCH,
    subject: '10,000',
    against: ['10'],
    target: 1.2,
    contenders: { 10: counting(10), '10,000': counting(10_000) },
  },
  growth(
    {
      id: 'observed-subscribers',
      title: 'subscribing to one object and ending, for each',
      target: 1.5,
    },
    [2000, 20_000],
    subscribing,
  ),
];

const peerCases = [
  {
    id: 'observed-held',
    title: 'observed write to a held child',
    expected: BATCH - 1,
    against: ['valtio'],
    target: 1,
    contenders: onObservers(nested, ({ a: { b } }) => () => {
      for (let index = 0; index < BATCH; index++) b.c = index;
      return b.c;
    }),
  },
  {
    id: 'observed-latest',
    title: 'a write and then latest, on 1,000 rows',
    expected: true,
    against: ['valtio'],
    target: 1,
    contenders: mapValues(copiers, copyingAfterWrite),
  },
  {
    id: 'observed-write',
    title: 'observed write, three levels down',
    expected: BATCH - 1,
    against,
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
    target: 1,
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

/** Rows that know their table. Each write to one is then heard by the subscriber of every row. */
function tableOf(rows) {
  const table = { rows };
  for (const row of rows) row.table = table;
  return wrap(table, { metaclass: Observed, deep: true });
}

const GROWING_WITH_LINKS = {
  subscribers: [
    'a subscriber for each row of a table, and one write',
    (rows, listener) => {
      const table = tableOf(rows);
      return () => {
        table.rows.forEach((row) => subscribe(row, listener));
        table.rows[0].done = true;
      };
    },
  ],
  parents: [
    'pushing and selecting rows that know their table',
    (rows, listener) => {
      const state = ours(
        { table: { rows: [] } },
        ({ path }) => path.at(-1) === 'done' && listener(),
      );
      return () => {
        for (const row of rows) {
          state.table.rows.push({ ...row, table: state.table });
          state.selected = state.table.rows.at(-1);
          state.selected.done = true;
        }
      };
    },
  ],
  stack: [
    'pushing on a linked stack',
    (rows, listener) => {
      const state = ours({ head: null }, listener);
      return () => rows.forEach(() => (state.head = { next: state.head }));
    },
  ],
};

const growthCases = (table, sizes) =>
  Object.entries(table).flatMap(([name, [title, prepare]]) =>
    ['ns', 'bytes'].map((unit) =>
      growth(
        {
          id: `observed-${name}-${unit === 'ns' ? 'time' : 'memory'}`,
          title: `${unit === 'ns' ? '' : 'memory of '}${title}, for each row`,
          unit,
        },
        sizes,
        (length) => {
          let heard = 0;
          const run = prepare(rowsOf(length), () => heard++);
          return () => (run(), heard);
        },
      ),
    ),
  );

export default [
  ...peerCases,
  ...privateCases,
  ...growthCases(GROWING, [1e4, 1e5]),
  ...growthCases(GROWING_WITH_LINKS, [1e3, 1e4]),
];
