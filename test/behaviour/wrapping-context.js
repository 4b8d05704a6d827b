import { advise, classOf, contextOf, mop, snapshot, unwrap, wrap, wrapLazy } from 'metaobject';
import { Observed, ReadOnly, latest, subscribe } from 'metaobject/kit';
import { equal, is, metaclass, ok, refuses, spy, tests, thrownBy } from '../helpers.js';

tests('the context of a wrapper', {
  'the same original, options and context give the same wrapper, and no new class'() {
    let classes = 0;
    const Counting = metaclass({
      [mop.build]() {
        classes++;
      },
    });
    const [data, ann, bob] = [{}, {}, () => {}];
    const [a, again, b, none] = [ann, ann, bob, undefined].map((context) =>
      wrap(data, { metaclass: Counting, context }),
    );
    ok(a === again && a !== b && a !== none && classOf(a) === classOf(b));
    ok(contextOf(a) === ann && contextOf(b) === bob);
    equal(
      [classes, ...[none, data, 1, undefined].map(contextOf)],
      [1, undefined, undefined, undefined, undefined],
    );
  },

  async 'each wrapper that is reached has it, and is stored unwrapped'() {
    const row = {};
    const data = {
      row,
      map: new Map([[1, row]]),
      find: () => row,
      load: async () => row,
      list: [],
    };
    const context = {};
    const view = wrap(data, { deep: true, context });
    const other = wrap(data, { deep: true, context: {} });
    for (const each of [view.map.get(1), view.find(), await view.load(), ...view.map.values()]) {
      is(each, view.row);
    }
    ok(contextOf(view.row) === context && other.row !== view.row);
    view.list.push({ row: view.row });
    is(data.list[0].row, row);
  },

  'a wrapper around another has its own'() {
    const [inner, outer] = [{}, {}];
    const view = wrap(wrap({}, { context: inner }), { context: outer });
    ok(contextOf(view) === outer && wrap(view) === view);
  },

  'observed state is heard through any context'() {
    const data = { rows: [{ n: 1 }, { n: 2 }] };
    const [a, b] = [{}, {}].map((context) =>
      wrap(data, { metaclass: Observed, deep: true, context }),
    );
    const types = [];
    subscribe(a, (changes) => types.push(changes.map(({ type }) => type)), { batch: true });
    is(contextOf(b.rows.shift()), contextOf(b));
    equal([types, latest(a)], [[['splice']], { rows: [{ n: 2 }] }]);
  },

  'one that is no object is refused'() {
    for (const context of ['ann', null, 0]) {
      refuses(() => wrap({}, { context }), /context of wrap is .*Give an object/);
    }
  },
});

class Connection {
  #open = true;
  self = this;
  isOpen() {
    return this.#open;
  }
}

tests('lazy wrappers', {
  'any use makes the original, once'() {
    const uses = [
      (db) => db.isOpen(),
      (db) => (db.x = 1),
      (db) => 'isOpen' in db,
      (db) => Object.keys(db).length,
      (db) => db instanceof Connection,
      (db) => delete db.x,
      (db) => Object.freeze(db),
      unwrap,
      classOf,
      snapshot,
      (db) => Object.isExtensible(db),
      (db) => advise(db, 'isOpen', { before() {} }),
    ];
    for (const use of uses) {
      let made = 0;
      const context = {};
      const db = wrapLazy(() => (made++, new Connection()), { context });
      equal(
        [typeof db, Array.isArray(db), contextOf(db) === context, made],
        ['object', false, true, 0],
      );
      ok(use(db));
      ok(db.isOpen() && db.self === db && unwrap(db) instanceof Connection && made === 1);
    }
  },

  'it takes the options of wrap, and is then the wrapper that wrap gives'() {
    const { Spy, log } = spy(['read']);
    const data = { rows: [{}] };
    const lazy = wrapLazy(() => data, { metaclass: Spy, deep: true });
    ok(lazy.rows[0] !== data.rows[0] && wrap(data, { metaclass: Spy, deep: true }) === lazy);
    equal(log, ['read rows', 'read 0']);
    refuses(() => wrapLazy(() => new Map(), { metaclass: ReadOnly }).clear(), /read-only/);
    const state = wrapLazy(() => ({ n: 0 }), { metaclass: Observed });
    subscribe(state, ({ path }) => log.push(path[0]));
    state.n++;
    is(log.at(-1), 'n');
  },

  'it may make a wrapper, or another lazy one'() {
    const connection = new Connection();
    for (const inner of [
      wrap(connection),
      wrap(connection, { deep: true }),
      wrapLazy(() => connection),
    ]) {
      const db = wrapLazy(() => inner);
      ok(unwrap(db) === connection && db.isOpen());
    }
  },

  'if making throws, the error goes on and the next use tries again'() {
    const error = new Error('no route');
    let tries = 0;
    const db = wrapLazy(() => {
      if (tries++ < 2) throw error;
      return new Connection();
    });
    ok(
      thrownBy(() => db.isOpen()) === error && thrownBy(() => unwrap(db)) === error && db.isOpen(),
    );
  },

  'a bad function, or what it gives, is refused with the fix'() {
    refuses(() => wrapLazy({}), /wrapLazy was given an object\. Give a function/);
    refuses(() => wrapLazy(Connection), /given Connection.*new Client/);
    refuses(() => wrapLazy(() => ({}), { depp: true }), /wrapLazy has the unknown option "depp"/);
    refuses(() => wrapLazy(() => []).length, /gave an array.*return it in an object/);
    refuses(() => wrapLazy(() => () => {}).name, /gave a function/);
    refuses(() => wrapLazy(() => {}).x, /gave undefined\. Return an object/);
    const reading = wrapLazy(() => ({ x: reading.y }));
    const itself = wrapLazy(() => itself);
    for (const lazy of [reading, reading, itself]) {
      refuses(() => lazy.x, /has used the wrapper that it is making/);
    }
  },
});
