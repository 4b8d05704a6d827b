import type { Constructor, Fn, Key } from '../../support/language.js';
import type { Claims } from './option-claims.js';
import type { Representation } from './representation.js';
import type { Slot, SlotOptions } from './slot-options.js';
import type { Storage } from './storage.js';
import type { Step } from './symbols.js';
import type { Undo } from './transaction.js';

export const enum Kind {
  /** Made by a metaclass. Its prototype is a Proxy, so each patch is seen. */
  defined,
  /** The class of a single object. */
  own,
  /** A class declaration that extends one of ours and never met `defclass`. */
  declared,
  /** Stands for an ordinary JavaScript class. */
  ordinary,
  /** What `bases(…)` returns: it only carries the list to the class that extends it. */
  baseList,
}

/** Whether the library made a class's prototype. That of any other class is the engine's own. */
export const hasMadePrototype = ({ kind }: ClassInfo): boolean =>
  kind === Kind.defined || kind === Kind.own;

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
  interceptsWrites = 2,
  /** A `mop.effectiveSlot`, whose reads of slot options have to be seen. */
  slotMerger = 4,
}

export const enum Flag {
  /** An own property may be `undefined`, so reading `undefined` does not prove that there is none. */
  holdsUndefined = 1,
  /** The store may have more than plain, writable data, so it cannot be read or written blindly. */
  indirect = 2,
  /** The Proxy's target has a final property or cannot grow, so the engine checks the traps' answers against it. */
  pinned = 4,
  /** The object is a wrapper. Its store is the original, which is asked first and has its own rules. */
  wrapper = 8,
  /** Being constructed or migrated, so read-only slots can be written. */
  open = 16,
  /** Made by a native `new` or with no constructor, so an empty read-only slot may still get its first value. */
  unfinished = 32,
  /** In the middle of a change of class. */
  migrating = 64,
  /** A wrapper whose original may be a wrapper, or a function that `unwrap` sees through. */
  stacked = 128,
  /** The object is not a Proxy, so its own properties are read and written unseen. */
  noProxy = 256,
  /** A lazy wrapper that would have to find its original if it were asked for its store, layout or storage. */
  unopened = 512,
}

/** What instances a class has made, by their `typeof`. */
export const enum Made {
  object = 1,
  function = 2,
  /** An instance whose arguments were passed up as far as `Obj`, because no constructor took them. */
  withArguments = 4,
}

export const madeAs = (instance: object): Made =>
  typeof instance === 'function' ? Made.function : Made.object;

/** Turns a method into the one that reads give. The same method always gives the same result. */
export type MethodFilter = (method: Fn) => Fn;

/** One of the two functions of an accessor. */
export type Half = 'get' | 'set';

/** When something came to a class, measured by its `mop.build`. */
export type BuildLayer = 'before' | 'build' | 'after';

/** The advice on one key of one class. */
export interface AdviceFilter {
  /** Gives a method, or one half of an accessor, with the advice around it. */
  (method: Fn, half?: Half): Fn;
  /** The functions that were defined over the advised method, as stubs are. They read back as themselves. */
  replacements: WeakSet<Fn>;
  noteReplacement(former: unknown, next: Fn): void;
  /** Takes off the advice of the last build and what came after it. Gives the step that puts the latter back. */
  lift(undo: Undo): () => void;
}

/** One `new` that the library runs, and so can follow to its end. */
export interface Construction {
  newTarget: unknown;
  /** The place in the precedence list at which the library last passed the call on. */
  position: number;
  /** Whether constructors or fields may still run once it has ended, as those of a declared class do. */
  goesOnUnseen?: boolean;
  /** Where the new object is a class: the options that its metaclass has yet to read. */
  claims?: Claims;
  /** The object, once the constructor of `Obj` has made it. */
  state?: ObjectState;
  /** Runs when the last constructor has ended, however it ends. */
  onEnd?: () => void;
}

/** All that the library knows of a class. Users see only its `publicClass`. */
export interface ClassInfo {
  name: string;
  kind: Kind;
  /** The class as an instance of its metaclass. */
  state: ObjectState;
  /** What reflection gives: the class's Proxy, or the native class of a declared class. */
  publicClass: Constructor;
  /** What `C.prototype` gives. */
  prototype: object | null;
  /** The Proxy over `members`. It is the `prototype`, unless that is a native object. */
  prototypeProxy: object;
  /** Runs the constructor and the field initialisers. */
  native: Constructor;
  /** The objects that hold its own members and its own statics. */
  members: object;
  statics: object;
  /** The `new` on this class that is in progress, if the library will see it end. */
  construction: Construction | undefined;
  /** The class itself. For the class of a single object, it is the class that the object was made from. */
  named: ClassInfo;
  bases: ClassInfo[];
  /** The precedence list, from the class itself to `Obj`. */
  order: ClassInfo[];
  isMeta: boolean;
  /** Made by the library, so `subclassesOf` leaves it out. */
  implicit: boolean;
  /** A plain object that `Object.setPrototypeOf` put behind the prototype. Lookups end there. */
  addedParent: object | undefined;
  /** The ordinary class that makes the store of each instance. */
  ordinaryBase: ClassInfo | undefined;
  /** Each `Trait` that the class's own members have. */
  traits: number;
  /** The advice on the class, by side and key. */
  filters: (Map<Key, AdviceFilter> | undefined)[];
  declaredSlots: Map<Key, SlotOptions>;
  layout: ClassLayout;
  representation: Representation;
  /** Each `Made` that its instances have had so far. */
  made: number;
}

/** What a search saw under one key of a prototype whose patches go unseen. Sightings form a linked list. */
export interface Sighting {
  prototype: object;
  key: Key;
  descriptor: PropertyDescriptor | undefined;
  next: Sighting | undefined;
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
  /** The member wins over an own property. A static does, and so does what `specialize` gave a wrapper. */
  comesFirst: boolean;
  /** The lookup passed an object whose patches go unseen, so the entry has to be confirmed at each use. */
  volatile: boolean;
  /** What the cache has to confirm before it gives this entry again. */
  sightings: Sighting | undefined;
  /** What a read gives, once that is known to be the same each time. */
  ready: unknown;
}

/** What the traps may skip for the instances of one class, because nothing could tell the difference. */
export interface FastPaths {
  /** No member of the class can overrule an own property. */
  ownFirst: boolean;
  /** A wrapper's original is asked first, as `specialize` has given the wrapper no members. */
  originalFirst: boolean;
  /** A read of an own property may go straight to the store. */
  reads: boolean;
  /** `reads` holds, and a lookup is the quickest way to a member. */
  looksUp: boolean;
  /** A write to an existing property that is not a slot may go straight to the store. */
  overwrites: boolean;
  /** Any write, and any class field, may go straight to the store. */
  writes: boolean;
  /** The class's `hook.call`, if that is cached and is all that a call runs. */
  caller: Fn | false;
  /** An instance is an empty object when its constructors start, and finished when they end. */
  startsEmpty: boolean;
  /** `startsEmpty` would hold, as long as none of these prototypes, whose patches go unseen, gains a hook. */
  startsEmptyUnless: object[] | undefined;
  /** Of a metaclass: `new` on one of its classes runs nothing but the constructors. */
  onlyConstructs: boolean;
}

/** One generation of a class, as its instances see it, with its cache. */
export interface ClassLayout {
  info: ClassInfo;
  slots: Map<Key, Slot>;
  fast: FastPaths;
  /** Set once a later generation exists. It brings an instance up to date. */
  upgrade: ((state: ObjectState) => void) | undefined;
  lookup(key: Key): Entry;
  lookupFrom(position: number, key: Key): Entry;
  /** The hook or protocol method, or `false` where there is none but the standard one. */
  step(step: Step): Fn | false;
  /** `step` from the cache alone: `undefined` where the answer has to be looked up each time. */
  cachedStep(step: Step): Fn | false | undefined;
  /** The hook or protocol method, which is the standard one where there is no other. */
  method(step: Step): Fn;
  effectiveMethod(key: Key, method: Fn, entry?: Entry): Fn;
  /** What has to be confirmed for an answer of `effectiveMethod` to be given again. It is `false` if none may be. */
  methodSightings(): Sighting | undefined | false;
  /** Works the fast paths out, if the cache was emptied since. */
  openFastPaths(): void;
  /** Empties the cache, and closes the fast paths. */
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

export const metaOf = (info: ClassInfo): ClassInfo => info.named.state.layout.info;

/** The class as its metaclass's methods get it for `this`. */
export const selfOf = (info: ClassInfo): Constructor => info.named.state.self as Constructor;

/** Whether a declared class is itself the `this` of its metaclass, with no Proxy in its place. */
export const isNativeThis = ({ state, native }: ClassInfo): boolean => state.self === native;
