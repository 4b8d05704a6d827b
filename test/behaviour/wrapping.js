import { Class, classOf, defclass, hook, mop, specialize, unwrap, wrap } from 'metaobject';
import {
  always,
  equal,
  is,
  metaclass,
  ok,
  pointClass,
  refuses,
  spy,
  tests,
  thrownBy,
} from '../helpers.js';

class Secret {
  #value;
  constructor(value) {
    this.#value = value;
  }
  get value() {
    return this.#value;
  }
  set value(next) {
    this.#value = next;
  }
  equals(other) {
    return this.#value === other.#value;
  }
  pass(_, ...rest) {
    return rest;
  }
  static #made = 'static';
  static made() {
    return this.#made;
  }
}

function callSpy() {
  const calls = [];
  const Calls = Class('Calls', [Class], {
    [mop.effectiveMethod](key, method) {
      return function (...args) {
        calls.push(key);
        return method.apply(this, args);
      };
    },
  });
  return { Calls, calls };
}

tests('wrapping', {
  'a wrapper is live, unique, and leaves no mark'() {
    const original = { a: 1 };
    const wrapper = wrap(original);
    wrapper.b = 2;
    original.a = 3;
    equal([Reflect.ownKeys(original), wrapper.a, original.b], [['a', 'b'], 3, 2]);
    is(Object.getPrototypeOf(original), Object.prototype);
    ok(
      wrap(original) === wrapper &&
        wrap(wrapper) === wrapper &&
        unwrap(wrapper) === original &&
        unwrap(original) === original,
    );
    const deep = wrap(original, { deep: true });
    ok(deep !== wrapper && wrap(deep) === deep && wrap(deep, { deep: true }) === deep);
    equal([wrap(5), wrap(null), unwrap('a')], [5, null, 'a']);
  },

  '#private and WeakMap-held state work'() {
    const wrapper = wrap(new Secret(1));
    wrapper.value++;
    ok(wrapper.value === 2 && wrapper.equals(wrap(new Secret(2))) && wrapper.equals(wrapper));
    ok(
      wrapper.equals === wrapper.equals &&
        wrapper.constructor === Secret &&
        wrapper instanceof Secret,
    );
    equal([wrapper.equals.name, wrapper.equals.length], ['equals', 1]);
    is(wrapper.pass(0, wrapper)[0], wrapper);
    is(unwrap(wrapper.equals), Secret.prototype.equals);
    const hidden = new WeakMap();
    function Old() {
      hidden.set(this, 4);
      this.own = function () {
        return hidden.get(this);
      };
    }
    is(wrap(new Old()).own(), 4);
  },

  async 'built-ins with internal slots work'() {
    const map = wrap(new Map());
    is(map.set('a', 1), map);
    equal([[...map], map.size], [[['a', 1]], 1]);
    equal([...wrap(new Set([1]))], [1]);
    is(wrap(new WeakMap([[Secret, 1]])).get(Secret), 1);
    equal(
      [+wrap(new Date(5)), JSON.stringify(wrap(new Date(0)))],
      [5, '"1970-01-01T00:00:00.000Z"'],
    );
    equal(['a-b'.replace(wrap(/-/g), '+'), wrap(/b/).exec('ab').index], ['a+b', 1]);
    is(await wrap(Promise.resolve(3)), 3);
    const chained = wrap(
      new (class {
        async open() {
          return this;
        }
      })(),
    );
    is(await chained.open(), chained);
    const bytes = wrap(new Uint8Array(3));
    bytes.set(wrap(new Uint8Array([1, 2])));
    bytes[2] = 259;
    equal([...bytes], [1, 2, 3]);
    const url = wrap(new URL('https://example.com/a'));
    url.pathname = '/b';
    is(`${url}`, 'https://example.com/b');
    equal(await wrap(new Response('{"a":1}')).json(), { a: 1 });
    is(wrap(new Intl.NumberFormat('en')).format(1000), '1,000');
    is(wrap(Object(5)) + 1, 6);
  },

  async 'iterators and generators work, sync and async'() {
    function* count() {
      yield (yield 1) * 2;
    }
    const counter = wrap(count());
    equal([counter.next().value, counter.next(4).value], [1, 8]);
    is(counter[Symbol.iterator](), counter);
    async function* later() {
      yield* [1, 2];
    }
    const seen = [];
    for await (const each of wrap(later(), { deep: true })) seen.push(each);
    equal(seen, [1, 2]);
  },

  'methods of plain objects and arrays run on the wrapper, unless told otherwise'() {
    const { Spy, log } = spy(['read', 'write']);
    const make = () => ({
      n: 1,
      get twice() {
        return this.n * 2;
      },
      set twice(value) {
        this.n = value / 2;
      },
    });
    const use = (wrapper) => (wrapper.twice += 2) && log.splice(0);
    equal(use(wrap(make(), { metaclass: Spy })), [
      'read twice',
      'read n',
      'write twice',
      'write n',
    ]);
    equal(use(wrap(make(), { metaclass: Spy, receiver: 'original' })), [
      'read twice',
      'write twice',
    ]);
    equal(use(wrap(Object.create(make()), { metaclass: Spy, receiver: 'wrapper' })), [
      'read twice',
      'read n',
      'write twice',
      'write n',
    ]);
    wrap([], { metaclass: Spy }).push('a');
    equal(log, ['read push', 'read length', 'write 0', 'write length']);
  },

  'functions and keys that an object keeps are passed untouched'() {
    const listener = () => {};
    const key = wrap(new Map());
    for (const deep of [false, true]) {
      const map = wrap(new Map([[key, 'found']]), { deep });
      is(map.set('f', listener).get('f'), listener);
      is(unwrap(map).get('f'), listener);
      is(map.get(key), 'found');
      is(wrap([listener], { deep })[0], listener);
      map.forEach((_, __, collection) => is(collection, map));
    }
    const holder = wrap(new Secret());
    holder.callback = listener;
    holder.key = key;
    holder.self = holder;
    holder.method = holder.equals;
    ok(holder.callback === listener && holder.key === key && holder.self === holder);
    ok(unwrap(holder).self === unwrap(holder) && unwrap(holder).method === Secret.prototype.equals);
  },

  'the metaclass sees each operation, and is told the class'() {
    const { Spy, log } = spy();
    const wrapper = wrap(new Map(), { metaclass: Spy });
    wrapper.a = wrapper.size;
    ok('a' in wrapper && delete wrapper.a);
    Object.keys(wrapper);
    equal(log, ['read size', 'write a', 'has a', 'remove a', 'keys']);
    equal([classOf(wrapper).name, classOf(classOf(wrapper)).name], ['Map', 'Spy']);
    is(classOf(wrapper), classOf(wrap(new Map(), { metaclass: Spy })));
  },

  'the metaclass sees each method call, and a replaced method shows at once'() {
    const { Calls, calls } = callSpy();
    class Greeter {
      greet() {
        return 'hello';
      }
    }
    const wrapper = wrap(new Greeter(), { metaclass: Calls });
    always(() => wrapper.greet(), 'hello');
    is(wrapper.greet, wrapper.greet);
    Greeter.prototype.greet = () => 'prototype';
    is(wrapper.greet(), 'prototype');
    unwrap(wrapper).greet = () => 'own';
    is(wrapper.greet(), 'own');
    is(wrap(Object.freeze({ cold: () => 1 }), { metaclass: Calls }).cold(), 1);
    equal(calls, [...Array(6).fill('greet'), 'cold']);
  },

  'a wrapped function is called through mop.invoke'() {
    const { Spy, log } = spy(['invoke']);
    function add(a, b) {
      return (this?.base ?? 0) + a + b;
    }
    const wrapper = wrap(add, { metaclass: Spy });
    equal(
      [wrapper(1, 2), wrapper.call({ base: 10 }, 1, 2), wrapper.bind(null, 1)(1), log.length],
      [3, 13, 2, 3],
    );
    equal([wrapper.name, wrapper.length, wrapper.toString()], ['add', 2, String(add)]);
    refuses(() =>
      Reflect.construct(
        Object,
        [],
        wrap(() => {}),
      ),
    );
  },

  'a wrapped class can be constructed and extended'() {
    for (const deep of [false, true]) {
      const Wrapped = wrap(Secret, { deep });
      class Sub extends Wrapped {}
      const made = new Wrapped(1);
      ok(
        new Sub() instanceof Sub &&
          new Sub() instanceof Secret &&
          made instanceof Wrapped &&
          !(made instanceof Sub),
      );
      equal([new Sub(2).value, Wrapped.made(), unwrap(made) !== made], [2, 'static', deep]);
      is(defclass(class extends Wrapped {})(3).value, 3);
      is(wrap({ Secret }, { deep }).Secret, Secret);
    }
  },

  'a wrapper passes for its original'() {
    for (const original of [
      [],
      new Date(),
      /a/,
      new Error('a'),
      new Map(),
      () => {},
      Object.create(null),
    ]) {
      const wrapper = wrap(original);
      const facts = (value) => [
        typeof value,
        Array.isArray(value),
        Object.prototype.toString.call(value),
        JSON.stringify(value),
      ];
      equal(facts(wrapper), facts(original));
      is(Object.getPrototypeOf(wrapper), Object.getPrototypeOf(original));
    }
  },

  'a wrapper can be frozen, and follows an original that is'() {
    for (const original of [
      { a: 1, method() {} },
      [1, 2],
      Object.assign(new Secret(1), { a: 1 }),
      function named() {},
    ]) {
      const wrapper = Object.freeze(wrap(original, { metaclass: callSpy().Calls }));
      ok(Object.isFrozen(wrapper) && Object.isFrozen(original));
      equal(Object.keys({ ...wrapper }), Object.keys(original));
      refuses(() => (wrapper.b = 1));
    }
    const original = Object.preventExtensions({ a: 1, b: 2, c: 3 });
    const wrapper = wrap(original);
    is(Object.isExtensible(wrapper), false);
    delete original.a;
    delete original.b;
    original.c = 4;
    equal(['a' in wrapper, Object.entries(wrapper)], [false, [['c', 4]]]);
  },

  'the prototype can change through the wrapper'() {
    const wrapper = Object.setPrototypeOf(wrap({}), Secret.prototype);
    ok(unwrap(wrapper) instanceof Secret);
    is(classOf(wrapper).name, 'Secret');
    is(Reflect.setPrototypeOf(wrap(Object.freeze({})), null), false);
  },

  'other Proxies, our own instances and other wrappers can be wrapped'() {
    const [inner, outer] = [spy(['read', 'write']), spy(['read', 'write'])];
    const original = { x: 1 };
    const values = [
      wrap(original, { metaclass: inner.Spy }),
      pointClass({ metaclass: inner.Spy })(),
    ];
    for (const value of values) {
      const wrapper = wrap(value, { metaclass: outer.Spy });
      inner.log.length = outer.log.length = 0;
      wrapper.x++;
      equal(
        [inner.log, outer.log],
        [
          ['read x', 'write x'],
          ['read x', 'write x'],
        ],
      );
    }
    is(unwrap(wrap(values[0], { deep: true })), original);
    is(wrap(new Proxy({}, { get: (_, key) => key })).any, 'any');
  },

  'members and hooks that the metaclass adds serve where the original has none'() {
    const Adding = defclass(
      class extends Class {
        constructor(name, list, members, options) {
          const added = {
            [hook.missing]: (key) => `no ${key}`,
            a: 'added',
            set alias(value) {
              this.a = value;
            },
          };
          super(name, list, added, options);
        }
      },
    );
    const wrapper = wrap({}, { metaclass: Adding });
    equal([wrapper.a, 'a' in wrapper, wrapper.b], ['added', true, 'no b']);
    wrapper.alias = 1;
    equal([wrapper.a, unwrap(wrapper)], [1, { a: 1 }]);
  },

  'a wrapper can be specialized, and its original stays as it was'() {
    const map = specialize(wrap(new Map([['a', 1]])), {
      get(key) {
        return super.get(key) ?? 'none';
      },
      extra: 1,
    });
    equal(
      [map.get('a'), map.get('b'), unwrap(map).get('b'), 'extra' in map, map.constructor],
      [1, 'none', undefined, true, Map],
    );
    map.extra = 2;
    delete map.get;
    equal([map.extra, map.get('b')], [2, undefined]);
    const fn = wrap(() => 1);
    specialize(fn, {
      [hook.call]() {
        return super[hook.call]() + 1;
      },
    });
    equal([fn(), unwrap(fn)()], [2, 1]);
    const doubling = {
      sum() {
        return super.sum() * super.y + (super.absent ?? 0);
      },
    };
    for (const original of [{ y: 2, sum: () => 3 }, pointClass()()]) {
      is(specialize(wrap(original), doubling).sum(), 6);
    }
  },

  'bad input is refused, and the errors of the original pass through'() {
    refuses(() => wrap({}, { depp: true }), /wrap has the unknown option "depp".*deep/);
    refuses(() => wrap({}, null), /options of wrap are null/);
    refuses(() => wrap({}, { deep: 1 }), /deep .* true or false/);
    refuses(() => wrap({}, { receiver: 'self' }), /receiver .*"wrapper" or "original"/);
    refuses(() => wrap({}, { metaclass: Map }), /metaclass of a wrapper is Map/);
    const Odd = specialize(Class('Odd', [Class]), { [hook.construct]: () => ({}) });
    refuses(() => wrap({}, { metaclass: Odd }), /Odd made no class/);
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    refuses(() => wrap(proxy), /revoked Proxy/);
    const error = new RangeError('mine');
    const fail = () => {
      throw error;
    };
    const wrapper = wrap(Object.defineProperty({ fail }, 'bad', { get: fail, set: fail }), {
      deep: true,
    });
    for (const action of [() => wrapper.fail(), () => wrapper.bad, () => (wrapper.bad = 1)]) {
      is(thrownBy(action), error);
    }
  },

  'with the wrapper as the receiver, built-ins still run on the original'() {
    const { Spy, log } = spy(['write']);
    const point = new (class {
      x = 0;
      move() {
        this.x++;
      }
    })();
    const state = wrap(
      { point, map: new Map() },
      { metaclass: Spy, deep: true, receiver: 'wrapper' },
    );
    state.point.move();
    equal([state.map.set(1, 2).get(1), log], [2, ['write x']]);
  },

  'mop.receiver decides for each member'() {
    const Choosy = metaclass({
      [mop.receiver]: (_, key) => (key === 'inside' ? 'original' : 'wrapper'),
    });
    const original = new (class {
      inside() {
        return this === original;
      }
      outside() {
        return this === original;
      }
    })();
    const wrapper = wrap(original, { metaclass: Choosy });
    equal([wrapper.inside(), wrapper.outside()], [true, false]);
    refuses(
      () => wrap(original, { metaclass: metaclass({ [mop.receiver]: () => 5 }) }).inside(),
      /mop\.receiver gave 5/,
    );
  },

  'an operand is unwrapped for compiled private state, whatever the parameters look like'() {
    const sizes = new WeakMap();
    class Size {
      constructor(size) {
        sizes.set(this, size);
      }
      has(other) {
        return sizes.get(other);
      }
      rest(...others) {
        return sizes.get(others[0]);
      }
      optional(other = this) {
        return sizes.get(other);
      }
    }
    const [one, two] = [1, 2].map((size) => wrap(new Size(size)));
    equal([one.has(two), one.rest(two), one.optional(two)], [2, 2, 2]);
  },

  'a frozen ES5 method is not taken for a class'() {
    const made = new WeakSet();
    function Old() {
      made.add(this);
    }
    Old.prototype.isReal = Object.freeze(function () {
      return made.has(this);
    });
    is(wrap(new Old()).isReal(), true);
  },
});
