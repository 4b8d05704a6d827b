import {
  Class,
  Obj,
  advise,
  bases,
  contextOf,
  mop,
  opaque,
  pathOf,
  snapshot,
  unwrap,
  wrap,
  wrapLazy,
} from 'metaobject';
import { AutoBound, Observed, ReadOnly, Strict, Traced, subscribe, traceOf } from 'metaobject/kit';
import { equal, is, metaclass, ok, refuses, rejectionOf, tests, thrownBy } from '../helpers.js';

const Noting = metaclass({
  [mop.callMethod](object, key, method, args) {
    contextOf(object).calls.push([...pathOf(object), key].map(String).join('.'));
    return super[mop.callMethod](object, key, method, args);
  },
  [mop.invoke](object, receiver, args) {
    contextOf(object).calls.push(`${pathOf(object).join('.')}()`);
    return super[mop.invoke](object, receiver, args);
  },
});

function membrane(value, options) {
  const calls = [];
  return [
    wrap(value, { metaclass: Noting, membrane: true, context: { calls }, ...options }),
    calls,
  ];
}

const isWrapper = (value) => unwrap(value) !== value;

/** Gives what goes in for an argument. */
function inside(argumentFor) {
  let received;
  const original = { row: {}, take: (value) => (received = value) };
  const [view] = membrane(original);
  const given = argumentFor(view);
  is(view.take(given), given);
  return { given, received, original, view };
}

tests('a membrane', {
  'plain objects run on the original, so shared data keeps no wrapper'() {
    const app = {
      connection: { query() {} },
      get repository() {
        return (this.made ??= { connection: this.connection });
      },
      set chosen(value) {
        this.kept = [this, value];
      },
    };
    const [first] = membrane(app);
    first.chosen = first.repository;
    const [second, calls] = membrane(app);
    second.repository.connection.query();
    equal(calls, ['repository.connection.query']);
    ok(app.made.connection === app.connection && app.kept[0] === app && app.kept[1] === app.made);
  },

  'the option receiver still decides'() {
    const [view] = membrane(
      {
        isWrapped() {
          return isWrapper(this);
        },
      },
      { receiver: 'wrapper' },
    );
    is(view.isWrapped(), true);
  },

  async 'functions come out wrapped, and each call goes to one step'() {
    const made = () => ({ run() {} });
    const [view, calls] = membrane({
      make: () => made,
      later: async () => made.bind(),
      list: [made],
    });
    view.make()().run();
    (await view.later())();
    view.list[0]();
    const { make } = view;
    make();
    make.call(view);
    make.apply(undefined);
    make.bind(view)();
    equal(calls, [
      'make',
      'make()',
      'make.run',
      'later',
      'later()',
      'list.0',
      'make',
      'make',
      'make',
      'make',
    ]);
    ok(view.make === make && unwrap(view.list[0]) === made && contextOf(make) === contextOf(view));
  },

  'the members of functions and classes are guarded, and constructor and prototype are not wrapped'() {
    class User {
      static drop() {}
      save() {}
    }
    const api = Object.defineProperty((a, b) => a + b, 'get', { value() {} });
    const [view, calls] = membrane({ User, api: Object.freeze(api) });
    view.api.get();
    view.User.drop();
    const user = new view.User();
    user.save();
    equal(calls, ['api.get', 'User.drop', 'User.save']);
    ok(
      user instanceof view.User &&
        user.constructor === User &&
        view.User.prototype === User.prototype,
    );
    equal(
      [
        view.api.name,
        view.api.length,
        Object.getOwnPropertyNames(view.api).sort(),
        'get' in view.api,
      ],
      ['', 2, ['get', 'length', 'name'], true],
    );
    refuses(() => Object.freeze(view.api), /Object\.api was read through a membrane/);
  },

  'a function in a descriptor, or called on another object, is guarded too'() {
    const [view, calls] = membrane({
      add(row) {
        this.last = row;
      },
    });
    const other = {};
    Object.getOwnPropertyDescriptor(view, 'add').value.call(other, view);
    equal(calls, ['add']);
    is(other.last, unwrap(view));
  },

  'mop.reach is offered functions, and calls of those that it declines are still seen'() {
    const offered = [];
    const Declining = Class('Declining', [Noting], {
      [mop.reach]: (_, value, key) => (offered.push(key), false),
    });
    const made = () => {};
    const [view, calls] = membrane(
      { make: Object.assign(() => made, { made }) },
      { metaclass: Declining },
    );
    ok(view.make() === made && view.make.made === made);
    equal([offered, calls], [['make', undefined, 'make'], ['make']]);
  },

  async 'a callback is given wrappers, and what it gives goes in unwrapped'() {
    const trx = { remove() {} };
    const results = [];
    const [view, calls] = membrane({
      async run(work) {
        results.push(await work.call(trx, trx, 1));
      },
    });
    await view.run(function (given, one) {
      ok(this === given && one === 1);
      given.remove();
      return given;
    });
    await view.run(async (given) => ({ given }));
    equal(calls, ['run', 'run.remove', 'run']);
    ok(results[0] === trx && results[1].given === trx);
  },

  async 'a promise that a callback gives comes back as itself, and rejects once'() {
    const [view] = membrane({ run: (work) => work() });
    const failed = Promise.reject(new Error('no'));
    is(
      view.run(() => failed),
      failed,
    );
    is((await rejectionOf(failed)).message, 'no');
  },

  'a callback keeps its length, kind and text, and is one function for each context'() {
    function* rows(a, b) {
      yield a + b;
    }
    const { received, view } = inside(() => rows);
    ok(received !== rows && Object.getPrototypeOf(received) === Object.getPrototypeOf(rows));
    equal([received.length, String(received), [...received(1, 2)]], [2, String(rows), [3]]);
    view.listener = rows;
    view.listeners = [];
    view.listeners.push(rows);
    ok(unwrap(view).listener === received && unwrap(view).listeners[0] === received);
    ok(view.listener === rows && view.listeners[0] === rows && view.listeners.includes(rows));
    membrane(unwrap(view))[0].listener = rows;
    ok(unwrap(view).listener !== received);
  },

  'errors, Dates, binary data, classes and opaque functions cross as themselves'() {
    function Old() {}
    Old.prototype.run = () => {};
    const values = [new RangeError('no'), new Date(), new Uint8Array(1), opaque(() => {})];
    const [view] = membrane({
      values,
      at: (index) => values[index],
      fail() {
        throw values[0];
      },
    });
    values.forEach((value, index) => ok(view.values[index] === value && view.at(index) === value));
    is(
      thrownBy(() => view.fail()),
      values[0],
    );
    for (const value of [...values, Old, String, Obj, class {}]) {
      is(inside(() => value).received, value);
    }
  },

  'wrappers in an argument go in unwrapped, in a copy that keeps cycles and shares the rest'() {
    const { given, received, original, view } = inside(({ row }) => {
      const options = {
        rows: [row],
        rest: { limit: 1 },
        map: new Map([[1, row]]),
        get size() {
          return 1;
        },
      };
      return Object.assign(options, { self: options });
    });
    ok(received !== given && received.self === received && received.rows[0] === original.row);
    ok(received.rest === given.rest && received.map === given.map && received.size === 1);
    is(given.rows[0], view.row);
    const plain = inside(() => ({ list: [{}] }));
    is(plain.received, plain.given);
    ok(Object.isFrozen(inside(({ row }) => Object.freeze([row])).received));
  },

  'a copy serves as a key, and follows the object that it was made from'() {
    const [view] = membrane(new Map());
    const key = { onDone() {}, old: 1 };
    view.set(key, 1);
    delete key.old;
    key.fresh = 2;
    ok(view.has(key) && [...view.keys()][0] !== undefined);
    equal(Object.keys([...unwrap(view).keys()][0]), ['onDone', 'fresh']);
  },

  'a long chain goes in and comes out with no recursion'() {
    const chain = (end) => Array.from({ length: 30_000 }).reduce((next) => ({ next }), end);
    let { received, original } = inside(({ row }) => chain(row));
    while (received.next) received = received.next;
    is(received, original.row);
    is(isWrapper(membrane({ chain }, { wrapData: false })[0].chain(1)), false);
  },

  async 'the followers of a promise are no calls, and those of another thenable are'() {
    class Later extends Promise {}
    const row = { save() {} };
    const query = { then: (...both) => Promise.resolve(row).then(...both) };
    const [view, calls] = membrane({ later: () => Later.resolve(row), query });
    (
      await view
        .later()
        .catch(() => {})
        .finally(() => {})
    ).save();
    is(await view.query, await view.later().then());
    equal(calls, ['later', 'later.save', 'query.then', 'later']);
  },

  'pathOf tells aliases apart, and bounds an endless chain'() {
    const next = () => ({ next, other: next });
    const [view] = membrane({ chat: { next } });
    equal(
      [pathOf(view), pathOf(view.chat.next().other()), pathOf(view.chat.next)],
      [[], ['chat', 'next', 'other'], ['chat', 'next']],
    );
    equal([pathOf(1), pathOf({}), pathOf(wrap({ a: {} }, { deep: true }).a)], [[], [], []]);
    let link = view.chat;
    for (let step = 0; step < 1000; step++) link = link.next();
    const path = pathOf(link.other());
    ok(path.length >= 100 && path.length <= 200 && path.at(-1) === 'other');
  },

  'advice on a wrapper works, and the wrapper still goes in unwrapped'() {
    const [view] = membrane({
      store: { size: () => 1 },
      owns(store) {
        return store === this.store;
      },
    });
    advise(view.store, 'size', { around: (next) => next() + 1 });
    equal([view.store.size(), view.owns(view.store)], [2, true]);
  },

  'it goes around each kind of object'() {
    class Private {
      #row = { save() {} };
      get() {
        return this.#row;
      }
    }
    const row = () => ({ save() {} });
    const kinds = [
      new Private(),
      new Map([[0, row()]]),
      new (class extends Obj {
        get = row;
      })(),
      new (class extends bases(Map) {})([[0, row()]]),
      Object.assign(() => {}, { get: row }),
      wrap(new Private(), { deep: true }),
      wrapLazy(() => new Private()),
    ];
    for (const kind of kinds) {
      const [view, calls] = membrane(kind);
      view.get(0).save();
      equal(calls, ['get', 'get.save']);
    }
  },

  'two membranes each see a transaction, and the inside meets neither'() {
    const trx = {
      owns(other) {
        return this === trx && other === trx;
      },
    };
    const [inner, innerCalls] = membrane({ run: (work) => work(trx) });
    const [outer, outerCalls] = membrane(inner);
    is(
      outer.run((given) => given.owns(given)),
      true,
    );
    equal(
      [innerCalls, outerCalls],
      [
        ['run', 'run.owns'],
        ['run', 'run.owns'],
      ],
    );
    is(
      wrap(inner, { deep: true }).run((given) => given.owns(given)),
      true,
    );
  },

  'the metaclasses of the kit work in it, or refuse in words'() {
    const make = (Meta, options) =>
      wrap(
        {
          list: [1],
          size() {
            return this.list.length;
          },
          clear() {
            this.list = [];
          },
        },
        { metaclass: Meta, membrane: true, ...options },
      );
    const [view, traced] = [make(ReadOnly), make(Traced)];
    equal(
      [view.size(), traced.size(), make(Strict).size(), (0, make(AutoBound).size)()],
      [1, 1, 1, 1],
    );
    refuses(() => view.clear(), /read-only/);
    refuses(() => view.list.push(2), /read-only/);
    refuses(() => make(Strict).lsit, /list/);
    ok(traceOf(traced).log.length > 0);
    refuses(() => make(Observed), /Observed would miss changes with membrane: true/);
    refuses(
      () => make(Observed, { membrane: false, deep: true, wrapData: false }),
      /wrapData: false/,
    );
    refuses(() => make(ReadOnly, { wrapData: false }), /ReadOnly cannot protect/);
  },

  'it goes around observed state, and under a read-only view'() {
    const state = wrap(
      {
        rows: [],
        add(row) {
          this.rows.push(row);
        },
      },
      { metaclass: Observed, deep: true },
    );
    const paths = [];
    subscribe(state, ({ path }) => paths.push(path.join('.')));
    const [view, calls] = membrane(state);
    view.add({ id: 1 });
    equal([paths, calls, snapshot(view.rows)], [['rows.0'], ['add'], [{ id: 1 }]]);
    refuses(() => wrap(view, { metaclass: ReadOnly, deep: true }).add({}), /read-only/);
  },

  'a bad option is named'() {
    refuses(() => wrap({}, { membrane: 1 }), /membrane of wrap is 1/);
    refuses(() => wrap({}, { membrane: true, deep: false }), /Leave deep out/);
    refuses(() => wrap({}, { deep: true, wrapData: 'no' }), /wrapData of wrap is "no"/);
    refuses(() => wrap({}, { wrapData: false }), /needs deep: true or membrane: true/);
    refuses(() => wrap({}, { remember: false }), /unknown option "remember"/);
    refuses(() => wrapLazy(() => ({}), { remember: 0 }), /remember of wrapLazy is 0/);
  },
});

tests('wrapData: false', {
  async 'data comes out of each kind of call as itself, and out of a property wrapped'() {
    const rows = [{ at: new Date(), bytes: new Uint8Array(1), tags: ['a'] }];
    rows[0].all = rows;
    const original = {
      rows,
      all: () => rows,
      later: async () => rows,
      *each() {
        yield rows;
      },
      byId: new Map([[1, rows]]),
    };
    for (const options of [{ deep: true, receiver: 'original' }, { membrane: true }]) {
      const view = wrap(original, { ...options, wrapData: false });
      const given = [view.all(), await view.later(), ...view.each(), view.byId.get(1)];
      view.byId.forEach((value) => given.push(value));
      equal(
        given.map((each) => each === rows),
        [true, true, true, true, true],
      );
      ok(isWrapper(view.rows));
    }
  },

  'anything that has more than data stays wrapped'() {
    class Statement {}
    for (const held of [
      new Statement(),
      () => {},
      new Map(),
      {
        get a() {
          return 1;
        },
      },
      wrap({}),
    ]) {
      const view = wrap(
        { get: () => [1, { [Symbol('held')]: held }] },
        { membrane: true, wrapData: false },
      );
      ok(isWrapper(view.get()));
    }
  },

  'a list that a callback is given for each item is walked once'() {
    let walks = 0;
    const rows = new Proxy([1, 2, 3, 4], {
      ownKeys: (target) => (walks++, Reflect.ownKeys(target)),
    });
    const view = wrap(
      { each: (visit) => rows.forEach(visit), first: (visit) => visit(1, 0, rows) },
      { membrane: true, wrapData: false },
    );
    view.first(() => {});
    const once = walks;
    view.each(() => {});
    is(walks, 2 * once);
  },
});
