import { Any, GenericFunction, defclass, eql, generic, mop, where } from 'metaobject';
import { always, equal, is, ok, pause, refuses, rejectionOf, tests } from '../helpers.js';

const isEven = (n) => n % 2 === 0;

tests('the options and the protocol of generic functions', {
  'where ranks just before its class, and the later of two first'() {
    const [even, large] = [where(Number, isEven), where(Number, (n) => n > 9)];
    const tags = generic('tags', { combination: 'list' })
      .method([large], () => 'large')
      .method([where(Any, Boolean)], () => 'truthy')
      .method([Number], () => 'number')
      .method([even], () => 'even')
      .method([eql(12)], () => 'twelve');
    always(() => tags(12).join(), 'twelve,large,even,number,truthy');
    equal([tags(0), tags(3), tags('12')], [['even', 'number'], ['number', 'truthy'], ['truthy']]);
    ok(tags.remove([where(Number, isEven)]));
    equal(tags(0), ['number']);
    refuses(() => where(5, isEven), /where has 5 for its class/);
    refuses(() => where(Number), /where\(Number\) has undefined for its test/);
  },

  'argumentOrder says which argument decides first'() {
    const meet = (options) =>
      generic('meet', options)
        .method([Number, Any], () => 'left')
        .method([Any, Number], () => 'right');
    equal([meet()(1, 1), meet({ argumentOrder: [1, 0] })(1, 1)], ['left', 'right']);
    refuses(
      () => meet({ argumentOrder: [1, 1] }),
      /argumentOrder of meet is not a list of positions/,
    );
    refuses(() => meet({ argumentOrder: [0] }), /its argumentOrder has 1/);
  },

  async 'async awaits each method before its result is combined'() {
    const log = [];
    const allowed = generic('allowed', { combination: 'and', async: true })
      .before([Any], () => pause().then(() => log.push('before')))
      .method([Number], async () => !log.push('number'))
      .method([Object], async () => true)
      .method([where(Any, Boolean)], async () => log.push('truthy') > 0);
    equal([await allowed(1), log], [false, ['before', 'number']]);
    ok(/no primary method/.test((await rejectionOf(allowed(null))).message));
    refuses(() => generic('allowed', { async: 1 }), /async of allowed is 1/);
  },

  'a subclass chooses and combines the methods, and takes the calls that have none'() {
    let combined = 0;
    class Backwards extends GenericFunction {
      #misses = 0;
      [mop.applicableMethods](args) {
        return super[mop.applicableMethods](args).toReversed();
      }
      [mop.combineMethods](methods) {
        const run = super[mop.combineMethods](methods);
        combined++;
        return (...args) => `<${run(...args)}>`;
      }
      [mop.noMethod](args) {
        return `${this.name} lacks ${args} ${++this.#misses}`;
      }
    }
    const kind = generic('kind', { class: Backwards })
      .method([Array], () => 'array')
      .method([Object], () => 'object');
    always(() => kind([]), '<object>');
    equal(
      [kind(1), combined, typeof kind, kind instanceof Backwards],
      ['kind lacks 1 1', 1, 'function', true],
    );
    equal(
      kind.applicable([]).map(({ body }) => body()),
      ['object', 'array'],
    );
  },

  'the subclass may come from defclass, and be patched later'() {
    const Lenient = defclass(
      'Lenient',
      class extends GenericFunction {
        [mop.noMethod]() {
          return 'none';
        }
      },
    );
    const kind = generic('kind', { class: Lenient }).method([Number], () => 'number');
    always(() => kind(1) + kind(''), 'numbernone');
    Lenient.prototype[mop.applicableMethods] = () => [];
    is(kind(1), 'none');
  },

  'a bad class, and a bad answer of a step, are named'() {
    const answering = (step) => {
      class Bad extends GenericFunction {
        [step]() {
          return 5;
        }
      }
      return generic('run', { class: Bad }).method([Any], () => 1);
    };
    refuses(() => generic('run', { class: Map }), /class of run is Map/);
    refuses(() => answering(mop.applicableMethods)(1), /mop\.applicableMethods gave 5 for run/);
    refuses(() => answering(mop.combineMethods)(1), /mop\.combineMethods gave 5 for run/);
    refuses(
      () => GenericFunction.prototype[mop.noMethod].call({}, []),
      /Expected a generic function/,
    );
  },

  "a subclass can override one of the function's own operations"() {
    const added = [];
    const body = () =>
      class extends GenericFunction {
        method(specializers, run) {
          added.push(specializers.length);
          return super.method(specializers, run);
        }
      };
    for (const type of [body(), defclass(body())]) {
      const f = generic('f', { class: type });
      f.method([Number], () => 1);
      equal([f(0), f.methods().length], [1, 1]);
    }
    equal(added, [1, 1]);
  },
});
