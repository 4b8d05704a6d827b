import { setImmediate } from 'node:timers/promises';
import {
  Any,
  Class,
  Direct,
  Obj,
  advise,
  bases,
  defclass,
  generic,
  mop,
  redefine,
  specialize,
  subclassesOf,
  unwrap,
  wrap,
  wrapLazy,
} from 'metaobject';
import { Observed, mixin, subscribe } from 'metaobject/kit';
import { equal, pointClass, spy, tests } from '../helpers.js';

/** Asserts that each object that `make` returns is collected once nothing of the user's holds it. */
async function assertCollected(make) {
  const references = Object.entries(make()).map(([name, object]) => [name, new WeakRef(object)]);
  for (let round = 0; round < 3; round++) {
    await setImmediate();
    globalThis.gc();
  }
  equal(
    references.flatMap(([name, reference]) => (reference.deref() ? name : [])),
    [],
  );
}

const { Spy } = spy(['read']);
const Point = pointClass({ metaclass: Spy });
const shared = {
  sum() {
    return super.sum();
  },
};
const livingClient = { rows: new Map(), find: () => 1 };
const Calling = spy(['callMethod']).Spy;
const requests = { db: wrapLazy(() => requests.connection, { remember: false }) };
const literals = [];
const Rebuilt = Class('Specializing', [Class], {
  [mop.build]() {
    literals.push({
      show() {
        return super.toString();
      },
    });
    specialize(this, literals.at(-1));
  },
})('Rebuilt');
const see = generic('see').method([Any, Any], () => 1);

tests('garbage collection', {
  'instances and wrappers are collected': () =>
    assertCollected(() => {
      const original = { inner: new Map() };
      const made = {
        original,
        instance: Point(),
        special: specialize(Point(), shared),
        advised: Point(),
        wrapper: wrap(original, { deep: true, metaclass: Spy }),
      };
      advise(made.advised, 'sum', { before() {} });
      equal(
        [
          made.instance.sum(),
          made.special.sum(),
          made.advised.sum(),
          made.wrapper.inner.get(1),
          see(made.instance, made.wrapper),
        ],
        [3, 3, 3, undefined, 1],
      );
      return made;
    }),

  async 'classes that the cache and a generic function have seen are collected'() {
    await assertCollected(() => {
      const Meta = Class('Meta', [Class]);
      const Diamond = defclass(
        class extends bases(Class('Left', [Point], shared), Meta('Right', [Point])) {},
      );
      class Plain extends Point {}
      class Ordinary {}
      const Redefined = redefine(Class('Redefined', [Point]), class extends Point {});
      const made = { Meta, Diamond, Plain, Ordinary, Redefined };
      for (const Type of [Diamond, Plain, Ordinary, Redefined]) see(new Type(), Type);
      equal([Diamond().sum(), wrap(new Ordinary(), { metaclass: Spy }).a], [3, undefined]);
      return made;
    });
    equal(subclassesOf(Point), []);
  },

  'a method that was replaced is collected': () =>
    assertCollected(() => {
      const method = () => 1;
      Obj.prototype.temporary = method;
      equal([Point().temporary(), delete Obj.prototype.temporary], [1, true]);
      return { method };
    }),

  async 'what an observed state has dropped is collected, while its rows live on'() {
    const state = wrap(
      { rows: [{ n: 0 }], queue: [], map: new Map() },
      { metaclass: Observed, deep: true },
    );
    let heard = 0;
    subscribe(state, () => heard++);
    await assertCollected(() => {
      const made = { rows: unwrap(state).rows, job: {}, key: {}, cycle: {} };
      made.cycle.self = { to: made.cycle, row: made.rows[0] };
      state.rows = state.rows.filter(() => true);
      state.queue.push(made.job);
      state.queue.shift();
      state.map.set(made.key, made.cycle).clear();
      return made;
    });
    heard = 0;
    state.rows[0].n++;
    equal(heard, 1);
  },

  async 'a child keeps no parent alive once the subscription has ended'() {
    const child = {};
    await assertCollected(() => {
      const made = { parent: { child }, listener() {} };
      subscribe(wrap(made.parent, { metaclass: Observed, deep: true }), made.listener)();
      return made;
    });
    equal(child, {});
  },

  'Direct classes and their instances are collected': () =>
    assertCollected(() => {
      const Dropped = pointClass({ metaclass: Direct, slots: { x: { check: Number.isFinite } } });
      const Sub = defclass(class extends Dropped {});
      const made = { Dropped, Sub, instance: Sub(), special: specialize(Dropped(), shared) };
      equal([made.instance.sum(), made.special.sum(), Sub().sum()], [3, 3, 3]);
      return made;
    }),

  'a mixed instance and its ordinary class are collected': () =>
    assertCollected(() => {
      class Dropped extends Map {
        field = 1;
      }
      const Mixed = Class('Mixed', [mixin(Dropped)]);
      return { Dropped, Mixed, instance: Mixed().set(1, 2) };
    }),

  'a context that is dropped leaves nothing behind, though its original lives on': () =>
    assertCollected(() => {
      const context = {};
      const view = wrap(livingClient, { metaclass: Calling, deep: true, context });
      view.rows.get(view.find());
      // A method that is read and never called must not hold its wrapper either.
      return { context, view, rows: view.rows, method: view.find };
    }),

  async 'a subscriber goes on hearing of a part that is all the program holds'() {
    const paths = [];
    const rows = (() => {
      const state = wrap({ table: { rows: [] } }, { metaclass: Observed, deep: true });
      subscribe(state, ({ path }) => paths.push(path.join('.')));
      return state.table.rows;
    })();
    await assertCollected(() => ({ garbage: {} }));
    rows.push(1);
    equal(paths, ['table.rows.0']);
  },

  'the literal that a build has specialized a class with goes at the next redefinition': () =>
    assertCollected(() => {
      const first = literals[0];
      redefine(Rebuilt, class extends Obj {});
      redefine(Rebuilt, class extends Obj {});
      literals.length = 0;
      return { first };
    }),
});

tests('a request that has ended', {
  'keeps no context, callback, argument or wrapper': () =>
    assertCollected(() => {
      const [context, callback] = [{}, (given) => given];
      const original = Object.assign(livingClient, { run: ({ work }) => work(livingClient.rows) });
      const db = wrap(original, { metaclass: Calling, membrane: true, wrapData: false, context });
      const argument = { work: callback };
      return { context, callback, argument, db, rows: db.run(argument), find: db.find };
    }),

  'is not kept by a wrapper that does not remember': () =>
    assertCollected(() => {
      const connection = (requests.connection = { query() {} });
      requests.db.query();
      requests.connection = undefined;
      return { connection };
    }),

  'nor is a key under which a function was once called': () =>
    assertCollected(() => {
      const handlers = wrap(livingClient, { metaclass: Calling, deep: true });
      const callUnder = (key) => {
        handlers[key] = livingClient.find;
        const handler = handlers[key];
        delete handlers[key];
        return handler;
      };
      const first = callUnder('first');
      for (let id = 0; id < 300; id++) callUnder(`request ${id}`);
      requests.handlers = handlers;
      return { first };
    }),
});

tests('while an observed async method is pending', {
  async 'nothing is kept for the objects that have come and gone in other state'() {
    const observe = (value) => wrap(value, { metaclass: Observed, deep: true });
    const poller = observe(
      new (class {
        async run() {
          this.isOn = true;
          await ended;
        }
      })(),
    );
    let end;
    const ended = new Promise((resolve) => (end = resolve));
    const feed = observe({ price: {} });
    for (const state of [poller, feed]) subscribe(state, () => {});
    const running = poller.run();
    const [Original, records] = [WeakRef, []];
    globalThis.WeakRef = class extends Original {
      constructor(target) {
        super(target);
        records.push(new Original(this));
      }
    };
    try {
      for (let round = 0; round < 20; round++) {
        for (let value = 0; value < 50; value++) feed.price = { value };
        await setImmediate();
        globalThis.gc();
      }
    } finally {
      globalThis.WeakRef = Original;
    }
    const kept = records.filter((record) => record.deref()).length;
    end();
    await running;
    equal([records.length >= 1000, kept < 300], [true, true], `${kept} of ${records.length}`);
  },
});
