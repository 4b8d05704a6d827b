// The guard and the span of docs/wrapping.md, on real databases and a real SDK.
import { AsyncLocalStorage } from 'node:async_hooks';
import { spawnSync } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { inspect, promisify } from 'node:util';
import { spyOn } from '@vitest/spy';
import Database from 'better-sqlite3';
import createKnex from 'knex';
import { Kysely, SqliteDialect, sql } from 'kysely';
import { unwrap, wrap, wrapLazy } from 'metaobject';
import { ReadOnly } from 'metaobject/kit';
import { NotFoundError } from 'openai';
import { equal, is, ok, pause, refuses, rejectionOf, tests, thrownBy } from '../helpers.js';
import { withClient } from './support/completions-server.js';
import { importRecipe } from './support/recipes.js';

const { guard, Session } = await importRecipe('wrapping', 'Guard each request');
const { Spanned, printed } = await importRecipe('wrapping', 'Put a span around each call');

const allBut = (names) => new Session(new RegExp(`^(?!.*\\b(${names})$)`));
const SCHEMA =
  "create table users (name text primary key); insert into users values ('ann'), ('bob')";
const openDatabase = () => new Database(':memory:').exec(SCHEMA);
const countIn = (db) => db.prepare('select count(*) from users').pluck().get();
const refusal = async (promise, pattern) => ok(pattern.test((await rejectionOf(promise)).message));

async function collect(iterable) {
  const items = [];
  for await (const item of iterable) items.push(item);
  return items;
}

/** A native addon loads only in the Node that it was built for. */
function hasAddon() {
  try {
    return openDatabase().close();
  } catch (error) {
    if (!/NODE_MODULE_VERSION|did not self-register/.test(error.message)) throw error;
  }
}

if (hasAddon()) {
  tests('a guard on better-sqlite3', {
    'a transaction is covered, and rolls back when a call is refused'() {
      const db = guard(openDatabase(), allBut('exec'));
      const insert = db.prepare('insert into users values (?)');
      const add = db.transaction((name, last) => (insert.run(name), last?.(), insert));
      is(add.immediate('cy'), insert);
      refuses(() => add('di', () => db.exec('delete from users')), /exec is not allowed/);
      is(countIn(db), 3);
    },

    'rows are plain, errors are the same, and callbacks keep their length and kind'() {
      const db = guard(openDatabase(), new Session(/./));
      db.function('join2', (a, b) => a + b);
      db.aggregate('longest', { start: 0, step: (most, name) => Math.max(most, name.length) });
      db.table('numbers', {
        columns: ['n'],
        *rows() {
          yield [7];
        },
      });
      const rows = db
        .prepare("select join2('a', 'b') a, longest(name) b, n, x'01' c from users, numbers")
        .all();
      equal(structuredClone(rows), [{ a: 'ab', b: 3, n: 7, c: new Uint8Array([1]) }]);
      const error = thrownBy(() => db.exec("insert into users values ('ann')"));
      ok(error instanceof Database.SqliteError && unwrap(error) === error);
    },

    'a guard that has ended closes no iterator'() {
      const session = new Session(/./);
      const db = guard(openDatabase(), session);
      const select = db.prepare('select name from users');
      equal([...select.iterate()], [{ name: 'ann' }, { name: 'bob' }]);
      const rows = select.iterate();
      rows.next();
      session.hasEnded = true;
      refuses(() => rows.return(), /prepare\.iterate\.return is not allowed/);
      is(select.busy, true);
      unwrap(rows).return();
      is(select.busy, false);
    },
  });

  const openKysely = (database = openDatabase()) =>
    new Kysely({ dialect: new SqliteDialect({ database }) });

  tests('a guard on Kysely', {
    async 'a delete in a transaction is refused, and the transaction rolls back'() {
      const database = openDatabase();
      const db = guard(openKysely(database), allBut('deleteFrom'));
      const work = async (trx) => {
        await trx.insertInto('users').values({ name: 'cy' }).execute();
        await trx.deleteFrom('users').execute();
      };
      await refusal(
        db.transaction().execute(work),
        /^transaction\.execute\.deleteFrom is not allowed/,
      );
      is(countIn(database), 2);
    },

    async 'an allow-list names the query alone, and the rows outlast the request'() {
      const session = new Session(/^selectFrom(\.(selectAll|where|or|execute))*$/);
      const query = guard(openKysely(), session).selectFrom('users').selectAll();
      const rows = await query.where((eb) => eb.or([eb('name', '=', 'ann')])).execute();
      session.hasEnded = true;
      equal(structuredClone(rows.map(({ name }) => name)), ['ann']);
      refuses(() => query.execute(), /not allowed/);
    },

    async 'streams, subqueries, raw SQL and errors work'() {
      const db = guard(openKysely(), new Session(/./));
      const names = db.selectFrom('users').select('name');
      equal(await collect(names.where('name', 'in', names.limit(1)).stream()), [{ name: 'ann' }]);
      equal((await sql`select 1 as one`.execute(db)).rows, [{ one: 1 }]);
      ok(
        (await rejectionOf(db.selectFrom('none').selectAll().execute())) instanceof
          Database.SqliteError,
      );
    },
  });

  async function withKnex(session, use) {
    const knex = createKnex({
      client: 'better-sqlite3',
      connection: { filename: ':memory:' },
      useNullAsDefault: true,
    });
    try {
      for (const statement of SCHEMA.split(';')) await knex.raw(statement);
      await use(guard(knex, session), knex);
    } finally {
      await knex.destroy();
    }
  }

  tests('a guard on knex', {
    'a transaction and a callback are covered': () =>
      withKnex(allBut('del|orWhere'), async (db, knex) => {
        const work = async (trx) => (await trx('users').insert({ name: 'cy' }), trx('users').del());
        await refusal(db.transaction(work), /^transaction\.del is not allowed/);
        await refusal(
          db('users')
            .where(function () {
              this.orWhere('name', 'ann');
            })
            .then(),
          /orWhere/,
        );
        equal(await db.transaction((trx) => trx('users').pluck('name')), ['ann', 'bob']);
        is((await knex('users')).length, 2);
      }),

    'to wait for a builder is a call, and streams, events and errors work'() {
      const session = new Session(/./);
      return withKnex(session, async (db) => {
        const queries = [];
        const listener = (query) => queries.push(query.sql);
        db.on('query', listener);
        equal(await collect(db('users').where(db.raw('name = ?', 'ann')).stream()), [
          { name: 'ann' },
        ]);
        db.off('query', listener);
        is(await db('none').catch((error) => error.code), 'SQLITE_ERROR');
        is(queries.length, 1);
        const late = db('users').del();
        session.hasEnded = true;
        await refusal(Promise.resolve(late), /then is not allowed/);
      });
    },
  });
}

const ASK = { model: 'm', messages: [] };

tests('a membrane on the openai client', {
  'an allow-list tells two methods of one name apart': () =>
    withClient(async (openai) => {
      const client = guard(openai, new Session(/^chat\.completions\.create$/));
      is(structuredClone(await client.chat.completions.create(ASK)).choices[0].text, 'hi');
      refuses(() => client.completions.create(ASK), /^completions\.create is not allowed/);
      ok(
        (await rejectionOf(client.chat.completions.create({ model: 'missing' }))) instanceof
          NotFoundError,
      );
    }),

  'helpers, streams, events and pages work': () =>
    withClient(async (openai) => {
      const client = guard(openai, new Session(/./));
      const { completions } = client.chat;
      is((await completions.create(ASK).withResponse()).response.status, 200);
      is((await (await completions.create(ASK).asResponse()).json()).choices.length, 1);
      const chunks = await collect(
        await completions.create(
          { ...ASK, stream: true },
          { signal: new AbortController().signal },
        ),
      );
      equal(
        chunks.map(({ choices }) => choices[0].delta.content),
        ['h', 'i'],
      );
      const deltas = [];
      is(
        await completions
          .stream(ASK)
          .on('content', (delta) => deltas.push(delta))
          .finalContent(),
        'hi',
      );
      equal(
        [deltas, await collect(client.models.list())],
        [
          ['h', 'i'],
          [{ id: 'a' }, { id: 'b' }],
        ],
      );
    }),

  'a span ends when its call has, however that ends': () =>
    withClient(async (openai) => {
      const client = wrap(openai, { metaclass: Spanned, membrane: true, wrapData: false });
      await client.chat.completions.create(ASK);
      await rejectionOf(client.completions.create({ model: 'missing' }));
      equal(printed.splice(0), [
        'start chat.completions.create',
        'end chat.completions.create',
        'start completions.create',
        'end completions.create',
      ]);
    }),
});

tests("wrappers and Node's own objects", {
  async 'streams, emitters and promisify work through a membrane'() {
    const exec = Object.defineProperty((done) => done(null, 1), promisify.custom, {
      value: async () => 2,
    });
    const io = guard(
      { read: () => Readable.from(['a', 'b']), events: new EventEmitter(), exec },
      new Session(/./),
    );
    const written = [];
    await pipeline(
      io.read(),
      new Writable({ write: (chunk, _, done) => (written.push(String(chunk)), done()) }),
    );
    io.events.once('row', (row) => written.push(row)).emit('row', 'c');
    equal(
      [written, io.events.listenerCount('row'), await promisify(io.exec)()],
      [['a', 'b', 'c'], 0, 2],
    );
    is(inspect(io.exec), inspect(exec));
  },

  async 'a module-level db stands for the connection of each request, as they interleave'() {
    const requests = new AsyncLocalStorage();
    const db = wrapLazy(() => requests.getStore(), { remember: false });
    const serve = (name) =>
      requests.run(new Map(), async () => (db.set('name', name), await pause(), db.get('name')));
    equal(await Promise.all(['ann', 'bob'].map(serve)), ['ann', 'bob']);
  },

  'no native handle is wrapped, which would abort the process'() {
    const script = `
      const { wrap, defclass, Class, mop } = require('metaobject');
      const metaclass = defclass(class extends Class { [mop.reach]() { return true; } });
      const { file } = wrap({ file: new Blob(['hi']) }, { metaclass, deep: true });
      Promise.resolve().then(() => new Blob([file]).text()).catch(String).then(() => console.log('alive'));`;
    is(spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' }).stdout, 'alive\n');
  },

  "Vitest's spy calls through to private state, and a read-only view prints it"() {
    class Money {
      #cents = 5;
      cents() {
        return this.#cents;
      }
      [inspect.custom]() {
        return `${this.#cents} cents`;
      }
    }
    const price = wrap(new Money());
    price.cents();
    const spy = spyOn(price, 'cents');
    equal([price.cents(), spy.mock.calls.length], [5, 1]);
    is(inspect(wrap(new Money(), { metaclass: ReadOnly })), '5 cents');
  },
});
