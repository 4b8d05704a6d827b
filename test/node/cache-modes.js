import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  Class,
  Obj,
  advise,
  bases,
  cache,
  changeClass,
  classOf,
  defclass,
  generic,
  hook,
  mop,
  redefine,
  specialize,
  wrap,
} from 'metaobject';
import { tests } from '../helpers.js';
import { check, outcome } from './support/property.js';

const KEYS = ['a', 'b', 'c'];
const pick = (list, index) => list[index % list.length];

/** Runs a program in a new world, and gives all that it saw and each hook that ran. */
function run(program) {
  const log = [];
  let serial = 0;
  const metas = [Class('M0', [Class])];
  metas.push(Class('M1', [metas[0]]));
  const types = [metas[1]('T0', [], { a: () => 'root' })];
  const objects = [types[0](), wrap({ a: () => 'wrapped' }, { metaclass: metas[0] })];
  const handles = [];
  const which = generic('which', { combination: 'list' }).method([Object], () => 'object');
  const Agent = Class('Agent', [], { [hook.bind]: () => 'bound' });

  const body = (i, j, key, tag) =>
    class extends bases(
      ...new Set([pick(types, i), pick(types, j)].filter((_, at) => !at || tag % 3 === 0)),
    ) {
      [key]() {
        return `${tag}>${typeof super[key] === 'function' ? super[key]() : super[key]}`;
      }
      [hook.migrate](old) {
        log.push(`migrate ${tag} ${Object.keys(old)}`);
      }
    };
  const slots = (key, n) =>
    pick(
      [
        {},
        { [key]: { default: n } },
        { [key]: { lazy: () => log.push('lazy'), shared: true } },
        { [key]: { check: (value) => value % 2 } },
      ],
      n,
    );
  const passing = (step, tag) =>
    function (...args) {
      log.push(`${step} ${tag}`);
      return Class.prototype[mop[step]].apply(this, args);
    };
  const adopt = (Type) => objects.push(new types[types.push(Type) - 1]());

  const operations = {
    define: (i, j, key, tag) =>
      adopt(
        defclass(body(i, j, key, tag), {
          name: `T${tag}`,
          slots: slots(pick(KEYS, KEYS.indexOf(key) + 1), j),
        }),
      ),
    plain: (i, j, key, tag) => adopt(body(i, j, key, tag)),
    make: (i) => objects.push(new (pick(types, i))()),
    patch: (i, j, key, tag) =>
      void (pick(types, i).prototype[key] = pick([() => tag, tag, undefined, Agent()], j)),
    accessor: (i, _, key, tag) =>
      void Object.defineProperty(pick(types, i).prototype, key, {
        get: () => tag,
        set() {
          log.push('set');
        },
        configurable: true,
      }),
    unpatch: (i, _, key) => delete pick(types, i).prototype[key],
    missing: (i, _, __, tag) =>
      void (pick(types, i).prototype[hook.missing] = () => `missing ${tag}`),
    agent: (i) =>
      i % 2
        ? delete Agent.prototype[hook.assign]
        : !!(Agent.prototype[hook.assign] = () => log.push('assign')),
    protocol(i, j, _, tag) {
      const step = pick(['read', 'write', 'has', 'keys', 'remove'], j);
      pick(metas, i).prototype[mop[step]] = passing(step, tag);
    },
    unprotocol: (i, j) =>
      delete pick(metas, i).prototype[mop[pick(['read', 'write', 'effectiveMethod'], j)]],
    effective(i, _, __, tag) {
      pick(metas, i).prototype[mop.effectiveMethod] = (key, method) => {
        let calls = 0;
        return function () {
          return `${tag}:${calls++}:${method.call(this)}`;
        };
      };
    },
    write: (i, j, key) => Reflect.set(pick(objects, i), key, j % 4 ? j : undefined),
    remove: (i, _, key) => delete pick(objects, i)[key],
    freeze: (i, j) => j < 4 && !!Object.freeze(pick(objects, i)),
    specialize: (i, _, key, tag) =>
      !!specialize(pick(objects, i), {
        [key]() {
          return `own ${tag} ${typeof super[key]}`;
        },
      }),
    advise: (i, j, key, tag) =>
      handles.push(
        advise(j % 2 ? pick(objects, i) : pick(types, i).prototype, key, {
          around: (next) => `${tag}(${next()})`,
        }),
      ),
    unadvise: (i) => pick(handles, i)?.remove(),
    redefine: (i, j, key, tag) =>
      !!redefine(pick(types, i), j % 2 ? body(j, i + 1, key, tag) : class extends Obj {}, {
        slots: slots(key, i),
      }),
    changeClass: (i, j) => !!changeClass(pick(objects, i), pick(types, j)),
    method: (i, _, __, tag) => !!which.method([pick(types, i)], () => tag),
  };

  const describe = (error) => error.message;
  const read = (object, key) => {
    const found = object[key];
    return typeof found === 'function'
      ? found.call(object)
      : Object(found) === found
        ? 'object'
        : found;
  };
  for (const [index, i, j, key] of program) {
    log.push(outcome(() => pick(Object.values(operations), index)(i, j, key, ++serial), describe));
    // Some objects sleep through a step, and the others are read until their caches are warm.
    for (const object of objects.filter((_, at) => (at + i) % 4)) {
      for (const each of [...KEYS, key, key]) log.push(outcome(() => read(object, each), describe));
      log.push(
        outcome(
          () => [key in object, Object.keys(object), classOf(object).name, which(object)],
          describe,
        ),
      );
    }
  }
  return log;
}

const small = fc.nat(15);

tests('the cache is invisible', {
  'random changes and reads give one log in every mode'() {
    check(
      fc.array(fc.tuple(fc.noBias(fc.nat(999)), small, small, fc.constantFrom(...KEYS)), {
        maxLength: 30,
        size: 'max',
      }),
      (program) => {
        const [off, ...cached] = ['off', 'table', 'on'].map((mode) => {
          cache.mode = mode;
          return run(program);
        });
        for (const log of cached) assert.deepEqual(log, off);
      },
    );
  },
});
