import { Class, Obj, advise, defclass, methodsOf, mop, unwrap, wrap } from 'metaobject';
import { always, equal, is, metaclass, ok, pointClass, tests } from '../helpers.js';

/** A metaclass that notes each call, and the list that it writes to. */
function logging(Base = Class) {
  const calls = [];
  const Logged = Class('Logged', [Base], {
    [mop.callMethod](object, key, method, args) {
      calls.push({ type: this, object, key, args });
      return super[mop.callMethod](object, key, method, args);
    },
  });
  return { Logged, calls, keys: () => calls.splice(0).map(({ key }) => key) };
}

class Client {
  #count = 0;
  bump = () => ++this.#count;
  add(a, b) {
    return a + b + this.#count;
  }
  twice() {
    return [this.bump(), this.bump()];
  }
}

tests('mop.callMethod', {
  'it takes each call of a method of an instance, but not those of super, a field or a static'() {
    const { Logged, calls, keys } = logging();
    const Sub = defclass(
      class extends pointClass() {
        field = () => 1;
        static make() {
          return new this();
        }
        sum() {
          return super.sum() + this.field();
        }
        total(by) {
          return this.sum() * by;
        }
      },
      { metaclass: Logged },
    );
    const point = Sub.make();
    is(point.total(2), 8);
    ok(calls[0].object === point && calls[0].type.prototype === Sub.prototype);
    equal([calls[0].args, keys()], [[2], ['total', 'sum']]);
  },

  'a read gives one function, with the name, length and properties of the method'() {
    const { Logged } = logging();
    const Point = pointClass({ metaclass: Logged });
    methodsOf(Point).get('sum').route = '/sum';
    const client = wrap(
      Object.assign(new Client(), { list: Object.assign((a) => a, { path: '/' }) }),
      { metaclass: Logged },
    );
    always(
      () => Point().sum === Point().sum && client.add === client.add && client.list === client.list,
      true,
    );
    equal(
      [Point().sum.name, Point().sum.route, client.add.name, client.add.length, client.list.path],
      ['sum', '/sum', 'add', 2, '/'],
    );
    ok(unwrap(client.add) === Client.prototype.add && unwrap(client.bump) === unwrap(client).bump);
  },

  'on a wrapper it sees the calls from outside, with private state and built-ins'() {
    const { Logged, keys } = logging();
    const state = wrap(
      { client: new Client(), list: [2, 1], map: new Map() },
      { metaclass: Logged, deep: true },
    );
    equal(
      [[...unwrap(state.client.twice())], state.client.add(1, 2), state.map.set(1, 1).size],
      [[1, 2], 5, 1],
    );
    state.list.sort();
    equal(keys(), ['twice', 'add', 'set', 'sort']);
  },

  'object is the this of the call, and an own function with none gets its wrapper'() {
    const { Logged, calls } = logging();
    const shared = () => 1;
    const [first, second] = [0, 1].map(() =>
      wrap(Object.assign(new Client(), { shared }), { metaclass: Logged }),
    );
    const { bump, add } = first;
    const fromSecond = second.shared;
    const other = new Client();
    equal([bump(), fromSecond(), add.call(second, 1, 1), add.call(other, 1, 1)], [1, 1, 2, 2]);
    ok([first, second, second, other].every((object, index) => calls[index].object === object));
  },

  'it may change the arguments or the result, or not call at all'() {
    const Odd = metaclass({
      [mop.callMethod](object, key, method, args) {
        return key === 'bump'
          ? 'skipped'
          : -super[mop.callMethod](
              object,
              key,
              method,
              args.map((each) => each * 10),
            );
      },
    });
    const client = wrap(new Client(), { metaclass: Odd });
    equal([client.add(1, 2), client.bump(), unwrap(client).bump()], [-30, 'skipped', 1]);
  },

  'it encloses advice and mop.effectiveMethod, and follows a patch to the metaclass'() {
    const Marking = metaclass({
      [mop.effectiveMethod]: (_, method) =>
        function () {
          return `(${method.call(this)})`;
        },
    });
    const Word = defclass(
      class extends Obj {
        say() {
          return 'hi';
        }
      },
      { metaclass: Marking },
    );
    advise(Word.prototype, 'say', { around: (next) => `${next()}!` });
    const [word, view] = [
      Word(),
      wrap(
        new (class {
          say() {
            return 'ho';
          }
        })(),
        { metaclass: Marking },
      ),
    ];
    always(() => word.say() + view.say(), '(hi!)(ho)');
    Marking.prototype[mop.callMethod] = (object, _, method) => `<${method.call(object)}>`;
    always(() => word.say() + view.say(), '<(hi!)><(ho)>');
    delete Marking.prototype[mop.callMethod];
    is(word.say() + view.say(), '(hi!)(ho)');
  },

  'a method that is read and put back is stored as it was, and asked about once'() {
    const { Logged, keys } = logging();
    const original = new Client();
    const { bump } = original;
    const client = wrap(original, { metaclass: Logged });
    Object.assign(client, { bump: client.bump });
    client.bump();
    ok(original.bump === bump);
    equal(keys(), ['bump']);
  },

  'new on a function that was read as a method makes its instance'() {
    function Legacy() {
      this.target = new.target;
    }
    const { Logged, keys } = logging();
    const made = new (wrap({ Legacy }, { metaclass: Logged }).Legacy)();
    ok(made.target === Legacy && !keys().length);
  },
});
