import type { Constructor, Fn, Key, Table } from './language.js';
import type { Step } from './symbols.js';
import type { Undo } from './transaction.js';

export const enum Kind {
  /** Made by a metaclass. Its prototype is a Proxy, so each patch is seen. */
  defined,
  /** The class of a single object. */
  own,
  /** A native subclass that never met `defclass`. From here on, patches go unseen. */
  plain,
  /** Stands for an ordinary JavaScript class. */
  ordinary,
  /** What `bases(…)` returns: it only carries the list to the class that extends it. */
  baseList,
}

/** Which half of a class a lookup searches. */
export const enum Side {
  instance,
  static,
}

/** What the members of a class include, where that rules a fast path out. */
export const enum Trait {
  /** One of our objects, which has or may gain `hook.bind` and `hook.assign`. */
  memberObject = 1,
  /** An accessor or a read-only value. */
  guard = 2,
}

export const enum Flag {
  /** An own property may be `undefined`, so reading `undefined` does not prove that there is none. */
  holdsUndefined = 1,
  /** The store may have more than plain, writable data, so it cannot be read or written blindly. */
  indirect = 2,
  /** The target has something that the Proxy invariants hold us to. */
  pinned = 4,
  /** The store was made by an ordinary class, whose methods must run on it. */
  foreign = 8,
  /** Being constructed or migrated, so read-only slots can be written. */
  open = 16,
  /** Made by a native `new`, which gives no sign when the last constructor ends. */
  unfinished = 32,
  migrating = 64,
}

/** What `typeof` says of an instance. */
export const enum Made {
  object = 1,
  function = 2,
}

export const madeAs = (instance: object): Made =>
  typeof instance === 'function' ? Made.function : Made.object;

/** Turns a method into the one that reads give. The same method always gives the same result. */
export type MethodFilter = (method: Fn) => Fn;

export interface SlotOptions {
  default?: unknown;
  init?: Fn;
  lazy?: Fn;
  check?: Fn;
  shared?: boolean;
  readonly?: boolean;
}

export interface Slot extends SlotOptions {
  key: Key;
  /** The effective slot as the metaclass gave it, its own options included. */
  options: SlotOptions;
  /** Where the value of a shared slot is kept. */
  cell?: Table;
}

/** All that the kernel knows of a class. Users see only its `publicClass`. */
export interface ClassInfo {
  name: string;
  kind: Kind;
  /** The class as an instance of its metaclass. */
  state: ObjectState;
  /** What reflection gives: the class's Proxy, or the native class of a plain subclass. */
  publicClass: Constructor;
  prototype: object | null;
  /** The Proxy over `members`. It is the `prototype`, unless that is a native object. */
  view: object;
  /** Runs the constructor and the field initialisers. */
  native: Constructor;
  members: object;
  statics: object;
  /** The parent of each object whose methods use `super` as this class. */
  superParent: object;
  /** The object literals that gave members, and so are the home of their `super`. */
  homes: Set<object>;
  /** The `constructor` member of a class that was made from data. */
  initializer: Fn | undefined;
  /** The keys that the native class declared, by side. The others came later. */
  declaredKeys: Key[][];
  /** The class itself, except for the class of a single object. */
  named: ClassInfo;
  bases: ClassInfo[];
  order: ClassInfo[];
  isMeta: boolean;
  /** Made by the library, so `subclassesOf` leaves it out. */
  implicit: boolean;
  /** The ordinary class that makes the store of each instance. */
  ordinaryBase: ClassInfo | undefined;
  /** The class after this one in every precedence list, where they all agree. */
  next: ClassInfo | undefined;
  links: object[];
  /** Subclasses, and for a metaclass its classes. Weak, so that a dropped class is collected. */
  dependents: Set<WeakRef<ClassInfo>>;
  traits: number;
  filters: (Map<Key, MethodFilter> | undefined)[];
  declaredSlots: Map<Key, SlotOptions>;
  sharedValues: Table;
  layout: ClassLayout;
  /** The answers of `mop.effectiveMethod`. Programs can tell them apart, so they outlast the cache. */
  effective: WeakMap<Fn, WeakMap<Fn, Map<Key, Fn>>> | undefined;
  Storage: Constructor | undefined;
  /** Each `Made` that its instances have had so far. */
  made: number;
}

/** The answer to "what does this class have under this key?". */
export interface Entry {
  owner: ClassInfo | undefined;
  side: Side;
  descriptor: PropertyDescriptor | undefined;
  /** The advice met on the way to the member, innermost first. */
  filters: MethodFilter[];
  /** The member, advised, if it is a method. */
  method: Fn | undefined;
  /** The member, if it is one of our objects. */
  memberObject: ObjectState | undefined;
  slot: Slot | undefined;
  /** It rests on an object whose changes go unseen, so it is never kept. */
  volatile: boolean;
  /** What a read gives, once that is known to be the same each time. */
  ready: unknown;
}

/** One generation of a class, as its instances see it, with its cache. */
export interface ClassLayout {
  info: ClassInfo;
  slots: Map<Key, Slot>;
  /** An own property is sure to win over any member. */
  ownFirst: boolean;
  /** The metaclass's `mop.read`, if it has one and that is cached. */
  reader: Fn | false;
  /** No metaclass or member has a say in reading an own property. */
  directReads: boolean;
  /** Nor in changing one that is not a slot. */
  directOverwrites: boolean;
  /** Nor in any write. */
  directWrites: boolean;
  /** Set once a later generation exists. It brings an instance up to date. */
  upgrade: ((state: ObjectState) => void) | undefined;
  lookup(key: Key): Entry;
  lookupFrom(position: number, key: Key): Entry;
  /** The hook or protocol method, or `false` where there is none but the standard one. */
  step(step: Step): Fn | false;
  effectiveMethod(key: Key, method: Fn, entry?: Entry): Fn;
  prime(): void;
  reset(): void;
}

/** The handler of an instance, class or wrapper, as the layers below it see it. */
export interface ObjectState {
  self: object;
  store: object;
  layout: ClassLayout;
  flags: number;
  /** Runs a method of an ordinary class on the object that has its private state. */
  forward(method: Fn, args: unknown[]): unknown;
  /** For a wrapper: what `super` gives in its own members, where the original has an answer. */
  readBehind?(key: Key): unknown;
  /** Reads a member that the metaclass or the superclasses have, for a static `super`. */
  inherited(entry: Entry, key: Key, receiver: unknown): unknown;
}

/**
 * A trap can create or change a class, and a class is an object with traps. The bootstrap fills
 * this in, so that imports can still point one way.
 */
export const upcalls = {} as {
  classFor(value: unknown): ClassInfo | undefined;
  adopt(native: Constructor): ClassInfo;
  constructForPlain(info: ClassInfo, skip: number, args: unknown[], newTarget: Constructor): object;
  makeClass(meta: ClassInfo, args: unknown[]): object;
  specialize(state: ObjectState, members: Table<PropertyDescriptor>, undo?: Undo): ClassInfo;
  setPrototype(state: ObjectState, prototype: object | null): boolean;
};

export const metaOf = (info: ClassInfo): ClassInfo => info.named.state.layout.info;

/** The class as its metaclass's methods get it for `this`. */
export const selfOf = (info: ClassInfo): Constructor => info.named.state.self as Constructor;
