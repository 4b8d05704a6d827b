import { Class, Obj, bases, basesOf, cache, defclass, explain, mop, wrap } from 'metaobject';
import { always, equal, is, tests } from '../helpers.js';

const passing = (step) => (Base) =>
  class extends Base {
    [step](...args) {
      return super[step](...args);
    }
  };

/** Declared metaclasses, as their steps are found: by a read, through a Proxy, or through a link. */
const METACLASSES = {
  'no step': () => class extends Class {},
  'a step': () => passing(mop.read)(Class),
  'a declared base': () => class extends passing(mop.write)(Class) {},
  'a base from defclass': () => passing(mop.callMethod)(defclass(passing(mop.read)(Class))),
  'two bases': () =>
    passing(mop.write)(bases(passing(mop.read)(Class), passing(mop.callMethod)(Class))),
};

const body = (Base) =>
  class Account extends Base {
    total = 1;
    sum() {
      return 1;
    }
  };

const OBJECTS = {
  'declared class': (metaclass) => new (body(bases({ metaclass })))(),
  'class from defclass': (metaclass) => new (defclass(body(Obj), { metaclass }))(),
  wrapper: (metaclass) => wrap(new (body(Object))(), { metaclass }),
};

/** For each step: a patch, and a use that gives 1 without it and 2 with it. */
const PATCHES = [
  [mop.read, () => 2, (object) => object.total],
  [mop.callMethod, () => 2, (object) => object.sum()],
  [mop.effectiveMethod, () => () => 2, (object) => object.sum()],
  [mop.write, () => false, (object) => (Reflect.set(object, 'total', 1) ? 1 : 2)],
];

function checkPatches(makeMetaclass, makeObject) {
  for (const [step, patch, use] of PATCHES) {
    const Meta = makeMetaclass();
    const object = makeObject(Meta);
    const written = Object.getOwnPropertyDescriptor(Meta.prototype, step);
    always(() => use(object), 1);
    Object.defineProperty(Meta.prototype, step, { value: patch, configurable: true });
    always(() => use(object), 2);
    if (written) Object.defineProperty(Meta.prototype, step, written);
    else delete Meta.prototype[step];
    always(() => use(object), 1);
  }
}

function countsDuring(run) {
  const before = cache.counts();
  cache.counting = true;
  try {
    run();
  } finally {
    cache.counting = false;
  }
  return ['monomorphic', 'misses'].map((name) => cache.counts()[name] - before[name]);
}

tests('the cache and class declarations', {
  ...Object.fromEntries(
    Object.entries(METACLASSES).flatMap(([has, makeMetaclass]) =>
      Object.entries(OBJECTS).map(([kind, makeObject]) => [
        `a patch to a metaclass with ${has} reaches a warm ${kind}`,
        () => checkPatches(makeMetaclass, makeObject),
      ]),
    ),
  ),

  'the super of a step follows a patch to its base, which reflection still gives'() {
    const Base = defclass(class extends Class {});
    const Meta = passing(mop.read)(Base);
    const account = OBJECTS['declared class'](Meta);
    always(() => account.total, 1);
    Base.prototype[mop.read] = () => 2;
    always(() => account.total, 2);
    equal([basesOf(Meta), Meta.prototype instanceof Base], [[Base], true]);
    is(Object.getPrototypeOf(Meta.prototype).constructor, Base);
  },

  'warm calls are hits, and a patch is one miss'() {
    cache.mode = 'on';
    const account = OBJECTS['declared class'](METACLASSES['a step']());
    const callTenTimes = () => Array.from({ length: 10 }, () => account.sum());
    callTenTimes();
    equal(countsDuring(callTenTimes), [10, 0]);
    is(explain(account, 'sum').cache, 'monomorphic');
    account.constructor.prototype.sum = () => 2;
    is(explain(account, 'sum').cache, 'uncached');
    equal(countsDuring(callTenTimes), [8, 1]);
  },
});
