import { Class, advise, cache, explain, hook, specialize, wrap } from 'metaobject';
import { equal, is, pointClass, refuses, spy, tests } from '../helpers.js';

const brief = (value, key) => {
  const { source, shadows } = explain(value, key);
  return [source ?? [], ...shadows]
    .flat()
    .map(({ kind, owner }) => `${kind}${owner ? ` ${owner.name}` : ''}`)
    .join(' > ');
};

tests('explain and the cache', {
  'explain names the source, what it shadows and the advice, and runs nothing'() {
    cache.mode = 'on';
    const { Spy, log } = spy();
    const Sub = Spy('Sub', [pointClass()], { sum() {} });
    const sub = Sub();
    advise(Sub.prototype, 'sum', { name: 'timing', before() {} });
    advise(sub, 'sum', { before() {} });
    log.length = 0;
    const explanation = explain(sub, 'sum');
    equal(String(explanation).split('\n'), [
      'Sub.sum',
      '  asks     Spy[mop.read]',
      '  from     method of Sub',
      '  shadows  method of Point',
      '  advice   unnamed on this one Sub, "timing" on Sub',
      '  cache    cold',
    ]);
    is(explanation.interceptedBy, Spy);
    is(explanation.advice[1].owner, Sub);
    equal(log, []);
  },

  'explain knows each kind of source'() {
    const Assigner = Class('Assigner', [], { [hook.assign]() {} });
    const Thing = Class(
      'Thing',
      [],
      {
        get a() {
          return 1;
        },
        b: 1,
        c: Assigner(),
        [hook.missing]() {},
      },
      { slots: { d: { default: 1 } } },
    );
    const thing = Object.defineProperties(Thing(), { b: { value: 2 }, c: { value: 2 } });
    const Sub = Class('Sub', [Thing]);
    Thing.make = Sub.make = () => {};
    advise(Sub, 'make', { before() {} });
    equal(
      ['a', 'b', 'c', 'd', 'toString', 'zzz', 'then'].map((key) => brief(thing, key)),
      [
        'accessor Thing',
        'own property > value Thing',
        'own property > descriptor Thing',
        'slot Thing',
        'built-in',
        'hook.missing Thing',
        '',
      ],
    );
    equal(
      [brief(Sub, 'make'), explain(Sub, 'make').advice.length, brief(Sub, hook.call)],
      ['static Sub > static Thing', 1, 'method Class'],
    );
    equal(
      [
        brief(wrap(new Map()), 'get'),
        brief(wrap(thing), 'a'),
        brief([1], 0),
        brief({}, 'toString'),
      ],
      ['method Map', 'accessor Thing', 'own property', 'method Object'],
    );
    is(brief(specialize(wrap({ f() {} }), { f() {} }), 'f'), 'method Object > own property');
    is(String(explain(thing, 'then')).split('\n')[1], '  from     nowhere');
  },

  'a change empties the cache of its class and subclasses, and no other'() {
    cache.mode = 'on';
    const Top = Class('Top', [], { m() {}, n() {} });
    const [Left, Right] = [Class('Left', [Top]), Class('Right', [Top])];
    const objects = [Top, Left, Class('Below', [Left]), Right].map((Type) => Type());
    const warm = () => objects.forEach((object) => [object.m, object.m, object.m]);
    const states = () => objects.map((object) => explain(object, 'm').cache).join(' ');
    is(states(), 'cold cold cold cold');
    warm();
    is(states(), 'monomorphic monomorphic monomorphic monomorphic');
    Left.prototype.other = 1;
    is(states(), 'monomorphic cold cold monomorphic');
    warm();
    specialize(Right(), { m() {} });
    objects[0].x = [objects[0].n, objects[0].n];
    is(states(), 'table monomorphic monomorphic monomorphic');
    equal(
      [explain(objects[0], 'x').cache, explain(new (class extends Top {})(), 'm').cache],
      ['direct', 'uncached'],
    );
    cache.mode = 'off';
    is(states(), 'off off off off');
  },

  'the counters tell the modes apart'() {
    const Point = pointClass();
    const point = Point();
    const count = (mode) => {
      cache.mode = mode;
      for (let round = 0; round < 3; round++) point.sum();
      const before = cache.counts();
      for (let round = 0; round < 10; round++) void point.sum;
      return Object.entries(cache.counts()).flatMap(([name, total]) =>
        total - before[name] >= 10 ? name : [],
      );
    };
    cache.reset();
    equal(count('on'), []);
    cache.counting = true;
    try {
      equal(
        [count('off'), count('table'), count('on'), cache.counting, cache.mode],
        [['misses'], ['table'], ['monomorphic'], true, 'on'],
      );
      const { invalidations } = cache.counts();
      Point.prototype.other = 1;
      is(cache.counts().invalidations, invalidations + 1);
    } finally {
      cache.counting = false;
    }
    cache.reset();
    equal(cache.counts(), { monomorphic: 0, table: 0, misses: 0, invalidations: 0 });
    refuses(() => (cache.mode = true), /cache\.mode cannot be true/);
  },

  'a lookup counts once, also of a symbol or the empty key'() {
    cache.mode = 'on';
    const key = Symbol('method');
    const thing = Class('Thing', [], { [key]() {} })();
    is(explain(thing, '').cache, 'cold');
    void [thing[key], thing[key]];
    const before = cache.counts();
    cache.counting = true;
    void [thing[key], thing['']];
    cache.counting = false;
    const gained = (name) => cache.counts()[name] - before[name];
    // The misses are the empty key and `hook.missing`.
    equal(['monomorphic', 'table', 'misses'].map(gained), [0, 1, 2]);
  },

  'explain agrees with a read where a descriptor was patched onto a plain subclass'() {
    class Plain extends pointClass() {}
    const point = new Plain();
    Plain.prototype.x = Class('Assigner', [], { [hook.assign]() {} })();
    equal([point.x, brief(point, 'x')], [1, 'own property > descriptor Plain']);
  },

  'keys that nothing has do not pile up'() {
    cache.mode = 'on';
    const point = pointClass()();
    const keys = Array.from({ length: 2000 }, (_, index) => `absent${index}`);
    for (const key of keys) is(point[key], undefined);
    is(keys.filter((key) => explain(point, key).cache !== 'cold').length <= 257, true);
  },
});
