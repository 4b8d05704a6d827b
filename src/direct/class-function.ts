import type { ClassInfo } from '../internals/base/model.js';
import { roots } from '../internals/classes/hierarchy.js';
import { askInstantiate, askInvoke } from '../internals/steps/calling.js';
import { construct, Stamp, type Constructor } from '../support/language.js';

/*
 * A Direct class is an ordinary function, as the engine cannot inline a `new` on a Proxy. Where
 * only its constructors have a say in making an instance, it runs them with no protocol at all.
 */

/** What the function, and the last constructor, need to know to go past the protocol. */
export interface Shortcut {
  /** Nothing but the constructors has a say in making an instance. */
  isOpen: boolean;
  /** The class, while it is open and has the body that it began with. Otherwise `null`. */
  openTarget: Constructor | null;
  readonly info: ClassInfo;
  readonly Blank: Constructor;
  /** The class, as `new.target` gives it. */
  type: Constructor;
  /** For a plain subclass: the first of its superclasses that is not one. */
  base: ClassInfo | undefined;
}

/** Puts a shortcut on its class. A private field shows nowhere, and is found sooner than a WeakMap's entry. */
export class WithShortcut extends Stamp {
  #shortcut: Shortcut | undefined;

  static give(type: object, shortcut: Shortcut): void {
    (#shortcut in type ? type : new WithShortcut(type)).#shortcut = shortcut;
  }

  static openFor(type: object): Shortcut | undefined {
    const shortcut = #shortcut in type ? type.#shortcut : undefined;
    return shortcut?.isOpen ? shortcut : undefined;
  }
}

/** The shortcut of the `new` that began last. The engine can follow it to the last constructor, and so inline them all. */
const begun: { shortcut: Shortcut | undefined } = { shortcut: undefined };

function allocateFor(newTarget: Constructor): object {
  const shortcut = WithShortcut.openFor(newTarget);
  return shortcut ? new shortcut.Blank() : construct(roots.obj.native, [], newTarget);
}

/** Takes the place of the constructor of `Obj`, for a class that extends nothing else. */
export const createRoot = (): Constructor =>
  class extends roots.obj.native {
    // @ts-expect-error It ends the chain of constructors, by returning the instance.
    constructor() {
      const { shortcut } = begun;
      begun.shortcut = undefined;
      return shortcut?.type === new.target ? new shortcut.Blank() : allocateFor(new.target);
    }
  };

/** Any use of the function but a plain `new`: a call, the `super(…)` of a plain subclass, or one that the metaclass decides. */
function runOtherwise(
  shortcut: Shortcut,
  first: Constructor,
  receiver: unknown,
  newTarget: Constructor | undefined,
  ...args: unknown[]
): unknown {
  const { info } = shortcut;
  const made = newTarget ? WithShortcut.openFor(newTarget) : shortcut;
  const isOpen =
    made === shortcut ? made.isOpen && (newTarget ?? receiver === undefined) : made?.base === info;
  if (!isOpen) return askMetaclass(info, receiver, newTarget, ...args);
  begun.shortcut = made;
  return info.native === first
    ? construct(first, args, made!.type)
    : construct(info.native, args, made!.type);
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

/**
 * The engine inlines only so much code into one caller, so the function is as small as it can be.
 * It spreads `args` and never passes the array on, which would make the engine build it.
 */
export function createClassFunction(shortcut: Shortcut): Constructor {
  // A constant lets the engine inline the constructors. After a redefinition they are only called.
  const first = shortcut.info.native;
  // Passed to a call, the function gets no name of ours, which consoles would show for the class's.
  return Object(function (this: unknown, ...args: unknown[]): unknown {
    const newTarget = new.target as unknown as Constructor;
    if (newTarget !== shortcut.openTarget)
      return runOtherwise(shortcut, first, this, newTarget, ...args);
    begun.shortcut = shortcut;
    return construct(first, args, newTarget);
  });
}
