import { Obj, hook, redefine, unwrap, wrap } from 'metaobject';
import { ReadOnly } from 'metaobject/kit';
import { equal, is, ok, pointClass, refuses, tests } from '../helpers.js';

const view = (value) => wrap(value, { metaclass: ReadOnly, deep: true });

class Wallet {
  #coins = 3;
  spent = 0;
  reset = () => (this.spent = -1);
  get coins() {
    return this.#coins;
  }
  set limit(limit) {
    this.spent = limit;
  }
  spend() {
    this.spent++;
  }
  take() {
    return this.#coins--;
  }
  report() {
    return `${this.coins} left`;
  }
}

tests('ReadOnly', {
  'no trap changes the original'() {
    const original = { a: 1, inner: { b: 2 } };
    const readOnly = view(original);
    for (const change of [
      () => (readOnly.a = 2),
      () => (readOnly.inner.c = 2),
      () => delete readOnly.a,
      () => Object.defineProperty(readOnly, 'a', { get: () => 2 }),
      () => Object.setPrototypeOf(readOnly, null),
      () => Object.freeze(readOnly),
      () => (Object.getOwnPropertyDescriptor(readOnly, 'inner').value.b = 3),
    ]) {
      refuses(change, /This Object is read-only.*unwrap\(view\)/);
    }
    equal(original, { a: 1, inner: { b: 2 } });
    ok(Object.isExtensible(original) && unwrap(readOnly) === original);
  },

  'no mutator of a built-in does, at any depth'() {
    const make = () => ({
      list: [2, 1],
      map: new Map([[1, { n: 1 }]]),
      at: new Date(5),
      bytes: new Uint8Array(1),
      pattern: /a/g,
    });
    const original = make();
    const { list, map, at, bytes, pattern } = view(original);
    for (const change of [
      () => list.sort(),
      () => Array.prototype.push.call(list, 1),
      () => map.clear(),
      () => map.forEach((item) => item.n++),
      () => [...map.values()][0].n++,
      () => at.setTime(0),
      () => bytes.subarray().fill(1),
      () => pattern.test('a'),
    ]) {
      refuses(change, /read-only/);
    }
    equal(original, make());
    equal(list.toSorted().concat(list.map(String)), [1, 2, '2', '1']);
  },

  'a getter may read private state, and no method or setter may write'() {
    const original = new Wallet();
    const wallet = view(original);
    equal([wallet.coins, wallet.report()], [3, '3 left']);
    refuses(() => wallet.spend(), /Wallet\.spent cannot be written/);
    refuses(() => (wallet.limit = 5), /Wallet\.limit cannot be written/);
    refuses(() => wallet.take(), /Wallet\.take needs the original.*unwrap\(view\)/);
    refuses(wallet.reset, /Wallet\.reset needs the original/);
    equal([original.coins, original.spent], [3, 0]);
  },

  'the setter in a descriptor refuses'() {
    let size = 1;
    const readOnly = view({
      set size(next) {
        size = next;
      },
    });
    refuses(() => Object.getOwnPropertyDescriptor(readOnly, 'size').set(2), /read-only/);
    is(size, 1);
  },

  'an instance is read-only once it is made, but for a migration'() {
    const Point = pointClass({ metaclass: ReadOnly });
    const point = Point(3, 4);
    refuses(() => point.x++, /Point\.x cannot be written/);
    redefine(
      Point,
      class extends Obj {
        [hook.migrate]() {
          this.x = 0;
        }
      },
    );
    equal({ ...point }, { x: 0, y: 4 });
  },

  'what only reads is let through, whatever its text looks like'() {
    class Prices {
      rates = new Map([['eur', 2]]);
      currency = 'eur';
      format = function (n) {
        return `$${n}`;
      };
      show() {
        return this.format(this.rates.get(this.currency));
      }
    }
    const { prices, all } = view({ prices: new Prices(), all: /a/g });
    equal([prices.show(), 'a-a'.replace(all, 'b'), 'a-a'.match(all).length], ['$2', 'b-b', 2]);
  },

  'a # in the text of a getter does not let it write'() {
    const race = new (class {
      places = [3, 1];
      get best() {
        return `#${this.places.sort()[0]}`;
      }
    })();
    refuses(() => view(race).best, /read-only/);
    equal(race.places, [3, 1]);
  },

  "the accumulator of a built-in's reduce stays the caller's own"() {
    const { bytes, map } = view({ bytes: Uint8Array.of(1), map: new Map([[1, 1]]) });
    for (const items of [bytes, map.values()].filter((each) => each.reduce)) {
      const all = [];
      is(
        items.reduce((soFar, item) => (soFar.push(item), soFar), all),
        all,
      );
    }
  },
});

tests('an iterator that read-only data holds', {
  'is not used up by any of its methods'() {
    const data = { ids: [1, 2].values() };
    const { ids } = wrap(data, { metaclass: ReadOnly, deep: true });
    for (const key of ['next', 'toArray', 'forEach', 'some', 'reduce', 'map']) {
      if (key in ids) refuses(() => ids[key](() => false), /may change/);
    }
    equal([...data.ids], [1, 2]);
  },
});
