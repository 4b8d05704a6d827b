// Two rules: all that a method changes is heard by its end, and `latest` shows what the state shows.
import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { runInThisContext } from 'node:vm';
import babel from '@babel/core';
import esbuild from 'esbuild';
import fc from 'fast-check';
import { minify } from 'terser';
import ts from 'typescript';
import { Obj, bases, defclass, redefine, unwrap, wrap } from 'metaobject';
import { Observed, latest, subscribe } from 'metaobject/kit';
import { tests } from '../helpers.js';
import { checkAsync } from './support/property.js';

/** Each method hands `edit` its store, by another way. */
const SOURCE = `function storeOn(Parent) {
  const save = (store) => store;
  const secrets = new WeakMap();
  class Base extends Parent {
    rows = [{ n: 0, tags: [] }, { n: 1, tags: ['a'] }];
    byName = new Map([['a', { n: 2, tags: [] }]]);
    seen = new Set();
    meta = { at: new Date(0) };
    inherited(edit) { edit(this); }
  }
  return class Store extends Base {
    #calls = 0;
    #load = async () => 1;
    arrow = (edit) => edit({ rows: this.rows, byName: this.byName, seen: this.seen, meta: this.meta });
    constructor() { super(); secrets.set(this, 0); this.bound = this.simple.bind(this); }
    get total() { return this.rows.reduce((sum, row) => sum + (row?.n ?? 0), 0); }
    get calls() { return this.#calls; }
    set edited(edit) { this.#calls++; edit(this); }
    simple(edit) { const { rows, byName, seen, meta } = this; edit({ rows, byName, seen, meta }); }
    onlyPrivate() { this.#calls++; }
    withPrivate(edit) { this.#calls++; edit(this); }
    #inner(edit) { edit(this); }
    byPrivateMethod(edit) { this.#inner(edit); }
    withWeakMap(edit) { secrets.get(this); edit(this); }
    withHelper(edit) { this.simple(edit); save(this); }
    withSuper(edit) { super.inherited(edit); }
    withCallback(edit, done) { this.simple(edit); if (done !== undefined) done(); }
    throwing(edit) { this.#inner(edit); throw new RangeError(); }
    async later(edit) { await 0; this.simple(edit); }
    async laterPrivate(edit) { await this.#load(); edit(this); }
    async laterSuper(edit) { await 0; super.inherited(edit); }
    async rejecting(edit) { await this.#load(); edit(this); throw new RangeError(); }
    passingOn(edit) { this.#calls++; return this.laterPrivate(edit); }
    async keepingRow() { const row = { n: 0, tags: [] }; this.rows.push(row); await 0; row.tags.push('saved'); }
    *stepping(edit) { yield this.#calls; edit(this); }
  };
}`;

const byTsc = (target) => ts.transpile(SOURCE, { target, allowJs: true });
const byEsbuild = (target) => esbuild.transformSync(SOURCE, { target, minify: true }).code;
const byTerser = async (source) => (await minify(source)).code;

const BUILDS = {
  'as written': SOURCE,
  terser: await byTerser(SOURCE),
  'esbuild, ES2022': byEsbuild('es2022'),
  'esbuild, ES2016': byEsbuild('es2016'),
  'tsc, ES2020': byTsc('es2020'),
  'tsc, ES2015, then terser': await byTerser(byTsc('es2015')),
};
const ES5 = await byTerser(
  babel.transformSync(SOURCE, {
    presets: [['@babel/preset-env', { targets: { ie: '11' }, exclude: ['transform-regenerator'] }]],
  }).code,
);

const load = (code) => runInThisContext(`(() => { ${code}; return storeOn; })()`);

const rowOf = (n) => ({ n, tags: [] });
const EDITS = [
  (x, n) => x.rows.push(rowOf(n)),
  (x) => x.rows.shift(),
  (x) => x.rows.reverse(),
  (x, n) => x.rows.splice(n % 3, 1, rowOf(n), rowOf(0)),
  (x, n) => (x.rows.length = Math.min(x.rows.length, n % 4)),
  (x, n) => x.rows[n % 3] && (x.rows[n % 3].n += 1),
  (x, n) => x.rows[n % 3]?.tags.push(n),
  (x, n) => x.rows[0] && x.byName.set(n % 2, x.rows.pop()),
  (x, n) => x.byName.delete(n % 2),
  (x) => x.byName.get('a').n++,
  (x, n) => (n % 2 ? x.seen.add(n % 5) : x.seen.clear()),
  (x, n) => (x.meta[`k${n % 2}`] = { deep: [n] }),
  (x) => x.meta.k0?.deep.pop(),
  (x, n) => delete x.meta[`k${n % 2}`],
  (x, n) => x.meta.at.setTime(n),
];

const METHODS = [
  'simple',
  'arrow',
  'bound',
  'inherited',
  'onlyPrivate',
  'withPrivate',
  'byPrivateMethod',
  'withWeakMap',
  'withHelper',
  'withSuper',
  'withCallback',
  'throwing',
  'later',
  'laterPrivate',
  'laterSuper',
  'rejecting',
  'passingOn',
  'keepingRow',
];
const WAYS = [
  ...METHODS.map((name) => (store, edit) => store[name](edit, () => {})),
  (store, edit) => edit(store),
  (store, edit) => (store.edited = edit),
  (store, edit) => [...store.stepping(edit)],
  ({ arrow }, edit) => arrow(edit),
  (store, edit) =>
    Promise.all([store.laterPrivate(edit), store.rows.push(rowOf(7)), store.keepingRow()]),
];

const dataOf = ({ rows, byName, seen, meta }) => structuredClone({ rows, byName, seen, meta });

/** Keeps a copy of the data, in which only what a change names is read afresh. */
function mirrorOf(state, original, batch) {
  const mirror = dataOf(original);
  const heard = new Set();
  subscribe(
    state,
    (news) => [news].flat().forEach((change) => change.paths.forEach((path) => heard.add(path))),
    { batch },
  );
  const step = (holder, key) => (holder instanceof Map ? holder.get(key) : holder?.[key]);
  return () => {
    for (const path of heard) {
      // A member of a Set, and the length of an array, are read with their holder.
      const keys =
        path[0] === 'seen' || path.at(-1) === 'length' || (path[0] === 'rows' && path.length === 2)
          ? path.slice(0, Math.max(1, path.length - 1))
          : path;
      const [from, to] = [original, mirror].map((root) => keys.slice(0, -1).reduce(step, root));
      const key = keys.at(-1);
      if (!from || !to || !(keys[0] in mirror)) continue;
      const has = from instanceof Map ? from.has(key) : key in from;
      const value = structuredClone(step(from, key));
      if (to instanceof Map) to[has ? 'set' : 'delete'](key, value);
      else if (has) to[key] = value;
      else delete to[key];
    }
    heard.clear();
    return mirror;
  };
}

const FORMS = {
  'a wrapper': (storeOn) => wrap(new (storeOn(class {}))(), { metaclass: Observed, deep: true }),
  "receiver: 'original'": (storeOn) =>
    wrap(new (storeOn(class {}))(), { metaclass: Observed, deep: true, receiver: 'original' }),
  'a wrapped EventEmitter': (storeOn) =>
    wrap(new (storeOn(EventEmitter))(), { metaclass: Observed, deep: true }),
  'an Observed class': (storeOn) => new (storeOn(bases({ metaclass: Observed, deep: true })))(),
};

async function run(makeStore, program) {
  const store = makeStore();
  const Settings = defclass('Settings', class extends Obj {});
  store.settings = Settings();
  const original =
    unwrap(store) === store
      ? new Proxy({}, { get: (_, key) => unwrap(store[key]), has: (_, key) => key in store })
      : unwrap(store);
  const mirrors = [false, true].map((batch) => mirrorOf(store, original, batch));
  const earlier = [];
  for (const [way, edit, n] of program) {
    if (n % 10 === 0) {
      redefine(Settings, class extends Obj {}, { slots: { [`s${n}`]: { init: () => [n] } } });
    }
    try {
      await WAYS[way % WAYS.length](store, (x) => void EDITS[edit % EDITS.length](x, n));
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
    }
    for (const mirror of mirrors) assert.deepEqual(mirror(), dataOf(original));
    const copy = latest(store);
    assert.deepEqual(
      [dataOf(copy), copy.settings, copy.calls],
      [dataOf(original), { ...unwrap(store.settings) }, store.calls],
    );
    assert.equal(latest(store), copy);
    if (n % 2) assert.equal(copy.total, store.total);
    earlier.push([copy, store.total, store.calls]);
  }
  for (const [copy, ...getters] of earlier) assert.deepEqual([copy.total, copy.calls], getters);
}

const any = fc.noBias(fc.nat(999));
const programs = fc.array(fc.tuple(any, any, any), { maxLength: 10, size: 'max' });

function holdsFor(code, forms) {
  const storeOn = load(code);
  return checkAsync(fc.tuple(fc.constantFrom(...forms), programs), ([form, program]) =>
    run(() => FORMS[form](storeOn), program),
  );
}

tests('Observed hears each kind of method, and latest follows', {
  ...Object.fromEntries(
    Object.entries(BUILDS).map(([name, code]) => [name, () => holdsFor(code, Object.keys(FORMS))]),
  ),
  'Babel, ES5, then terser': () => holdsFor(ES5, Object.keys(FORMS).slice(0, 3)),
});
