import { Class, Obj, defclass, unwrap, wrap } from 'metaobject';
import { Observed, subscribe } from 'metaobject/kit';
import { equal, is, ok, pointClass, refuses, tests, thrownBy } from '../helpers.js';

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
});
