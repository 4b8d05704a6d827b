import type { ClassInfo } from '../internals/base/model.js';
import { roots } from '../internals/classes/hierarchy.js';
import { askInstantiate, askInvoke } from '../internals/steps/calling.js';
import { construct, getPrototypeOf, type Constructor } from '../support/language.js';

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
}

const shortcuts = new WeakMap<object, Shortcut>();

export const giveShortcut = (shortcut: Shortcut): unknown => shortcuts.set(shortcut.type, shortcut);

/**
 * For a `new` of a subclass the engine has already made a blank instance. It waits here for the
 * last constructor, since `super(…)` passes on nothing but `new.target`.
 */
const waiting: { type: unknown; instance: unknown } = { type: undefined, instance: undefined };

/** A constructor that threw before its `super(…)` has left an instance behind, which must not outlast a change. */
export function dropWaitingInstance(): void {
  waiting.type = waiting.instance = undefined;
}

function allocateFor(newTarget: Constructor): object {
  const { type, instance } = waiting;
  dropWaitingInstance();
  return type === newTarget ? (instance as object) : allocateSlowly(newTarget);
}

function allocateSlowly(newTarget: Constructor): object {
  const shortcut = shortcuts.get(newTarget);
  return shortcut?.isOpen ? new shortcut.Blank() : construct(roots.obj.native, [], newTarget);
}

/** Takes the place of the constructor of `Obj`, for a class that extends nothing else. */
export function createRoot(shortcut: Shortcut): Constructor {
  // Constants let the engine see which object is made, and so do without one that is soon dropped.
  const { type, Blank } = shortcut;
  return class extends roots.obj.native {
    // @ts-expect-error It ends the chain of constructors, by returning the instance.
    constructor() {
      return new.target === type && shortcut.isOpen ? new Blank() : allocateFor(new.target);
    }
  };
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
  const shortcut = shortcuts.get(newTarget);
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
