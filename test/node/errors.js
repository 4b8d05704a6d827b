import { inspect } from 'node:util';
import { match } from 'uvu/assert';
import { Class, Direct, Obj, defclass } from 'metaobject';
import { Observed, Strict } from 'metaobject/kit';
import { is, ok, pause, tests, thrownBy } from '../helpers.js';

const { captureStackTrace } = Error;

const capturing = (Base) =>
  class extends Base {
    constructor(text) {
      super(text);
      Object.assign(this, { name: 'Oops', message: text });
      Error.captureStackTrace(this, this.constructor);
      if (!text) throw new RangeError('no text');
    }
  };

function checkStack(Type) {
  const error = (function thrower() {
    return new Type('no');
  })();
  match(error.stack, /^Oops: no\n +at thrower/);
}

tests('errors', {
  ...Object.fromEntries(
    [Class, Direct, Observed].map((metaclass) => [
      `a constructor may call captureStackTrace, which is put back: ${metaclass.name}`,
      async () => {
        for (const Base of [Error, TypeError, Obj]) {
          const Oops = defclass('Oops', capturing(Base), { metaclass });
          checkStack(Oops);
          ok(thrownBy(() => Oops('')) instanceof RangeError);
          is(Error.captureStackTrace, captureStackTrace);
          checkStack(capturing(capturing(metaclass('Base', [Base]))));
          await pause();
          is(Error.captureStackTrace, captureStackTrace);
        }
      },
    ]),
  ),

  'so may one under Strict': () =>
    checkStack(defclass('Oops', capturing(Error), { metaclass: Strict })),

  'an error with a slot prints its stack'() {
    match(
      inspect(Class('Oops', [Error], {}, { slots: { code: { default: 1 } } })('no')),
      /\n +at /,
    );
  },
});

tests('Error.captureStackTrace', {
  async 'a patch that is made while ours is in place goes on working'() {
    const { captureStackTrace } = Error;
    const Failure = defclass('Failure', class extends Error {});
    try {
      new (class extends Failure {
        code = 1;
      })();
      const found = Error.captureStackTrace;
      const patch = (Error.captureStackTrace = (object, below) => found(object, below));
      await Promise.resolve();
      const holder = {};
      Failure();
      Error.captureStackTrace(holder);
      is(typeof holder.stack, 'string');
      is(Error.captureStackTrace, patch);
    } finally {
      Error.captureStackTrace = captureStackTrace;
    }
  },
});
