import { EventEmitter } from 'node:events';
import { runInNewContext } from 'node:vm';
import { Obj, classOf } from 'metaobject';
import { pointClass } from '../../helpers.js';

class Secret {
  #size = 2;
  label = 'secret';
  get size() {
    return this.#size;
  }
  set size(size) {
    this.#size = size;
  }
}

class Stack {
  items = [1];
  top() {
    return this.items.at(-1);
  }
  replace(items) {
    this.items = items;
    return this;
  }
}

function Old() {
  this.count = 1;
}
Old.prototype.next = function () {
  return ++this.count;
};

class Tally extends Map {
  bump(key) {
    return this.set(key, (this.get(key) ?? 0) + 1);
  }
}

/**
 * The families of objects. `look` changes nothing, and gives plain data. `change` changes the
 * object, using only keys that it has, in a way that `look` shows.
 */
export const families = {
  'plain object': {
    make: () => ({
      a: 1,
      inner: { b: [2] },
      get twice() {
        return this.a * 2;
      },
      plus(n) {
        return this.a + n;
      },
    }),
    look: (x) => [JSON.stringify(x), x.plus(1), x.twice, 'a' in x, x.inner === x.inner],
    change: (x) => x.a++,
  },
  'null prototype': {
    make: () => Object.assign(Object.create(null), { a: 1 }),
    look: (x) => [Object.entries(x), Object.getPrototypeOf(x)],
    change: (x) => delete x.a,
  },
  'frozen object': {
    make: () =>
      Object.freeze({
        inner: Object.freeze([1]),
        size() {
          return this.inner.length;
        },
      }),
    look: (x) => [Object.isFrozen(x), x.size(), [...x.inner]],
  },
  array: {
    make: () => [{ n: 2 }, { n: 1 }],
    look: (x) => [Array.isArray(x), x.map(({ n }) => n), x.indexOf(x[1]), [].concat(x).length],
    change: (x) => x.sort((a, b) => a.n - b.n).push({ n: 3 }),
  },
  'array from another realm': {
    make: () => runInNewContext('[1, 2]'),
    look: (x) => [x.join(), x.includes(2)],
    change: (x) => x.shift(),
  },
  'class instance': {
    make: () => new Stack(),
    look: (x) => [x.top(), x instanceof Stack, x.constructor === Stack],
    change: (x) => x.replace([5]) === x,
  },
  'instance with #private': {
    make: () => new Secret(),
    look: (x) => [x.size, Object.keys(x)],
    change: (x) => (x.size = 3),
  },
  'ES5 instance': { make: () => new Old(), look: (x) => x.count, change: (x) => x.next() },
  'instance of ours': {
    make: () => pointClass()(),
    look: (x) => [x.sum(), classOf(x).name, x instanceof Obj],
    change: (x) => (x.x = 5),
  },
  Map: {
    make: () => new Map([['a', { n: 1 }]]),
    look: (x) => [x.size, x.get('a').n, [...x.keys()], [...x].length],
    change: (x) => x.set('b', {}) === x,
  },
  'subclass of Map': {
    make: () => new Tally(),
    look: (x) => x.get('a'),
    change: (x) => x.bump('a') === x,
  },
  Set: { make: () => new Set([1]), look: (x) => [[...x], x.has(1)], change: (x) => x.delete(1) },
  WeakMap: {
    make: () => new WeakMap(),
    look: (x) => x.has(Old),
    change: (x) => x.set(Old, 1) === x,
  },
  Date: {
    make: () => new Date(1234),
    look: (x) => [+x, +new Date(x), JSON.stringify(x)],
    change: (x) => x.setUTCFullYear(2000),
  },
  RegExp: { make: () => /a(.)/, look: (x) => [x.test('ab'), x.source, 'cab'.replace(x, '$1')] },
  Error: {
    make: () => new RangeError('far'),
    look: (x) => [String(x), x instanceof RangeError],
    change: (x) => (x.message = 'near'),
  },
  'typed array': {
    make: () => new Uint8Array([1, 2]),
    look: (x) => [[...x], x.length],
    change: (x) => x.fill(7) === x,
  },
  Buffer: {
    make: () => Buffer.from('ab'),
    look: (x) => x.toString('hex'),
    change: (x) => x.write('c'),
  },
  URL: {
    make: () => new URL('https://example.com/?a=1'),
    look: (x) => [String(x), x.searchParams.get('a')],
    change: (x) => (x.pathname = '/b'),
  },
  Promise: { make: () => Promise.resolve({ n: 1 }), look: (x) => x.then(({ n }) => n) },
  EventEmitter: {
    make: () => new EventEmitter().setMaxListeners(3),
    look: (x) => x.getMaxListeners(),
    change: (x) => x.setMaxListeners(4) === x,
  },
  function: {
    make: () =>
      Object.assign(
        function plus(a, b) {
          return a + b;
        },
        { calls: 0 },
      ),
    look: (x) => [x(1, 2), x.call(null, 2, 3), x.bind(null, 1)(1), x.name, x.length, x.calls],
    change: (x) => x.calls++,
  },
  arrow: {
    make: () => (n) => [n],
    look: (x) => [x(1)[0], x.length, Object.hasOwn(x, 'prototype')],
  },
  'async function': { make: () => async (n) => n + 1, look: (x) => x(1) },
  'generator function': {
    make: () =>
      function* () {
        yield 1;
      },
    look: (x) => [...x()],
  },
  class: {
    make: () =>
      class Box {
        static made = 0;
        static of(size) {
          return new this(size);
        }
        constructor(size) {
          this.size = size;
        }
      },
    look: (x) => [new x(1).size, x.of(2) instanceof x, new (class extends x {})(3).size, x.made],
    change: (x) => x.made++,
  },
  'class of ours': {
    make: () => Object.assign(pointClass(), { made: 0 }),
    look: (x) => [x(3).sum(), new x().sum(), x.name, x.made],
    change: (x) => x.made++,
  },
};
