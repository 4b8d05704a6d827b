import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { Class, Obj, defclass, wrap } from 'metaobject';
import { spy, tests } from '../helpers.js';
import { check, outcome } from './support/property.js';

const KEYS = [
  'a',
  'b',
  '0',
  '1',
  '5',
  'length',
  'size',
  'method',
  'pair',
  'toString',
  Symbol.for('s'),
];
const key = fc.constantFrom(...KEYS);
const value = fc.constantFrom(0, 1, 3, 'text', undefined, null);
const getter = () => 'got';
const flags = { enumerable: fc.boolean(), configurable: fc.boolean() };
const descriptor = fc.oneof(
  fc.record({ value, writable: fc.boolean(), ...flags }, { requiredKeys: [] }),
  fc.record(
    { get: fc.constantFrom(getter, undefined), set: fc.constant(undefined), ...flags },
    { requiredKeys: [] },
  ),
);

/** Functions compare by name, as a wrapper gives its own for some, and objects by their kind. */
const plain = (result) =>
  typeof result === 'function'
    ? result.name
    : Object(result) === result
      ? Object.prototype.toString.call(result)
      : result;
const described = (object, name) => {
  const found = Reflect.getOwnPropertyDescriptor(object, name);
  return found && { ...found, value: plain(found.value) };
};

function enumerate(object) {
  const keys = [];
  for (const each in object) keys.push(each);
  return keys;
}

/** V8's short cuts for sealing and freezing depart from the specification, and a Proxy avoids them. */
const bySpecification = (object) => new Proxy(object, {});

const OPERATIONS = {
  get: (object, name) => plain(object[name]),
  set: (object, name, next) => Reflect.set(object, name, next),
  has: (object, name) => name in object,
  delete: (object, name) => Reflect.deleteProperty(object, name),
  // An array turns a `null` length into 0, and no Proxy may report that as a success.
  define: (object, name, _, given) =>
    (name === 'length' && given.value === null) || Reflect.defineProperty(object, name, given),
  describe: described,
  ownKeys: Reflect.ownKeys,
  keys: Object.keys,
  enumerate,
  spread: (object) => Object.entries({ ...object }).map(([name, each]) => [name, plain(each)]),
  json: (object) => JSON.stringify(object),
  integrity: (object) =>
    [Object.isExtensible, Object.isSealed, Object.isFrozen].map((test) =>
      test(bySpecification(object)),
    ),
  inherit(object, name, next) {
    const child = Object.create(object);
    return [Reflect.set(child, name, next), Reflect.ownKeys(child), plain(child[name])];
  },
};
const RARE_OPERATIONS = {
  preventExtensions: Reflect.preventExtensions,
  seal: (object) => !!Object.seal(bySpecification(object)),
  freeze: (object) => !!Object.freeze(bySpecification(object)),
  reparent: (object, _, next) => Reflect.setPrototypeOf(object, next === null ? null : PARENT),
};
const PARENT = { b: 'inherited' };

const steps = (own) =>
  fc.array(
    fc.tuple(
      fc.oneof(
        { weight: 12, arbitrary: fc.constantFrom(...Object.values(OPERATIONS)) },
        { weight: 6, arbitrary: fc.constantFrom(...own) },
        { weight: 1, arbitrary: fc.constantFrom(...Object.values(RARE_OPERATIONS)) },
      ),
      key,
      value,
      descriptor,
    ),
    { maxLength: 30, size: 'max' },
  );

function assertTwins(subject, twin, program) {
  for (const [operation, ...args] of program) {
    assert.deepEqual(
      outcome(() => operation(subject, ...args)),
      outcome(() => operation(twin, ...args)),
    );
  }
}

const stateOf = (object) => Reflect.ownKeys(object).map((name) => [name, described(object, name)]);

const body = (Base) =>
  class Thing extends Base {
    #hidden = 1;
    a = 1;
    get pair() {
      return `${this.a},${this.#hidden}`;
    }
    set pair(next) {
      this.#hidden = this.b = next;
    }
    get size() {
      return 2;
    }
    method(next) {
      return (this.a = next);
    }
  };

function call(name, ...more) {
  const operation = (object, _, next) => {
    const result = object[name](next, ...more);
    return result === object ? 'itself' : plain(result);
  };
  return Object.assign(operation, { [fc.toStringMethod]: () => name });
}
const iterate = (object) => [...object].map(plain);

/** Node takes any Proxy whose target has `null` at index 0 for a revoked one. */
const print = (object) =>
  ![null, PARENT].includes(Object.getPrototypeOf(object)) &&
  Reflect.getOwnPropertyDescriptor(object, 0)?.value !== null &&
  inspect(object);

const FAMILIES = {
  'plain objects': [
    () => ({
      a: { b: 1 },
      method(next) {
        return (this.b = next);
      },
    }),
    [call('method')],
  ],
  'null prototypes': [() => Object.assign(Object.create(null), { a: [] }), [call('toString')]],
  'frozen objects': [() => Object.freeze({ a: {}, method: () => 1 }), [call('method')]],
  arrays: [
    () => [3, 1, 2],
    [
      iterate,
      ...[
        'push',
        'pop',
        'shift',
        'unshift',
        'reverse',
        'indexOf',
        'includes',
        'concat',
        'fill',
      ].map((name) => call(name)),
      call('splice', 1),
    ],
  ],
  'class instances': [() => new (body(Object))(), [call('method')]],
  maps: [
    () => new Map([[1, {}]]),
    [iterate, call('set', 2), ...['get', 'has', 'delete', 'clear'].map((name) => call(name))],
  ],
  sets: [
    () => new (class extends Set {})([1]),
    [iterate, ...['add', 'has', 'delete'].map((name) => call(name))],
  ],
  dates: [
    () => new Date(0),
    ['setTime', 'setUTCMonth', 'getTime', 'toISOString'].map((name) => call(name)),
  ],
  patterns: [() => /t/g, [call('test'), call('exec'), (object) => object.lastIndex]],
  'typed arrays': [
    () => new Uint8Array(2),
    [iterate, ...['fill', 'at', 'subarray', 'join'].map((name) => call(name))],
  ],
  generators: [() => [1, 2, 3].values(), [call('next'), iterate]],
  functions: [
    () =>
      function twice(x) {
        return x * 2;
      },
    [(object, _, next) => object(next), (object) => plain(new object())],
  ],
  proxies: [() => new Proxy({ a: 1 }, {}), [call('hasOwnProperty')]],
};

tests('twins', {
  'an instance behaves as a native object'() {
    const Native = body(class {});
    const own = [call('method'), print];
    for (const metaclass of [Class, spy().Spy]) {
      const Ours = defclass(body(Obj), { metaclass });
      for (const Type of [Ours, class Thing extends Ours {}]) {
        check(steps(own), (program) => {
          const [subject, twin] = [new Type(), new Native()];
          assertTwins(subject, twin, program);
          assert.deepEqual(stateOf(subject), stateOf(twin));
        });
      }
    }
  },

  ...Object.fromEntries(
    Object.entries(FAMILIES).map(([family, [make, own]]) => [
      `a wrapper behaves as its original: ${family}`,
      () => {
        for (const options of [{}, { deep: true, metaclass: spy().Spy }]) {
          check(steps(own), (program) => {
            const [original, twin] = [make(), make()];
            assertTwins(wrap(original, options), twin, program);
            assert.deepEqual(stateOf(original), stateOf(twin));
          });
        }
      },
    ]),
  ),
});
