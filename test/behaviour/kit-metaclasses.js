import { Class, Obj, advise, bases, defclass, hook, redefine, unwrap, wrap } from 'metaobject';
import {
  Abstract,
  AutoBound,
  Observed,
  Singleton,
  Strict,
  Traced,
  memoize,
  retry,
  subscribe,
  traceOf,
} from 'metaobject/kit';
import {
  emptyClass,
  equal,
  is,
  ok,
  pointClass,
  refuses,
  rejectionOf,
  tests,
  thrownBy,
} from '../helpers.js';

function changesOf(object) {
  const changes = [];
  const show = (value) => (value instanceof Date ? +value : JSON.stringify(value));
  subscribe(object, ({ type, path, oldValue, newValue }) =>
    changes.push(`${type} ${path.join('.')} ${show(oldValue)} ${show(newValue)}`),
  );
  return () => changes.splice(0);
}

const observed = (value) => wrap(value, { metaclass: Observed, deep: true });

/** What each metaclass must still do when it is combined with another. */
const promises = new Map([
  [
    Traced,
    (point) => {
      traceOf(point).clear();
      point.x = point.sum();
      ok(Object.values(traceOf(point).counts).every((count) => count > 0));
    },
  ],
  [
    Observed,
    (point) => {
      const changes = changesOf(point);
      point.y = 7;
      equal(changes(), ['set y 2 7']);
    },
  ],
  [
    AutoBound,
    (point) => {
      const { sum } = point;
      ok(sum === point.sum && sum() === point.x + point.y);
    },
  ],
  [Strict, (point) => refuses(() => point.summ, /Did you mean "sum"/)],
  [Singleton, (point, Point) => Point && is(Point(), point)],
  [
    Abstract,
    (_, Point) =>
      Point && refuses(() => emptyClass('Lacking', Point, { abstract: ['area'] })(), /lacks area/),
  ],
]);

tests('the kit', {
  'each pair of metaclasses combines, in either order, for classes and for wrappers'() {
    for (const [First, checkFirst] of promises) {
      for (const [Second, checkSecond] of promises) {
        if (First === Second) continue;
        const metaclass = defclass(class extends bases(First, Second) {});
        const Point = pointClass({ metaclass });
        const wrapper = wrap({ x: 1, y: 2, sum: Point.prototype.sum }, { metaclass, deep: true });
        for (const check of [checkFirst, checkSecond]) {
          check(Point(), Point);
          check(wrapper);
        }
      }
    }
  },

  'Traced counts and logs, nested objects too'() {
    const service = wrap({ db: new Map(), ping() {} }, { metaclass: Traced, deep: true });
    for (let round = 0; round < 3; round++) service.db.set('a', round);
    service.up = true;
    const { counts, log } = traceOf(service);
    equal(counts, { read: 6, write: 1, call: 3 });
    equal(
      log.slice(-2).map(({ object: _, ...entry }) => entry),
      [
        { type: 'call', key: 'set', args: ['a', 2] },
        { type: 'write', key: 'up', value: true },
      ],
    );
    const { ping } = service;
    ping();
    for (let round = 0; round < 1500; round++) void service.up;
    equal([counts.call, counts.read, log.length], [3, 1507, 1000]);
    const double = Traced('Double', [], { [hook.call]: (x) => x * 2 })();
    equal([double(2), traceOf(double).counts.call], [4, 1]);
    refuses(() => traceOf({}), /Object is not traced/);
  },

  'Observed reports changes to an instance, and not writes of the same value'() {
    const Thing = Observed(
      'Thing',
      [],
      {},
      {
        slots: {
          lazy: { lazy: () => ok(false, 'computed') },
          shared: { default: 0, shared: true },
        },
      },
    );
    const thing = Object.assign(Thing(), { x: 42, inner: Thing() });
    const changes = changesOf(thing);
    thing.x = 10;
    thing.x = 10;
    thing.inner.lazy = 1;
    thing.shared = 1;
    delete thing.x;
    delete thing.x;
    equal(changes(), [
      'set x 42 10',
      'set inner.lazy undefined 1',
      'set shared 0 1',
      'delete x 10 undefined',
    ]);
    let count = 0;
    subscribe(thing, () => count++)();
    thing.x = 1;
    is(count, 0);
    refuses(() => subscribe({}, () => {}), /Object is not observed/);
    refuses(() => subscribe(thing), /must be a function/);
  },

  'Observed gives the present path in a deep wrapper'() {
    const state = observed({ list: [{ n: 0 }, { n: 1 }] });
    const [first, second] = state.list;
    state.self = state;
    const changes = changesOf(state);
    second.n = 2;
    equal(changes(), ['set list.1.n 1 2']);
    state.list.shift();
    equal(changes(), [
      'set list.0 {"n":0} {"n":2}',
      'delete list.1 {"n":2} undefined',
      'set list.length 2 1',
    ]);
    first.n = 'removed';
    second.n = 3;
    unwrap(state).direct = { n: 0 };
    state.direct.n = 1;
    equal(changes(), ['set list.0.n 2 3', 'set direct.n 0 1']);
    unwrap(state).list.unshift(0);
    second.n = 4;
    state.list.length = 1;
    state.list.push(5);
    equal(changes(), [
      'set list.1.n 3 4',
      'delete list.1 {"n":4} undefined',
      'set list.length 2 1',
      'set list.1 undefined 5',
    ]);
  },

  'Observed covers the mutators of Map, Set and Date'() {
    const state = observed({
      map: new Map([['a', { n: 0 }]]),
      set: new Set([1]),
      date: new Date(0),
      other: { add: () => 1 },
      bytes: new Uint8Array(1),
    });
    const changes = changesOf(state);
    for (const [, value] of state.map) value.n++;
    state.map.set('b', { n: 0 }).get('b').n++;
    state.map.delete('a');
    state.map.clear();
    equal(changes(), [
      'set map.a.n 0 1',
      'set map.b undefined {"n":0}',
      'set map.b.n 0 1',
      'delete map.a {"n":1} undefined',
      'delete map.b {"n":1} undefined',
    ]);
    state.set.add(1).add(2).delete(1);
    state.date.setTime(5);
    state.date.setTime(5);
    state.other.add();
    equal(changes(), ['set set.2 undefined 2', 'delete set.1 1 undefined', 'set date 0 5']);
    state.set.add({ n: 0 });
    [...state.set][1].n = 1;
    is(changes()[1], 'set set.[object Object].n 0 1');
    is(observed(new Set()).add(1).size, 1);
  },

  'Singleton gives each class its own one instance'() {
    const Point = pointClass({ metaclass: Singleton });
    ok(Point(5) === new Point(6) && Point().x === 5 && emptyClass('Sub', Point)() !== Point());
  },

  'Abstract names all that is lacking, also for a plain subclass'() {
    const Shape = emptyClass('Shape', Obj, {
      metaclass: Abstract,
      abstract: ['area', 'sides', Symbol.iterator],
    });
    class Half extends Shape {
      area() {}
    }
    refuses(() => Shape(), /Shape is abstract: it lacks area, sides, Symbol\(Symbol\.iterator\)/);
    refuses(() => new Half(), /Half is abstract: it lacks sides/);
    is(
      Class('Whole', [Half], { *[Symbol.iterator]() {} }, { slots: { sides: { default: 3 } } })()
        .sides,
      3,
    );
    refuses(
      () => Abstract('Bad', [], {}, { abstract: 'area' }),
      /abstract of Bad must be an array/,
    );
  },

  'AutoBound binds methods and leaves fields alone'() {
    const Point = pointClass({ metaclass: AutoBound });
    const [a, b] = [Point(1, 1), Point(2, 2)];
    equal(
      [a.sum, b.sum].map((sum) => sum()),
      [2, 4],
    );
    const field = () => {};
    a.sum = field;
    equal([a.sum === field, b.sum.name, b.constructor === Point], [true, 'sum', true]);
    equal(['a'].map(wrap(new Map([['a', 1]]), { metaclass: AutoBound }).get), [1]);
  },

  async 'Strict throws on unknown keys, and on nothing else'() {
    const point = pointClass({ metaclass: Strict, slots: { colour: {} } })();
    refuses(() => point.smu, /Point has no "smu"\. Did you mean "sum"\?/);
    refuses(() => (point.color = 1), /Did you mean "colour"\?/);
    refuses(() => point.nothingLikeIt, /Declare it/);
    equal(
      [point.colour, JSON.stringify(await point), point[Symbol.iterator]],
      [undefined, '{"x":1,"y":2}', undefined],
    );
    const config = wrap({ ports: [] }, { metaclass: Strict, deep: true });
    is(config.ports.push(80), 1);
    refuses(() => config.ports.lenght, /"length"/);
  },

  async 'memoize remembers for each instance and arguments, 0 and undefined too'() {
    let runs = 0;
    const Source = Class('Source', [], {
      echo: (value) => (runs++, value),
      byId: (value) => (runs++, value),
    });
    advise(Source.prototype, 'echo', memoize());
    advise(Source.prototype, 'byId', memoize({ key: ({ id }) => id }));
    const [a, b, object] = [Source(), Source(), {}];
    equal(
      [
        a.echo(0),
        a.echo(0),
        a.echo(undefined),
        a.echo(undefined),
        a.echo(object),
        a.echo(object),
        b.echo(0),
        runs,
      ],
      [0, 0, undefined, undefined, object, object, 0, 4],
    );
    is(a.byId({ id: 1 }), a.byId({ id: 1 }));
    const rejected = Promise.reject(new Error('no'));
    await rejectionOf(a.echo(rejected));
    await rejectionOf(a.echo(rejected));
    is(runs, 7);
    refuses(() => memoize({ keys: 1 }), /unknown option "keys"/);
    refuses(() => memoize(5), /must be an object/);
  },

  async 'retry backs off and recovers, and the last error passes through'() {
    const log = [];
    const error = new Error('down');
    const make = (options) => {
      const holder = wrap({
        client: 0,
        now(needed) {
          if (this.client < needed) throw error;
          return this.client;
        },
        async later(needed) {
          return unwrap(this).now(needed);
        },
      });
      for (const key of ['now', 'later']) advise(holder, key, retry(options));
      return holder;
    };
    function recover(_, attempt) {
      this.client = attempt;
    }
    const { setTimeout } = globalThis;
    globalThis.setTimeout = (resume, delay) => log.push(delay) && resume();
    try {
      is(await make({ recover, attempts: 4, delay: 10, factor: 3 }).later(3), 3);
    } finally {
      globalThis.setTimeout = setTimeout;
    }
    equal(log, [10, 30, 90]);
    is(make({ recover }).now(2), 2);
    is(
      await make({
        async recover() {
          this.client++;
        },
      }).now(1),
      1,
    );
    is(
      thrownBy(() => make({ recover }).now(3)),
      error,
    );
    is(await rejectionOf(make({ recover, when: () => false }).later(1)), error);
    is(await rejectionOf(make().later(1)), error);
    refuses(() => retry({ attempts: 0 }), /attempts of retry must be a whole number/);
    refuses(() => retry({ delay: -1 }), /delay of retry/);
  },

  'a migration may add a field under Strict'() {
    const Point = pointClass({ metaclass: Strict });
    const point = Point();
    redefine(
      Point,
      class extends Obj {
        [hook.migrate]() {
          this.z = 3;
        }
      },
    );
    is(point.z, 3);
    refuses(() => (point.w = 4), /no "w"/);
  },

  'a bound method stays the same function through a redefinition, and runs the new body'() {
    const body = (version) =>
      class extends Obj {
        onTick() {
          return version;
        }
      };
    const View = defclass('View', body(1), { metaclass: AutoBound });
    const view = View();
    const { onTick } = view;
    redefine(View, body(2));
    is(onTick(), 2);
    redefine(View, body(3));
    ok(view.onTick === onTick && onTick() === 3);
  },

  'an abstract member is not met by that of Object'() {
    const Node = defclass('Node', class extends Obj {}, {
      metaclass: Abstract,
      abstract: ['toString'],
    });
    refuses(() => Node(), /lacks toString/);
    is(String(Class('Leaf', [Node], { toString: () => 'leaf' })()), 'leaf');
  },
});
