import { Class, Direct, Obj, advise, bases, defclass, wrap } from 'metaobject';
import { Observed, ReadOnly, Strict, Traced, mixin, subscribe } from 'metaobject/kit';
import { emptyClass, equal, is, notNegative, ok, orderOf, refuses, tests } from '../helpers.js';

const KIND = Symbol('kind');

class Counter {
  static made = 0;
  static #secret = 'kept';
  static reveal() {
    return this.#secret;
  }
  static create() {
    return new this();
  }
  #count = 0;
  step = 1;
  increase = () => (this.#count += this.step);
  constructor() {
    Counter.made++;
    this.greeting = this.greet();
  }
  greet() {
    return 'counter';
  }
  get count() {
    return this.#count;
  }
  set count(count) {
    this.#count = count;
  }
  equals(other) {
    return this.#count === other.#count;
  }
  slow() {
    this.step--;
    return this;
  }
  async later() {
    return this;
  }
  [KIND]() {
    return 'symbol';
  }
}

class Record {
  set(key, value) {
    this[key] = value;
  }
  drop(key) {
    delete this[key];
  }
  keys() {
    return Object.keys(this);
  }
  hide(key) {
    Object.defineProperty(this, key, { value: 1 });
  }
}

tests('mixins', {
  ...Object.fromEntries(
    [Class, Direct, Traced, Observed, Strict].map((metaclass) => [
      `private state, internal slots, arrow fields and overrides work: ${metaclass.name}`,
      async () => {
        const Mixed = defclass(
          'Mixed',
          class extends bases(mixin(Counter), mixin(Map), mixin(EventTarget)) {
            #own = 'own';
            greet() {
              return `mixed ${super.greet()} ${this.step}`;
            }
            get(key) {
              return `${this.#own} ${super.get(key)}`;
            }
          },
          { metaclass, slots: { step: notNegative } },
        );
        const mixed = Mixed([['a', 1]]);
        mixed.step = 2;
        const { increase } = mixed;
        equal(
          [increase(), mixed.count, mixed.greeting, mixed[KIND]()],
          [2, 2, 'mixed counter 1', 'symbol'],
        );
        is(mixed.set('b', 2).slow().slow(), mixed);
        is(await mixed.later(), mixed);
        refuses(() => mixed.slow(), /Mixed\.step refuses -1/);
        equal([mixed.get('a'), mixed.size, [...mixed].length], ['own 1', 2, 2]);
        equal(Object.keys(mixed), ['step', 'increase', 'greeting']);
        equal(
          [mixed.equals(Mixed()), mixed.equals(Object.assign(Mixed(), { count: 2 }))],
          [false, true],
        );
        mixed.addEventListener('ping', () => mixed.increase(mixed.step++));
        mixed.dispatchEvent(new Event('ping'));
        is(mixed.count, 3);
      },
    ]),
  ),

  'it is the same base each time, and one of our classes stands for itself'() {
    const Ours = emptyClass('Ours');
    equal(
      [mixin(Map) === mixin(Map), mixin(Ours) === Ours, mixin(Object) === Obj],
      [true, true, true],
    );
    ok(Class('A', [mixin(Map)])() instanceof mixin(Map));
  },

  'statics are shared with the ordinary class'() {
    const Mixed = Class('Mixed', [mixin(Map), mixin(Counter)]);
    const before = Mixed.made;
    ok(Mixed.create() instanceof Mixed);
    equal([Mixed.made - before, Mixed.reveal()], [1, 'kept']);
    Mixed.made = -1;
    equal([Mixed.made, Counter.made - before], [-1, 1]);
  },

  'superclasses come too, in a diamond as well'() {
    class Fast extends Counter {
      #by = 10;
      jump() {
        return (this.count += this.#by);
      }
    }
    class Polite extends Counter {
      greet() {
        return `dear ${super.greet()}`;
      }
    }
    const Both = Class('Both', [mixin(Fast), mixin(Polite)]);
    const both = Both();
    equal(
      [orderOf(Both), both.jump(), both.count, both.greet()],
      ['Both Fast Polite Counter Obj', 10, 10, 'dear counter'],
    );
    const before = Counter.made;
    Class('One', [mixin(Fast)])();
    is(Counter.made - before, 1);
  },

  'code that lists, adds and deletes the keys of its this sees those of the instance'() {
    const record = Class('Row', [mixin(Record)], {
      constructor() {
        this.id = 1;
      },
    })();
    record.set('name', 'a');
    record.late = true;
    equal(
      [record.keys(), { ...record }],
      [['id', 'name', 'late'], { id: 1, name: 'a', late: true }],
    );
    record.drop('id');
    delete record.name;
    record.hide('fixed');
    equal([record.keys(), Object.keys(record), record.fixed], [['late'], ['late'], 1]);
  },

  'an ES5 class, an Error and a RegExp, beside an ordinary base'() {
    function Animal(name) {
      this.name = name;
    }
    Animal.prototype = {
      legs: 4,
      describe() {
        return `${this.name} ${this.legs}`;
      },
    };
    function Dog(name) {
      Animal.call(this, name);
    }
    Dog.prototype = Object.create(Animal.prototype);
    const failure = Class('Failure', [mixin(Dog), mixin(RegExp), Error])('x');
    equal(
      [failure.describe(), failure.test('axb'), failure.lastIndex, failure.message],
      ['x 4', true, 0, 'x'],
    );
    ok(failure instanceof Error);
    is(Class('Soft', [mixin(Error)])('broke').message, 'broke');
  },

  'its writes are reported, and advice and patches reach it'() {
    class Lamp {
      on = false;
      toggle() {
        this.on = !this.on;
        return this.status();
      }
      status() {
        return 'ok';
      }
    }
    const lamp = Observed('Lamp', [mixin(Lamp)])();
    const seen = [];
    subscribe(lamp, ({ path, newValue }) => seen.push([...path, newValue]));
    advise(lamp, 'status', { around: (next) => `${next()}!` });
    Lamp.prototype.status = () => 'patched';
    equal([lamp.toggle(), seen], ['patched!', [['on', true]]]);
  },

  'a wrapper works, and a read-only view changes nothing'() {
    const table = Class('Table', [mixin(Map)])();
    is(wrap(table).set('a', 1).size, 1);
    const view = wrap(table, { metaclass: ReadOnly });
    refuses(() => view.clear());
    equal([view.size, table.size], [1, 1]);
  },

  'what cannot be mixed is refused with the way round'() {
    refuses(() => mixin({}), /mixin needs a class/);
    for (const Type of [Array, Uint8Array, Function]) {
      refuses(() => mixin(Type), /List it in bases as it is/);
    }
    class Pooled {
      constructor() {
        return Math;
      }
    }
    refuses(() => Class('A', [mixin(Pooled)])(), /Pooled makes an object of some other class/);
    refuses(
      () => mixin(Map).prototype.get.call({}),
      /Map\.get needs an object that its mixin has constructed/,
    );
    refuses(() => Class('A', [Map, Error]), /give the other as mixin\(Error\)/);
  },

  'an instance that mixes a Map in is not taken for one'() {
    const state = wrap(
      { table: Class('Table', [mixin(Map)])() },
      { metaclass: Observed, deep: true },
    );
    const paths = [];
    subscribe(state, ({ path }) => paths.push(path));
    state.table.set('a', 1).title = 'new';
    equal([state.table.get('a'), paths], [1, [['table', 'title']]]);
  },

  'a static accessor runs on the class that is asked'() {
    class Model {
      static get table() {
        return this.named ?? this.name.toLowerCase();
      }
      static set table(name) {
        this.named = name;
      }
    }
    const [User, Post] = ['User', 'Post'].map((name) => Class(name, [mixin(Model)]));
    Post.table = 'articles';
    equal([User.table, Post.table, Model.table], ['user', 'articles', 'model']);
  },

  'with no private state, its this is the instance, or whatever it is called on'() {
    class Tree {
      kids = [];
      size = 0;
      add(kid) {
        // See #12.
        kid.parent = this;
        this.size = this.kids.push(kid);
      }
      count() {
        return this.size;
      }
    }
    const Host = Class('Host', [mixin(Tree)]);
    const [parent, kid, written] = [Host(), Host(), []];
    const set = (target, key, value) => written.push(key) && Reflect.set(target, key, value);
    parent.add(kid);
    new Proxy(parent, { set }).add(Host());
    ok(kid.parent === parent && parent.kids[0] === kid);
    equal([written, wrap(parent, { metaclass: ReadOnly }).count()], [['size'], 2]);
  },

  ...Object.fromEntries(
    Object.entries({
      'no private state': class {},
      'private state': class {
        #n = 0;
        get n() {
          return this.#n;
        }
      },
    }).map(([title, Base]) => [
      `in finds the host's members, and freezing or sealing reaches the instance: ${title}`,
      () => {
        class Part extends Base {
          start() {
            return 'onStart' in this && !('onStop' in this);
          }
          close() {
            Object.freeze(this);
          }
        }
        class Frozen extends Base {
          x = 1;
          constructor() {
            super();
            this.y = 1;
            Object.freeze(this);
          }
        }
        class Sealed extends Base {
          x = 1;
          constructor() {
            super();
            this.y = 1;
            Object.seal(this);
          }
        }
        const host = Class('Host', [mixin(Part)], { onStart() {} })();
        host.close();
        ok(host.start() && Object.isFrozen(host));
        const writes = (Type) => {
          const made = Class('Host', [mixin(Type)])();
          return [...['x', 'y', 'z'].map((key) => Reflect.set(made, key, 2)), made.x];
        };
        equal(
          [writes(Frozen), writes(Sealed)],
          [
            [false, false, false, 1],
            [true, true, false, 2],
          ],
        );
      },
    ]),
  ),

  'two with a common superclass are refused where one would be skipped or lose a value'() {
    class Base {
      plugins = [];
      level = 0;
      stop() {
        return ['base'];
      }
    }
    const stopping = (name, Parent) =>
      class extends Parent {
        stop() {
          return [name, ...super.stop()];
        }
      };
    const adding = (name) =>
      class extends Base {
        constructor() {
          super();
          this.plugins.push(name);
        }
      };
    const mix = (...parts) => Class('Host', parts.map(mixin))();
    const stoppers = mix(stopping('a', Base), stopping('b', Base));
    refuses(() => stoppers.stop(), /super\.stop would skip.*on mixin\(Base\)/);
    equal(stoppers.plugins, []);
    refuses(
      () =>
        mix(
          class extends Base {
            stopped = super.stop();
          },
          stopping('b', Base),
        ),
      /super\.stop would skip/,
    );
    refuses(() => mix(adding('a'), adding('b')), /resets plugins/);
    refuses(
      () =>
        mix(
          adding('a'),
          class extends Base {
            level = 1;
          },
        ),
      /resets level/,
    );
    equal(mix(adding('a'), stopping('b', Base)).plugins, ['a']);
    equal(mix(...['a', 'b'].map((name) => defclass(stopping(name, mixin(Base))))).stop(), [
      'a',
      'b',
      'base',
    ]);
  },
});
