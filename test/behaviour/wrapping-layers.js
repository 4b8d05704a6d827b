import { advise, bases, contextOf, mop, snapshot, unwrap, wrap, wrapLazy } from 'metaobject';
import { Observed, ReadOnly, latest, subscribe } from 'metaobject/kit';
import { equal, is, metaclass, ok, refuses, tests } from '../helpers.js';

const calls = [];

const Noting = metaclass({
  [mop.callMethod](object, key, method, args) {
    calls.push(`${String(key)} by ${contextOf(object)?.user}`);
    return super[mop.callMethod](object, key, method, args);
  },
});

const guard = (value, user) => wrap(value, { metaclass: Noting, deep: true, context: { user } });
const callsOf = (action) => ((calls.length = 0), action(), [...calls]);

tests('layers of wrappers', {
  'each guard sees each kind of method, with its own context'() {
    const holders = [
      { push() {} },
      { push: () => {} },
      [],
      new (class {
        push() {}
      })(),
    ];
    for (const held of holders) {
      const view = guard(guard(guard({ held }, 'a'), 'b'), 'c');
      equal(
        callsOf(() => view.held.push(1)),
        ['push by c', 'push by b', 'push by a'],
      );
    }
  },

  'what a method makes is behind each layer, and what it reads is behind each once'() {
    const view = guard(
      guard(
        {
          row: { save() {} },
          make() {
            return { row: this.row, save() {} };
          },
        },
        'a',
      ),
      'b',
    );
    const made = view.make();
    is(made.row, view.row);
    equal(
      callsOf(() => made.save()),
      ['save by b', 'save by a'],
    );
  },

  async 'a read-only view holds over a guard that waits before it calls'() {
    const Waiting = metaclass({
      async [mop.callMethod](object, key, method, args) {
        const user = await contextOf(object).user;
        try {
          return super[mop.callMethod](object, key, method, args);
        } catch (error) {
          return `${user}: ${error.message}`;
        }
      },
    });
    const inner = wrap(
      {
        reset() {
          this.count = 0;
        },
      },
      { metaclass: Waiting, context: { user: 'ann' } },
    );
    ok(/^ann: .*read-only/.test(await wrap(inner, { metaclass: ReadOnly }).reset()));
  },

  'an arrow keeps its context on any this, and a spread stores the functions themselves'() {
    const onJob = () => {};
    const app = { jobs: { onJob } };
    const view = guard(app, 'ann');
    equal(
      callsOf(() => view.jobs.onJob.call({})),
      ['onJob by ann'],
    );
    view.jobs = { ...view.jobs };
    is(app.jobs.onJob, onJob);
  },

  'a function that a method hands back is the one that a read gives'() {
    const view = wrap(
      {
        run() {},
        parts() {
          return { run: this.run };
        },
      },
      { deep: true },
    );
    is(view.parts().run, view.run);
  },

  async 'a step can follow its own result, at once or after waiting, and the caller is still seen'() {
    for (const waits of [false, true]) {
      const keys = [];
      const follow = (result) => result.finally(() => keys.push('ended'));
      const Following = metaclass({
        [mop.callMethod](object, key, method, args) {
          keys.push(key);
          const call = () => super[mop.callMethod](object, key, method, args);
          if (key !== 'load') return call();
          return waits ? Promise.resolve().then(() => follow(call())) : follow(call());
        },
      });
      const view = wrap(
        { load: async () => 1, later: Promise.resolve(2) },
        { metaclass: Following, deep: true },
      );
      equal([await view.load(), await view.later, keys], [1, 2, ['load', 'ended', 'then']]);
    }
  },

  async "what a follower makes is the caller's own, and what passes it by is not"() {
    const [row, none] = [{}, {}];
    const view = wrap(
      { row, load: async () => row, fail: () => Promise.reject(new Error()) },
      { deep: true },
    );
    is(await view.load().then(() => none), none);
    is(await view.fail().catch(() => none), none);
    is(await view.load().catch(() => none), view.row);
    is(await view.load().finally(() => none), view.row);
  },
});

tests('ways round a metaclass', {
  'a snapshot, a descriptor and hasOwnProperty agree with it'() {
    const Masking = metaclass({
      [mop.read](object, key) {
        return key === 'password' ? '***' : super[mop.read](object, key);
      },
    });
    equal(snapshot(wrap({ users: [{ password: 'x' }] }, { metaclass: Masking, deep: true })), {
      users: [{ password: '***' }],
    });
    const Hiding = metaclass({ [mop.has]: () => false });
    const row = wrap(
      new (class {
        password = 'x';
      })(),
      { metaclass: Hiding },
    );
    equal(
      ['hasOwnProperty', 'propertyIsEnumerable'].map((name) => row[name]('password')),
      [false, false],
    );
    const db = guard({ drop() {} }, 'ann');
    is(Object.getOwnPropertyDescriptor(db, 'drop').value, db.drop);
  },

  'the array that a callback is given is the instance, for a class on bases(Array)'() {
    const rows = new (class extends bases(Array) {})();
    rows.push(1);
    ok(rows.every((_, index, all) => all === rows));
    is(
      rows.reduce((_, item, index, all) => all, 0),
      rows,
    );
  },

  "an observed method finds an item that it is given, under receiver: 'wrapper'"() {
    const item = {};
    class Basket {
      items = [item];
      has(wanted) {
        return this.items.some((each) => each === wanted);
      }
    }
    ok(wrap(new Basket(), { metaclass: Observed, deep: true, receiver: 'wrapper' }).has(item));
  },

  'a read-only view does not resize a buffer'() {
    const bytes = new ArrayBuffer(4, { maxByteLength: 8 });
    refuses(
      () => wrap({ bytes }, { metaclass: ReadOnly, deep: true }).bytes.resize(0),
      /read-only/,
    );
  },
});

tests('what a wrapper must not disturb', {
  "another library's Proxy is asked for no key that the caller does not read"() {
    for (const options of [{}, { deep: true }, { membrane: true }]) {
      const remote = (path) =>
        new Proxy(() => {}, {
          get: (_, key) => remote([...path, key]),
          apply: () => path.join('.'),
        });
      is(wrap({ api: remote([]) }, options).api.users.list(), 'users.list');
    }
  },

  'a stand-in that has nothing to stand for can be stored and passed'() {
    const user = new Proxy(
      {},
      {
        getPrototypeOf: () => {
          throw new Error('There is no request.');
        },
      },
    );
    for (const options of [{ deep: true }, { membrane: true }]) {
      const view = wrap(
        {
          is(other) {
            return other.user === user;
          },
        },
        options,
      );
      view.user = user;
      ok(unwrap(view).user === user && view.is({ user }));
    }
  },

  async 'values that native code reads from the inside come out as themselves'() {
    const key = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 128 }, false, [
      'encrypt',
    ]);
    const timer = setTimeout(() => {});
    const values = [
      new Blob(['a']),
      new (class extends Blob {})(),
      key,
      timer,
      Object(1n),
      new (class extends String {})('a'),
      new Intl.Locale('de'),
    ];
    const view = wrap(
      { values, others: [new URL('http://127.0.0.1/'), new AbortController(), /a/] },
      { deep: true },
    );
    values.forEach((value, index) => is(view.values[index], value));
    ok(view.others.every((each) => unwrap(each) !== each));
  },
});

tests('lazy wrappers', {
  'storing, passing and reading one does not open it'() {
    for (const options of [
      {},
      { deep: true },
      { membrane: true },
      { metaclass: Observed, deep: true },
    ]) {
      let opened = 0;
      const db = wrapLazy(() => (opened++, { query: () => 'rows' }));
      const view = wrap(
        {
          list: [],
          report: new (class {
            keep(value) {
              this.kept = value;
            }
          })(),
        },
        options,
      );
      if (options.metaclass) subscribe(view, () => {});
      view.db = db;
      view.list.push({ db });
      view.report.keep(db);
      view.again = view.db;
      if (options.metaclass) latest(view);
      equal([opened, unwrap(view).again === db], [0, true]);
      equal([view.db.query(), opened], ['rows', 1]);
    }
  },

  'once it is used, the wrapper around it sees all'() {
    const state = wrap(
      { db: wrapLazy(() => ({ count: 0, add() {} })) },
      { metaclass: Observed, deep: true },
    );
    const paths = [];
    subscribe(state, ({ path }) => paths.push(path.join('.')));
    state.db.count++;
    equal(paths, ['db.count']);
    equal(
      callsOf(() => guard({ db: wrapLazy(() => ({ add() {} })) }, 'ann').db.add()),
      ['add by ann'],
    );
  },

  async 'one of an async function must be awaited'() {
    const config = wrapLazy(async () => ({ region: 'eu' }));
    refuses(() => config.region, /gave a promise, which has no "region"/);
    is((await config).region, 'eu');
  },

  'with remember: false it stands for the object of each moment'() {
    class Connection {
      #name;
      constructor(name) {
        this.#name = name;
      }
      name() {
        return this.#name;
      }
    }
    for (const options of [
      {},
      { metaclass: Noting, deep: true },
      { metaclass: Noting, membrane: true },
    ]) {
      let current = Object.freeze(Object.assign(new Connection('ann'), { ann: 1 }));
      const db = wrapLazy(() => current, { ...options, remember: false });
      const app = wrap({ db }, { deep: true });
      const { name } = db;
      equal([{ ...db }, app.db.name()], [{ ann: 1 }, 'ann']);
      current = new Connection('bob');
      db.bob = 2;
      equal(
        [name.call(db), name(), db.name(), app.db.name(), { ...db }, 'ann' in db],
        ['ann', 'ann', 'bob', 'bob', { bob: 2 }, false],
      );
      ok(db instanceof Connection && unwrap(db) === current && delete db.bob);
      current = undefined;
      app.other = app.db;
      is(unwrap(app).other, db);
      refuses(() => db.name, /gave undefined/);
    }
  },

  'with remember: false it refuses what would outlast the moment'() {
    const current = { run() {} };
    const db = wrapLazy(() => current, { remember: false });
    refuses(() => Object.freeze(db), /cannot be frozen/);
    refuses(() => Object.defineProperty(db, 'id', { configurable: false }), /fixed property "id"/);
    refuses(() => advise(db, 'run', { before() {} }), /cannot be given advice/);
    ok(Object.isExtensible(current) && !('id' in current));
    const loop = wrapLazy(() => loop.next, { remember: false });
    refuses(() => loop.next, /has used the wrapper that it is making/);
  },
});
