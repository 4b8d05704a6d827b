import {
  Class,
  Obj,
  adviceOf,
  advise,
  bases,
  classOf,
  defclass,
  hook,
  specialize,
  unwrap,
  wrap,
} from 'metaobject';
import {
  always,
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

const marking = (mark) => ({ name: mark, around: (next) => `${mark}(${next()})` });

tests('advice', {
  'the steps get the receiver, the arguments and the result'() {
    const log = [];
    const Adder = Class('Adder', [], { add: (a, b) => a + b });
    const adder = Adder();
    advise(Adder.prototype, 'add', {
      before(...args) {
        log.push(['before', this === adder, ...args]);
      },
      after(...args) {
        log.push(['after', this === adder, ...args]);
      },
      around: (next, a) => [next(), next(a, 10)],
    });
    equal(adder.add(1, 2), [3, 11]);
    equal(log.slice(0, 2), [
      ['before', true, 1, 2],
      ['after', true, 3, 1, 2],
    ]);
    equal([adder.add.name, adder.add.length, adder.add === adder.add], ['add', 2, true]);
  },

  async 'results and errors pass through, sync and async'() {
    const log = [];
    const error = new Error('mine');
    const job = Class('Job', [], {
      now() {
        throw error;
      },
      async later(fails) {
        log.push('body');
        await null;
        if (fails) throw error;
        return 'done';
      },
    })();
    advise(job, 'now', { before: async () => {}, after: () => log.push('never') });
    advise(job, 'later', {
      async before() {
        await null;
        log.push('token');
      },
      after: (result) => log.push(result),
    });
    is(
      thrownBy(() => job.now()),
      error,
    );
    is(await job.later(false), 'done');
    is(await rejectionOf(job.later(true)), error);
    equal(log, ['token', 'body', 'done', 'token', 'body']);
  },

  'the newest is outermost, and any order of removal is right'() {
    for (const order of ['abc', 'acb', 'bac', 'bca', 'cab', 'cba']) {
      const Point = pointClass();
      const point = Point();
      const { sum } = point;
      const handles = Object.fromEntries(
        [...'abc'].map((mark) => [mark, advise(Point.prototype, 'sum', marking(mark))]),
      );
      let left = [...'abc'];
      for (const mark of order) {
        always(
          () => point.sum(),
          left.reduce((inner, each) => `${each}(${inner})`, 3),
        );
        equal(
          adviceOf(Point.prototype).map(({ name }) => name),
          left.toReversed(),
        );
        handles[mark].remove();
        handles[mark][Symbol.dispose ?? Symbol.for('Symbol.dispose')]();
        left = left.filter((each) => each !== mark);
      }
      is(point.sum, sum);
    }
  },

  'a name replaces advice of that name, and a stale handle removes nothing'() {
    const point = pointClass()();
    const first = advise(point, 'sum', marking('a'));
    advise(point, 'sum', { name: 'a', around: () => 'second' });
    first.remove();
    equal(
      [point.sum(), adviceOf(point, 'sum').length, adviceOf(point, 'other')],
      ['second', 1, []],
    );
  },

  'class advice holds for subclasses and super calls, and survives replacement'() {
    const Point = pointClass();
    const overriding = (Base) =>
      class extends Base {
        sum() {
          return `sub ${super.sum()}`;
        }
      };
    const objects = [
      emptyClass('Inheriting', Point),
      defclass(overriding(Point)),
      overriding(Point),
      defclass(overriding(bases(Class('First'), Point))),
    ].map((Type) => new Type());
    const sums = () => objects.map((object) => object.sum()).join();
    always(sums, '3,sub 3,sub 3,sub 3');
    const handle = advise(Point.prototype, 'sum', marking('a'));
    always(sums, 'a(3),sub a(3),sub a(3),sub a(3)');
    const saved = Point.prototype.sum;
    Point.prototype.sum = () => 0;
    is(sums(), 'a(0),sub a(0),sub a(0),sub a(0)');
    Point.prototype.sum = saved;
    is(objects[0].sum(), 'a(3)');
    handle.remove();
    is(sums(), '3,sub 3,sub 3,sub 3');
  },

  'advice on a subclass or an instance encloses that of the class, and touches no other'() {
    const Point = pointClass();
    class Plain extends Point {}
    const [one, other] = [new Plain(), new Plain()];
    const handle = advise(one, 'sum', marking('one'));
    advise(Plain.prototype, 'sum', marking('plain'));
    advise(Point.prototype, 'sum', marking('point'));
    equal(
      [one.sum(), other.sum(), Point().sum()],
      ['one(plain(point(3)))', 'plain(point(3))', 'point(3)'],
    );
    ok(one.constructor === Plain && classOf(one) === Plain);
    equal([Object.keys(one), adviceOf(other)], [['x', 'y'], []]);
    handle.remove();
    is(one.sum, other.sum);
  },

  'statics, hooks, fields, built-in methods and descriptors can be advised'() {
    const Thing = defclass(
      class extends Obj {
        field = () => 'field';
        static make() {
          return 'made';
        }
        [hook.call]() {
          return 'called';
        }
      },
    );
    const Sub = defclass(
      class extends Thing {
        static viaSuper() {
          return super.make();
        }
      },
    );
    Thing.prototype.bound = Class('Binder', [], { [hook.bind]: () => () => 'bound' })();
    const thing = Thing();
    advise(Thing, 'make', marking('a'));
    advise(thing, 'field', marking('a'));
    for (const key of [hook.call, 'toString', 'bound']) advise(Thing.prototype, key, marking('a'));
    advise(Sub, hook.call, { name: 'type', around: (next) => typeof next() });
    equal(
      [Thing.make(), Sub.make(), Sub.viaSuper(), Sub()],
      ['a(made)', 'a(made)', 'a(made)', 'function'],
    );
    equal(
      [thing.field(), thing(), String(thing), thing.bound()],
      ['a(field)', 'a(called)', 'a([object Function])', 'a(bound)'],
    );
    equal([adviceOf(Thing).length, adviceOf(Sub)[0].name], [1, 'type']);
  },

  'advice on a wrapper leaves the original alone'() {
    for (const original of [
      new Map([['k', 1]]),
      { get: () => 1 },
      Object.freeze({ get: () => 1 }),
    ]) {
      const wrapper = wrap(original);
      const handle = advise(wrapper, 'get', marking('a'));
      equal([wrapper.get('k'), unwrap(wrapper).get('k')], ['a(1)', 1]);
      handle.remove();
      is(wrapper.get('k'), 1);
    }
  },

  'advice works on a frozen instance, and beside specialize'() {
    const Point = pointClass();
    const [frozen, special] = [Object.freeze(Point()), Point()];
    advise(frozen, 'sum', marking('a'));
    const handle = advise(special, 'sum', marking('a'));
    specialize(special, { sum: () => 0 });
    equal([frozen.sum(), special.sum()], ['a(3)', 'a(0)']);
    handle.remove();
    is(special.sum(), 0);
  },

  'bad advice is refused, and nothing changes'() {
    const Point = pointClass();
    const point = Point();
    const before = () => {};
    refuses(() => advise(Point.prototype, 'summ', { before }), /Point\.summ is not a method/);
    refuses(() => advise(point, 'x', { before }), /Point\.x is not a method/);
    refuses(() => advise(Point, 'sum', { before }), /advise Point\.prototype/);
    refuses(
      () => advise(point, 'sum', { befor: before }),
      /Point\.sum has the unknown option "befor"/,
    );
    refuses(() => advise(point, 'sum', { before: 1 }), /has 1 for before/);
    refuses(() => advise(point, 'sum', {}), /has no step/);
    refuses(() => advise(point, 'sum', { before, name: 1 }), /is named 1/);
    refuses(() => advise(5, 'toFixed', { before }), /advise needs an object/);
    equal([adviceOf(point), classOf(point) === Point], [[], true]);
  },
});
