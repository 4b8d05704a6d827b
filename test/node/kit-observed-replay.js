import assert from 'node:assert/strict';
import fc from 'fast-check';
import { wrap } from 'metaobject';
import { Observed, subscribe } from 'metaobject/kit';
import { check } from './support/property.js';
import { tests } from '../helpers.js';

const pick = (list, index) => list[index % list.length];
const isContainer = (value) => typeof value === 'object' && value !== null;

/** Keeps a copy of each original, so that the mirror shares objects where the state does. */
function createMirror(root) {
  let copies = new Map();
  function copy(value) {
    if (!isContainer(value) || copies.has(value)) return copies.get(value) ?? value;
    const made = new value.constructor();
    copies.set(value, made);
    if (value instanceof Map) value.forEach((item, key) => made.set(key, copy(item)));
    else if (value instanceof Set) value.forEach((item) => made.add(item));
    else for (const key of Reflect.ownKeys(value)) made[key] = copy(value[key]);
    return made;
  }
  const mirror = copy(root);
  const follow = (path) =>
    path.reduce((at, key) => (at instanceof Map ? at.get(key) : at[key]), mirror);
  function apply({ type, path, newValue, index, removed, added }) {
    if (type === 'splice') {
      const array = follow(path);
      assert.deepEqual(
        [...array.splice(index, removed.length, ...added.map(copy))],
        [...removed].map(copy),
      );
      for (let at = 0; at < added.length; at++) if (!(at in added)) delete array[index + at];
      return;
    }
    const [holder, key] = [follow(path.slice(0, -1)), path.at(-1)];
    if (holder instanceof Map || holder instanceof Set) {
      holder[type === 'delete' ? 'delete' : holder instanceof Map ? 'set' : 'add'](
        key,
        copy(newValue),
      );
    } else if (type === 'delete') delete holder[key];
    else holder[key] = copy(newValue);
  }
  /** An object that has left the state can change unheard, so it is copied anew if it comes back. */
  const keepOnly = (originals) =>
    (copies = new Map(originals.map((each) => [each, copies.get(each)])));
  return { mirror, apply, keepOnly };
}

function containersIn(root) {
  const found = new Set([root]);
  for (const holder of found) {
    for (const value of holder instanceof Map ? holder.values() : Object.values(holder)) {
      if (isContainer(value)) found.add(value);
    }
  }
  return [...found];
}

const ON_OBJECTS = [(x, n, value) => (x[`k${n % 3}`] = value), (x, n) => delete x[`k${n % 3}`]];
const ON_MAPS = [
  (x, n, value) => x.set(n % 3, value),
  (x, n) => x.delete(n % 3),
  (x, n) => n || x.clear(),
];
const ON_SETS = [(x, n) => x.add(n % 3), (x, n) => x.delete(n % 3)];
const ON_ARRAYS = [
  (x, n, value) => x.push(value, n),
  (x, _, value) => x.unshift(value),
  (x) => x.pop(),
  (x) => x.shift(),
  (x, n, value) => x.splice((n % 5) - 2, n % 3, value),
  (x, n) => x.splice(n % 3, 1),
  (x) => x.reverse(),
  (x) => x.sort((a, b) => isContainer(a) - isContainer(b)),
  (x, n, value) => x.fill(value, n % 3),
  (x, n) => x.copyWithin(n % 2, n % 3),
  (x, n, value) => (x[n % 5] = value),
  (x, n) => (x.length = n % 4),
  (x, n) => delete x[n % 3],
];

const operationsOn = (x) =>
  Array.isArray(x)
    ? ON_ARRAYS
    : x instanceof Map
      ? ON_MAPS
      : x instanceof Set
        ? ON_SETS
        : ON_OBJECTS;

function replay(program, modes) {
  const root = { k0: [{ k0: 1 }, 2, [3]], k1: new Map([[0, {}]]), k2: new Set() };
  const view = (value) => wrap(value, { metaclass: Observed, deep: true });
  const mirrors = modes.map((batch) => {
    const replica = createMirror(root);
    subscribe(view(root), (news) => [news].flat().forEach(replica.apply), { batch });
    return replica;
  });
  const known = new Set();
  for (const [target, operation, n, source] of program) {
    const present = containersIn(root);
    for (const each of present) known.add(each);
    for (const { keepOnly } of mirrors) keepOnly(present);
    const holder = pick(target % 7 ? present : [...known], target);
    const old = view(pick([...known], source));
    const value = pick([n, {}, [{}, n], new Map(), old, old, [old]], source);
    pick(operationsOn(holder), operation)(view(holder), n, value);
    for (const { mirror } of mirrors) {
      assert.deepEqual(structuredClone(mirror), structuredClone(root));
    }
  }
}

const any = fc.noBias(fc.nat(999));
const programs = fc.array(fc.tuple(any, any, fc.nat(14), any), { maxLength: 25, size: 'max' });

tests('the changes that Observed reports rebuild the state', {
  'one by one': () => check(programs, (program) => replay(program, [false])),
  'in batches': () => check(programs, (program) => replay(program, [true])),
  'for both kinds of listener at once': () =>
    check(programs, (program) => replay(program, [false, true])),
});
