import {
  apply,
  construct,
  defineProperty,
  deleteProperty,
  describeOwn,
  getPrototypeOf,
  hasOwn,
  isFunction,
  isObject,
  setPrototypeOf,
  tagOf,
  type Constructor,
  type Fn,
  type Key,
  type Table,
} from '../internals/base/language.js';
import { Flag, Kind, type ClassLayout, type Entry } from '../internals/base/model.js';
import { hook, Step, stepKeys } from '../internals/base/symbols.js';
import { offerWrite } from '../internals/dispatch/lookup.js';
import { mapArguments, mayReachInto } from '../internals/dispatch/receivers.js';
import { Instance } from '../internals/objects/instance.js';
import { Mirror } from '../internals/objects/mirror.js';
import { holdsKey } from './kinds.js';
import { factsOf } from './methods.js';
import { originals, unwrap, unwrapDeeply } from './originals.js';

/** One set of options, with the wrappers that it has made. */
export interface Policy {
  deep: boolean;
  wrap(original: object): object;
  layoutFor(original: object): ClassLayout;
}

/** Whether a key leads to a prototype, which is shared, and which other code compares by identity. */
const isPrototypeKey = (object: object, key: Key): boolean =>
  key === 'prototype' ? isFunction(object) : key === '__proto__' && !hasOwn(object, key);

function findSetter(object: object | null, key: Key): unknown {
  for (; object; object = getPrototypeOf(object)) {
    const descriptor = describeOwn(object, key);
    if (descriptor) return descriptor.set;
  }
}

/** The handler of a wrapper. Its store is the original, and its target always a shadow. */
export class Wrapper extends Instance {
  declare policy: Policy;
  /** Whether methods and accessors get the original as `this`. */
  declare runsOnOriginal: boolean;

  constructor(policy: Policy, target: object, original: object, runsOnOriginal: boolean) {
    super(policy.layoutFor(original), target, original, Flag.indirect | Flag.foreign);
    this.policy = policy;
    this.runsOnOriginal = runsOnOriginal;
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    const { layout } = this;
    const isStandard =
      layout.directReads && !(this.flags & Flag.pinned) && layout.info.kind !== Kind.own;
    return isStandard
      ? this.readOriginal(key, receiver)
      : Mirror.prototype.get.call(this, target, key, receiver);
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    return Mirror.prototype.set.call(this, target, key, value, receiver);
  }

  /** A value on its way from the original to the caller. */
  outward(value: unknown): unknown {
    if (value === this.store) return this.self;
    return this.policy.deep && typeof value === 'object' && value !== null
      ? this.policy.wrap(value)
      : value;
  }

  /** A value on its way to be stored in the original. */
  inward(value: unknown): unknown {
    if (!isObject(value)) return value;
    if (this.policy.deep) return unwrapDeeply(value);
    const origin = originals.get(value);
    // Any other wrapper is stored as it is, or its metaclass would be lost.
    return origin && (origin === this || !origin.forward) ? origin.store : value;
  }

  /** A member that `specialize` gave this wrapper. It comes before anything that the original has. */
  ownMember(key: Key): Entry | undefined {
    const { info } = this.layout;
    return info.kind === Kind.own && key !== 'constructor' && hasOwn(info.members, key)
      ? this.find(key)
      : undefined;
  }

  /** A member that the metaclass gave the wrapper's class. It comes after all that the original has. */
  classMember(key: Key): Entry | undefined {
    const { named } = this.layout.info;
    return named.kind === Kind.defined && key !== 'constructor' && hasOwn(named.members, key)
      ? this.find(key)
      : undefined;
  }

  read(key: Key, receiver: unknown): unknown {
    const member = this.ownMember(key);
    return member ? this.inherited(member, key, receiver) : this.readOriginal(key, receiver);
  }

  readBehind(key: Key): unknown {
    if (key === hook.call && isFunction(this.store)) {
      return (...args: unknown[]) => this.callOriginal(args);
    }
    if (stepKeys.includes(key) || !(key in this.store)) return;
    const value = Reflect.get(this.store, key, this.runsOnOriginal ? this.store : this.self);
    return isFunction(value) ? factsOf(value).adapter : this.outward(value);
  }

  readOriginal(key: Key, receiver: unknown): unknown {
    const { store } = this;
    const value =
      this.runsOnOriginal && receiver === this.self
        ? (store as Table)[key]
        : Reflect.get(store, key, receiver);
    if (typeof value === 'function') {
      return value === store && key !== 'constructor' ? this.self : this.method(key, value as Fn);
    }
    if (typeof value === 'object') return isPrototypeKey(store, key) ? value : this.outward(value);
    if (value !== undefined || key in store) return value;
    const member = this.classMember(key);
    return member ? this.inherited(member, key, receiver) : this.missing(key);
  }

  method(key: Key, fn: Fn): unknown {
    const facts = factsOf(fn);
    const { store } = this;
    const isElement = typeof key === 'string' && key <= '9~' && key >= '0' && Array.isArray(store);
    if (facts.isClass || key === 'constructor' || isElement) return fn;
    const needsAdapter = this.runsOnOriginal
      ? // A call through `call`, `apply` or `bind` is a call of the wrapper, for the metaclass to see.
        !(facts.callsReceiver && isFunction(store)) &&
        (facts.usesReceiver || this.policy.deep || !hasOwn(store, key))
      : this.policy.deep && (!facts.isBuiltIn || facts.searches);
    const method = this.withOwnAdvice(key, needsAdapter ? facts.adapter : fn) as Fn;
    return this.layout.effectiveMethod(key, method);
  }

  forward(method: Fn, args: unknown[]): unknown {
    const { store } = this;
    const { deep } = this.policy;
    if (!this.runsOnOriginal) {
      // The elements that a search meets are wrappers, so what it looks for must be one too.
      if (args.length && factsOf(method).searches) args[0] = this.outward(args[0]);
      return this.outward(apply(method, this.self, args));
    }
    for (let index = 0; index < args.length; index++) {
      const arg = args[index];
      if (isFunction(arg)) {
        const callsBack =
          !index && (method.name === 'forEach' || (deep && factsOf(method).callsBack));
        if (callsBack) args[index] = mapArguments(arg, (value) => this.outward(value));
      } else if (isObject(arg)) args[index] = this.argument(method, arg, index);
    }
    const result = apply(method, store, args);
    // The promise of an `async` method is new, so one that follows from it serves as well.
    const isPending = !deep && result instanceof Promise && tagOf(method) === 'AsyncFunction';
    return isPending ? result.then((value) => this.outward(value)) : this.outward(result);
  }

  /** An object on its way to a method that runs on the original. */
  argument(method: Fn, arg: object, index: number): unknown {
    const isWrapper = originals.has(arg);
    if (this.policy.deep) return isWrapper && holdsKey(this.store, arg) ? arg : unwrapDeeply(arg);
    return isWrapper && mayReachInto(method, this.store, arg, index) ? unwrap(arg) : arg;
  }

  write(key: Key, value: unknown, receiver: unknown): boolean {
    const { store } = this;
    const member =
      this.ownMember(key) ??
      (this.layout.info.kind === Kind.ordinary || key in store ? undefined : this.classMember(key));
    const outcome = member && offerWrite(member, member.descriptor, value, receiver);
    if (outcome !== undefined) return outcome;
    // The write replaces what `specialize` gave, or a read would never show it.
    if (member?.owner!.kind === Kind.own) deleteProperty(member.owner!.view, key);
    if (receiver !== this.self || (!this.runsOnOriginal && findSetter(store, key))) {
      return Reflect.set(store, key, value, receiver);
    }
    return Reflect.set(store, key, this.inward(value));
  }

  own(key: Key): PropertyDescriptor | undefined {
    const descriptor = super.own(key);
    if (descriptor && 'value' in descriptor && !isPrototypeKey(this.store, key)) {
      descriptor.value = this.outward(descriptor.value);
    }
    return descriptor;
  }

  define(key: Key, descriptor: PropertyDescriptor): boolean {
    const stored =
      'value' in descriptor ? { ...descriptor, value: this.inward(descriptor.value) } : descriptor;
    return defineProperty(this.store, key, stored);
  }

  remove(key: Key): boolean {
    return deleteProperty(this.ownMember(key) ? this.layout.info.view : this.store, key);
  }

  contains(key: Key): boolean {
    return key in this.store || !!(this.ownMember(key) ?? this.classMember(key));
  }

  call(args: unknown[], receiver?: unknown): unknown {
    return this.layout.step(Step.call) ? super.call(args) : this.callOriginal(args, receiver);
  }

  callOriginal(args: unknown[], receiver?: unknown): unknown {
    return this.outward(apply(this.store as Fn, receiver, args));
  }

  instantiate(args: unknown[], newTarget: Constructor): object {
    const original = this.store as Constructor;
    if (newTarget !== this.self) return construct(original, args, newTarget);
    return this.outward(construct(original, args)) as object;
  }

  builtInTag(): string | undefined {
    const tag = tagOf(this.store);
    return ['Object', 'Array', 'Function'].includes(tag) ? undefined : tag;
  }

  parent(): object | null {
    return getPrototypeOf(this.store);
  }

  setPrototypeOf(_target: object, prototype: object | null): boolean {
    if (!setPrototypeOf(this.store, prototype)) return false;
    if (this.layout.info.kind !== Kind.own) this.layout = this.policy.layoutFor(this.store);
    return true;
  }
}
