import { Made, Side, type ClassInfo } from '../internals/base/model.js';
import { putHelper } from '../internals/base/stand-ins.js';
import { roots } from '../internals/classes/hierarchy.js';
import { constructFrom } from '../internals/dispatch/constructors.js';
import { linkOf } from '../internals/dispatch/links.js';
import { askInstantiate, askInvoke } from '../internals/steps/calling.js';
import { asConstructor, construct, setPrototypeOf, type Constructor } from '../support/language.js';

/*
 * A Direct class is an ordinary function, as the engine cannot inline a `new` on a Proxy. Where
 * only its constructors have a say in making an instance, it runs them with no protocol at all.
 * The engine inlines only so much code into one caller, so the functions that it calls are kept small.
 */

/** What the function, and the last constructor, need to know to go past the protocol. */
export interface Shortcut {
  /** Nothing but the constructors has a say in making an instance. */
  isOpen: boolean;
  /** `isOpen` holds, and the class extends only `Obj` and was never redefined, so `createRoot` makes the instance. */
  isOpenRoot: boolean;
  readonly info: ClassInfo;
  readonly Blank: Constructor;
  /** The class, as `new.target` gives it. */
  type: Constructor;
  /** For a declared class: the first of its superclasses that is not one. */
  base: ClassInfo | undefined;
  /** `type`, while it is a declared class that is open, and no class from `base` on has a constructor. */
  finishedFor: Constructor | undefined;
}

/**
 * A class has its shortcut as a property with a name, which the engine reads while it compiles. A
 * symbol, a private field and a WeakMap each made real programs up to twice as slow. A subclass that
 * has yet to be defined inherits its base's.
 */
type NewTarget = Constructor & { '~shortcut'?: Shortcut };

/** The class gets an heir with no properties, so that a deep freeze of it does not reach the library's records. */
export const giveShortcut = (shortcut: Shortcut): void =>
  putHelper(shortcut.type, '~shortcut', Object.create(shortcut));

function openShortcutOf(newTarget: NewTarget): Shortcut | undefined {
  const shortcut = newTarget['~shortcut'];
  return shortcut?.type === newTarget && shortcut.isOpen ? shortcut : undefined;
}

/**
 * For a `new` of a subclass the engine has already made a blank instance. It waits here for the
 * last constructor, since `super(…)` passes on nothing but `new.target`.
 */
const blank: { type: unknown; instance: unknown } = { type: undefined, instance: undefined };

/** A constructor that threw before its `super(…)` has left an instance behind, which must not outlast a change. */
export function dropWaitingInstance(): void {
  blank.type = blank.instance = undefined;
}

function allocateFor(newTarget: Constructor, values: unknown): object {
  const { type, instance } = blank;
  dropWaitingInstance();
  return type === newTarget ? (instance as object) : allocateSlowly(newTarget, values);
}

function allocateSlowly(newTarget: Constructor, values: unknown): object {
  const shortcut = openShortcutOf(newTarget);
  return shortcut ? new shortcut.Blank() : construct(roots.obj.native, [values], newTarget);
}

/** Takes the place of the constructor of `Obj`, for a class from `defclass` that extends nothing else. */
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

/** Given to a function of ours, this asks for nothing but the instance that the engine has made for it. */
const ONLY_ALLOCATE = Symbol('only allocate');

/**
 * Makes an instance as the engine will for each later `new` that calls `first`, a function from this
 * file. An instance of another shape would slow down all the code that meets it.
 */
export const allocateAsEngine = (first: Constructor, type: Constructor): object =>
  construct(first, [ONLY_ALLOCATE], type);

/** Takes the place of `Obj` for a declared subclass of it. The engine makes the instance, as for any base class. */
export function createDeclaredRoot(info: ClassInfo): Constructor {
  const askMetaclass = (newTarget: Constructor, ...args: unknown[]): object | undefined =>
    args[0] === ONLY_ALLOCATE ? undefined : constructFrom(info, 1, args, newTarget);
  function Obj(...args: unknown[]): object | undefined {
    const newTarget = new.target as unknown as NewTarget;
    const shortcut = newTarget['~shortcut'];
    if (shortcut?.finishedFor !== newTarget) return askMetaclass(newTarget, ...args);
    if (args.length > 0) shortcut.info.made |= Made.withArguments;
  }
  setPrototypeOf(Obj, linkOf(info, Side.static));
  return asConstructor(Object.assign(Obj, { prototype: roots.obj.prototype }));
}

function askMetaclass(
  { state }: ClassInfo,
  receiver: unknown,
  newTarget: unknown,
  ...args: unknown[]
): unknown {
  return newTarget
    ? askInstantiate(state, args, newTarget as Constructor)
    : askInvoke(state, receiver, args);
}

export function createClassFunction(shortcut: Shortcut): Constructor {
  const { info } = shortcut;
  // A constant lets the engine inline the constructors. After a redefinition they are only called.
  const first = info.native;
  function run(receiver: unknown, newTarget: Constructor | undefined, ...args: unknown[]): unknown {
    if (args[0] === ONLY_ALLOCATE) return receiver;
    if (newTarget === undefined) {
      if (receiver === undefined && shortcut.isOpen) return new type(...args);
    } else if (newTarget === type ? shortcut.isOpen : openShortcutOf(newTarget)?.base === info) {
      blank.type = newTarget;
      blank.instance = receiver;
      return info.native === first
        ? construct(first, args, newTarget)
        : construct(info.native, args, newTarget);
    }
    // Passed on whole, `args` would have to exist, and the constructors would not be inlined.
    return askMetaclass(info, receiver, newTarget, ...args);
  }
  // Passed to a call, the function gets no name of ours, which consoles would show for the class's.
  const type: Constructor = Object(function (this: unknown, ...args: unknown[]): unknown {
    const newTarget = new.target as unknown as NewTarget | undefined;
    if (newTarget === type) {
      if (shortcut.isOpenRoot) return construct(first, args, type);
    } else if (newTarget !== undefined) {
      const ofSubclass = newTarget['~shortcut'];
      if (ofSubclass !== undefined && ofSubclass.finishedFor === newTarget) {
        if (args.length > 0) ofSubclass.info.made |= Made.withArguments;
        return this;
      }
    }
    return run(this, newTarget, ...args);
  });
  return type;
}
