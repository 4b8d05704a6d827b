import { advise, advised, mop, unwrap, wrap } from 'metaobject';
import { equal, is, metaclass, ok, tests } from '../helpers.js';

tests('calls through a wrapper', {
  'a wrapped function gets its this and its arguments as they were given'() {
    for (const deep of [false, true]) {
      const [options, given] = [{ deep }, []];
      const fn = wrap(function (...args) {
        given.push(this, ...args);
      }, options);
      const [row, callback] = [wrap({}, options), () => {}];
      const holder = { row };
      fn.call(row, row, holder, callback);
      ok([row, row, holder, callback].every((each, index) => each === given[index]));
      is(holder.row, row);
    }
  },

  'a function that is stored keeps its advice'() {
    const data = {};
    const view = wrap(data, { deep: true });
    const double = advised((n) => n, { around: (next, n) => next(n) * 2 });
    view.double = double;
    view.list = [double];
    ok(data.double === double && data.list[0] === double);
    view.one = () => 1;
    advise(view, 'one', { around: (next) => next() + 1 });
    view.two = view.one;
    equal([data.one(), data.two()], [1, 2]);
  },

  'a function that a call gives, and what a callback is given, are not wrapped'() {
    const [row, fn] = [{}, () => {}];
    const view = wrap({ make: () => fn, each: (callback) => callback(row) }, { deep: true });
    let given;
    view.each((value) => (given = value));
    ok(view.make() === fn && given === row && unwrap(view.make) !== view.make);
  },

  'aliases are one function, which all the wrappers of a class share'() {
    class Bus {
      on() {}
    }
    Bus.prototype.addListener = Bus.prototype.on;
    const [a, b] = [wrap(new Bus()), wrap(new Bus())];
    ok(a.on === a.addListener && a.on === b.on);
  },

  async 'without a membrane, mop.callMethod is asked when the caller waits for a promise'() {
    const keys = [];
    const Noting = metaclass({
      [mop.callMethod](object, key, method, args) {
        keys.push(key);
        return super[mop.callMethod](object, key, method, args);
      },
    });
    await wrap({ async load() {} }, { metaclass: Noting, deep: true }).load();
    equal(keys, ['load', 'then']);
  },
});
