import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import * as path from 'node:path';
import { promisify } from 'node:util';
import * as jest from '@jest/expect-utils';
import * as vitest from '@vitest/expect';
import * as vitestPrinter from '@vitest/pretty-format';
import { isRef, reactive, ref } from '@vue/reactivity';
import { immerable, produce } from 'immer';
import knex from 'knex';
import * as jestPrinter from 'pretty-format';
import { createElement, isValidElement } from 'react';
import { renderToString } from 'react-dom/server';
import shimmer from 'shimmer';
import sinon from 'sinon';
import { Class, Obj, advise, advised, bases, classOf, defclass, hook, wrap } from 'metaobject';
import { AutoBound, Strict, Struct, Traced, isProbe, memoize, retry } from 'metaobject/kit';
import { is, ok, refuses, tests } from '../helpers.js';

const marking = { around: (next) => `advised ${next()}` };

/** Objects whose `load` gives "real", each with the object to stub, and what a call gives. */
function stubbable() {
  const plain = () => ({ load: () => 'real' });
  const Loader = () => Class('Loader', [], plain());
  const advisedOn = (target) => (advise(target, 'load', marking), target);
  const instance = advisedOn(Loader().prototype).constructor();
  return [
    [instance, Object.getPrototypeOf(instance)],
    ...[
      advisedOn(Loader()()),
      advisedOn(plain()),
      advisedOn(wrap(plain())),
      advisedOn(Object.assign(Loader(), plain())),
      wrap(plain(), { deep: true }),
      wrap(plain(), { metaclass: Traced }),
      wrap(Object.create(plain()), { metaclass: Traced }),
      Traced('Loader', [], plain())(),
      AutoBound('Loader', [], plain())(),
    ].map((object) => [object, object]),
  ];
}

/** A knex whose queries are noted, and sent nowhere. */
function database(fails = 0) {
  const sent = [];
  const db = knex({ client: 'pg' });
  db.client.runner = (builder) => ({
    async run() {
      if (sent.push(builder.toString()) <= fails) throw new Error('lost');
      return sent.length;
    },
  });
  return { sent, users: { remove: () => db('users').delete() } };
}

const guarded = () => [
  defclass(
    class Settings extends Obj {
      port = 80;
    },
    { metaclass: Strict },
  )(),
  wrap({ port: 80 }, { metaclass: Strict, deep: true }),
  defclass(
    class Settings extends Obj {
      port = 80;
      [hook.missing](key) {
        if (!isProbe(key)) throw new Error(`no ${key}`);
      }
    },
  )(),
];

tests('the tools of other people', {
  'sinon stubs and spies on a method, and puts it back as it was'() {
    for (const [object, target] of stubbable()) {
      const before = object.load();
      const stub = sinon.stub(target, 'load').returns('stub');
      assert.match(object.load(), /stub$/);
      is(stub.callCount, 1);
      stub.restore();
      is(object.load(), before);
      const watcher = sinon.spy(target, 'load');
      assert.match(object.load(), /real$/);
      is(watcher.callCount, 1);
      watcher.restore();
      is(object.load(), before);
    }
  },

  'a copy by Immer has no checks, until a Struct is made from it'() {
    class Box extends bases({ metaclass: Struct, slots: { size: { check: (size) => size > 0 } } }) {
      static [immerable] = true;
    }
    const changed = produce(new Box({ size: 1 }), (draft) => void (draft.size = -1));
    is(changed.size, -1);
    assert.throws(() => new Box(changed), /Box\.size refuses -1/);
  },

  'a patch by shimmer stays when our advice goes'() {
    const api = { load: () => 'real' };
    const handle = advise(api, 'load', marking);
    shimmer.wrap(api, 'load', (inner) => () => `shimmed ${inner()}`);
    is(api.load(), 'shimmed advised real');
    handle.remove();
    is(api.load(), 'shimmed real');
  },

  async 'advice lets a query builder be finished before it runs'() {
    for (const advice of [memoize(), retry(), { after() {} }, { async: true, after() {} }]) {
      const { sent, users } = database();
      advise(users, 'remove', advice);
      for (const id of [1, 2]) await users.remove().where({ id });
      assert.deepEqual(
        sent,
        [1, 2].map((id) => `delete from "users" where "id" = ${id}`),
      );
    }
  },

  async 'retry runs the finished query again'() {
    const { sent, users } = database(1);
    advise(users, 'remove', retry());
    is(await users.remove().where({ id: 1 }), 2);
    assert.deepEqual(sent, Array(2).fill('delete from "users" where "id" = 1'));
  },

  'Strict and hook.missing pass the probes of Jest and Vitest'() {
    guarded().forEach((settings, index) => {
      for (const { equals, iterableEquality } of [jest, vitest]) {
        ok(equals(settings, guarded()[index], [iterableEquality]));
        ok(!equals(settings, { port: 81 }, [iterableEquality]));
      }
      for (const { format, plugins } of [jestPrinter, vitestPrinter]) {
        assert.match(format(settings, { plugins: Object.values(plugins) }), /"port": 80/);
      }
    });
  },

  'and those of Vue and React'() {
    for (const settings of guarded()) {
      assert.deepEqual([reactive(settings).port, ref(settings).value.port], [80, 80]);
      ok(!isRef(settings) && !isValidElement(settings));
      is(renderToString(createElement(({ of }) => of.port, { of: settings })), '80');
    }
  },

  async 'advice covers the form that promisify prefers'() {
    for (const view of [wrap, (object) => object]) {
      const timer = view({
        wait: Object.assign(() => {}, { [promisify.custom]: async () => 'custom' }),
      });
      const calls = [];
      advise(timer, 'wait', { before: (time) => calls.push(time) });
      assert.deepEqual([await promisify(timer.wait)(5), calls], ['custom', [5]]);
    }
  },

  'a module namespace is refused'() {
    refuses(() => advise(path, 'join', marking), /join belongs to a module namespace/);
  },

  'a bound listener can be removed after its method was advised'() {
    const view = AutoBound('View', [], { draw() {} })();
    const events = new EventEmitter().on('tick', view.draw);
    advise(classOf(view).prototype, 'draw', marking);
    is(events.off('tick', view.draw).listenerCount('tick'), 0);
  },

  async 'a rejection that nobody handles still shows'() {
    for (const advice of [memoize(), retry(), { after() {} }]) {
      const unhandled = once(process, 'unhandledRejection');
      advised(async () => {
        throw new Error('lost');
      }, advice)();
      is((await unhandled)[0].message, 'lost');
    }
  },
});
