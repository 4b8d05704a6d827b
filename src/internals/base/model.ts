import type { Claims } from './option-claims.js';
import type { Constructor, Fn, Key, Table } from '../../support/language.js';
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
  /** A `mop.effectiveSlot`, whose reads of slot options have to be seen. */
  slotMerger = 4,
}

export const enum Flag {
  /** An own property may be `undefined`, so reading `undefined` does not prove that there is none. */
  holdsUndefined = 1,
  /** The store may have more than plain, writable data, so it cannot be read or written blindly. */
  indirect = 2,
  /** The target has something that the Proxy invariants hold us to. */
  pinned = 4,
  /** The store is another object, which is asked first and has its own rules: a wrapper's original. */
  view = 8,
  /** Being constructed or migrated, so read-only slots can be written. */
  open = 16,
  /** Made by a native `new`, whose last constructors may still be running. */
  unfinished = 32,
  migrating = 64,
  /** A wrapper whose original may stand for something else in its turn. */
  stacked = 128,
  /** It is no Proxy, so its own properties are read and written unseen. */
  bare = 256,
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

/** The advice on one key of one class. */
export interface AdviceFilter extends MethodFilter {
  /** The functions that were defined over the advised method, as stubs are. They read back as themselves. */
  replacements: WeakSet<Fn>;
  noteReplacement(former: unknown, next: Fn): void;
}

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
  /** Changes each value before it is checked. */
  convert?: Fn;
  /** Where the value of a shared slot is kept. */
  cell?: Table;
}

/** What the definition of a class gave it, as against what patches added since. */
export interface Declared {
  /** The keys of the class's body, by side. */
  keys: Key[][];
  /** The members that reached the constructor of `Class`. */
  members: Table<PropertyDescriptor>;
  /** What the metaclass added: slots, and bases before and after those that were given. */
  added: { slots: Map<Key, SlotOptions>; before: ClassInfo[]; after: ClassInfo[] };
}

/** A native class on its way through a metaclass, whose arguments have no place for it. */
export interface Source {
  native: Constructor;
  kind: Kind;
  /** The name, bases, members and options that the metaclass was called with. */
  args: unknown[];
  undo: Undo;
  /** The classes that the metaclass made meanwhile, and the one that took the native class. */
  made: unknown[];
  taker?: ClassInfo;
}

/** One call of a metaclass, from its standard `hook.construct` to the end of its constructors. */
export interface Definition {
  source?: Source;
  /** The arguments as the caller wrote them, and the members as the metaclass's constructor got them. */
  written: unknown[];
  offered: unknown;
  claims?: Claims;
  undo: Undo;
  info?: ClassInfo;
}

/** One `new` whose end we will see. */
export interface Construction {
  newTarget: unknown;
  definition?: Definition;
  /** The object, once the constructor of `Obj` has made it. */
  state?: ObjectState;
  /** Runs when the last constructor has ended, however it ends. */
  onEnd?: () => void;
}

/**
 * The calls in progress on a class. `super(…)` passes on nothing but `new.target`, and a step
 * nothing but `this`, so what else a call has to carry waits here, on that class.
 */
export interface Pending {
  construction?: Construction;
  /** What the constructors passed to the ordinary base, which runs last. */
  baseArguments?: unknown[];
  /** Makes the instance early, for an ordinary base whose constructor calls an override. */
  meetInner?: (inner: object) => ObjectState;
  /** On a metaclass: the native class that `defclass` is sending through it. */
  source?: Source;
  /** On a class that is being made: the call that is making it. */
  definition?: Definition;
  /** The options of the slot that `mop.effectiveSlot` is merging. */
  slotClaims?: Claims;
  /** Carries out the redefinition that `mop.redefine` is deciding. */
  redefine?: (...parts: unknown[]) => void;
}

/** How a class does without Proxies. The library tells it of all that the traps would otherwise find out. */
export interface Representation {
  /** Takes the place of the constructor of `Obj`, for a class that extends nothing else. */
  root: Constructor;
  /** The standard `mop.allocate`. */
  allocate(): object;
  /** Makes an object that was allocated an instance. Gives its state, if it has slots to fill or guard. */
  adopt(object: object): ObjectState | undefined;
  /** Drops all that was worked out from the class. It runs no user's code, and never throws. */
  refresh(): void;
  /** Refuses a class that has come to need a Proxy. `former` is the generation that a redefinition replaces. */
  check(former?: ClassLayout): void;
  /** Takes the statics of the class's native class. */
  takeStatics(undo: Undo): void;
  /** Runs once the metaclass has finished defining the class. */
  finish(undo: Undo): void;
}

/** All that the library knows of a class. Users see only its `publicClass`. */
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
  declared: Declared;
  pending: Pending;
  /** The class itself, except for the class of a single object. */
  named: ClassInfo;
  bases: ClassInfo[];
  order: ClassInfo[];
  isMeta: boolean;
  /** Made by the library, so `subclassesOf` leaves it out. */
  implicit: boolean;
  /** Its inner name is the finished class, so that is where a compiler's own `super` starts. */
  isDecorated: boolean;
  /** A plain object that `Object.setPrototypeOf` put behind the prototype. Lookups end there. */
  graft: object | undefined;
  /** The ordinary class that makes the store of each instance. */
  ordinaryBase: ClassInfo | undefined;
  /** The class after this one in every precedence list, where they all agree. */
  next: ClassInfo | undefined;
  links: object[];
  /** Subclasses, and for a metaclass its classes. Weak, so that a dropped class is collected. */
  dependents: Set<WeakRef<ClassInfo>>;
  traits: number;
  filters: (Map<Key, AdviceFilter> | undefined)[];
  declaredSlots: Map<Key, SlotOptions>;
  sharedCells: Map<Key, Table>;
  layout: ClassLayout;
  /** The answers of `mop.effectiveMethod`. Programs can tell them apart, so they outlast the cache. */
  effective: WeakMap<Fn, WeakMap<Fn, Map<Key, Fn>>> | undefined;
  /** Unset where instances are Proxies. */
  representation: Representation | undefined;
  /** On a metaclass: gives each of its classes a representation. */
  represent: ((info: ClassInfo, undo: Undo, met?: ClassInfo) => void) | undefined;
  /** Makes the stores of its instances. */
  Store: Constructor | undefined;
  /** Each `Made` that its instances have had so far. */
  made: number;
}

/** The answer to "what does this class have under this key?". */
export interface Entry {
  owner: ClassInfo | undefined;
  side: Side;
  descriptor: PropertyDescriptor | undefined;
  /** The advice met on the way to the member, innermost first. */
  filters: AdviceFilter[];
  /** The member, advised, if it is a method. */
  method: Fn | undefined;
  /** The member, if it is one of our objects. */
  memberObject: ObjectState | undefined;
  slot: Slot | undefined;
  /** It answers before an own property does, as a static does and what `specialize` gave a wrapper. */
  comesFirst: boolean;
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
  /** Nor has `specialize` given the one object of this class anything that comes before its store. */
  storeFirst: boolean;
  /** The metaclass's `mop.read`, if it has one and that is cached. */
  reader: Fn | false;
  /** The `hook.call`, if that is cached and is all that a call runs. */
  caller: Fn | false;
  /** No metaclass or member has a say in reading an own property. */
  directReads: boolean;
  /** Nor in changing one that is not a slot. */
  directOverwrites: boolean;
  /** Nor in any write. */
  directWrites: boolean;
  /** Nor in defining a class field. */
  directFields: boolean;
  /** An instance is an empty object when its constructors start, and finished when they end. */
  isSimple: boolean;
  /** A `new` on an instance, which is a class, runs nothing but its constructors. */
  directNew: boolean;
  /** Set once a later generation exists. It brings an instance up to date. */
  upgrade: ((state: ObjectState) => void) | undefined;
  lookup(key: Key): Entry;
  lookupFrom(position: number, key: Key): Entry;
  /** The hook or protocol method, or `false` where there is none but the standard one. */
  step(step: Step): Fn | false;
  /** The same, but the standard method where there is no other. */
  method(step: Step): Fn;
  effectiveMethod(key: Key, method: Fn, entry?: Entry): Fn;
  prime(): void;
  reset(): void;
}

/** An instance, class or wrapper, as the library sees it. */
export interface ObjectState {
  /** The object that programs hold. */
  self: object;
  /** The object that has its properties. */
  store: object;
  storage: Storage;
  layout: ClassLayout;
  flags: number;
}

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

  /** Stops using the Proxy's target as the store, as the target is about to be pinned. */
  leaveTarget?(state: ObjectState): void;
  /** Runs between the last constructor and `hook.created`. */
  constructed?(state: ObjectState): void;
  /** Follows a change of class. */
  reclassed?(state: ObjectState): void;
  /** The object with the internal state, where that is not the object itself. */
  inner?(state: ObjectState): object;
  /** Runs a method that needs that internal state. */
  forward?(state: ObjectState, method: Fn, args: unknown[], key: Key): unknown;
  /** What `super` gives in the object's own members, where the store has an answer. */
  readBehind?(state: ObjectState, key: Key): unknown;

  /** Whether a wrapper's options have methods run on the original. */
  runsOnOriginal?: boolean;

  // A store with rules of its own has these, in place of the standard ones.
  set?(state: ObjectState, key: Key, value: unknown, receiver: unknown): boolean;
  reparent?(state: ObjectState, prototype: object | null): boolean;
  call?(state: ObjectState, receiver: unknown, args: unknown[]): unknown;
  construct?(state: ObjectState, args: unknown[], newTarget: Constructor): object;
  /** Reads what a class inherits, for a static `super` too. */
  inherited?(state: ObjectState, entry: Entry, key: Key, receiver: unknown): unknown;
}

/** Whether a write to a slot has to be seen. */
export const hasRules = (slot: Slot | undefined): boolean =>
  !!(slot?.check || slot?.readonly || slot?.convert);

export const metaOf = (info: ClassInfo): ClassInfo => info.named.state.layout.info;

/** The class as its metaclass's methods get it for `this`. */
export const selfOf = (info: ClassInfo): Constructor => info.named.state.self as Constructor;

/** What gives the classes of a metaclass their representation, if they have one. */
export const representerOf = (meta: ClassInfo): ClassInfo['represent'] =>
  meta.order.find((each) => each.represent)?.represent;

/** Runs a call with something that it has to carry. Calls on one class can nest. */
export function during<Name extends keyof Pending, Result>(
  { pending }: ClassInfo,
  name: Name,
  value: Pending[Name],
  run: () => Result,
): Result {
  const outer = pending[name];
  pending[name] = value;
  try {
    return run();
  } finally {
    pending[name] = outer;
  }
}
