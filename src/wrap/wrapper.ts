import {
  Flag,
  type ClassInfo,
  type ClassLayout,
  type FastPaths,
  type ObjectState,
  type Sighting,
} from '../internals/base/model.js';
import type { Storage } from '../internals/base/storage.js';
import { HandlerWithStorage } from '../internals/proxy/handler.js';
import type { Fn, Key } from '../support/language.js';
import type { Path } from './paths.js';

/** The options of `wrap` but for the context, checked and filled in. There is one record for each choice. */
export interface Options {
  meta: ClassInfo;
  deep: boolean;
  membrane: boolean;
  wrapData: boolean;
  receiver: 'wrapper' | 'original' | undefined;
}

/** The way into a membrane, and what has gone in. `via` is the key of the method that is given a value. */
export interface Entrance {
  carryIn(wrapper: Wrapper, value: unknown, via?: Key): unknown;
  /** The caller's own object or callback, if a value is one, or went in for one. */
  outsideOf(value: object): object | undefined;
}

/** What a wrapper needs of its `Policy`: its options and context, with the other wrappers that have the same. */
export interface WrapperPolicy {
  options: Options;
  context: object | undefined;
  entrance: Entrance | undefined;
  /** The wrapper of an original. A new one was reached from `holder`, by `key` if there is one. */
  wrapperFor(original: object, holder?: Wrapper, key?: Key): Wrapper;
  /** Whether an object that a deep wrapper has come to is to be wrapped. */
  isWanted(holder: Wrapper, value: object, key?: Key): boolean;
  /** The wrapper for such an object, or the object if it is left alone. */
  reach(holder: Wrapper, value: object, key?: Key, via?: Key): object;
  layoutFor(original: object): ClassLayout;
}

/** The state of a wrapper. */
export interface Wrapper extends ObjectState {
  policy: WrapperPolicy;
  /** In a membrane, how it was first reached. */
  readonly path: Path | undefined;
}

/** A wrapper with `Flag.unopened`. To ask for its store, layout or storage is to use it. */
export interface Unopened extends Wrapper {
  /** The unopened wrapper that it was made around, by `under`. */
  inner: object | undefined;
  /** A wrapper around this one that is unopened too. At a use, `onUse` is given what it is around. */
  under(policy: WrapperPolicy, onUse: (inner: object) => unknown): Wrapper;
}

export const isUnopened = (state: ObjectState): state is Unopened =>
  !!(state.flags & Flag.unopened);

/** A method that a wrapper has given. It gives the same again for as long as its class has these fast paths. */
interface LastRead {
  fn: Fn;
  key: Key;
  fast: FastPaths;
  sightings: Sighting | undefined;
  result: unknown;
}

/** The step and the revision under which a holder asked `mop.reach`. Its answers hold while those are the same. */
export interface ReachToken {
  step: Fn | false;
  revision: number;
}

/** The handler of a wrapper that stands for one original. */
export class WrapperHandler extends HandlerWithStorage implements Wrapper {
  declare policy: WrapperPolicy;
  declare path: Path | undefined;
  /** Saves the searches where a loop calls one method. */
  declare lastRead: LastRead | undefined;
  /** The key of the method that was last read, unless one has been called since. */
  declare uncalled: Key | undefined;
  /** The functions that are tied to it, by their effective methods. Most have one at most, which needs no table. */
  declare firstTied: { effective: Fn; self: object } | undefined;
  declare tied: WeakMap<Fn, Fn> | undefined;
  /** Stands for this wrapper as a holder, without keeping it alive. */
  declare token: ReachToken | undefined;
  /** The token of the holder for which `mop.reach` last said yes to this original. */
  declare reachedFrom: ReachToken | undefined;

  constructor(
    policy: WrapperPolicy,
    layout: ClassLayout,
    target: object,
    original: object,
    storage: Storage,
  ) {
    super(layout, target, original, Flag.wrapper, storage);
    this.policy = policy;
    this.path = this.token = this.reachedFrom = undefined;
    this.lastRead = this.uncalled = this.firstTied = this.tied = undefined;
  }
}
