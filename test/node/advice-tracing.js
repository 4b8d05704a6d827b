import { readFileSync } from 'node:fs';
import { AsyncLocalStorage } from 'node:async_hooks';
import { once } from 'node:events';
import { Hono } from 'hono';
import { Interval } from 'luxon';
import ts from 'typescript';
import { WebSocketServer } from 'ws';
import { advise } from 'metaobject';
import { equal, is, ok, rejectionOf, tests } from '../helpers.js';
import { withClient } from './support/completions-server.js';

/** The recipe of docs/advice.md, as a module. */
function loadRecipe() {
  const [code] = /import \{ AsyncLocalStorage[^]*?(?=\/\/ Try it)/.exec(
    readFileSync('docs/advice.md', 'utf8'),
  );
  const source = ts
    .transpile(`${code} export { timeMethods };`, { target: 'es2022' })
    .replace("'metaobject'", JSON.stringify(import.meta.resolve('metaobject')));
  return import(`data:text/javascript,${encodeURIComponent(source)}`);
}

/** Gives the spans of the calls that an action makes on a class, as "name<parent". */
async function spansOf(type, action, withCallback) {
  const { timeMethods } = await loadRecipe();
  const spans = [];
  const handles = timeMethods(type, (span) => spans.push(span), withCallback);
  try {
    await action();
  } finally {
    for (const handle of handles) handle.remove();
  }
  ok(spans.every(({ start, end }) => end >= start));
  return spans.map(({ name, parent }) => (parent ? `${name}<${parent.name}` : name));
}

tests('the recipe that times every method, on real packages', {
  async 'luxon gives the same result, and nested calls know their parent'() {
    const day = Interval.fromISO('2020-01-01T00:00Z/P1D');
    const spans = await spansOf(Interval, () => is(day.length('hours'), 24));
    equal(spans, ['toDuration<length', 'length']);
  },

  async "Hono's async methods keep the caller's own context"() {
    const user = new AsyncLocalStorage();
    let seen;
    const app = new Hono().post('/', async ({ req, json }) => {
      const spans = await spansOf(req.constructor, () =>
        user.run('ann', async () => (seen = [await req.json(), user.getStore()])),
      );
      return json(spans);
    });
    const response = await app.request('/', { method: 'POST', body: '[1]' });
    equal([(await response.json()).at(-1), seen], ['json', [[1], 'ann']]);
  },

  async "ws's method with a callback ends when that is called"() {
    const server = new WebSocketServer({ noServer: true });
    const close = () =>
      Promise.all([once(server, 'close'), new Promise((done) => server.close(done))]);
    const spans = await spansOf(WebSocketServer, close, ['close']);
    ok(spans.indexOf('close') > spans.indexOf('once<close') && spans.includes('once<close'));
  },
});

tests('finally advice on the openai client', {
  'it runs once for each way to wait': () =>
    withClient(async ({ completions, models }) => {
      const ends = [];
      const advice = { async: true, finally: ({ status }) => void ends.push(status) };
      advise(completions, 'create', advice);
      advise(models, 'list', advice);
      const create = (model = 'any') => completions.create({ model, prompt: '' });
      is((await create()).choices[0].text, 'hi');
      is((await create().withResponse()).request_id, 'r1');
      is((await (await create().asResponse()).json()).choices[0].text, 'hi');
      const ids = [];
      for await (const { id } of models.list()) ids.push(`${id} after ${ends.length}`);
      equal(ids, ['a after 3', 'b after 3']);
      is((await rejectionOf(create('missing').withResponse())).status, 404);
      equal(ends, [...Array(4).fill('fulfilled'), 'rejected']);
    }),
});
