import { Class, Obj, bases, changeClass, classOf, defclass } from 'metaobject';
import { emptyClass, equal, is, ok, orderOf, refuses, spy, tests } from '../helpers.js';

const Named = defclass(
  class Named extends Obj {
    #name = 'nameless';
    greet() {
      return this.#name;
    }
  },
);

class Account {
  #balance;
  constructor(balance) {
    this.#balance = balance;
    this.report = this.report.bind(this);
  }
  get balance() {
    return this.#balance;
  }
  set balance(value) {
    this.#balance = value;
  }
  equals(other) {
    return this.#balance === other.#balance;
  }
  report() {
    return `${this.#balance} ${this.currency()} ${this.owner}`;
  }
  currency() {
    return '?';
  }
  self() {
    return this;
  }
  static kind() {
    return 'account';
  }
}

const euros = (Base) =>
  class extends Base {
    #symbol = '€';
    get owner() {
      return `in ${this.#symbol}`;
    }
    currency() {
      return this.#symbol + super.currency();
    }
  };

tests('an ordinary class among the bases', {
  Error() {
    const Failure = defclass(
      class Failure extends Error {
        code = 7;
      },
    );
    const failure = Failure('broke', { cause: 1 });
    ok(failure instanceof Error && failure instanceof Failure && failure instanceof Obj);
    equal(
      [failure.message, failure.cause, failure.code, String(failure)],
      ['broke', 1, 7, 'Error: broke'],
    );
    is(Object.prototype.toString.call(failure), '[object Error]');
    is(typeof failure.stack, 'string');
    is(orderOf(Failure), 'Failure Error Obj');
    is(Object.getPrototypeOf(Failure), Error);
    is(orderOf(emptyClass('Typed', TypeError)), 'Typed TypeError Error Obj');
  },

  'Map, under a metaclass'() {
    const { Spy, log } = spy(['read']);
    const Defaults = defclass(
      class extends Map {
        #fallback = 0;
        get(key) {
          return super.get(key) ?? this.#fallback;
        }
      },
      { metaclass: Spy },
    );
    const map = Defaults([['a', 1]]);
    log.length = 0;
    is(map.set('b', 2), map);
    equal([map.size, map.get('none')], [2, 0]);
    equal(log, ['read set', 'read size', 'read get']);
    map.forEach((_, __, collection) => is(collection, map));
    is(map.set(map, 3).get(map), 3);
    ok(Object.isFrozen(Object.freeze(map)));
    equal([...map.values()], [1, 2, 3]);
  },

  async 'Array, Date and Promise'() {
    const List = emptyClass('List', Array);
    const list = List(1, 2, 3);
    list.push(4);
    ok(Array.isArray(list) && list.map((x) => x) instanceof List && List.from([1]) instanceof List);
    equal([JSON.stringify(list), list.length], ['[1,2,3,4]', 4]);
    is(emptyClass('Day', Date)(5).getTime(), 5);
    is(
      await emptyClass('Task', Promise)
        .resolve(1)
        .then((x) => x + 1),
      2,
    );
  },

  'a class with #private calls our overrides, in either order of bases and from a plain subclass'() {
    const Passing = defclass(class extends Account {});
    const types = [
      defclass(euros(bases(Account, Named))),
      defclass(euros(bases(Named, Account))),
      euros(Passing),
      euros(bases(Named, Account)),
    ];
    for (const Euros of types) {
      const account = new Euros(5);
      account.balance++;
      equal(
        [account.report(), account.equals(new Euros(6)), Euros.kind()],
        ['6 €? in €', true, 'account'],
      );
      is(account.self(), account);
      ok(account instanceof Account);
    }
    is(new types[0](1).greet(), 'nameless');
  },

  'the ordinary class gets the arguments that reached it, also when constructions nest'() {
    const Nesting = defclass(
      class extends Obj {
        constructor(balance) {
          const inner = balance > 1 && new new.target(balance - 1);
          super();
          this.inner = inner;
        }
      },
    );
    const account = emptyClass('Nested', bases(Account, Nesting))(2);
    equal([account.balance, account.inner.balance], [2, 1]);
  },

  'a constructor function with a replaced prototype'() {
    function Old(value) {
      this.value = value;
    }
    Old.prototype = {
      twice() {
        return this.value * 2;
      },
    };
    is(emptyClass('New', Old)(4).twice(), 8);
  },

  'a second, unrelated one is refused'() {
    refuses(
      () => emptyClass('Both', bases(Map, Error)),
      /Both cannot extend both Map and Error.*field/,
    );
    refuses(() => Class('Meta', [Class, Map]), /metaclass Meta cannot extend Map/);
    is(
      orderOf(Class('Related', [emptyClass('Mine', Error), RangeError])),
      'Related Mine RangeError Error Obj',
    );
  },

  'changeClass keeps to classes with the same internal state'() {
    const account = emptyClass('Before', Account)(3);
    const After = Class('After', [Account], { currency: () => '$', owner: 'me' });
    is(changeClass(account, After).report(), '3 $ me');
    refuses(
      () => changeClass(account, emptyClass('Mapped', Map)),
      /After lacks the internal state of Mapped/,
    );
    is(classOf(account), After);
  },

  'an instance that is passed to a method of the base stays itself'() {
    class List {
      items = [];
      add(item) {
        this.items.push(item);
      }
    }
    const Nested = defclass(class extends List {});
    const [outer, inner] = [Nested(), Nested()];
    outer.add(inner);
    is(outer.items[0], inner);
  },

  'own getters and overrides get the instance, also once the prototype is frozen'() {
    class Template {
      render() {
        return this.part();
      }
    }
    const Page = defclass(
      class extends Template {
        #text = 'text';
        constructor() {
          super();
          Object.defineProperty(this, 'text', {
            get() {
              return this.#text;
            },
          });
        }
        part() {
          return this.#text;
        }
      },
    );
    Object.freeze(Page.prototype);
    equal([Page().text, Page().render()], ['text', 'text']);
  },

  'an ES5 constructor runs, though an instance of it was seen first'() {
    function Queue() {
      this.waiting = [];
    }
    Queue.prototype = {
      size() {
        return this.waiting.length;
      },
    };
    classOf(new Queue());
    is(defclass(class extends Queue {})().size(), 0);
  },

  'a typed array makes slices of its own class'() {
    const Bytes = defclass(class extends Uint8Array {});
    const slice = new Bytes([1, 2, 3]).slice(1);
    equal([[...slice], classOf(slice) === Bytes], [[2, 3], true]);
  },

  'a base that makes a function gives a callable instance'() {
    class Callable {
      constructor(result) {
        return Object.setPrototypeOf(() => result, new.target.prototype);
      }
    }
    is(defclass(class extends Callable {})(7)(), 7);
  },

  'an object that the base returns in place of its own keeps its prototype'() {
    const shared = { size: 1 };
    class Pooled {
      constructor() {
        return shared;
      }
    }
    is(defclass(class extends Pooled {})().size, 1);
    is(Object.getPrototypeOf(shared), Object.prototype);
  },
});
