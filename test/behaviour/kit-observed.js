import {
  Class,
  Direct,
  Obj,
  advise,
  changeClass,
  defclass,
  mop,
  opaque,
  snapshot,
  unwrap,
  wrap,
} from 'metaobject';
import { Observed, ReadOnly, Struct, batch, latest, subscribe } from 'metaobject/kit';
import {
  equal,
  is,
  ok,
  pause,
  pointClass,
  refuses,
  rejectionOf,
  tests,
  thrownBy,
} from '../helpers.js';

function observe(value, options, wrapping) {
  const state = wrap(value, { metaclass: Observed, deep: true, ...wrapping });
  const changes = [];
  const stop = subscribe(state, (change) => changes.push(change), options);
  const paths = () =>
    changes
      .splice(0)
      .flat()
      .map(({ path }) => path.join('.'));
  return { state, changes, paths, stop };
}

tests('Observed: delivery', {
  'a listener runs after the whole operation'() {
    const { state } = observe([1, 2, 3]);
    const seen = new Set();
    subscribe(state, () => seen.add(state.join('')));
    state.splice(0, 2, 4);
    equal([...seen], ['43']);
  },

  'a listener can drain the queue that it hears of'() {
    const { state } = observe([]);
    const taken = [];
    subscribe(state, () => taken.push(...state.splice(0)));
    state.push('a', 'b');
    equal([taken, state.length], [['a', 'b'], 0]);
  },

  'what a listener changes is heard of after its cause'() {
    const state = wrap({ level: 0 }, { metaclass: Observed });
    const levels = [];
    subscribe(state, () => (state.level = Math.min(state.level, 10)));
    subscribe(state, ({ newValue }) => levels.push(newValue));
    state.level = 11;
    equal(levels, [11, 10]);
  },

  'a listener that throws stops nothing, and its error is not lost'() {
    const state = wrap([], { metaclass: Observed });
    const heard = [];
    subscribe(state, ({ newValue }) => {
      throw newValue;
    });
    subscribe(state, ({ newValue }) => heard.push(newValue));
    is(
      thrownBy(() => state.push('a')),
      'a',
    );
    equal(thrownBy(() => state.push('b', 'c')).errors, ['b', 'c']);
    equal([heard.join(''), state.join('')], ['abc', 'abc']);
  },

  'a subscription that has ended hears no more, even of the change in progress'() {
    const state = wrap({}, { metaclass: Observed });
    const heard = [];
    subscribe(state, () => stop());
    const stop = subscribe(state, (change) => heard.push(change));
    state.a = 1;
    equal(heard, []);
  },

  'a batch has all the changes of an operation, and an array method as one splice'() {
    const { state, changes } = observe(
      {
        list: [1, 2, 3],
        map: new Map([
          ['a', 1],
          ['b', 2],
        ]),
      },
      { batch: true },
    );
    const splice = (index, removed, added) => [
      { type: 'splice', path: ['list'], index, removed, added },
    ];
    state.list.shift();
    state.list.push(4, 5);
    state.list.reverse();
    state.list.sort(() => 0);
    equal(changes.splice(0), [
      splice(0, [1], []),
      splice(2, [], [4, 5]),
      splice(0, [2, 3, 4, 5], [5, 4, 3, 2]),
    ]);
    state.map.clear();
    equal(
      changes.map((batch) => batch.map(({ type }) => type)),
      [['delete', 'delete']],
    );
    refuses(() => subscribe(state, () => {}, { bach: true }), /unknown option "bach"/);
  },
});

tests('Observed: what it sees', {
  'paths has one path through each holder, and is not enumerable'() {
    const item = { done: false };
    const { state, changes } = observe({ items: [{}, item], chosen: item });
    state.items[1].done = true;
    equal(changes.length, 1);
    equal(changes[0].paths, [
      ['chosen', 'done'],
      ['items', '1', 'done'],
    ]);
    equal(Object.keys(changes[0]), ['type', 'path', 'oldValue', 'newValue']);
  },

  'a write runs no getter of a holder, and a getter takes no path over'() {
    let runs = 0;
    const { state, paths } = observe({
      list: [{ n: 0 }],
      get first() {
        return (runs++, this.list[0]);
      },
    });
    const { first } = state;
    first.n++;
    state.list = null;
    first.n++;
    equal([paths(), runs], [['list.0.n', 'list'], 1]);
  },

  'an accessor that throws while unset, and one that replaces a value'() {
    class Box {
      #size;
      get size() {
        return this.#size.valueOf();
      }
      set size(size) {
        this.#size = size;
      }
    }
    const { state, changes } = observe({ box: new Box(), plain: 1 });
    state.box.size = 2;
    Object.defineProperty(state, 'plain', { get: () => 3 });
    equal(
      changes.map(({ oldValue, newValue }) => [oldValue, newValue]),
      [
        [undefined, 2],
        [1, 3],
      ],
    );
  },

  'subclasses of Array, Map and Set'() {
    class Latest extends Map {
      set(key, value) {
        this.clear();
        return super.set(key, value);
      }
    }
    class Filling extends Map {
      get(key) {
        if (!this.has(key)) this.set(key, { n: 0 });
        return super.get(key);
      }
    }
    const { state, paths } = observe({
      list: new (class extends Array {})(),
      set: new (class extends Set {
        toggle(item) {
          if (!this.delete(item)) this.add(item);
        }
      })(),
      latest: new Latest([['a', 1]]),
      filling: new Filling(),
    });
    state.list.push(1);
    state.set.toggle('s');
    state.latest.set('b', 2);
    const filled = state.filling.get('f');
    state.filling.delete('f');
    filled.n++;
    equal(paths(), ['list.0', 'set.s', 'latest.a', 'latest.b', 'filling.f', 'filling.f']);
    is(state.filling.size, 0);
  },

  'an object that is a key'() {
    const key = { n: 0 };
    const { state, changes } = observe(new Map([[key, 'value']]));
    [...state.keys()][0].n++;
    ok(changes.length === 1 && changes[0].path[0] === key);
  },

  "the methods of a class, with receiver: 'wrapper', beside a Map"() {
    const task = new (class {
      done = false;
      finish() {
        this.done = true;
      }
    })();
    const { state, paths } = observe({ task, tags: new Map() }, {}, { receiver: 'wrapper' });
    state.task.finish();
    state.tags.set('a', 1);
    equal(paths(), ['task.done', 'tags.a']);
  },

  'with the option deep, what an instance holds, also in a subclass'() {
    const Basket = defclass(
      class extends Obj {
        items = [];
        add(item) {
          this.items.push(item);
        }
      },
      { metaclass: Observed, deep: true },
    );
    const basket = Class('Sub', [Basket])();
    const paths = [];
    subscribe(basket, ({ path }) => paths.push(path.join('.')));
    basket.add({ count: 1 });
    basket.items[0].count++;
    equal(paths, ['items.0', 'items.0.count']);
    refuses(() => Observed('Odd', [], {}, { deep: 1 }), /deep of Odd must be true or false/);
  },

  'a change to an Observed instance in a deep wrapper is reported once'() {
    const { state, paths } = observe({ point: pointClass({ metaclass: Observed })() });
    state.point.x++;
    unwrap(state).point.y++;
    equal(paths(), ['point.x', 'point.y']);
  },

  'a Date copies exactly, and a callback is left as it is'() {
    const setName = () => {};
    equal([+new Date(observe({ at: new Date(1234) }).state.at)], [1234]);
    is(wrap({ setName }, { metaclass: Observed }).setName, setName);
  },

  'a list behind a getter or in a read-only Direct slot, taken before subscribing'() {
    class Shelf {
      #items = [];
      get items() {
        return this.#items;
      }
    }
    const Cart = Direct('Cart', [], {}, { slots: { items: { init: () => [], readonly: true } } });
    const state = wrap({ shelf: new Shelf(), cart: Cart() }, { metaclass: Observed, deep: true });
    const lists = [state.shelf.items, state.cart.items];
    const { paths } = observe(state);
    for (const list of lists) list.push(1);
    equal(paths(), ['shelf.items.0', 'cart.items.0']);
  },

  'a read-only view can be subscribed to, and a view of anything else cannot'() {
    const { state } = observe({ n: 0 });
    const view = wrap(state, { metaclass: ReadOnly, deep: true });
    const heard = [];
    subscribe(view, ({ path }) => heard.push(...path));
    state.n = 1;
    equal([heard, latest(view)], [['n'], { n: 1 }]);
    refuses(() => subscribe(wrap({}, { metaclass: ReadOnly }), () => {}), /is not observed/);
  },

  'an object that was taken out and put back is heard of again, with what it gained meanwhile'() {
    const row = { n: 0 };
    const { state, paths } = observe({ list: [row] });
    const { list } = state;
    state.list = [row];
    state.other = [row];
    list.push({ n: 0 });
    state.list = state.other = null;
    state.back = list;
    paths();
    for (const each of list) each.n++;
    equal(paths(), ['back.0.n', 'back.1.n']);
  },
});

const todoBody = (Base) =>
  class extends Base {
    done = false;
    tags = [];
    toggle() {
      this.done = !this.done;
      this.tags.push('x');
      return this;
    }
    async load() {
      await 0;
      this.tags[0] = 'loaded';
    }
    set tag(tag) {
      this.tags[0] = tag;
    }
  };

const secrets = new WeakMap();
const secretOf = (object) => secrets.get(object) ?? secrets.set(object, { n: 0 }).get(object);

class Ticking {
  #ticks = 0;
  time = 0;
  tick() {
    this.time = ++this.#ticks;
  }
}

/** Each has a `tick` that sets `time` from state which only the original has. */
const CLOCKS = {
  '#private': Ticking,
  super: class extends Ticking {
    tick() {
      super.tick();
    }
  },
  'a method that calls one with #private': class extends Ticking {
    step = 1;
    tick() {
      this.inner();
    }
    inner() {
      Ticking.prototype.tick.call(this);
    }
  },
  WeakMap: class {
    constructor() {
      secrets.set(this, { n: 0 });
    }
    tick() {
      this.time = ++secrets.get(this).n;
    }
  },
  helper: class {
    tick() {
      this.time = ++secretOf(this).n;
    }
  },
  'arrow field': class {
    time = 0;
    tick = () => void this.time++;
  },
  'internal slots': class extends Date {
    tick() {
      this.time = super.setTime(((super.getTime() || 0) % 1e3) + 1);
    }
    constructor() {
      super(0);
    }
  },
  'one of ours': defclass(
    class extends Obj {
      #ticks = 0;
      tick() {
        this.time = ++this.#ticks;
      }
    },
  ),
  'an ordinary base of ours': Class('Clock', [Ticking]),
};

tests('Observed: methods', {
  ...Object.fromEntries(
    Object.entries({
      ordinary: todoBody(class {}),
      Proxy: defclass(todoBody(Obj)),
      Direct: defclass(todoBody(Obj), { metaclass: Direct }),
      Struct: defclass(todoBody(Obj), { metaclass: Struct }),
    }).map(([kind, Todo]) => [
      `nested and async changes are heard, and a call is one operation: ${kind}`,
      async () => {
        const { state, changes, paths } = observe([new Todo()], { batch: true });
        is(state[0].toggle(), state[0]);
        is(changes.length, 1);
        await state[0].load();
        state[0].tag = 'set';
        equal(paths(), ['0.done', '0.tags', '0.tags.0', '0.tags.0']);
      },
    ]),
  ),

  ...Object.fromEntries(
    Object.entries(CLOCKS).map(([kind, Clock]) => [
      `hidden state goes on working, and own properties are reported once: ${kind}`,
      () => {
        const clock = new Clock();
        clock.tick();
        const { state, changes } = observe({ clock });
        state.clock.tick();
        clock.tick();
        const times = changes.filter(({ path }) => path[1] === 'time');
        equal(
          [clock.time, times.map(({ oldValue, newValue }) => [oldValue, newValue])],
          [3, [[1, 2]]],
        );
      },
    ]),
  ),

  async 'a method that hands this to a helper is heard in full, unless the helper keeps state'() {
    const saved = [];
    const save = (list) => saved.push(list.items.length);
    const listBody = (Base) =>
      class extends Base {
        items = [];
        add(item) {
          this.items.push(item);
          save(this);
        }
        async addLater(item) {
          await save(this);
          this.items.push(item);
        }
      };
    for (const List of [listBody(class {}), defclass('List', listBody(Obj))]) {
      const { state, paths } = observe({ list: new List() });
      state.list.add('a');
      await state.list.addLater('b');
      equal(paths(), ['list.items.0', 'list.items.1']);
      equal(saved.splice(0), [1, 1]);
    }

    const counts = new WeakMap();
    const countOf = (counter) => counts.get(counter) ?? 0;
    const increase = (counter) => void counts.set(counter, countOf(counter) + 1);
    class Counter {
      bump() {
        increase(this);
      }
      get count() {
        return countOf(this);
      }
    }
    const counter = new Counter();
    counter.bump();
    const { state } = observe(counter);
    state.bump();
    equal([state.count, counter.count], [2, 2]);
  },

  async 'an async method on the original is compared again when it ends, less what was heard meanwhile'() {
    class Loader {
      #runs = 0;
      async load() {
        this.status = 'busy';
        await this.#runs++;
        this.status = 'done';
        this.rows = [{}];
      }
    }
    const { state, paths } = observe(new Loader());
    const loading = state.load();
    state.note = 1;
    await loading;
    state.rows[0].n = 1;
    equal(paths(), ['status', 'note', 'status', 'rows', 'rows.0.n']);
  },

  async 'so is a method or an arrow function that makes or chains a promise, however that ends'() {
    class Loader {
      #step = 1;
      count = 0;
      arrow = () => Promise.resolve().then(() => this.count++);
      chain() {
        return Promise.resolve().then(() => (this.count += this.#step));
      }
      wait() {
        return new Promise((resolve) => setTimeout(() => resolve((this.count += this.#step))));
      }
      fail() {
        return Promise.reject(new RangeError('gone')).finally(() => (this.count += this.#step));
      }
    }
    const { state, paths } = observe(new Loader());
    equal([await state.chain(), await state.wait(), await state.arrow()], [1, 2, 2]);
    is((await rejectionOf(state.fail())).message, 'gone');
    equal([paths(), latest(state).count], [['count', 'count', 'count', 'count'], 4]);
    state.chain();
    await pause();
    equal(paths(), ['count']);
  },

  async 'a promise that a method keeps is the same for each caller, and has its helpers'() {
    const stored = Promise.resolve();
    class Loader {
      #pending;
      #cache = new Map([['a', stored]]);
      load() {
        const start = () => Promise.resolve().then(() => (this.done = true));
        return (this.#pending ??= Object.assign(start(), { cancel: () => 'cancelled' }));
      }
      get(key) {
        return this.#cache.get(key);
      }
    }
    const { state, paths } = observe(new Loader());
    const loading = state.load();
    is(state.load(), loading);
    is(loading.cancel(), 'cancelled');
    is(unwrap(state.get('a')), stored);
    await loading;
    equal(paths(), ['done']);
  },

  'a method of an Observed class is one operation'() {
    const Account = defclass(
      class extends Obj {
        from = 1;
        to = 0;
        move() {
          this.from--;
          this.to++;
        }
      },
      { metaclass: Observed },
    );
    const account = Account();
    const totals = [];
    subscribe(account, () => totals.push(account.from + account.to), { batch: true });
    account.move();
    equal(totals, [1]);
  },

  "what the methods of an Observed class's ordinary base change is heard at any depth"() {
    class List {
      items = [];
      add(item) {
        this.items.push(item);
      }
    }
    const Store = defclass(
      class extends List {
        addTwo() {
          super.add(1);
          super.add(2);
        }
      },
      { metaclass: Observed, deep: true },
    );
    const store = Store();
    const paths = [];
    subscribe(store, ({ path }) => paths.push(path.join('.')));
    store.add(0);
    store.addTwo();
    equal(paths, ['items.0', 'items.1', 'items.2']);
  },

  'a row that is changed by way of a private field is heard'() {
    class Table {
      #byId = new Map();
      rows = [];
      add(id) {
        this.rows.push({ id });
        this.#byId.set(id, this.rows.at(-1));
      }
      finish(id) {
        this.#byId.get(id).done = true;
      }
    }
    class Cursor {
      #current;
      rows = [{}];
      select(row) {
        this.#current = row;
      }
      finish() {
        this.#current.done = true;
      }
    }
    const { state, paths } = observe({ table: new Table(), cursor: new Cursor() });
    state.table.add(7);
    state.table.finish(7);
    state.cursor.select(state.cursor.rows[0]);
    state.cursor.finish();
    equal(paths(), ['table.rows.0', 'table.rows.0.done', 'cursor.rows.0.done']);
  },

  'a method that uses only private state looks at nothing else'() {
    let looks = 0;
    class Clock {
      #ticks = 0;
      #log = [];
      rows = [new Proxy({}, { ownKeys: () => (looks++, []) })];
      tick() {
        return ++this.#ticks;
      }
      note(text) {
        this.#log.push(text);
      }
    }
    const { state, paths } = observe(new Clock());
    looks = 0;
    state.note(state.tick());
    is(looks, 0);
    advise(Clock.prototype, 'tick', {
      after() {
        this.rows.push(1);
      },
    });
    state.tick();
    equal(paths(), ['rows.1']);
  },

  'an arrow action is heard when another object holds it'() {
    class Store {
      count = 0;
      bump = () => this.count++;
    }
    const store = new Store();
    const { state, paths } = observe({ store, button: { onClick: store.bump } });
    state.button.onClick();
    equal(paths(), ['store.count']);
  },

  async 'a load that began before the first subscriber is heard'() {
    class Loader {
      #url = 'a';
      data = [];
      async load() {
        await 0;
        this.data.push(this.#url);
      }
    }
    const state = wrap(new Loader(), { metaclass: Observed, deep: true });
    const loading = state.load();
    const { paths } = observe(state);
    await loading;
    equal(paths(), ['data.0']);
  },

  'an object of the platform that has nothing to observe keeps its identity'() {
    const [request, url] = [new AbortController(), new URL('file:///a')];
    const { state, paths } = observe({ request, url });
    state.url.pathname = '/b';
    ok(state.request === request);
    equal(paths(), ['url.pathname']);
  },

  "receiver: 'original' keeps each identity, and loses no change"() {
    const tea = {};
    const prices = new Map([[tea, 5]]);
    class Line {
      item = tea;
      paid = [];
      pay() {
        this.paid.push(prices.get(structuredClone(this.paid) && this.item));
      }
    }
    const { state, changes } = observe(
      {
        line: new Line(),
        n: 0,
        bump() {
          this.n++;
        },
      },
      {},
      { receiver: 'original' },
    );
    state.line.pay();
    state.bump();
    equal(
      changes.map(({ path, newValue }) => [path.join('.'), newValue]),
      [
        ['line.paid.0', 5],
        ['n', 1],
      ],
    );
  },

  async 'each step of a generator on the original is compared, async or not'() {
    class Counter {
      #step = 1;
      count = 0;
      *#count() {
        try {
          for (;;) yield (this.count += this.#step);
        } finally {
          this.closed = true;
        }
      }
      ids() {
        return this.#count();
      }
      async *later() {
        yield (this.count += await this.#step);
      }
    }
    const { state, paths } = observe(new Counter());
    const ids = state.ids();
    equal([ids.next().value, paths(), latest(state).count], [1, ['count'], 1]);
    ids.return();
    equal(paths(), ['closed']);
    const seen = [];
    for await (const count of state.later()) seen.push(count, paths(), latest(state).count);
    equal(seen, [2, ['count'], 2]);
  },

  'a method still finds the object or the listener that it is given'() {
    class List {
      items = [];
      hooks = [];
      remove(item) {
        this.items = this.items.filter((each) => each !== item);
      }
      on(run) {
        this.hooks.push(Object.assign(new (class {})(), { run }));
      }
      off(run) {
        this.hooks = this.hooks.filter((hook) => hook.run !== run);
      }
      once(run) {
        this.on(run);
        this.off(this.hooks[0].run);
      }
    }
    const [items, listener] = [[{}, {}, {}], () => {}];
    const { state, paths } = observe(Object.assign(new List(), { items: [...items] }));
    state.remove(items[0]);
    state.remove(state.items[0]);
    state.on(listener);
    is(unwrap(state.hooks[0].run), listener);
    state.off(listener);
    state.once(listener);
    ok(
      unwrap(state).items.length === 1 &&
        unwrap(state).items[0] === items[2] &&
        !state.hooks.length,
    );
    equal(paths(), ['items', 'items', 'hooks.0', 'hooks', 'hooks.0', 'hooks']);
  },

  async 'an async method of a subclass of Map'() {
    const { state, paths } = observe(
      new (class extends Map {
        async load() {
          this.set('a', await 1);
        }
      })(),
    );
    await state.load();
    equal(paths(), ['a']);
  },

  "receiver: 'original' keeps a method on the original, whose own properties are still reported"() {
    const todo = new (todoBody(
      class {
        self() {
          this.isOriginal = this === todo;
        }
      },
    ))();
    const { state, paths } = observe({ todo }, {}, { receiver: 'original' });
    state.todo.self();
    equal([todo.isOriginal, paths()], [true, ['todo.isOriginal']]);
  },

  "an observed instance reports what its ordinary base's methods write"() {
    const clock = Observed('Clock', [Ticking])();
    const times = [];
    subscribe(clock, ({ newValue }) => times.push(newValue));
    clock.tick();
    equal(times, [1]);
  },

  'a built-in method that is on no list is heard, and stores no wrapper'() {
    const { state, paths } = observe({ known: new Map(), user: {}, set: new Set() });
    const { known, user, set } = state;
    set.add(user);
    equal(paths().length, 1);
    if (!known.getOrInsertComputed) return;
    const fib = (n) => known.getOrInsertComputed(n, () => (n < 2 ? n : fib(n - 1) + fib(n - 2)));
    equal([fib(5), paths().length], [5, 6]);
    known.getOrInsertComputed(fib, () => user);
    is(unwrap(known).get(fib), unwrap(user));
    equal([set.intersection(new Set([user])).size, set.union(new Set([user])).size], [1, 1]);
  },
});

tests('batch and latest', {
  'a batch is one operation, nests, and gives its result'() {
    const { state, changes } = observe({ a: 0, b: 0 }, { batch: true });
    const result = batch(() => {
      state.a++;
      batch(() => state.b++);
      return changes.length;
    });
    equal([result, changes.map(({ length }) => length)], [0, [2]]);
    refuses(() => batch(5), /batch was given 5/);
  },

  'if a batch throws, its changes are reported and the error goes on'() {
    const { state, paths } = observe({ a: 0 });
    is(
      thrownBy(() =>
        batch(() => {
          state.a++;
          throw 'stop';
        }),
      ),
      'stop',
    );
    equal(paths(), ['a']);
  },

  'latest needs no subscription, and shares each part that did not change'() {
    const state = wrap(
      { rows: [{ n: 0 }, { n: 0 }], tags: new Set(), at: new Date(0) },
      { metaclass: Observed, deep: true },
    );
    const first = latest(state);
    state.rows[0].n = 0;
    ok(latest(state) === first && latest(state.rows) === first.rows);
    state.rows[0].n++;
    const second = latest(state);
    equal([first.rows, second], [[{ n: 0 }, { n: 0 }], snapshot(state)]);
    ok(second.rows[1] === first.rows[1] && second.tags === first.tags && second.at === first.at);
    state.at.setTime(5);
    state.rows.shift();
    equal(latest(state), snapshot(state));
    is(latest(state).rows[0], first.rows[1]);
  },

  'it is frozen throughout, and keeps functions and opaque objects'() {
    const data = {
      map: new Map([[1, {}]]),
      at: new Date(),
      run() {},
      kept: opaque({}),
      bytes: new Uint8Array(1),
      todo: new (todoBody(class {}))(),
    };
    const copy = latest(observe(data).state);
    ok([copy, copy.map.get(1), copy.todo.tags].every(Object.isFrozen));
    ok(copy.run === data.run && copy.kept === data.kept && !Object.isFrozen(data.kept));
    ok(copy.bytes !== data.bytes && Object.getPrototypeOf(copy.todo) === Object.prototype);
    refuses(() => copy.map.clear(), /frozen/);
    refuses(() => copy.at.setTime(0), /frozen/);
  },

  'it is current in a listener and in a batch, and follows a getter'() {
    const { state } = observe({
      rows: [],
      get big() {
        return this.rows.filter(({ n }) => n > 1);
      },
    });
    const seen = [];
    subscribe(state, () => seen.push(latest(state).big.length));
    state.rows.push({ n: 1 });
    batch(() => {
      state.rows[0].n++;
      seen.push(latest(state).rows[0].n);
    });
    equal(seen, [0, 2, 1]);
    is(latest(state).big[0], latest(state).rows[0]);
  },

  'it keeps cycles, keys from parsed input, and any depth'() {
    const data = JSON.parse('{"__proto__": {"a": 1}}');
    data.self = data;
    for (let depth = 0; depth < 20_000; depth++) data.head = { next: data.head };
    const copy = latest(observe(data).state);
    ok(copy.self === copy && Object.hasOwn(copy, '__proto__') && !('a' in copy));
  },

  'what it might show wrongly is refused'() {
    refuses(() => latest({}), /is not observed/);
    const Hiding = Class('Hiding', [Observed], { [mop.keys]: () => [] });
    refuses(() => latest(wrap({ secret: 1 }, { metaclass: Hiding })), /Use snapshot/);
  },

  'what cannot be copied stays itself, and errors and subclasses of built-ins follow their changes'() {
    class Panel extends EventTarget {
      items = [];
    }
    class Stamped extends Date {
      note = 'a';
    }
    const error = Object.assign(new RangeError('failed', { cause: { code: 1 } }), {
      config: { retry() {} },
    });
    const data = {
      url: new URL('file:///a'),
      cache: new WeakMap(),
      error,
      panel: new Panel(),
      at: new Stamped(5),
    };
    const { state } = observe(data);
    const before = latest(state);
    ok(before.url === data.url && before.cache === data.cache && !Object.isFrozen(data.url));
    state.error.message = 'worse';
    state.error.cause.code++;
    state.panel.items.push(1);
    state.at.note = 'b';
    const { error: copy, panel, at } = latest(state);
    ok(copy instanceof RangeError && copy.config.retry === error.config.retry);
    equal(
      [before.error.message, copy.message, copy.cause, panel.items, +at, at.note],
      ['failed', 'worse', { code: 2 }, [1], 5, 'b'],
    );
  },

  'a copy has the getters of its class, with the values of its own time'() {
    let runs = 0;
    class Item {
      constructor(price) {
        this.price = price;
      }
      isCheap() {
        return this.price < 5;
      }
      get doubled() {
        return new Item(2 * this.price);
      }
    }
    class Cart {
      items = [new Item(1), new Item(9)];
      get cheap() {
        return (runs++, this.items.filter((item) => item.isCheap()));
      }
      get broken() {
        throw new RangeError('no');
      }
    }
    const { state } = observe(new Cart());
    const unread = latest(state);
    is(runs, 0);
    state.items.push(new Item(2));
    const now = latest(state);
    ok(
      now.cheap === now.cheap &&
        now.cheap[0] === now.items[0] &&
        unread.cheap[0] === unread.items[0],
    );
    equal([unread.cheap.length, now.cheap.length, now.items[0].doubled.doubled.price], [1, 2, 4]);
    equal([Object.keys(now), JSON.stringify(now.items[0])], [['items'], '{"price":1}']);
    ok(thrownBy(() => now.broken) instanceof RangeError);
  },

  'it follows a definition, a lazy slot and a change of class'() {
    const slots = { size: { default: 2 }, area: { lazy: (self) => self.size ** 2 } };
    const Box = defclass('Box', class extends Obj {}, { metaclass: Observed, slots });
    const box = Box();
    is(latest(box).area, 4);
    changeClass(box, Class('Crate', [Box], {}, { slots: { lid: { default: true } } }));
    Object.defineProperty(box, 'size', { enumerable: false });
    Object.defineProperty(box, 'total', { get: () => 5, enumerable: true });
    equal({ ...latest(box) }, { area: 4, lid: true, total: 5 });
  },

  'a part of it that is put back says why it cannot be changed'() {
    const { state } = observe({ rows: [{ n: 1 }] });
    state.rows = latest(state).rows;
    for (const change of [
      () => state.rows[0].n++,
      () => delete state.rows[0].n,
      () => state.rows.push(1),
    ]) {
      refuses(change, /frozen copy from latest/);
    }
  },

  'a method that only counts in private has no data compared'() {
    class Store {
      #ids = 0;
      rows = [];
      nextId() {
        return this.#ids++;
      }
      size() {
        return this.#ids + this.rows.length;
      }
    }
    const store = new Store();
    const state = wrap(store, { metaclass: Observed, deep: true });
    const paths = [];
    subscribe(state, ({ path }) => paths.push(path.join('.')));
    state.size();
    store.rows.push('unseen');
    equal([state.nextId(), paths], [0, []]);
    state.size();
    ok(paths.includes('rows.0'));
  },
});

tests('Observed, at the edges', {
  async "a listener's error in an async method comes as the rejection of that call"() {
    const { state } = observe(
      new (class {
        status = 'idle';
        async load() {
          this.status = 'loading';
          await null;
          this.status = 'done';
        }
      })(),
    );
    subscribe(state, () => {
      throw new RangeError('the disk is full');
    });
    const { errors } = await rejectionOf(state.load());
    equal(errors.map(String), Array(2).fill('RangeError: the disk is full'));
  },

  'latest walks an object once, though many roots share it'() {
    let walks = 0;
    const catalog = new Proxy(
      { n: 1 },
      { ownKeys: (target) => (walks++, Reflect.ownKeys(target)) },
    );
    const { state } = observe({ rows: Array.from({ length: 50 }, (_, id) => ({ id, catalog })) });
    const whole = latest(state);
    walks = 0;
    ok(state.rows.every((row, at) => latest(row) === whole.rows[at]));
    is(walks, 0);
  },

  'latest refuses a metaclass whose mop.describe may mask a value, beside ReadOnly too'() {
    class Masking extends Class {
      [mop.describe](object, key) {
        return { ...super[mop.describe](object, key), value: '***' };
      }
    }
    for (const more of [[Masking], [ReadOnly, Masking]]) {
      const metaclass = Class('Mixed', [...more, Observed]);
      refuses(() => latest(wrap({ pin: 1 }, { metaclass, deep: true })), /may hide/);
    }
  },

  'a sparse array is compared by its elements, whatever its length'() {
    const { state, changes } = observe(
      new (class {
        byId = [];
        put = (id) => void (this.byId[id] = true);
      })(),
    );
    state.put(4e9);
    ok(changes.some(({ path }) => path.join() === 'byId,4000000000'));
  },
});
