import assert from 'node:assert/strict';
import fc from 'fast-check';
import { Class, Direct, adviceOf, advise, changeClass, methodsOf, mop, redefine } from 'metaobject';
import { check } from './support/property.js';
import { tests } from '../helpers.js';

const KEYS = ['a', 'b', 'c'];
const pick = (list, index) => list[index % list.length];

/** Advice and patches that each add their mark to the text that a method gives. */
const marking = (mark, name) => ({ name, around: (next) => `${mark}(${next()})` });

function wrapIn(holder, key, mark) {
  const method = holder[key];
  holder[key] = function () {
    return `${mark}[${method.call(this)}]`;
  };
}

/** What a build can do to the class that it is given. */
const BUILD_STEPS = [
  (type, key, n) => advise(type.prototype, key, marking(`built${n}`)),
  (type, key, n) => advise(type.prototype, key, marking(`built${n}`, 'guard')),
  (type, key, n) => methodsOf(type).has(key) && wrapIn(type.prototype, key, `built${n}`),
  (type, _, n) => (type.prototype.added = () => `added${n}`),
  (type, _, n) => advise(type, 'make', marking(`built${n}`, 'guard')),
];

function createWorld(recipe, Root) {
  const fuse = { left: Infinity };
  const Model = Class('Model', [Root], {
    [mop.build](options) {
      super[mop.build](options);
      this.make = () => 'make';
      for (const [n, [step, key]] of recipe.entries()) {
        pick(BUILD_STEPS, step)(this, pick(KEYS, key), n);
        if (--fuse.left < 0) throw new Error('blown');
      }
    },
  });
  const bodyOf = (name) => Object.fromEntries(KEYS.map((key) => [key, () => name + key]));
  const Base = Model('Base', [], bodyOf('Base'));
  const Sub = Model('Sub', [Base], bodyOf('Sub'));
  const Twin = Class('Twin', [Model]);
  const handles = [];
  const additions = [
    (type, key, n) => handles.push(advise(type.prototype, key, marking(`user${n}`))),
    (type, key, n) =>
      handles.push(advise(type.prototype, key, marking(`user${n}`, `name${n % 2}`))),
    (type, _, n) => handles.push(advise(type, 'make', marking(`user${n}`))),
    (_, __, n) => handles.length && pick(handles, n).remove(),
    (type, _, n) =>
      Object.hasOwn(type.prototype, 'added') && (type.prototype.added = () => `patch${n}`),
  ];
  const rebuilds = [
    (options) => redefine(Base, bodyOf('Base'), options),
    (options) => redefine(Sub, bodyOf('Sub'), options),
    () => changeClass(Sub, Sub instanceof Twin ? Model : Twin),
  ];
  return { fuse, types: [Base, Sub], additions, rebuilds };
}

const factsOf = (types) =>
  types.map((type) => [
    [...KEYS, 'added'].map((key) => type()[key]?.()),
    type.make(),
    [type, type.prototype].map((target) => adviceOf(target).map(({ key, name }) => [key, name])),
  ]);

const handlesOf = (types) =>
  types.flatMap((type) => [...adviceOf(type), ...adviceOf(type.prototype)]);

const RECIPE = fc.array(fc.tuple(fc.nat(4), fc.nat(2)), { minLength: 1, maxLength: 5 });
const PROGRAM = fc.array(fc.tuple(fc.nat(14), fc.nat(1), fc.nat(2), fc.nat(7)), { maxLength: 8 });

/** Runs a test after each random addition, on Proxies and under Direct. */
const afterEachAddition = (test) =>
  check(fc.tuple(RECIPE, PROGRAM, fc.constantFrom(Class, Direct)), ([recipe, program, Root]) => {
    const world = createWorld(recipe, Root);
    for (const [n, [which, type, key, length]] of program.entries()) {
      pick(world.additions, which)(pick(world.types, type), pick(KEYS, key), n);
      test(world, pick(world.rebuilds, which), length);
    }
  });

tests('building a class again', {
  'as it was, it changes nothing'() {
    afterEachAddition(({ types }, rebuild) => {
      const before = factsOf(types);
      rebuild();
      assert.deepEqual(factsOf(types), before);
    });
  },

  'if it fails at any point, all is as before, with the very same advice'() {
    let failures = 0;
    afterEachAddition(({ types, fuse }, rebuild, length) => {
      const [facts, handles] = [factsOf(types), handlesOf(types)];
      fuse.left = length;
      try {
        rebuild({ misspelt: true });
      } catch {
        failures++;
        assert.deepEqual(factsOf(types), facts);
        assert.deepEqual(handlesOf(types), handles);
      }
      fuse.left = Infinity;
    });
    assert.ok(failures > 50);
  },
});
