import { Kind, Side, type ClassInfo } from '../internals/base/model.js';
import { reachedFrom } from '../internals/base/registry.js';
import { putHelper } from '../internals/base/stand-ins.js';
import { hasInstance } from '../internals/dispatch/instance-of.js';
import { find } from '../internals/dispatch/lookup.js';
import { getPrototypeOf, isExtensible } from '../support/language.js';
import { isDirect } from './chain.js';

/*
 * The engine's own `instanceof` is a hundred times as fast as one that goes by the precedence list.
 * It gives the same answer for a class that is on the prototype chain of each of its subclasses.
 */

const BUILT_IN_TEST = Function.prototype[Symbol.hasInstance];

/** Set once a frozen class is off some chain, as that class cannot be given another test. */
const frozen = { isOffChain: false };

function chainTest(this: unknown, value: unknown): boolean {
  return BUILT_IN_TEST.call(this, value) || (frozen.isOffChain && hasInstance.call(this, value));
}

/** The Direct classes that some subclass has off its chain. */
const offSomeChain = new WeakSet<ClassInfo>();

/** The `Symbol.hasInstance` that each class has now, of its own or from its base. */
const tests = new WeakMap<object, unknown>();

function wantedTest(info: ClassInfo): unknown {
  const key = Symbol.hasInstance;
  const { descriptor, filters } = find(info.order, 0, key, Side.static);
  if (descriptor || filters[0] || info.state.layout.lookup(key).method !== hasInstance) return;
  return offSomeChain.has(info) ? hasInstance : chainTest;
}

/** Gives a Direct class the quickest `instanceof` that is right. Tells whether it has one, or needs the protocol. */
export function serveInstanceTest(info: ClassInfo): boolean {
  const type = info.statics;
  const wanted = wantedTest(info);
  tests.set(type, wanted);
  // A class that can inherit the test gets none of its own, so that a later patch to its base still reaches it.
  const isInherited = tests.get(getPrototypeOf(type)!) === wanted;
  putHelper(type, Symbol.hasInstance, isInherited ? undefined : wanted);
  frozen.isOffChain ||= wanted === hasInstance && !isExtensible(type);
  return !!wanted;
}

/** Has a class go by the precedence list from now on. */
export function noteOffChain(info: ClassInfo): void {
  if (offSomeChain.has(info)) return;
  offSomeChain.add(info);
  for (const each of reachedFrom(info)) if (tests.get(each.statics)) serveInstanceTest(each);
}

/** Notes each superclass whose prototype the instances of a class do not inherit from. */
export function noteBasesOffChain({ order, representation }: ClassInfo): void {
  const chain = new Set<unknown>();
  for (let each = representation.chain ?? null; each; each = getPrototypeOf(each)) chain.add(each);
  for (const each of order) {
    if (isDirect(each) && !chain.has(each.prototype) && each.kind !== Kind.own) noteOffChain(each);
  }
}
