import { apply, hasOwn, type Constructor, type Key, type Table } from '../../support/language.js';
import { Flag, type ClassLayout, type ObjectState } from '../base/model.js';
import { probe } from '../base/registry.js';
import { ABSENT, type Storage, type WrapperStorage } from '../base/storage.js';
import { Step } from '../base/symbols.js';
import { ask } from '../steps/asking.js';
import { askInstantiate, askInvoke } from '../steps/calling.js';
import {
  askDescribe,
  askHas,
  askKeys,
  askParent,
  askRead,
  read,
  readFallback,
} from '../steps/reading.js';
import { acceptWrite } from '../steps/slots.js';
import { askDefine, askRemove, askReparent, askSeal, askWrite, write } from '../steps/writing.js';
import { ownStore } from '../storage/own-store.js';
import { isTargetKey } from '../storage/targets.js';
import { InvariantKeeper } from './invariants.js';

/** The standard read, for a store of plain data whose properties no member can overrule. */
function readStore(state: ObjectState, key: Key, receiver: unknown): unknown {
  const own = (state.store as Table)[key];
  if (own !== undefined) {
    return typeof own === 'function' && isTargetKey(key) ? read(state, key, receiver) : own;
  }
  if (state.flags && hasOwn(state.store, key)) return own;
  const { layout } = state;
  // A static field can make an instance before its class turns out to be Direct. The engine finds
  // the members of such a class far sooner than a lookup, which could not be cached.
  const { chain } = layout.info.representation;
  if (chain && !layout.slots.size) return Reflect.get(chain, key, receiver);
  const entry = layout.lookup(key);
  return entry.ready ?? readFallback(state, entry, key, receiver);
}

/** The standard read, for a wrapper whose class has nothing that comes before the original. */
function readOriginal(state: ObjectState, key: Key, receiver: unknown): unknown {
  const { storage } = state;
  const value = storage.get(state, key, receiver);
  return value === ABSENT ? readFallback(state, storage.member(state, key), key, receiver) : value;
}

/** The standard read, by the quickest way that the cache has shown to give the same. */
export function readQuickly(state: ObjectState, key: Key, receiver: unknown): unknown {
  const { flags, layout } = state;
  if (flags <= Flag.holdsUndefined && layout.fast.ownFirst) return readStore(state, key, receiver);
  return flags & Flag.wrapper && layout.fast.originalFirst
    ? readOriginal(state, key, receiver)
    : read(state, key, receiver);
}

/** Whether a step is the standard one right now. The fast paths cannot keep that for a metaclass whose patches go unseen. */
const isStandardNow = (layout: ClassLayout, step: Step): boolean =>
  layout.fast.ownFirst && !layout.step(step);

/** Whether a write is of plain data, to a store of plain data. */
const isPlainWrite = ({ flags }: ObjectState, key: Key, value: unknown): boolean =>
  flags <= Flag.holdsUndefined &&
  typeof key === 'string' &&
  key !== '__proto__' &&
  value !== undefined &&
  typeof value !== 'function';

/** The standard write, by the quickest way that the cache has shown to give the same. */
export function writeQuickly(state: ObjectState, key: Key, value: unknown): boolean {
  const { layout } = state;
  if (state.flags & Flag.wrapper) {
    return (state.storage as WrapperStorage).set(state, key, value, state.self);
  }
  if (!layout.fast.ownFirst || !isPlainWrite(state, key, value) || key === 'constructor') {
    return write(state, key, value, state.self);
  }
  const store = state.store as Table;
  if (store[key] === undefined) {
    return layout.lookup(key).owner
      ? write(state, key, value, state.self)
      : ((store[key] = value), true);
  }
  const slot = layout.slots.size ? layout.slots.get(key) : undefined;
  if (!slot) return ((store[key] = value), true);
  if (slot.cell || slot.options.transient) return write(state, key, value, state.self);
  const accepted = acceptWrite(state, layout.info, slot, value);
  const staysPlain = state.flags <= Flag.holdsUndefined && accepted !== undefined;
  return staysPlain
    ? ((store[key] = accepted), true)
    : state.storage.define(state, key, { value: accepted });
}

/**
 * The handler of every instance, class and wrapper, and the record of its state. A trap takes a
 * cached fast path if there is one. If not, the invariants' trap runs, and asks the metaclass.
 */
export class Handler extends InvariantKeeper implements ObjectState {
  declare store: object;
  declare layout: ClassLayout;
  declare storage: Storage;

  constructor(layout: ClassLayout, target: object, store: object, flags: number) {
    super();
    this.layout = layout;
    this.flags = flags;
    this.store = store;
    this.self = new Proxy(target, this);
    // The engine looks a trap up on each access, and finds an own property a good deal sooner.
    const { get, set } = this;
    this.set = set;
    this.get = get;
    if (typeof target === 'function') this.apply = Handler.prototype.apply;
  }

  /** The commonest reads are written out here, as JavaScriptCore inlines a trap only while it is small, and little of what it calls. */
  get(target: object, key: Key, receiver: unknown): unknown {
    const { layout } = this;
    if (this.flags === 0 && layout.fast.looksUp) {
      const own = (this.store as Table)[key];
      if (own === undefined) {
        const entry = layout.lookup(key);
        return entry.ready ?? readFallback(this, entry, key, receiver);
      }
      if (typeof own !== 'function') return own;
    }
    return this.getOther(target, key, receiver);
  }

  getOther(target: object, key: Key, receiver: unknown): unknown {
    const { flags } = this;
    const { fast } = this.layout;
    if (flags <= Flag.holdsUndefined) {
      if (fast.reads) return readStore(this, key, receiver);
    } else if (flags & Flag.pinned) return super.get(target, key, receiver);
    else if (flags & Flag.wrapper && fast.reads && fast.originalFirst) {
      return readOriginal(this, key, receiver);
    }
    if (receiver !== this.self || !fast.ownFirst) return super.get(target, key, receiver);
    const custom = this.layout.step(Step.read);
    return custom === false ? readQuickly(this, key, receiver) : ask(this, custom, undefined, key);
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    const { fast } = this.layout;
    if (receiver !== this.self) return super.set(target, key, value, receiver);
    if (fast.writes && isPlainWrite(this, key, value)) {
      return (((this.store as Table)[key] = value), true);
    }
    // Such a write gives the object neither a hook nor a prototype, so `askWrite` has nothing to add.
    const isData = typeof key === 'string' && key !== '__proto__' && typeof value !== 'function';
    if (!isData || !fast.ownFirst || this.flags & Flag.pinned) {
      return super.set(target, key, value, receiver);
    }
    const custom = !fast.overwrites && this.layout.step(Step.write);
    const isDone =
      custom === false
        ? writeQuickly(this, key, value)
        : ask(this, custom, undefined, key, value) !== false;
    // The write may have frozen the object.
    return isDone && (!(this.flags & Flag.pinned) || this.mayReportWritten(target, key, value));
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const { layout } = this;
    const isField = descriptor.writable && descriptor.enumerable && descriptor.configurable;
    const isNewField =
      isField &&
      this.flags <= Flag.holdsUndefined &&
      !(key in this.store) &&
      (layout.fast.writes ||
        (!layout.slots.has(key) && isStandardNow(layout, Step.define) && !layout.step(Step.write)));
    if (!isNewField || !isPlainWrite(this, key, descriptor.value)) {
      return super.defineProperty(target, key, descriptor);
    }
    (this.store as Table)[key] = descriptor.value;
    return true;
  }

  getPrototypeOf(target: object): object | null {
    if (probe.about === this.self) {
      probe.answer = this;
      // `stateOf` has no use for the prototype, but the engine demands the true one of a target that cannot grow.
      return this.flags & Flag.pinned ? Reflect.getPrototypeOf(target) : null;
    }
    return super.getPrototypeOf(target);
  }

  apply(_target: object, receiver: unknown, args: unknown[]): unknown {
    const { caller } = this.layout.fast;
    if (caller === false) return askInvoke(this, receiver, args);
    // The engine can inline a call whose number of arguments it knows.
    return args.length === 1 ? caller.call(this.self, args[0]) : apply(caller, this.self, args);
  }

  construct(_target: object, args: unknown[], newTarget: object): object {
    return askInstantiate(this, args, newTarget as Constructor);
  }

  onGet(key: Key, receiver: unknown): unknown {
    return askRead(this, key, receiver);
  }

  onSet(key: Key, value: unknown, receiver: unknown): boolean {
    return askWrite(this, key, value, receiver);
  }

  onHas(key: Key): boolean {
    return askHas(this, key);
  }

  onDelete(key: Key): boolean {
    return askRemove(this, key);
  }

  onDefine(key: Key, descriptor: PropertyDescriptor): boolean {
    return askDefine(this, key, descriptor);
  }

  onDescribe(key: Key): PropertyDescriptor | undefined {
    const descriptor = askDescribe(this, key);
    // The invariants are about to pin the target, which can then no longer be the store.
    if (descriptor && !descriptor.configurable && this.storage === ownStore) {
      ownStore.leaveTarget(this);
    }
    return descriptor;
  }

  onKeys(): Key[] {
    return askKeys(this);
  }

  onParent(): object | null {
    // During `stateOf` or `trueParent` the library is the one that asks, and it needs the true prototype.
    return probe.about ? this.storage.parent(this) : askParent(this);
  }

  onReparent(prototype: object | null): boolean {
    return askReparent(this, prototype);
  }

  onSeal(): boolean {
    return askSeal(this);
  }

  stores(key: Key): boolean {
    return !!this.storage.describe(this, key);
  }
}

// Inherited, which saves each ordinary instance a field.
Handler.prototype.storage = ownStore;

/** The handler of an object whose state is kept in some other way than in a store of its own. */
export class HandlerWithStorage extends Handler {
  constructor(layout: ClassLayout, target: object, store: object, flags: number, storage: Storage) {
    super(layout, target, store, flags | Flag.indirect);
    this.storage = storage;
  }
}
