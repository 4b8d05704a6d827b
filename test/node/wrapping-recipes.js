// The recipes of docs/wrapping.md, on real clients.
import createKnex from 'knex';
import { unwrap, wrap, wrapLazy } from 'metaobject';
import { equal, is, ok, refuses, tests } from '../helpers.js';
import { importRecipe } from './support/recipes.js';

const { Logged, printed } = await importRecipe('wrapping', 'Log each call');
const { Cached } = await importRecipe('wrapping', 'Cache results');

const knexForPostgres = () => createKnex({ client: 'pg' });

tests('the wrapping recipes on knex, with no connection', {
  'each call of a builder is logged, and the SQL is the same'() {
    const query = (knex) => knex('users').where('id', 1).select('name').toString();
    is(query(wrap(knexForPostgres(), { metaclass: Logged, deep: true })), query(knexForPostgres()));
    equal(
      printed.splice(0).map((line) => line.replace(/^\w+/, '')),
      ['.where(id, 1)', '.select(name)', '.toString()'],
    );
  },

  'it can be lazy inside an object'() {
    is(
      wrapLazy(() => ({ knex: knexForPostgres() }))
        .knex('a')
        .toString(),
      'select * from "a"',
    );
    refuses(() => wrapLazy(knexForPostgres).select, /gave a function/);
  },
});

// Node 20 has no SQLite of its own. The run on Node 26 has these tests.
const sqlite = process.getBuiltinModule?.('node:sqlite');

function openDatabase() {
  const db = new sqlite.DatabaseSync(':memory:');
  db.exec("create table users (name text); insert into users values ('ann')");
  return db;
}

if (sqlite) {
  tests('the wrapping recipes on SQLite', {
    'a lazy connection opens once, and its statements are logged'() {
      let opened = 0;
      const db = wrapLazy(() => (opened++, openDatabase()), { metaclass: Logged, deep: true });
      is(opened, 0);
      is(db.prepare('select name from users where name = ?').get('ann').name, 'ann');
      equal([opened, db.isOpen, printed.splice(0).at(-1)], [1, true, 'StatementSync.get(ann)']);
      equal(
        [...db.prepare('select name from users').iterate()].map(({ name }) => name),
        ['ann'],
      );
      printed.length = 0;
    },

    'a statement caches its rows'() {
      const db = wrap(openDatabase(), { metaclass: Cached, deep: true });
      const select = db.prepare('select name from users');
      const rows = select.all();
      unwrap(db).exec('delete from users');
      ok(select.all() === rows && rows.length === 1);
      select.columns();
      is(select.all().length, 0);
    },
  });
}
