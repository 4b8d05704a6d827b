import { Made, Side, type ClassInfo } from '../internals/base/model.js';
import { roots } from '../internals/classes/hierarchy.js';
import { constructFrom } from '../internals/dispatch/constructors.js';
import { linkOf } from '../internals/dispatch/links.js';
import { askInstantiate, askInvoke } from '../internals/steps/calling.js';
import {
  asConstructor,
  construct,
  getPrototypeOf,
  setPrototypeOf,
  Stamp,
  type Constructor,
} from '../support/language.js';

/*
 * A Direct class is an ordinary function, as the engine cannot inline a `new` on a Proxy. Where
 * only its constructors have a say in making an instance, it runs them with no protocol at all.
 */

/** What the function, and the last constructor, need to know to go past the protocol. */
export interface Shortcut {
  /** Nothing but the constructors has a say in making an instance. */
  isOpen: boolean;
  readonly info: ClassInfo;
  readonly Blank: Constructor;
  /** The class, as `new.target` gives it. */
  type: Constructor;
  /** For a plain subclass: the first of its superclasses that is not one. */
  base: ClassInfo | undefined;
  /** The same, while it is open and no class from there on has a constructor. */
  emptyBase: ClassInfo | undefined;
}

/** Ties a shortcut to its class. A private field is found several times as fast as a WeakMap's entry. */
class WithShortcut extends Stamp {
  #shortcut: Shortcut;

  constructor(shortcut: Shortcut) {
    super(shortcut.type);
    this.#shortcut = shortcut;
  }

  static of(type: object): Shortcut | undefined {
    return #shortcut in type ? type.#shortcut : undefined;
  }

  static give(shortcut: Shortcut): void {
    const { type } = shortcut;
    if (#shortcut in type) type.#shortcut = shortcut;
    else new WithShortcut(shortcut);
  }
}

export const giveShortcut = (shortcut: Shortcut): void => WithShortcut.give(shortcut);

/**
 * For a `new` of a subclass the engine has already made a blank instance. It waits here for the
 * last constructor, since `super(…)` passes on nothing but `new.target`.
 */
const waiting: { type: unknown; instance: unknown } = { type: undefined, instance: undefined };

/** A constructor that threw before its `super(…)` has left an instance behind, which must not outlast a change. */
export function dropWaitingInstance(): void {
  waiting.type = waiting.instance = undefined;
}

function allocateFor(newTarget: Constructor, values: unknown): object {
  const { type, instance } = waiting;
  dropWaitingInstance();
  return type === newTarget ? (instance as object) : allocateSlowly(newTarget, [values]);
}

function allocateSlowly(newTarget: Constructor, args: unknown[]): object {
  const shortcut = WithShortcut.of(newTarget);
  return shortcut?.isOpen ? new shortcut.Blank() : construct(roots.obj.native, args, newTarget);
}

/** Takes the place of the constructor of `Obj`, for a class that extends nothing else. */
export function createRoot(shortcut: Shortcut): Constructor {
  // Constants let the engine see which object is made, and so do without one that is soon dropped.
  const { type, Blank } = shortcut;
  return class extends roots.obj.native {
    // @ts-expect-error It ends the chain of constructors, by returning the instance.
    constructor(values?: unknown) {
      return new.target === type && shortcut.isOpen ? new Blank() : allocateFor(new.target, values);
    }
  };
}

/** What a plain subclass of `Obj` extends in its place. The engine makes the instance, as for any base class. */
export function createPlainRoot(info: ClassInfo): Constructor {
  const constructSlowly = (newTarget: unknown, ...args: unknown[]): object =>
    constructFrom(info, 1, args, newTarget as Constructor);
  function Obj(...args: unknown[]): object | undefined {
    if (!WithShortcut.of(new.target)?.isOpen) return constructSlowly(new.target, ...args);
    if (args.length) noteArguments(new.target);
  }
  setPrototypeOf(Obj, linkOf(info, Side.static));
  return asConstructor(Object.assign(Obj, { prototype: roots.obj.prototype }));
}

function noteArguments(newTarget: object): void {
  WithShortcut.of(newTarget)!.info.made |= Made.withArguments;
}

const askMetaclass = (
  { state }: ClassInfo,
  receiver: unknown,
  newTarget: unknown,
  ...args: unknown[]
): unknown =>
  newTarget
    ? askInstantiate(state, args, newTarget as Constructor)
    : askInvoke(state, receiver, args);

/** Whether a `super(…)` is that of a plain subclass which needs only its constructors. */
function isOpenHeir(info: ClassInfo, newTarget: object): boolean {
  const shortcut = WithShortcut.of(newTarget);
  return shortcut !== undefined && shortcut.isOpen && shortcut.base === info;
}

export function createClassFunction(shortcut: Shortcut): Constructor {
  const { info } = shortcut;
  // A constant lets the engine inline the constructors. After a redefinition they are only called.
  const first = info.native;
  const hasOwnRoot = getPrototypeOf(first) === roots.obj.publicClass;
  // Passed to a call, the function gets no name of ours, which consoles would show for the class's.
  const type: Constructor = Object(function (this: unknown, ...args: unknown[]): unknown {
    const newTarget = new.target as unknown as Constructor | undefined;
    if (newTarget === undefined) {
      if (this === undefined && shortcut.isOpen) return new type(...args);
    } else if (newTarget !== type && WithShortcut.of(newTarget)?.emptyBase === info) {
      if (args.length) noteArguments(newTarget);
      return this;
    } else if (newTarget === type ? shortcut.isOpen : isOpenHeir(info, newTarget)) {
      if (!hasOwnRoot || newTarget !== type) {
        waiting.type = newTarget;
        waiting.instance = this;
      }
      return info.native === first
        ? construct(first, args, newTarget)
        : construct(info.native, args, newTarget);
    }
    // Passed on whole, `args` would have to exist, and the constructors would not be inlined.
    return askMetaclass(info, this, newTarget, ...args);
  });
  return type;
}
