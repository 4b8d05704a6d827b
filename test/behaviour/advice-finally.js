import { Class, Direct, advise, advised, follow } from 'metaobject';
import { retry } from 'metaobject/kit';
import { equal, is, ok, pause, rejectionOf, tests, thrownBy } from '../helpers.js';

/** Gives a function with `finally`, and the list of what that was told. */
function watch(fn, more) {
  const told = [];
  const tell = ({ status, value, reason }, ...args) =>
    void told.push([status, value ?? reason, ...args]);
  return [advised(fn, { finally: tell, ...more }), told];
}

function failing() {
  throw 'no';
}

tests('advice: finally', {
  'it runs once after a return or a throw, also of the other steps'() {
    const [double, told] = watch((n) => n * 2, { around: (next) => next() + next() });
    equal([double(2), told], [8, [['fulfilled', 8, 2]]]);
    for (const [fn, ended] of [
      watch(failing),
      watch(() => 1, { before: failing }),
      watch(() => 1, { after: failing }),
    ]) {
      equal([thrownBy(fn), ended], ['no', [['rejected', 'no']]]);
    }
  },

  'its own error takes the place of the outcome, and outer advice hears that'() {
    for (const fn of [
      () => 1,
      () => {
        throw 'first';
      },
    ]) {
      const told = [];
      const both = advised(
        fn,
        { finally: failing },
        { finally: ({ reason }) => told.push(reason) },
      );
      equal([thrownBy(both), told], ['no', ['no']]);
    }
  },

  async 'it waits for a promise, and for a thenable only with async'() {
    const [load, told] = watch(async (fails) => (fails ? failing() : 'rows'));
    const loading = load(false);
    equal([told.length, await loading, await rejectionOf(load(true))], [0, 'rows', 'no']);
    equal(told, [
      ['fulfilled', 'rows', false],
      ['rejected', 'no', true],
    ]);
    const [query, ended] = watch(() => ({ then: (resolve) => resolve('late') }), { async: true });
    const built = query();
    equal(
      [ended.length, await built, await built, ended],
      [0, 'late', 'late', [['fulfilled', 'late']]],
    );
  },

  ...Object.fromEntries(
    Object.entries({
      generator: function* (fails) {
        yield 1;
        return fails ? failing() : 'end';
      },
      'async generator': async function* (fails) {
        yield 1;
        return fails ? failing() : 'end';
      },
    }).map(([kind, body]) => [
      `it follows until the end, a throw or a close: ${kind}`,
      async () => {
        const [run, told] = watch(body);
        const whole = run();
        await whole.next();
        is(told.length, 0);
        await whole.next();
        await whole.next();
        for await (const first of run()) if (first) break;
        await rejectionOf(
          (async () => {
            for await (const each of run(true)) is(each, 1);
          })(),
        );
        equal(told, [
          ['fulfilled', 'end'],
          ['fulfilled', undefined],
          ['rejected', 'no', true],
        ]);
        equal(Object.keys(whole), []);
      },
    ]),
  ),
});

class Query {
  static failures = 0;
  constructor(parts = []) {
    this.parts = parts;
  }
  where(part) {
    return new Query([...this.parts, part]);
  }
  catch(onError) {
    return this.then(undefined, onError);
  }
  then(resolve, reject) {
    return (
      Query.failures-- > 0 ? Promise.reject('busy') : Promise.resolve(this.parts.join())
    ).then(resolve, reject);
  }
}

tests('advice: errors and builders', {
  async 'advice that throws on an async method makes it reject'() {
    for (const advice of [{ before: failing }, { around: failing }]) {
      is(await rejectionOf(advised(async () => 1, advice)()), 'no');
    }
    is(
      await rejectionOf(advised(() => Promise.resolve(), { async: true, before: failing })()),
      'no',
    );
  },

  async 'a builder that gives a new object for each step is followed, and retried with its steps'() {
    is(
      await follow(new Query(), { resolved: (text) => text.toUpperCase() })
        .where('a')
        .where('b'),
      'A,B',
    );
    Query.failures = 1;
    is(await advised(() => new Query(), retry())().where('a'), 'a');
  },

  'an advised call puts at most two frames on the stack'() {
    const frames = () => new Error().stack.split('\n').findIndex((line) => /\bcaller\b/.test(line));
    const members = () => ({
      look() {
        return frames();
      },
    });
    const makers = [
      members,
      () => Object.create(members()),
      () => ({
        look: function () {
          return frames();
        },
      }),
    ];
    for (const make of [
      ...makers,
      ...[Class, Direct].map((Meta) => () => Meta('A', [], members())()),
    ]) {
      for (const around of [undefined, (next) => next()]) {
        const object = make();
        const caller = () => object.look();
        const bare = caller();
        advise(object, 'look', { around, before() {}, after() {}, finally() {} });
        const added = caller() - bare - (around ? 1 : 0);
        ok(added >= 1 && added <= 2, `${added} frames`);
      }
    }
  },

  async 'it runs for a promise that nobody awaits, after an async before, but starts no query'() {
    const ends = [];
    const timed = (method) =>
      advised(method, {
        async: true,
        async before() {},
        finally: ({ status }) => ends.push(status),
      });
    timed(() => Promise.resolve(1))();
    const query = timed(() => ({ then: (resolve) => resolve(ends.push('started')) }))();
    await pause();
    equal(ends, ['fulfilled']);
    await query;
    equal(ends, ['fulfilled', 'started', 'fulfilled']);
  },

  async 'it hears of a thenable that resolves to a rejected promise'() {
    let status;
    const query = () => ({ then: (resolve) => resolve(Promise.reject(new Error('lost'))) });
    const timed = advised(query, { async: true, finally: (outcome) => (status = outcome.status) });
    equal([(await rejectionOf(Promise.resolve(timed()))).message, status], ['lost', 'rejected']);
  },

  async 'a method may give the same generator any number of times'() {
    for (const ids of [
      (function* () {
        yield 1;
      })(),
      (async function* () {
        yield 1;
      })(),
    ]) {
      let ends = 0;
      const give = advised(() => ids, { finally: () => ends++ });
      for (let count = 0; count < 20_000; count++) give();
      equal([(await ids.next()).value, ends, (await ids.next()).done, ends], [1, 0, true, 20_000]);
    }
  },
});

/** A promise with more ways to wait for it, as the clients of some web APIs give. */
class Reply extends Promise {
  static [Symbol.species] = Promise;
  waits = 0;
  then(yes, no) {
    this.waits++;
    return super.then(yes, no);
  }
  withStatus() {
    return this.then((data) => ({ data, status: 200 }));
  }
  raw() {
    return Promise.resolve('raw');
  }
  async *[Symbol.asyncIterator]() {
    yield* await this;
  }
}

tests('finally advice, however the caller waits', {
  async 'a helper that gives a promise ends the work, once'() {
    const [call, told] = watch(() => Reply.resolve('text'), { async: true });
    const reply = call();
    equal(await reply.withStatus(), { data: 'text', status: 200 });
    is(await reply, 'text');
    equal(told, [['fulfilled', { data: 'text', status: 200 }]]);
  },

  async "the subclass's own then is not called for a caller who does not call it"() {
    const [call, told] = watch(() => Reply.resolve('text'), { async: true });
    const reply = call();
    equal([await reply.raw(), reply.waits, told], ['raw', 0, [['fulfilled', 'raw']]]);
  },

  async 'for await ends it after the last item, or at a break'() {
    const [call, told] = watch(() => Reply.resolve([1, 2]), { async: true });
    for await (const item of call()) is(told.length, 0, `at ${item}`);
    for await (const item of call()) if (item) break;
    is(told.length, 2);
  },

  async 'a failure that comes through a helper is told'() {
    const [call, told] = watch(() => Reply.reject('no'), { async: true });
    is(await rejectionOf(call().withStatus()), 'no');
    equal(told, [['rejected', 'no']]);
  },

  async "a subclass with the engine's own then needs nobody to wait"() {
    const [call, told] = watch(() => class extends Promise {}.resolve(1));
    call();
    await pause();
    equal(told, [['fulfilled', 1]]);
  },

  async 'a then that throws is a failure'() {
    const [call, told] = watch(() => ({ then: failing }), { async: true });
    is(await rejectionOf(Promise.resolve(call())), 'no');
    equal(told, [['rejected', 'no']]);
  },

  'a result that refuses each read is passed on'() {
    const result = new Proxy({}, { get: failing });
    const [call, told] = watch(() => result, { after() {} });
    ok(call() === result && told[0][1] === result);
  },
});
