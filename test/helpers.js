import * as library from 'metaobject';
import { Class, Obj, cache, defclass, mop, precedenceOf } from 'metaobject';
import { suite } from 'uvu';
import * as assert from 'uvu/assert';

export const { is, ok, equal } = assert;

/** The mode of the cache for this run of the suite. */
export const MODE =
  globalThis.process?.env.CACHE ??
  new URLSearchParams(globalThis.location?.search).get('cache') ??
  'on';

/** A run in another form of class has its own rule for what passes. */
const { runTest = (_, body) => body() } = library;

/** Declares a file's tests: each method of `tests` is one. */
export function tests(title, cases) {
  const test = suite(title);
  test.before.each(() => {
    cache.mode = MODE;
  });
  for (const [name, body] of Object.entries(cases)) {
    test(name, () => runTest([name, `${title}: ${name}`], body));
  }
  test.run();
}

/** Asserts that an action throws a TypeError whose message matches. Returns the error. */
export function refuses(action, pattern = /./) {
  const error = thrownBy(action);
  ok(error instanceof TypeError, `expected a TypeError, not ${error?.stack}`);
  assert.match(error.message, pattern);
  return error;
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  return assert.unreachable(`did not throw: ${action}`);
}

export const rejectionOf = (promise) =>
  promise.then(
    () => assert.unreachable('did not reject'),
    (error) => error,
  );

export const names = (classes) => classes.map((each) => each.name).join(' ');
export const orderOf = (type) => names(precedenceOf(type));

/** Runs an action often enough to warm every cache, and asserts that it always gives one result. */
export function always(action, expected) {
  for (let round = 0; round < 4; round++) is(action(), expected);
}

/** A metaclass that notes each access as text, and the list that it writes to. */
export function spy(steps = ['read', 'write', 'remove', 'has', 'keys', 'invoke']) {
  const log = [];
  const Spy = defclass(class Spy extends Class {});
  for (const step of steps) {
    Spy.prototype[mop[step]] = function (object, key, ...rest) {
      log.push(
        typeof key !== 'string' && typeof key !== 'symbol' ? step : `${step} ${String(key)}`,
      );
      return Class.prototype[mop[step]].call(this, object, key, ...rest);
    };
  }
  return { Spy, log };
}

export const pointClass = (options) =>
  defclass(
    class Point extends Obj {
      constructor(x = 1, y = 2) {
        super();
        this.x = x;
        this.y = y;
      }
      sum() {
        return this.x + this.y;
      }
    },
    options,
  );

export const metaclass = (members, name = 'Meta') => Class(name, [Class], members);

/** The options of a slot that holds no negative number. */
export const notNegative = { default: 0, check: (value) => value >= 0 };

/** Lets the current job, and the timers that are due, end. */
export const pause = () => new Promise((resolve) => setTimeout(resolve));

export const emptyClass = (name, Base = Obj, options = {}) =>
  defclass(class extends Base {}, { name, ...options });
