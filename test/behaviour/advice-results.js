import { advise, advised, follow, wrap } from 'metaobject';
import { Traced, memoize, retry, traceOf } from 'metaobject/kit';
import { equal, is, pause, refuses, rejectionOf, tests } from '../helpers.js';

/** A thenable that starts its work at `then`, and has a helper that changes that work. */
function lazyQuery(runs) {
  const filters = [];
  return {
    where(filter) {
      filters.push(filter);
      return this;
    },
    then(resolve, reject) {
      return Promise.resolve(runs.push([...filters])).then(resolve, reject);
    },
    catch(reject) {
      return this.then(undefined, reject);
    },
  };
}

class Answer extends Promise {
  static [Symbol.species] = Promise;
  asText() {
    return this.then(String);
  }
}

const WAITING = () => [{ after() {} }, { async: true, after() {} }, memoize(), retry()];

tests('advice keeps what a result is', {
  async 'a lazy thenable stays lazy'() {
    for (const advice of WAITING()) {
      const runs = [];
      const query = advised(() => lazyQuery(runs), advice)();
      await pause();
      await query.where('a').where('b');
      equal(runs, [['a', 'b']]);
    }
  },

  async 'a promise keeps its helpers, inherited or own'() {
    for (const advice of WAITING()) {
      is(await advised(() => Answer.resolve(1), advice)().asText(), '1');
      const request = advised(
        () =>
          Object.assign(Promise.resolve(2), {
            id: 7,
            abort() {
              return this.id;
            },
          }),
        advice,
      )();
      equal([request.id, request.abort(), await request], [7, 7, 2]);
    }
  },

  async 'with async: true, after waits for any thenable, and the method waits for before'() {
    const log = [];
    const load = advised(() => (log.push('load'), { then: (resolve) => resolve('loaded') }), {
      async: true,
      before: () => pause().then(() => log.push('before')),
      after: (result) => log.push(`after ${result}`),
    });
    is(await load(), 'loaded');
    equal(log, ['before', 'load', 'after loaded']);
    refuses(() => advised(load, { async: 1, after() {} }), /has 1 for async/);
  },

  async 'follow maps an outcome, and passes other values by'() {
    is(follow(5, { resolved: String }), 5);
    is(await follow(Answer.resolve(5), { resolved: String }), '5');
    is(await follow(Answer.reject(6), { rejected: String }), '6');
    is(await rejectionOf(follow(Object.freeze(Answer.reject(7)), {})), 7);
  },

  async 'retry policies for different errors all apply'() {
    const errors = ['busy', 'down'];
    const api = {
      async load() {
        if (errors[0]) throw errors.shift();
        return 'loaded';
      },
    };
    for (const kind of errors) advise(api, 'load', retry({ when: (error) => error === kind }));
    is(await api.load(), 'loaded');
  },

  'one memoize keeps two methods apart, and keeps no iterator'() {
    const api = {
      square: (n) => n * n,
      cube: (n) => n ** 3,
      *each() {
        yield 1;
      },
    };
    const advice = memoize();
    for (const key of Object.keys(api)) advise(api, key, advice);
    equal([api.square(2), api.cube(2), [...api.each()], [...api.each()]], [4, 8, [1], [1]]);
  },

  'a method that is read, replaced and put back is advised and traced once'() {
    const original = { say: () => 'real' };
    const { say } = original;
    const wrapper = wrap(original, { metaclass: Traced });
    advise(wrapper, 'say', { around: (next) => `(${next()})` });
    const saved = wrapper.say;
    wrapper.say = () => 'other';
    wrapper.say = saved;
    equal([wrapper.say(), original.say === say, traceOf(wrapper).counts.call], ['(real)', true, 1]);
  },
});
