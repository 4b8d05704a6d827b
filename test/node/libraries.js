import assert from 'node:assert/strict';
import { once } from 'node:events';
import dayjs from 'dayjs';
import express from 'express';
import { JSDOM } from 'jsdom';
import knex from 'knex';
import { DateTime, Interval } from 'luxon';
import { WebSocket, WebSocketServer } from 'ws';
import { z } from 'zod';
import { wrap } from 'metaobject';
import { Traced } from 'metaobject/kit';
import { tests } from '../helpers.js';

const VIEWS = {
  plain: (value) => wrap(value),
  deep: (value) => wrap(value, { deep: true }),
  traced: (value) => wrap(value, { metaclass: Traced }),
  'deep and traced': (value) => wrap(value, { metaclass: Traced, deep: true }),
};

async function serving(server, use) {
  await once(server, 'listening');
  try {
    return await use(`127.0.0.1:${server.address().port}`);
  } finally {
    server.close();
    server.closeAllConnections?.();
  }
}

/** Each program gets the function that it wraps its objects with, and gives plain data. */
const PROGRAMS = {
  'express and fetch, with bytes both ways'(view) {
    const app = view(express());
    app.post('/:name', express.raw({ type: '*/*' }), (request, response) => {
      const { params, body } = view(request);
      view(response)
        .status(201)
        .set('x-name', params.name)
        .send(Buffer.concat([body, body]));
    });
    return serving(app.listen(0, '127.0.0.1'), async (host) => {
      const options = view({
        method: 'POST',
        headers: { 'content-type': 'a/b' },
        body: new Uint8Array([97, 98]),
      });
      const response = view(await fetch(`http://${host}/echo`, options));
      return [
        response.status,
        response.headers.get('x-name'),
        [...new Uint8Array(await response.arrayBuffer())],
      ];
    });
  },

  ws(view) {
    const server = view(new WebSocketServer({ host: '127.0.0.1', port: 0 }));
    server.on('connection', (socket) => view(socket).on('message', (data) => socket.send(data)));
    return serving(server, async (host) => {
      const client = view(new WebSocket(`ws://${host}`));
      await once(client, 'open');
      client.send(view({ bytes: Buffer.from('ab') }).bytes);
      const [data] = await once(client, 'message');
      client.terminate();
      return String(data);
    });
  },

  knex(view) {
    const db = view(knex({ client: 'pg' }));
    const recent = db('orders')
      .select('user')
      .where('at', '>', view({ at: new Date(1234) }).at);
    const { sql, bindings } = db('users')
      .whereIn('id', recent)
      .where(view({ role: 'a' }))
      .toSQL();
    return [sql, JSON.stringify(bindings)];
  },

  zod(view) {
    const { object, string, date, array } = view(z);
    const schema = view(
      object({ name: string().min(2), at: date(), tags: array(string()).default([]) }),
    );
    const failure = schema.safeParse(view({ name: 'a', at: 1 }));
    return JSON.stringify([
      schema.parse(view({ name: 'ab', at: new Date(5) })),
      failure.error.issues,
    ]);
  },

  'dayjs and luxon'(view) {
    const day = view(dayjs(1234567));
    const time = view(DateTime.fromMillis(1234567, { zone: 'utc' }));
    return [
      day.add(1, 'day').toISOString(),
      day.isBefore(day.add(1)),
      +dayjs(day),
      +new Date(day.toDate()),
      time.plus(view({ days: 1 })).toISO(),
      time.equals(view(time.plus(0))),
      view(Interval).fromDateTimes(time, time.plus(5)).length(),
      +time.toJSDate(),
    ];
  },

  jsdom(view) {
    const { document, Event } = view(new JSDOM('<ul><li>a</li></ul>')).window;
    const list = document.querySelector('ul');
    const item = list.appendChild(document.createElement('li'));
    item.textContent = 'b';
    let clicks = 0;
    list.addEventListener('click', () => clicks++);
    item.dispatchEvent(new Event('click', { bubbles: true }));
    return [list.outerHTML, clicks, item.parentNode === list, [...list.children].length];
  },
};

tests(
  'real libraries give the same through a wrapper',
  Object.fromEntries(
    Object.entries(PROGRAMS).flatMap(([title, program]) =>
      Object.entries(VIEWS).map(([name, view]) => [
        `${title}: ${name}`,
        async () => assert.deepEqual(await program(view), await program((value) => value)),
      ]),
    ),
  ),
);
