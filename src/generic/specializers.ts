import { asOurClass } from '../class-api/class-of.js';
import { fail, show } from '../internals/base/errors.js';
import { getPrototypeOf } from '../internals/base/language.js';
import { Kind, metaOf, type ClassInfo } from '../internals/base/model.js';
import { classFor, classOfPrototype, roots } from '../internals/classes/hierarchy.js';
import { unwrap } from '../wrap/originals.js';
import type { AnySpecializer, Eql } from './types.js';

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

/** A specialiser in the form that dispatch compares. */
export type Matcher = ClassInfo | Eql | AnySpecializer;

export const isEql = (matcher: Matcher): matcher is Eql => matcher instanceof OneValue;

export function toMatcher(specializer: unknown, label: string): Matcher {
  if (specializer === Any || specializer instanceof OneValue) return specializer as Matcher;
  const info = classFor(unwrap(specializer));
  return info && info.kind !== Kind.baseList
    ? info
    : fail(`${label} has ${show(specializer)} for a specialiser. Use a class, eql(value) or Any.`);
}

/** A class that was used before `defclass` finished has handed its place to the finished one. */
export const current = (matcher: Matcher): Matcher =>
  'layout' in matcher ? matcher.layout.info : matcher;

export function isSame(a: Matcher, b: Matcher): boolean {
  return isEql(a) && isEql(b) ? [a.eql].includes(b.eql) : current(a) === current(b);
}

export const showMatcher = (matcher: Matcher): string =>
  isEql(matcher) ? `eql(${show(matcher.eql)})` : matcher.name;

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
 * and wrappers report as any object does.
 */
export function dispatchKey(value: unknown): object {
  if (typeof value === 'object') {
    return value === null ? primitiveKeys.undefined : (getPrototypeOf(value) ?? NO_PROTOTYPE);
  }
  if (typeof value === 'number') return primitiveKeys.number;
  if (typeof value === 'string') return primitiveKeys.string;
  if (typeof value !== 'function') return primitiveKeys[typeof value as keyof typeof primitiveKeys];
  // A function matches `Function` too, so it gets a key that no other object of its class has.
  return classOfValue(value).state;
}

function classOfValue(value: unknown): ClassInfo {
  const asClass = asOurClass(unwrap(value));
  return asClass ? metaOf(asClass) : classOfPrototype(getPrototypeOf(Object(value)));
}

/** The class specialisers that match a value, most specific first. They agree with `instanceof`. */
export function classMatchers(value: unknown): Matcher[] {
  if (value === null || value === undefined) return [Any];
  const { order } = classOfValue(value);
  const isOurs =
    order.some((info) => info.kind !== Kind.ordinary && info !== roots.obj) ||
    order[0] === roots.obj;
  const matchers: Matcher[] = order.filter((info) => isOurs || info !== roots.obj);
  if (typeof value === 'function') matchers.push(classOfPrototype(Function.prototype));
  if (Object(value) === value) matchers.push(classOfPrototype(Object.prototype));
  return [...new Set(matchers), Any];
}
