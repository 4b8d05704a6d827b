import { asOurClass } from '../class-api/class-of.js';
import { fail } from '../internals/base/errors.js';
import { Kind, metaOf, Side, type ClassInfo } from '../internals/base/model.js';
import { quickParent, trueParent } from '../internals/base/registry.js';
import '../internals/bootstrap.js';
import { roots } from '../internals/classes/hierarchy.js';
import { classFor, classOfPrototype } from '../internals/classes/resolution.js';
import { hasInstance } from '../internals/dispatch/instance-of.js';
import { find } from '../internals/dispatch/lookup.js';
import { asConstructor, isFunction, isObject, type Constructor } from '../support/language.js';
import { show } from '../support/naming.js';
import { unwrap } from '../wrap/originals.js';
import type { AnySpecializer, Eql, Matched, Specializer, Where } from './types.js';

class OneValue<Value> implements Eql<Value> {
  readonly eql: Value;

  constructor(value: Value) {
    this.eql = value;
    Object.freeze(this);
  }
}

/** A specialiser that matches one value, compared as a Map compares its keys. */
export function eql<const Value>(value: Value): Eql<Value> {
  return new OneValue(unwrap(value));
}

/** The specialiser that matches every value, and is the least specific. */
export const Any: AnySpecializer = /* @__PURE__ */ Object.freeze({
  name: 'Any',
  matchesAnything: true,
});

let conditionsMade = 0;

class Condition<Value> implements Where<Value> {
  readonly where: Specializer;
  readonly test: (value: Value) => unknown;
  readonly serial = conditionsMade++;

  constructor(type: Specializer, test: (value: Value) => unknown) {
    this.where = type;
    this.test = test;
    Object.freeze(this);
  }
}

/** A specialiser for the values of a class that pass a test. It ranks just before that class. */
export function where<const Type extends Specializer>(
  type: Type,
  test: (value: Matched<Type>) => unknown,
): Where<Matched<Type>> {
  if (type !== Any && !classFor(unwrap(type))) {
    fail(`where has ${show(type)} for its class. Give a class or Any.`);
  }
  if (!isFunction(test)) {
    fail(`where(${show(type)}) has ${show(test)} for its test. Give a function.`);
  }
  return new Condition(type, test);
}

/** A specialiser in the form that dispatch compares. */
export type Matcher = ClassInfo | Eql | Condition<unknown> | AnySpecializer;

export const isEql = (matcher: Matcher): matcher is Eql => matcher instanceof OneValue;

export const isCondition = (matcher: Matcher): matcher is Condition<unknown> =>
  matcher instanceof Condition;

export function toMatcher(specializer: unknown, label: string): Matcher {
  if (specializer === Any || specializer instanceof OneValue || specializer instanceof Condition) {
    return specializer as Matcher;
  }
  const info = classFor(unwrap(specializer));
  if (!info || info.kind === Kind.baseList) {
    fail(
      `${label} has ${show(specializer)} for a specialiser. Use a class, eql(value), where(…) or Any.`,
    );
  }
  // Several ES5 constructors may share a prototype, which is all that their instances show.
  return info.kind === Kind.ordinary ? classOfPrototype(info.prototype) : info;
}

/** A class that was used before `defclass` finished has handed its place to the finished one. */
export const finishedClass = (matcher: Matcher): Matcher =>
  'layout' in matcher ? matcher.layout.info : matcher;

/** The class, or `Any`, that a condition narrows. */
export const narrowed = ({ where: type }: Condition<unknown>): Matcher =>
  finishedClass(toMatcher(type, 'where'));

export function isSame(a: Matcher, b: Matcher): boolean {
  if (isCondition(a) && isCondition(b)) return a.test === b.test && narrowed(a) === narrowed(b);
  return isEql(a) && isEql(b) ? [a.eql].includes(b.eql) : finishedClass(a) === finishedClass(b);
}

export function showMatcher(matcher: Matcher): string {
  if (isCondition(matcher)) {
    return `where(${showMatcher(narrowed(matcher))}, ${show(matcher.test)})`;
  }
  return isEql(matcher) ? `eql(${show(matcher.eql)})` : matcher.name;
}

/** For a class with a `Symbol.hasInstance` of its own, as `Writable` has: the right side of its `instanceof`. */
export function testerOf(matcher: Matcher): Constructor | undefined {
  if (!('layout' in matcher)) return;
  const { order, statics, kind, publicClass } = matcher;
  const test =
    find(order, 0, Symbol.hasInstance, Side.static).method ??
    find(metaOf(matcher).order, 0, Symbol.hasInstance, Side.instance).method;
  if (test === hasInstance) return;
  return kind === Kind.ordinary && isFunction(statics) ? asConstructor(statics) : publicClass;
}

const NO_PROTOTYPE = {};
const primitiveKeys = {
  number: {},
  string: {},
  boolean: {},
  bigint: {},
  symbol: {},
  undefined: {},
};

/**
 * An object that all values of one class share. For most that is the prototype, which our instances
 * and wrappers report as any object does. Reading `constructor` would be faster, but an object can
 * lie about that, and a metaclass would see the read.
 */
export function dispatchKey(value: unknown): object {
  if (typeof value === 'object') {
    return value === null ? primitiveKeys.undefined : (quickParent(value) ?? NO_PROTOTYPE);
  }
  if (typeof value === 'number') return primitiveKeys.number;
  if (typeof value === 'string') return primitiveKeys.string;
  if (typeof value !== 'function') return primitiveKeys[typeof value as keyof typeof primitiveKeys];
  // A function matches `Function` too, so it gets a key that no other object of its class has.
  return classOfValue(value).state;
}

function classOfValue(value: unknown): ClassInfo {
  const asClass = asOurClass(unwrap(value));
  return asClass ? metaOf(asClass) : classOfPrototype(trueParent(Object(value)));
}

/**
 * The class specialisers that match a value by inheritance, most specific first: those of its own
 * class, and those that match all values of its kind.
 */
export function classMatchers(value: unknown): [own: Matcher[], general: Matcher[]] {
  if (value === null || value === undefined) return [[], [Any]];
  const { order } = classOfValue(value);
  const isOurs =
    order.some((info) => info.kind !== Kind.ordinary && info !== roots.obj) ||
    order[0] === roots.obj;
  const general: Matcher[] = [Any];
  if (isObject(value)) general.unshift(classOfPrototype(Object.prototype));
  if (typeof value === 'function') general.unshift(classOfPrototype(Function.prototype));
  return [
    order.filter((info) => (isOurs || info !== roots.obj) && !general.includes(info)),
    general,
  ];
}
