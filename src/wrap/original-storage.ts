import { Flag, Kind, type Entry, type ObjectState } from '../internals/base/model.js';
import { ABSENT, type WrapperStorage } from '../internals/base/storage.js';
import { hook, Step, stepKeys } from '../internals/base/symbols.js';
import { runConstructHook } from '../internals/dispatch/constructors.js';
import { changesMethods } from '../internals/dispatch/effective-methods.js';
import { NO_MEMBER, offerWrite } from '../internals/dispatch/lookup.js';
import { NO_ROOT, PlainStorage } from '../internals/storage/plain.js';
import {
  deleteProperty,
  describeOwn,
  findDescriptor,
  getPrototypeOf,
  hasOwn,
  isFunction,
  isObject,
  setPrototypeOf,
  type Constructor,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';
import { callOriginal, constructOriginal, isForOriginal } from './calls.js';
import { inward, outward } from './crossing.js';
import { readMethod } from './method-reads.js';
import { methodFor } from './methods.js';
import { isReplacement, methodPutBack, noteReplacements } from './replacements.js';
import { WrapperHandler } from './wrapper.js';

/** Whether a key leads to a prototype, which is shared, and which other code compares by identity. */
const isPrototypeKey = (object: object, key: Key): boolean =>
  key === 'prototype' ? isFunction(object) : key === '__proto__' && !hasOwn(object, key);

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

/** The store of a wrapper is its original, with all that the original inherits. */
class OriginalStorage extends PlainStorage implements WrapperStorage {
  constructor(readonly runsOnOriginal: boolean) {
    super();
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

  get(state: WrapperHandler, key: Key, receiver: unknown): unknown {
    const { store } = state;
    const getter =
      this.runsOnOriginal && state.layout.step(Step.receiver) && findDescriptor(store, key)?.get;
    const onOriginal = getter ? isForOriginal(state, key, getter) : this.runsOnOriginal;
    const value =
      onOriginal && receiver === state.self
        ? (store as Table)[key]
        : Reflect.get(store, key, receiver);
    if (typeof value === 'object') {
      return isPrototypeKey(store, key) ? value : outward(state, value, key);
    }
    if (typeof value === 'function') {
      return value === store && key !== 'constructor'
        ? state.self
        : readMethod(state, key, value as Fn);
    }
    return value !== undefined || key in store ? value : ABSENT;
  }

  readBehind(state: WrapperHandler, key: Key): unknown {
    const { store, self } = state;
    if (key === hook.call && isFunction(store)) {
      return (...args: unknown[]) => this.call(state, undefined, args);
    }
    if (stepKeys.includes(key) || !(key in store)) return;
    const value = Reflect.get(store, key, this.runsOnOriginal ? store : self);
    return isFunction(value) ? methodFor(state, value, key).adapter : outward(state, value, key);
  }

  set(state: WrapperHandler, key: Key, value: unknown, receiver: unknown): boolean {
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
    return setter && (!this.runsOnOriginal || !isForOriginal(state, key, setter as Fn))
      ? Reflect.set(store, key, value, self)
      : Reflect.set(store, key, this.stored(state, key, value));
  }

  /** What to store for a value. A method that is put back goes back as it was. */
  stored(state: WrapperHandler, key: Key, value: unknown): unknown {
    return inward(state, isFunction(value) ? methodPutBack(state, key, value) : value, key);
  }

  describe(state: WrapperHandler, key: Key): PropertyDescriptor | undefined {
    const descriptor = super.describe(state, key);
    if (!descriptor || isPrototypeKey(state.store, key)) return descriptor;
    if ('value' in descriptor) {
      const { value } = descriptor;
      const isGuarded =
        isFunction(value) &&
        value !== state.store &&
        (state.policy.entrance || changesMethods(state.layout));
      descriptor.value = isGuarded ? readMethod(state, key, value) : outward(state, value, key);
    } else if (state.policy.options.deep) {
      for (const part of ['get', 'set'] as const) {
        const accessor = descriptor[part] as Fn | undefined;
        if (accessor && !isReplacement(state, key, accessor)) {
          descriptor[part] = methodFor(state, accessor, '').adapter;
        }
      }
    }
    return descriptor;
  }

  define(state: WrapperHandler, key: Key, given: PropertyDescriptor): boolean {
    state.lastRead = undefined;
    const descriptor = { ...given };
    for (const part of ['value', 'get', 'set'] as const) {
      if (part in given) descriptor[part] = this.stored(state, key, given[part]) as Fn;
    }
    noteReplacements(state, key, given, descriptor);
    return super.define(state, key, descriptor);
  }

  remove(state: WrapperHandler, key: Key): boolean {
    return deleteProperty(
      hasOwnMember(state, key) ? state.layout.info.prototypeProxy : state.store,
      key,
    );
  }

  parent(state: WrapperHandler): object | null {
    return getPrototypeOf(state.store);
  }

  reparent(state: WrapperHandler, prototype: object | null): boolean {
    if (!setPrototypeOf(state.store, prototype)) return false;
    if (state.layout.info.kind !== Kind.own) state.layout = state.policy.layoutFor(state.store);
    return true;
  }

  call(state: WrapperHandler, receiver: unknown, args: unknown[]): unknown {
    return callOriginal(state, receiver, args);
  }

  construct(state: WrapperHandler, args: unknown[], newTarget: Constructor): object {
    const run = state.layout.step(Step.construct);
    return run ? runConstructHook(state, run, args) : constructOriginal(state, args, newTarget);
  }
}

export const runningOnOriginal = /* @__PURE__ */ new OriginalStorage(true);
export const runningOnWrapper = /* @__PURE__ */ new OriginalStorage(false);
