import { Class, Direct, Obj, bases, defclass, wrap } from 'metaobject';
import { ReadOnly } from 'metaobject/kit';
import { is, ok, refuses, tests } from '../helpers.js';

tests('what each host does in its own way', {
  'the stack of an error has the function that made it'() {
    const makeFailure = (Failure) => [new Failure('no file')];
    for (const metaclass of [Class, Direct]) {
      const Failure = defclass('Failure', class extends bases(Error) {}, { metaclass });
      ok(makeFailure(Failure)[0].stack.includes('makeFailure'));
    }
  },

  'a read-only view explains a method that needs the real Map'() {
    class Prices extends Map {
      priceOf(name) {
        return super.get(name);
      }
    }
    refuses(() => wrap(new Prices(), { metaclass: ReadOnly }).priceOf('tea'), /needs the original/);
  },

  // Browsers have no function that gives a printout as text.
  ...((globalThis.Bun || globalThis.Deno) && {
    'an instance and a wrapper print as native objects do'() {
      const { inspect } = globalThis.Bun ?? globalThis.Deno;
      const native = new (class Point {
        x = 1;
      })();
      const ours = new (defclass(
        'Point',
        class extends Obj {
          x = 1;
        },
      ))();
      for (const each of [ours, wrap(native)]) is(inspect(each), inspect(native));
    },
  }),
});
