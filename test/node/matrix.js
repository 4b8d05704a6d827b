import assert from 'node:assert/strict';
import * as kit from 'metaobject/kit';
import { Class, classOf, mop, wrap } from 'metaobject';
import { families } from './support/families.js';
import { metaclass, refuses, tests } from '../helpers.js';

const Overriding = metaclass(
  Object.fromEntries(
    Object.values(mop)
      .filter((step) => step in Class.prototype)
      .map((step) => [
        step,
        function (...args) {
          return Class.prototype[step].apply(this, args);
        },
      ]),
  ),
  'Overriding',
);

const metaclasses = [
  Class,
  Overriding,
  ...Object.values(kit).filter((each) => each instanceof Class),
];

/** The ways to come by a wrapper for an object. */
const WAYS = {
  shallow: (object, metaclass) => wrap(object, { metaclass }),
  deep: (object, metaclass) => wrap(object, { metaclass, deep: true }),
  reached: (object, metaclass) => wrap({ object }, { metaclass, deep: true }).object,
};

async function compare(Meta, way, { make, look, change }) {
  const [original, twin] = [make(), make()];
  const wrapper = way(original, Meta);
  if (classOf(wrapper) instanceof kit.Observed) kit.subscribe(wrapper, () => {});
  assert.deepEqual(await look(wrapper), await look(twin));
  if (!change) return;
  // A function that is reached is a value, and comes out unwrapped.
  if (Meta === kit.ReadOnly && classOf(wrapper) instanceof Meta) {
    refuses(() => change(wrapper), /read-only/);
  } else assert.deepEqual(change(wrapper), change(twin));
  for (const view of [wrapper, original]) assert.deepEqual(await look(view), await look(twin));
}

tests(
  'each metaclass over each family, against an unwrapped twin',
  Object.fromEntries(
    metaclasses.map((Meta) => [
      Meta.name,
      async () => {
        const faults = [];
        for (const [name, family] of Object.entries(families)) {
          for (const [label, way] of Object.entries(WAYS)) {
            await compare(Meta, way, family).catch((error) =>
              faults.push(`${name}, ${label}: ${error.message}`),
            );
          }
        }
        assert.equal(faults.length, 0, faults.join('\n'));
      },
    ]),
  ),
);
