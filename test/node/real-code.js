import assert from 'node:assert/strict';
import { EventEmitter, once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import * as path from 'node:path';
import { Readable, Transform, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { runInNewContext } from 'node:vm';
import { isReactive, reactive } from '@vue/reactivity';
import _ from 'lodash';
import * as imported from 'metaobject';
import { Class, bases, defclass, generic, hook, snapshot, unwrap, wrap } from 'metaobject';
import { Traced, traceOf } from 'metaobject/kit';
import { is, ok, tests } from '../helpers.js';

const traced = (value, deep = false) => wrap(value, { metaclass: Traced, deep });

tests('real code', {
  'require and import reach one copy'() {
    const require = createRequire(import.meta.url);
    const required = require('metaobject');
    assert.deepEqual({ ...required }, { ...imported });
    is(imported.classOf(required.Class('Made')()).name, 'Made');
    is(require('metaobject/kit').Traced, Traced);
  },

  'lodash gives the same over a deep wrapper'() {
    const make = () => ({
      users: [
        { name: 'b', born: new Date(2) },
        { name: 'a', born: new Date(1) },
      ],
      tags: new Set('xy'),
      pattern: /a/,
    });
    const uses = [
      (data) => _.cloneDeep([data.users, data.pattern]),
      (data) => _.isEqual(data, make()),
      (data) => _.map(_.sortBy(data.users, 'born'), 'name'),
      (data) => _.merge(data, { users: [{ age: 1 }] }).users[0].age,
      (data) => _.get(_.set(data, 'a.b[1]', 5), 'a.b[1]'),
      (data) => [
        _.isPlainObject(data),
        _.size(data.tags),
        _.uniq([...data.users, ...data.users]).length,
      ],
    ];
    for (const use of uses) assert.deepEqual(use(traced(make(), true)), use(make()));
  },

  async 'a pipeline runs over wrapped streams'() {
    for (const deep of [false, true]) {
      const received = [];
      const streams = [
        Readable.from(['a', 'b']),
        new Transform({
          transform: (chunk, _encoding, done) => done(null, String(chunk).toUpperCase()),
        }),
        new Writable({
          write: (chunk, _encoding, done) => done(null, received.push(String(chunk))),
        }),
      ].map((stream) => traced(stream, deep));
      await pipeline(...streams);
      is(received.join(''), 'AB');
      ok(streams.every((stream) => traceOf(stream).counts.call > 0));
    }
  },

  async 'an HTTP server on loopback runs on wrapped objects'() {
    const server = traced(
      createServer(async (request, response) => {
        let body = '';
        for await (const chunk of traced(request)) body += chunk;
        traced(response, true)
          .setHeader('connection', 'close')
          .end(`${traced(request, true).headers['x-name']} ${body}`);
      }),
    );
    await once(server.listen(0, '127.0.0.1'), 'listening');
    try {
      const url = traced(new URL(`http://127.0.0.1:${server.address().port}`));
      const response = traced(
        await fetch(url, { method: 'POST', body: 'there', headers: traced({ 'x-name': 'hello' }) }),
        true,
      );
      assert.deepEqual(
        [response.status, response.headers.get('connection'), await response.text()],
        [200, 'close', 'hello there'],
      );
    } finally {
      server.close();
    }
  },

  async 'EventEmitter and Readable serve as bases'() {
    const Named = Class('Named', [], { greet: () => 'hello' });
    const emitter = defclass(class extends bases(Named, EventEmitter) {})();
    const heard = [];
    const listener = function (who) {
      heard.push(this.greet(), who === emitter);
    };
    is(emitter.on('call', listener), emitter);
    emitter.emit('call', emitter);
    emitter.off('call', listener).emit('call');
    assert.deepEqual([heard, emitter instanceof EventEmitter], [['hello', true], true]);
    const Countdown = defclass(
      class extends Readable {
        #left = 3;
        _read() {
          this.push(this.#left-- || null);
        }
      },
    );
    assert.deepEqual(await Countdown({ objectMode: true }).toArray(), [3, 2, 1]);
  },

  async 'objects from another realm'() {
    const foreign = runInNewContext(
      '({ n: 1, twice() { return this.n * 2 }, list: [{}], map: new Map([[1, {}]]), date: new Date(5), later: Promise.resolve(7) })',
    );
    const wrapper = traced(foreign, true);
    assert.deepEqual([wrapper.twice(), traceOf(wrapper).counts.read], [2, 2]);
    assert.deepEqual(
      [
        wrapper.list.includes(foreign.list[0]),
        wrapper.map.set(2, 2).size,
        +wrapper.date,
        await wrapper.later,
      ],
      [true, 2, 5, 7],
    );
    assert.deepEqual(snapshot([wrapper.map, wrapper.date]), [
      new Map([
        [1, {}],
        [2, 2],
      ]),
      new Date(5),
    ]);
  },

  'module namespaces, buffers, weak references and the Proxies of Vue'() {
    const namespace = traced(path, true);
    assert.deepEqual(
      [
        namespace.join('a', 'b'),
        Object.keys(namespace),
        Object.isSealed(namespace),
        Reflect.set(namespace, 'sep', 1),
      ],
      [path.join('a', 'b'), Object.keys(path), true, false],
    );
    const buffer = traced(Buffer.from('ab'));
    assert.deepEqual(
      [buffer.toString('hex'), buffer.equals(traced(Buffer.from('ab')))],
      ['6162', true],
    );
    is(traced(new WeakRef(path)).deref(), path);
    const state = traced(reactive({ map: new Map() }), true);
    assert.deepEqual([state.map.set('a', 1).get('a'), isReactive(unwrap(state.map))], [1, true]);
  },

  'instanceof and generic functions agree with the test that Writable has of its own'() {
    const Sink = defclass(class extends Writable {});
    ok(Class('Both', [Class('First'), Sink])() instanceof Sink);
    is(generic('kind').method([Writable], () => 'writable')(new Transform()), 'writable');
  },

  'the source of a class may have CRLF line endings'() {
    const Ready = Class('Ready', [], {
      [hook.created]() {
        this.isReady = true;
      },
    });
    const source = ['(class extends Ready {', '  // a comment', '  method() {}', '})'].join('\r\n');
    is(new (runInNewContext(source, { Ready }))().isReady, true);
  },
});
