import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  Any,
  Class,
  GenericFunction,
  Obj,
  bases,
  changeClass,
  classOf,
  eql,
  generic,
  precedenceOf,
  mop,
  redefine,
  where,
} from 'metaobject';
import { tests } from '../helpers.js';
import { checkAsync, outcome } from './support/property.js';

const pick = (list, index) => list[index % list.length];

/** The rules of CLOS, with no cache: what a call logs, or `null` if no primary method applies. */
function reference(methods, args, [first, second], conditions) {
  const place = (specializer, arg) => {
    if (specializer === Any) return 1000;
    if (specializer.where) {
      // Just before its class, and the later before the earlier.
      const ofClass = place(specializer.where, arg);
      return ofClass < 0 || !specializer.test(arg)
        ? -1
        : ofClass - (conditions.indexOf(specializer) + 1) / 1000;
    }
    if (typeof specializer !== 'function') return specializer.eql === arg ? 0 : -1;
    return precedenceOf(classOf(arg)).indexOf(specializer) + 1 || -1;
  };
  const places = ({ specializers }) =>
    specializers.map((specializer, index) => place(specializer, args[index]));
  const applicable = methods.filter((method) => !places(method).includes(-1));
  applicable.sort(
    (a, b) => places(a)[first] - places(b)[first] || places(a)[second] - places(b)[second],
  );
  const tags = (kind) => applicable.filter((method) => method.kind === kind).map(({ tag }) => tag);
  return tags('override').length
    ? [...tags('around'), ...tags('before'), ...tags('override'), ...tags('after').reverse()]
    : null;
}

const small = fc.noBias(fc.nat(59));

/** Overrides each step, so that no call takes the standard function's short way. */
class Passing extends GenericFunction {
  [mop.applicableMethods](args) {
    return super[mop.applicableMethods](args);
  }
  [mop.combineMethods](methods) {
    return super[mop.combineMethods](methods);
  }
  [mop.noMethod](args) {
    return super[mop.noMethod](args);
  }
}

const options = fc.record({
  argumentOrder: fc.constantFrom(undefined, [1, 0]),
  async: fc.boolean(),
  class: fc.constantFrom(undefined, GenericFunction, Passing),
});

tests('the order of methods', {
  async 'it matches a plain reference, on random hierarchies that change between calls'() {
    let answered = 0;
    await checkAsync(
      fc.tuple(
        options,
        fc.boolean(),
        fc.array(fc.tuple(small, small, small, small), {
          minLength: 10,
          maxLength: 50,
          size: 'max',
        }),
      ),
      async ([options, hasConditions, program]) => {
        const conditions = [];
        const condition = (n) => {
          conditions.push(
            where(n % 4 ? pick(types, n) : Any, (object) => (object.mark ?? 0) % 2 === n % 2),
          );
          return conditions.at(-1);
        };
        const types = [Class('Root')];
        const objects = [types[0]()];
        const run = generic('run', options);
        let methods = [];
        let log;
        const specializer = (n) =>
          hasConditions && n > 40
            ? condition(n)
            : n % 10 === 0
              ? Any
              : n === 7
                ? eql(objects.at(-1))
                : pick(types, n);
        const isSame = (a, b) =>
          a === b || (typeof a === 'object' && a.eql !== undefined && a.eql === b.eql);
        for (const [tag, [choice, i, j, k]] of program.entries()) {
          const parents = [...new Set([pick(types, i), pick(types, j)])];
          if (choice < 14) {
            outcome(() => objects.push(types[types.push(Class(`T${tag}`, parents)) - 1]()));
          } else if (choice < 18) {
            outcome(() =>
              redefine(pick(types, k), class extends (k % 3 ? bases(...parents) : Obj) {}),
            );
          } else if (choice < 22) changeClass(pick(objects, i), pick(types, j));
          else if (choice < 26 && methods.length) {
            const [{ specializers, kind }] = methods.splice(i % methods.length, 1);
            assert.ok(run.remove(specializers, kind === 'override' ? 'primary' : kind));
          } else {
            const kind = pick(['override', 'override', 'before', 'after', 'around'], k);
            const specializers = [specializer(i), specializer(j)];
            methods = methods.filter(
              (old) =>
                old.kind !== kind ||
                !old.specializers.every((each, at) => isSame(each, specializers[at])),
            );
            methods.push({ kind, specializers, tag });
            const body = (next) => log.push(tag) && next.exists && next();
            // Were a method not awaited, a slow one would log after the next.
            const slow = async (next) => {
              for (let turn = 0; turn < j % 4; turn++) await null;
              return body(next);
            };
            run[kind](specializers, options.async ? slow : body);
          }
          for (let call = 0; call < 6; call++) {
            const args = [pick(objects, i + (call >> 1)), pick(objects, k + (call >> 2))];
            log = [];
            args[0].mark = call + j;
            const expected = reference(methods, args, options.argumentOrder ?? [0, 1], conditions);
            const { threw } = Object(
              options.async
                ? await run(...args).catch(({ name }) => ({ threw: name }))
                : outcome(() => run(...args)),
            );
            assert.deepEqual([log, threw], expected ? [expected, undefined] : [[], 'TypeError']);
            if (expected?.length > 2) answered++;
          }
        }
      },
    );
    assert.ok(answered > 500, 'too few calls ran several methods for the comparison to mean much');
  },
});
