import type { Constructor, Key } from '../../support/language.js';
import type { ClassInfo, ClassLayout, ObjectState } from './model.js';
import type { Undo } from './transaction.js';

/**
 * How one class keeps its instances, members and statics. The rest of the library asks this, and
 * never which way it is. `ProxyClass` is the standard one, and `DirectClass` does without Proxies.
 */
export interface Representation extends InstanceMaker, MemberKeeper, ChangeFollower {}

export interface InstanceMaker {
  /** The standard `mop.allocate`. */
  allocate(): object;
  /** Makes the object that the constructors run on, with its slots filled. */
  newInstance(newTarget: unknown): object;
  /** Whether it needs to know when the constructors of an instance have ended. */
  awaitsConstructors(): boolean;
  /** Runs between the last constructor and `hook.created`. */
  constructed(state: ObjectState): void;
  /** Whether one of its instances can become an instance of another class. */
  canMove(state: ObjectState, to: ClassInfo): boolean;
}

export interface MemberKeeper {
  /** The ordinary object from which the engine finds all the class's members by itself, if there is one. */
  readonly chain: object | undefined;
  /** Whether the library hears of each patch to this member, and so may cache it. */
  hearsOfPatch(key: Key): boolean;
  /** The object from which the `super` of a subclass can read with no link, if there is one. */
  membersForSuper(): object | undefined;
  /** What `super(…)` in the class's constructor calls, where the next class is known. */
  constructorAfter(next: ClassInfo): Constructor;
  /** What the prototype of a declared class inherits from, where the next class is known. */
  prototypeAfter(next: ClassInfo): object | null;
  /** The object that a static is read or written on, where `receiver` is the class or its inner name. */
  staticReceiver(receiver: unknown): unknown;
  /** The holder of a static that the native classes up to `last` lack, if there is one. */
  lateStaticHolder(last: ClassInfo, key: Key, receiver: unknown): object | undefined;
}

export interface ChangeFollower {
  /** Drops all that was worked out from the class. It runs no user's code, and never throws. */
  refresh(): void;
  /** Follows a new subclass in which another class comes next after this one. */
  superChanged(): void;
  /** Follows the news that one of its instances may not have its prototype in the chain. */
  mayBeOffChain(): void;
  /** Refuses a class that this representation cannot serve. `former` is the generation that a redefinition replaces. */
  check(former?: ClassLayout): void;
  /** Takes the statics of a new native class, and keeps those that were patched onto the `former` one. */
  replaceStatics(former: Constructor, undo: Undo): void;
  /** Runs once the metaclass has finished defining or redefining the class. */
  finish(undo: Undo): void;
}
