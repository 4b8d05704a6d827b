import assert from 'node:assert/strict';
import fc from 'fast-check';
import { snapshot, wrap } from 'metaobject';
import { Observed, latest, subscribe } from 'metaobject/kit';
import { check } from './support/property.js';
import { tests } from '../helpers.js';

const view = (value) => wrap(value, { metaclass: Observed, deep: true });

/** How many keys it takes from a root to each object that it reaches. */
function distancesFrom(root) {
  const distances = new Map([[root, 0]]);
  for (const [holder, distance] of distances) {
    for (const value of Object.values(holder)) {
      if (typeof value === 'object' && !distances.has(value)) distances.set(value, distance + 1);
    }
  }
  return distances;
}

/** Links, unlinks, subscribes and writes at random in a graph of objects, and checks each write against a search. */
function run(size, steps) {
  const objects = Array.from({ length: size }, () => ({ n: 0 }));
  const stops = new Map();
  const copies = new Map();
  let heard = [];
  function toggle(root) {
    if (stops.has(root)) {
      stops.get(root)();
      stops.delete(root);
    } else {
      stops.set(
        root,
        subscribe(view(root), ({ path }) => heard.push([root, path])),
      );
    }
  }
  function write(changed) {
    for (const root of copies.keys()) copies.set(root, latest(view(root)));
    heard = [];
    view(changed).n++;
    const reaching = [...stops.keys()].filter((root) => distancesFrom(root).has(changed));
    assert.equal(heard.length, reaching.length);
    for (const [root, path] of heard) {
      assert.equal(path.length - 1, distancesFrom(root).get(changed));
      assert.equal(
        path.slice(0, -1).reduce((at, key) => at[key], root),
        changed,
      );
    }
    for (const [root, before] of copies) {
      assert.equal(latest(view(root)) !== before, distancesFrom(root).has(changed));
      assert.deepEqual(structuredClone(latest(view(root))), snapshot(root));
    }
  }
  // A large graph starts as a ring with more subscribers than the routes are remembered for.
  const ring = objects.slice(0, size > 20 ? 18 : 1);
  ring.forEach((object, index) => (object.k0 = objects[(index + 1) % 18]));
  ring.forEach(toggle);
  for (const [kind, first, second, key] of steps) {
    const [holder, held] = [objects[first % size], objects[second % size]];
    if (kind < 8) view(holder)[`k${key}`] = view(held);
    else if (kind < 11) delete view(holder)[`k${key}`];
    else if (kind < 12) toggle(holder);
    else if (kind < 13 && size < 20) copies.set(holder, undefined);
    else write(holder);
  }
}

const upTo = (most) => fc.noBias(fc.nat(most));
const steps = fc.array(fc.tuple(upTo(19), upTo(99), upTo(99), upTo(2)), {
  maxLength: 120,
  size: 'max',
});

tests(
  'each subscriber that reaches an object hears of it once, by a shortest path',
  Object.fromEntries(
    [5, 10, 22].map((size) => [
      `among ${size} objects`,
      () => check(steps, (each) => run(size, each)),
    ]),
  ),
);
