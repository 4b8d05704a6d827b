import type { Constructor, Fn, Key } from '../../support/language.js';
import { Flag, type Entry, type ObjectState } from './model.js';
import type { Undo } from './transaction.js';

/** What `Storage.get` gives for a key that the object lacks. */
export const ABSENT: unique symbol = Symbol('absent');

/** One way of keeping an object's state. The standard steps reach the store through this alone. */
export interface Storage {
  /** What the object's class offers under a key. */
  member(state: ObjectState, key: Key, receiver?: unknown): Entry;
  /** The built-in object that ends every lookup. */
  root(state: ObjectState): object;
  holds(state: ObjectState, key: Key): boolean;
  get(state: ObjectState, key: Key, receiver: unknown): unknown;
  describe(state: ObjectState, key: Key): PropertyDescriptor | undefined;
  define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean;
  remove(state: ObjectState, key: Key): boolean;
  keys(state: ObjectState): Key[];
  parent(state: ObjectState): object | null;
  seal(state: ObjectState): boolean;
  /** The `this` for an accessor that the object holds. */
  receiverFor(state: ObjectState, accessor: Fn, receiver: unknown): unknown;

  /** The object with the internal state, where that is not the object itself. */
  inner(state: ObjectState): object | undefined;
  /** Follows a change of class. It gets no `undo` when one is taken back. */
  reclassed(state: ObjectState, undo?: Undo): void;
  /** Takes a call that no `hook.call` takes. */
  call(state: ObjectState, receiver: unknown, args: unknown[]): unknown;
  /** The standard `mop.instantiate`. */
  construct(state: ObjectState, args: unknown[], newTarget: Constructor): object;
}

/** The storage of a wrapper. Its store is the original, which has rules of its own. */
export interface WrapperStorage extends Storage {
  /** Whether methods and accessors get the original as `this`, unless `mop.receiver` says otherwise. */
  runsOnOriginal: boolean;
  /** The standard `mop.write`. */
  set(state: ObjectState, key: Key, value: unknown, receiver: unknown): boolean;
  /** The standard `mop.reparent`. */
  reparent(state: ObjectState, prototype: object | null): boolean;
  /** What `super` gives in the members that `specialize` gave the wrapper, if the original has the key. */
  readBehind(state: ObjectState, key: Key): unknown;
}

export const wrapperStorageOf = ({ flags, storage }: ObjectState): WrapperStorage | undefined =>
  flags & Flag.wrapper ? (storage as WrapperStorage) : undefined;

/** The storage of a class, whose properties are its statics. */
export interface ClassStorage extends Storage {
  /** Reads what the class inherits, for a static `super` too. */
  inherited(state: ObjectState, entry: Entry, key: Key, receiver: unknown): unknown;
}

export const isClassStorage = (storage: Storage): storage is ClassStorage => 'inherited' in storage;
