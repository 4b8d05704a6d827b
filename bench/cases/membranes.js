// A guard that counts, written as the manual says, against a membrane by hand and against no guard.
import { Class, contextOf, mop, wrap } from 'metaobject';
import { BATCH } from './support/workloads.js';

class Counting extends Class {
  [mop.callMethod](object, key, method, args) {
    contextOf(object).calls++;
    return super[mop.callMethod](object, key, method, args);
  }
}

const guard = (value, context) =>
  wrap(value, { metaclass: Counting, membrane: true, wrapData: false, context });

/** The least that is a membrane: it wraps what comes out, unwraps what goes in, and keeps identity. */
function byHand(root, context) {
  const [wrappers, originals] = [new WeakMap(), new WeakMap()];
  const inward = (value) => originals.get(value) ?? value;
  const traps = {
    get: (target, key) => outward(target[key]),
    apply(target, receiver, args) {
      context.calls++;
      return outward(Reflect.apply(target, inward(receiver), args.map(inward)));
    },
  };
  function outward(value) {
    if (typeof value !== 'function' && (typeof value !== 'object' || value === null)) return value;
    let wrapper = wrappers.get(value);
    if (!wrapper) {
      wrappers.set(value, (wrapper = new Proxy(value, traps)));
      originals.set(wrapper, value);
    }
    return wrapper;
  }
  return outward(root);
}

class Statement {
  #rows = 1;
  count(limit) {
    return this.#rows * limit;
  }
}

class Connection {
  prepare() {
    return new Statement();
  }
}

const calls = (membrane) => () => {
  const context = { calls: 0 };
  const statement = membrane(new Connection(), context).prepare();
  return () => {
    let sum = (context.calls = 0);
    for (let index = 0; index < BATCH; index++) sum += statement.count(1);
    return sum + context.calls;
  };
};

const requests = (membrane) => () => {
  const connection = new Connection();
  return () => {
    let sum = 0;
    for (let index = 0; index < BATCH; index++) {
      const context = { calls: 0 };
      sum += membrane(connection, context).prepare().count(1) + context.calls;
    }
    return sum;
  };
};

const QUERIES = 20;

const queries = (membrane) => async () => {
  const { default: Database } = await import('better-sqlite3');
  const { Kysely, SqliteDialect } = await import('kysely');
  const database = new Database(':memory:').exec('create table users (id, name, email, age)');
  const insert = database.prepare('insert into users values (?, ?, ?, ?)');
  for (let id = 0; id < 20; id++) insert.run(id, `user ${id}`, `user${id}@example.com`, 20 + id);
  const kysely = new Kysely({ dialect: new SqliteDialect({ database }) });
  async function batch() {
    let found = 0;
    for (let index = 0; index < QUERIES; index++) {
      const db = membrane(kysely, { calls: 0 });
      const rows = await db.selectFrom('users').selectAll().where('age', '>', 0).execute();
      if (JSON.stringify(rows).includes('user 19')) found++;
    }
    return found;
  }
  return Object.assign(batch, { operations: QUERIES });
};

export default [
  {
    id: 'membrane-call',
    title: 'a call through a membrane that counts',
    expected: 2 * BATCH,
    against: ['by hand'],
    target: 2.5,
    contenders: { 'by hand': calls(byHand), metaobject: calls(guard) },
  },
  {
    id: 'membrane-request',
    title: 'a new membrane and two calls',
    expected: 3 * BATCH,
    against: ['by hand'],
    target: 4,
    contenders: { 'by hand': requests(byHand), metaobject: requests(guard) },
  },
  {
    id: 'membrane-query',
    title: 'a Kysely query of 20 rows and its JSON, with a new context',
    expected: QUERIES,
    against: ['no guard'],
    target: 2.5,
    needsClone: true,
    contenders: { 'no guard': queries((db) => db), metaobject: queries(guard) },
  },
];
