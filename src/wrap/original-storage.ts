import {
  Flag,
  Kind,
  type Entry,
  type FastPaths,
  type ObjectState,
  type Sighting,
} from '../internals/base/model.js';
import { ABSENT } from '../internals/base/storage.js';
import { hook, Step, stepKeys } from '../internals/base/symbols.js';
import { isStillRight } from '../internals/dispatch/confirmation.js';
import { runConstructHook } from '../internals/dispatch/constructors.js';
import { changesMethods } from '../internals/dispatch/effective-methods.js';
import { NO_MEMBER, offerWrite, withOwnAdvice } from '../internals/dispatch/lookup.js';
import { exactPrimitive } from '../internals/dispatch/receivers.js';
import { ask, refuseAnswer } from '../internals/steps/asking.js';
import { NO_ROOT, PlainStorage } from '../internals/storage/plain.js';
import { Takes } from '../support/built-in-methods.js';
import {
  apply,
  construct,
  deleteProperty,
  describeOwn,
  findDescriptor,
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
} from '../support/language.js';
import { argumentsFor, inward, outward, reduceAcross, type WrapperPolicy } from './crossing.js';
import { methodFor, tiedTo, type AdaptedMethod, type Forwarding } from './methods.js';
import { noteEffective, noteMethodRead } from './originals.js';
import { isReplacement, methodPutBack, noteReplacements } from './replacements.js';

/** Whether a key leads to a prototype, which is shared, and which other code compares by identity. */
const isPrototypeKey = (object: object, key: Key): boolean =>
  key === 'prototype' ? isFunction(object) : key === '__proto__' && !hasOwn(object, key);

const isElementKey = (object: object, key: Key): boolean =>
  typeof key === 'string' && key <= '9~' && key >= '0' && Array.isArray(object);

/** A member that `specialize` gave this wrapper. It comes before anything that the original has. */
const hasOwnMember = ({ layout: { info } }: ObjectState, key: Key): boolean =>
  info.kind === Kind.own && key !== 'constructor' && hasOwn(info.members, key);

/** A member that the metaclass gave the wrapper's class. It comes after all that the original has. */
const hasClassMember = ({ layout: { info } }: ObjectState, key: Key): boolean =>
  info.named.kind === Kind.defined && key !== 'constructor' && hasOwn(info.named.members, key);

/** Changes an own property, far sooner than `Reflect.set` does. Tells whether it could. */
function overwrite(object: object, key: Key, value: unknown, mayRunSetter: boolean): boolean {
  if (!(mayRunSetter ? hasOwn(object, key) : describeOwn(object, key)?.writable)) return false;
  try {
    (object as Table)[key] = value;
    return true;
  } catch (error) {
    if (describeOwn(object, key)?.set) throw error;
    // The object has refused. The usual way tells whether by false or by an error.
    return false;
  }
}

/** A method that a wrapper has given. It gives the same again for as long as its class has these fast paths. */
interface LastRead {
  fn: Fn;
  key: Key;
  fast: FastPaths;
  sightings: Sighting | undefined;
  result: unknown;
}

/** A wrapper's state, with the inherited method that was last read from it. That saves the searches where a loop calls one method. */
export interface WithLastRead extends ObjectState {
  lastRead: LastRead | undefined;
}

/** The store of a wrapper is its original, with all that the original inherits. */
export class OriginalStorage extends PlainStorage implements Forwarding {
  declare policy: WrapperPolicy;
  declare runsOnOriginal: boolean;

  constructor(policy: WrapperPolicy, runsOnOriginal: boolean) {
    super();
    this.policy = policy;
    this.runsOnOriginal = runsOnOriginal;
  }

  inner(state: ObjectState): object {
    return state.store;
  }

  member(state: ObjectState, key: Key): Entry {
    if (hasOwnMember(state, key)) return { ...state.layout.lookup(key), comesFirst: true };
    const isOffered = hasClassMember(state, key) && !(key in state.store);
    return isOffered ? state.layout.lookup(key) : NO_MEMBER;
  }

  root(): object {
    return NO_ROOT;
  }

  holds(state: ObjectState, key: Key): boolean {
    return key in state.store;
  }

  /** Whether a method or accessor of the original is to run on the original. */
  isForOriginal(state: ObjectState, key: Key, member: Fn): boolean {
    const custom = state.layout.step(Step.receiver);
    if (!custom) return this.runsOnOriginal;
    const answer = ask(state, custom, undefined, key, member, this.policy.receiver);
    if (answer !== 'original' && answer !== 'wrapper') {
      refuseAnswer(state, 'mop.receiver', answer, '"wrapper" or "original"');
    }
    return answer === 'original';
  }

  get(state: ObjectState, key: Key, receiver: unknown): unknown {
    const { store } = state;
    const getter =
      this.runsOnOriginal && state.layout.step(Step.receiver) && findDescriptor(store, key)?.get;
    const onOriginal = getter ? this.isForOriginal(state, key, getter) : this.runsOnOriginal;
    const value =
      onOriginal && receiver === state.self
        ? (store as Table)[key]
        : Reflect.get(store, key, receiver);
    if (typeof value === 'object') {
      return isPrototypeKey(store, key) ? value : outward(this.policy, state, value, key);
    }
    if (typeof value === 'function') {
      return value === store && key !== 'constructor'
        ? state.self
        : this.method(state, key, value as Fn);
    }
    return value !== undefined || key in store ? value : ABSENT;
  }

  needsAdapter(
    { store }: ObjectState,
    { isNative, mayUseReceiver, takes }: AdaptedMethod,
    key: Key,
  ): boolean {
    const { deep } = this.policy;
    // A call through `call`, `apply` or `bind` is a call of the wrapper, for the metaclass to see.
    if (isNative && isFunction(store) && (key === 'call' || key === 'apply' || key === 'bind')) {
      return false;
    }
    if (this.runsOnOriginal) return mayUseReceiver || deep || !hasOwn(store, key);
    return deep && (!isNative || takes === Takes.element);
  }

  method(state: ObjectState, key: Key, fn: Fn): unknown {
    const { layout, lastRead: last, store } = state as WithLastRead;
    noteMethodRead(state);
    const isLast =
      last !== undefined && last.fn === fn && last.key === key && last.fast === layout.fast;
    if (isLast && isStillRight(last.sightings)) return last.result;
    const result = this.methodAfresh(state, key, fn);
    // An own function may be replaced, and must then be free to go.
    const sightings = layout.fast.originalFirst && !hasOwn(store, key) && layout.methodSightings();
    if (sightings !== false) {
      (state as WithLastRead).lastRead = { fn, key, fast: layout.fast, sightings, result };
    }
    return result;
  }

  methodAfresh(state: ObjectState, key: Key, fn: Fn): unknown {
    const { layout, store } = state;
    const isUnchanged =
      !this.runsOnOriginal &&
      !this.policy.deep &&
      layout.fast.originalFirst &&
      !changesMethods(layout);
    if (isUnchanged) return fn;
    const method = methodFor(fn, key);
    if (method.isClass || key === 'constructor' || isElementKey(store, key)) return fn;
    if (isReplacement(state, key, fn)) return withOwnAdvice(state, key, fn);
    const inner = this.needsAdapter(state, method, key) ? method.adapter : fn;
    const advised = withOwnAdvice(state, key, inner) as Fn;
    const effective = layout.effectiveMethod(key, advised);
    if (effective === advised) return effective;
    noteEffective(effective, advised);
    return layout.step(Step.callMethod) && hasOwn(store, key)
      ? tiedTo(state, key, advised, effective)
      : effective;
  }

  readBehind(state: ObjectState, key: Key): unknown {
    const { store, self } = state;
    if (key === hook.call && isFunction(store)) {
      return (...args: unknown[]) => this.call(state, undefined, args);
    }
    if (stepKeys.includes(key) || !(key in store)) return;
    const value = Reflect.get(store, key, this.runsOnOriginal ? store : self);
    return isFunction(value)
      ? methodFor(value, key).adapter
      : outward(this.policy, state, value, key);
  }

  run(state: ObjectState, method: AdaptedMethod, args: unknown[]): unknown {
    const { policy } = this;
    const { fn, key } = method;
    if (!this.isForOriginal(state, key, fn)) {
      // The elements that a search meets are wrappers, so what it looks for must be one too.
      if (args.length && method.takes === Takes.element && Array.isArray(state.store)) {
        args[0] = outward(policy, state, args[0]);
      }
      const result = apply(fn, state.self, args);
      // What a built-in makes from the wrapper's elements is new, and the caller's own.
      return method.isNative && method.mayUseReceiver ? result : outward(policy, state, result);
    }
    if (method.takes === Takes.reducer) return reduceAcross(policy, state, fn, args);
    const result = apply(
      fn,
      state.store,
      args.length ? argumentsFor(policy, state, method, args) : args,
    );
    if (key === Symbol.toPrimitive) return exactPrimitive(state.store, args[0], result);
    // The promise of an `async` method is new, so one that follows from it serves as well.
    const isPending = !policy.deep && result instanceof Promise && tagOf(fn) === 'AsyncFunction';
    return isPending
      ? result.then((value) => outward(policy, state, value))
      : outward(policy, state, result);
  }

  set(state: ObjectState, key: Key, value: unknown, receiver: unknown): boolean {
    const { store, self } = state;
    // One of our own Proxies may refuse by throwing, and must be asked only once.
    const isSimple =
      !isObject(value) &&
      receiver === self &&
      !(state.flags & Flag.stacked) &&
      state.layout.fast.originalFirst;
    const mayAsk = !this.runsOnOriginal || !!state.layout.step(Step.receiver);
    if (isSimple && overwrite(store, key, value, !mayAsk)) return true;
    const member = this.member(state, key);
    const outcome = member.descriptor && offerWrite(member, member.descriptor, value, receiver);
    if (outcome !== undefined) return outcome;
    if (receiver !== self) return Reflect.set(store, key, value, receiver);
    // The write replaces what `specialize` gave, or a read would never show it.
    if (member.comesFirst) deleteProperty(member.owner!.prototypeProxy, key);
    const setter = mayAsk && key in store ? findDescriptor(store, key)?.set : undefined;
    return setter && (!this.runsOnOriginal || !this.isForOriginal(state, key, setter as Fn))
      ? Reflect.set(store, key, value, self)
      : Reflect.set(store, key, this.stored(state, key, value));
  }

  /** What to store for a value. A method that is put back goes back as it was. */
  stored(state: ObjectState, key: Key, value: unknown): unknown {
    return inward(this.policy, state, isFunction(value) ? methodPutBack(state, key, value) : value);
  }

  describe(state: ObjectState, key: Key): PropertyDescriptor | undefined {
    const descriptor = super.describe(state, key);
    if (!descriptor || isPrototypeKey(state.store, key)) return descriptor;
    if ('value' in descriptor) {
      descriptor.value = outward(this.policy, state, descriptor.value, key);
    } else if (this.policy.deep) {
      for (const part of ['get', 'set'] as const) {
        const accessor = descriptor[part] as Fn | undefined;
        if (accessor && !isReplacement(state, key, accessor)) {
          descriptor[part] = methodFor(accessor, '').adapter;
        }
      }
    }
    return descriptor;
  }

  define(state: ObjectState, key: Key, given: PropertyDescriptor): boolean {
    (state as WithLastRead).lastRead = undefined;
    const descriptor = { ...given };
    for (const part of ['value', 'get', 'set'] as const) {
      if (part in given) descriptor[part] = this.stored(state, key, given[part]) as Fn;
    }
    noteReplacements(state, key, given, descriptor);
    return super.define(state, key, descriptor);
  }

  remove(state: ObjectState, key: Key): boolean {
    return deleteProperty(
      hasOwnMember(state, key) ? state.layout.info.prototypeProxy : state.store,
      key,
    );
  }

  parent(state: ObjectState): object | null {
    return getPrototypeOf(state.store);
  }

  reparent(state: ObjectState, prototype: object | null): boolean {
    if (!setPrototypeOf(state.store, prototype)) return false;
    if (state.layout.info.kind !== Kind.own) state.layout = this.policy.layoutFor(state.store);
    return true;
  }

  call(state: ObjectState, receiver: unknown, args: unknown[]): unknown {
    return outward(this.policy, state, apply(state.store as Fn, receiver, args));
  }

  construct(state: ObjectState, args: unknown[], newTarget: Constructor): object {
    const run = state.layout.step(Step.construct);
    if (run) return runConstructHook(state, run, args);
    const original = state.store as Constructor;
    if (newTarget !== state.self) return construct(original, args, newTarget);
    return outward(this.policy, state, construct(original, args)) as object;
  }
}
