import { Class, advise, hook, mop, opaque, snapshot, unwrap, wrap } from 'metaobject';
import {
  emptyClass,
  equal,
  is,
  metaclass,
  ok,
  pointClass,
  refuses,
  spy,
  tests,
} from '../helpers.js';

const deep = (value, metaclass) => wrap(value, { deep: true, metaclass });
const isWrapper = (value) => unwrap(value) !== value;

function linkedList(length) {
  let head = null;
  for (let index = 0; index < length; index++) head = { next: head };
  return head;
}

function lengthOf(head) {
  let length = 0;
  for (let node = head; node; node = node.next) length++;
  return length;
}

tests('deep wrappers and snapshots', {
  'what is reached is wrapped, lazily, keeping identity and cycles'() {
    const { Spy, log } = spy(['read']);
    const shared = { n: 1 };
    const original = {
      a: shared,
      b: [shared],
      get never() {
        throw new Error('read too early');
      },
    };
    original.self = original;
    const wrapper = deep(original, Spy);
    is(wrapper.a.n, 1);
    equal(log, ['read a', 'read n']);
    ok(wrapper.a === wrapper.b[0] && wrapper.self === wrapper && wrapper.a === deep(shared, Spy));
    is(Object.getOwnPropertyDescriptor(wrapper, 'a').value, wrapper.a);
    // Deno has no such accessor.
    is(wrapper.__proto__, original.__proto__);
  },

  async 'what collections hold, methods return and promises give is wrapped'() {
    const item = {};
    const wrapper = deep({
      map: new Map([[item, item]]),
      set: new Set([item]),
      find: () => item,
      later: async () => item,
    });
    const reached = [
      wrapper.map.get(item),
      wrapper.map.get(deep(item)),
      ...[...wrapper.map][0],
      ...wrapper.set,
      wrapper.find(),
      await wrapper.later(),
    ];
    wrapper.map.forEach((value, key) => reached.push(value, key));
    equal(
      reached.map((each) => each === deep(item)),
      Array(9).fill(true),
    );
    const list = deep(class extends Array {}.of(item));
    is(
      list.findIndex((each) => each === list[0]),
      0,
    );
    ok(wrapper.set.has(item) && wrapper.set.has(deep(item)));
  },

  'what is written is stored unwrapped, also inside new containers'() {
    const [first, second] = [{}, {}];
    const original = { a: [first, second], map: new Map() };
    const wrapper = deep(original);
    wrapper.a = wrapper.a.filter(() => true);
    equal(
      [
        wrapper.a.indexOf(wrapper.a[0]),
        wrapper.a.includes(first),
        wrapper.a.lastIndexOf(second),
        wrapper.a.includes(),
      ],
      [0, true, 1, false],
    );
    const one = wrapper.a[0];
    wrapper.a.push(one);
    wrapper.map.set(one, { nested: [one, NaN] });
    wrapper.boxes = { set: new Set([1, one]), map: new Map([[one, one]]), untouched: new Set([1]) };
    Object.defineProperty(wrapper, 'defined', { value: one, writable: true });
    const stored = [
      original.a[0],
      original.a[2],
      original.map.get(first).nested[0],
      [...original.boxes.set][1],
      original.boxes.map.get(first),
      original.defined,
    ];
    equal(
      stored.map((each) => each === first),
      Array(6).fill(true),
    );
  },

  'frozen data reads as wrappers, and refuses writes'() {
    const wrapper = deep(Object.freeze({ a: Object.freeze([{}]) }));
    const keys = [];
    for (const key in wrapper) keys.push(key);
    ok(Object.isFrozen(wrapper) && Object.isFrozen(wrapper.a) && isWrapper(wrapper.a[0]));
    is(Object.getOwnPropertyDescriptor(wrapper, 'a').value, wrapper.a);
    equal([keys, JSON.stringify(wrapper)], [['a'], '{"a":[{}]}']);
    refuses(() => (wrapper.a = 1));
    refuses(() => wrapper.a.push(1));
  },

  'parsed input changes no shared prototype'() {
    const evil = JSON.parse('{"__proto__": {"polluted": true}, "constructor": {"a": 1}}');
    Object.assign(deep({}), evil);
    const copy = snapshot(deep(evil));
    equal(
      [{}.polluted, copy.polluted, Object.keys(copy)],
      [undefined, undefined, ['__proto__', 'constructor']],
    );
    ok(
      isWrapper(deep(evil).constructor) &&
        isWrapper(deep(evil).__proto__) &&
        isWrapper(deep({ prototype: {} }).prototype),
    );
  },

  'a list of 100,000 links overflows no stack'() {
    const holder = deep({});
    holder.list = linkedList(100_000);
    is(lengthOf(holder.list), 100_000);
    is(lengthOf(snapshot(holder).list), 100_000);
  },

  'a snapshot is a copy that structuredClone accepts'() {
    const bytes = new Uint8Array([1, 2, 3]);
    const original = {
      point: pointClass()(wrap({ a: 1 })),
      callable: Object.assign(Class('Callable', [], { [hook.call]() {} })(), { n: 1 }),
      map: emptyClass('Table', Map)([[wrap({}), wrap([1])]]),
      set: new Set([wrap(new Date(5))]),
      error: Object.assign(new RangeError('far', { cause: wrap({ why: 1 }) }), { code: 2 }),
      tagged: { [Symbol.toStringTag]: 'Tagged', inner: wrap({}) },
      views: [bytes.subarray(1), new DataView(bytes.buffer)],
      sparse: Object.assign([], { 2: 1n }),
      pattern: /a/g,
    };
    original.self = original;
    const copy = snapshot(deep(original));
    const clone = structuredClone(copy);
    ok(
      copy.self === copy &&
        copy.views[0].buffer === copy.views[1].buffer &&
        copy.views[0].buffer !== bytes.buffer,
    );
    equal(
      [clone.point, clone.callable, [...clone.map], [...clone.set], clone.tagged],
      [{ x: { a: 1 }, y: 2 }, { n: 1 }, [[{}, [1]]], [new Date(5)], { inner: {} }],
    );
    equal(
      [copy.error.name, copy.error.message, copy.error.cause, copy.error.code],
      ['RangeError', 'far', { why: 1 }, 2],
    );
    equal([[...clone.views[0]], Object.keys(clone.sparse), clone.pattern], [[2, 3], ['2'], /a/g]);
    equal(
      [snapshot(5), snapshot(null), snapshot(Object.assign(new Error('a'), { name: 'Odd' })).name],
      [5, null, 'Odd'],
    );
  },

  'an uncopyable value is named by its path'() {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    refuses(
      () => snapshot(deep({ a: [{ 'b c': () => {} }] })),
      /a function at value\.a\[0\]\["b c"\]/,
    );
    refuses(
      () => snapshot(new Map([['k', new Set([1, Symbol()])]])),
      /a symbol at value\.get\("k"\)\.values\(\)\[1\]/,
    );
    refuses(() => snapshot(new Map([[new WeakMap(), 1]])), /a WeakMap at value\.keys\(\)\[0\]/);
    refuses(() => snapshot({ p: Promise.resolve() }), /a Promise at value\.p/);
    refuses(() => snapshot({ u: new URL('https://example.com') }), /a URL at value\.u/);
    refuses(() => snapshot({ Class }), /a class at value\.Class/);
    refuses(() => snapshot([proxy]), /a revoked Proxy at value\[0\]/);
    let list = { bad() {} };
    for (let index = 0; index < 500; index++) list = { next: list };
    ok(refuses(() => snapshot(list), /….*\.bad/).message.length < 400);
  },

  async 'binary data, Dates and opaque objects come out as themselves'() {
    const original = {
      bytes: new Uint8Array(1),
      buffer: new ArrayBuffer(1),
      at: new Date(1234),
      handle: opaque({}),
    };
    for (const key of Object.keys(original)) is(deep(original)[key], original[key]);
    equal([...new Uint8Array(await deep(new Response('ab')).arrayBuffer())], [97, 98]);
  },

  'an opaque object is not walked, and may be marked after it was reached'() {
    const state = deep({ inner: {} });
    const holder = opaque({ kept: state.inner });
    state.holder = holder;
    ok(isWrapper(holder.kept));
    opaque(state.inner);
    ok(!isWrapper(state.inner));
  },

  'mop.reach decides what is wrapped'() {
    const Choosy = metaclass({ [mop.reach]: (_, value, key) => key !== 'left' });
    const state = deep({ left: {}, at: new Date(1234) }, Choosy);
    equal([isWrapper(state.left), isWrapper(state.at), +new Date(state.at)], [false, true, 1234]);
  },

  'a call edits none of its arguments'() {
    const service = deep(
      new (class {
        count(list, map) {
          return list.length + map.size;
        }
      })(),
    );
    const item = deep({});
    const [list, map] = [[item], new Map([[item, item]])];
    is(service.count(list, map), 2);
    ok(list[0] === item && map.get(item) === item);
  },

  'a wrapper with other options or with advice is stored as it is'() {
    const state = deep({ own: { say: () => 'real' } });
    const traced = wrap({}, { metaclass: spy().Spy });
    advise(state.own, 'say', { around: () => 'advised' });
    Object.assign(state, { list: [traced], again: state.own });
    is(unwrap(state).list[0], traced);
    is(unwrap(state).again.say(), 'advised');
  },

  'a container that is stored again is unwrapped again'() {
    const state = deep({ item: {} });
    const box = (state.first = { items: [] });
    box.items.push(state.item);
    state.second = box;
    ok(!isWrapper(box.items[0]));
  },

  'the getter in a descriptor gives a wrapper'() {
    const item = {};
    const state = deep({
      get item() {
        return item;
      },
    });
    is(Object.getOwnPropertyDescriptor(state, 'item').get.call(state), state.item);
  },

  'a snapshot agrees with structuredClone'() {
    const tagged = (Base) =>
      class extends Base {
        get [Symbol.toStringTag]() {
          return 'Tagged';
        }
      };
    class Values extends Map {
      *[Symbol.iterator]() {
        yield* this.values();
      }
    }
    for (const value of [
      new Values([['key', 'value']]),
      Object.assign(new (tagged(Object))(), { a: [1] }),
      new (tagged(Object))(),
      new (tagged(Uint16Array))([1, 2]),
      new (tagged(Set))([1]),
      { at: new Date(5), pattern: /a/gi, boxed: Object(1) },
    ]) {
      equal(snapshot(deep(value)), structuredClone(value));
    }
  },

  'a snapshot of a view follows its buffer only if the view does'() {
    const sizes = [[], [0, 2]].map((range) => {
      const copy = snapshot(new Uint8Array(new ArrayBuffer(2, { maxByteLength: 8 }), ...range));
      copy.buffer.resize(8);
      return copy.length;
    });
    equal(sizes, [8, 2]);
  },
});
