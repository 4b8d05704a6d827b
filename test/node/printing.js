import assert from 'node:assert/strict';
import * as util from 'node:util';
import {
  Class,
  Direct,
  advise,
  bases,
  defclass,
  changeClass,
  explain,
  hook,
  mop,
  snapshot,
  specialize,
  wrap,
} from 'metaobject';
import { Observed, Strict } from 'metaobject/kit';
import {
  emptyClass,
  is,
  metaclass,
  notNegative,
  ok,
  pointClass,
  refuses,
  spy,
  tests,
} from '../helpers.js';

/** Newer versions of Node mark some Proxies as such. */
const inspect = (...args) => util.inspect(...args).replace(/^Proxy\(([^]*)\)$/, '$1');

tests('printing and comparing in Node', {
  'an instance prints as its class and properties'() {
    const Point = pointClass();
    const advised = Point();
    advise(advised, 'sum', { before() {} });
    const { Spy, log } = spy(['read']);
    for (const point of [
      Point(),
      Object.freeze(Point()),
      specialize(Point(), { z() {} }),
      advised,
      pointClass({ metaclass: Spy })(),
    ]) {
      is(inspect(point), 'Point { x: 1, y: 2 }');
    }
    is(log.length, 0);
    is(inspect(changeClass(Point(), Class('Other'))), 'Other { x: 1, y: 2 }');
    is(inspect(Point(), { customInspect: false }), 'Point { x: 1, y: 2 }');
    is(Point()[util.inspect.custom], undefined);
    assert.doesNotMatch(inspect(Point(), { showProxy: true, depth: 5 }), /layout|flags|store/);
    assert.doesNotMatch(
      inspect(Point.prototype, { showProxy: true, depth: 5 }),
      /layout|flags|store/,
    );
  },

  'cycles, callables, classes, ordinary bases and custom forms print'() {
    const Node = Class('Node', [], { [hook.call]() {} });
    const node = Node();
    node.self = node;
    Node.count = 1;
    is(inspect(node, { depth: null }), '<ref *1> Node { self: [Circular *1] }');
    is(inspect(Node), '[class Node extends Obj] { count: 1 }');
    is(inspect(emptyClass('Table', Map)([[1, 2]])), 'Table(1) [Map] { 1 => 2 }');
    assert.match(
      inspect(emptyClass('OddError', Error)('broke')),
      /^OddError: broke\n(.*\n){0,3}.*printing\.js/,
    );
    const Custom = Class('Custom', [], {
      [util.inspect.custom]() {
        return `<${this.constructor.name}>`;
      },
    });
    is(inspect([Custom(), Object.freeze(Custom())]), '[ <Custom>, <Custom> ]');
    const Hiding = Class('Hiding', [Class], { [mop.keys]: () => ['x'] });
    is(inspect(pointClass({ metaclass: Hiding })()), 'Point { x: 1 }');
    is(inspect(explain(node, 'self')), String(explain(node, 'self')));
  },

  'a wrapper prints as its original'() {
    const cycle = {};
    cycle.self = cycle;
    for (const original of [
      { a: 1 },
      [1],
      new Map([[1, 2]]),
      new Date(0),
      new URL('https://example.com'),
      function named() {},
      class Named {},
      cycle,
      pointClass()(),
    ]) {
      is(inspect(wrap(original, { deep: true })), inspect(original));
    }
    is(inspect(Object.freeze(wrap({ a: [1] }, { deep: true }))), '{ a: [ 1 ] }');
  },

  'node:assert compares instances and wrappers'() {
    const Point = pointClass();
    assert.deepEqual(Point(), Point());
    assert.notDeepEqual(Point(), Point(5));
    assert.notDeepEqual(Point(), pointClass()());
    class Plain {
      list = [1, { a: 2 }];
      callback = () => 1;
    }
    const original = new Plain();
    assert.deepEqual(wrap(original), original);
    assert.deepEqual(wrap(original.list, { deep: true }), [1, { a: 2 }]);
    ok(!Object.is(wrap(original), original));
  },

  'printing and snapshot obey mop.keys and mop.describe, on each kind of object'() {
    const hiding = [
      {
        [mop.keys](object) {
          return super[mop.keys](object).filter((key) => key !== 'pin');
        },
      },
      {
        [mop.describe](object, key) {
          return key === 'pin' ? undefined : super[mop.describe](object, key);
        },
      },
    ];
    for (const Hiding of hiding.map((steps) => metaclass(steps))) {
      for (const object of [
        Hiding('Card')(),
        Hiding('Card', [class {}])(),
        wrap({}, { metaclass: Hiding }),
      ]) {
        Object.assign(object, { pin: 1234, owner: 'me' });
        assert.match(inspect(object), /^(Card )?\{ owner: 'me' \}$/);
        assert.deepEqual(snapshot(object), { owner: 'me' });
      }
    }
  },

  '%s uses toString'() {
    const members = { toString: () => 'text' };
    is(
      util.format('%s %s', Class('Text', [], members)(), wrap(Object.create(members))),
      'text text',
    );
  },

  'a renamed class prints its instances under the new name'() {
    const Point = pointClass();
    const point = Point();
    Object.defineProperty(Point, 'name', { value: 'Spot' });
    is(inspect(point), 'Spot { x: 1, y: 2 }');
  },

  'the target that a debugger shows stays up to date'() {
    const point = Object.defineProperty(pointClass()(), 'id', { value: 1 });
    point.x = 7;
    assert.match(inspect(point, { customInspect: false }), /x: 7/);
  },

  'a class with several bases, and a Direct one, print as classes'() {
    const [A, B] = [Class('A'), Class('B')];
    const Both = defclass(
      'Both',
      class extends bases(A, B) {
        static count = 1;
      },
    );
    is(inspect(Both), '[class Both extends A, B] { count: 1 }');
    is(inspect(Direct('Fast', [Both])), '[class Fast extends Both]');
    is(inspect(Direct('Sized', [], {}, { slots: { size: notNegative } })()), 'Sized { size: 0 }');
  },

  "the stack of a refusal starts at the caller's line, and has none of the library's"() {
    const box = Observed('Box', [], {}, { slots: { size: notNegative } })();
    const attempts = [
      () => (box.size = -1),
      () => Reflect.set(box, 'size', -1),
      () => Strict('Tight')().typo,
      () => Class(5),
    ];
    for (const attempt of attempts) {
      const [, first, ...rest] = refuses(attempt).stack.split('\n');
      ok(
        first.includes('printing.js') && !rest.some((frame) => frame.includes('/dist/node/')),
        first,
      );
    }
  },
});
