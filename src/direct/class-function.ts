import {
  construct,
  dataProperty,
  defineProperty,
  deleteProperty,
  describeOwn,
  hasOwn,
  ownKeys,
  setPrototypeOf,
  type Constructor,
  type Fn,
  type Key,
} from '../support/language.js';
import { Side, type ClassInfo, type Entry, type ObjectState } from '../internals/base/model.js';
import { classes } from '../internals/base/registry.js';
import { INSPECT, isHookKey } from '../internals/base/symbols.js';
import { remember, type Undo } from '../internals/base/transaction.js';
import { roots } from '../internals/classes/hierarchy.js';
import { StaticsStorage } from '../internals/classes/statics-storage.js';
import { inspect } from '../internals/proxy/printing.js';
import { askInstantiate, askInvoke } from '../internals/steps/calling.js';
import { defineGuarded, refuseWrite, unguarded } from './guards.js';

/*
 * A Direct class is an ordinary function, as the engine cannot inline a `new` on a Proxy. It holds
 * its own statics. What it lacks is asked of the class's usual Proxy, which it inherits from.
 */

/** What the function, and the last constructor, need to know to go past the protocol. */
export interface Shortcut {
  /** Nothing but the constructors has a say in making an instance. */
  isOpen: boolean;
  readonly info: ClassInfo;
  readonly Blank: Constructor;
  type?: Constructor;
}

/**
 * What a class's function inherits first. The engine folds a read by name from a class that it
 * knows, and then inlines the whole `new`. A symbol, a private field or a WeakMap costs four times as much.
 */
interface WithShortcut {
  '~shortcut'?: Shortcut;
}

export const createRoot = (): Constructor =>
  class extends roots.obj.native {
    constructor() {
      const shortcut = (new.target as WithShortcut)['~shortcut'];
      if (shortcut?.isOpen && shortcut.type === new.target) return new shortcut.Blank();
      super();
    }
  };

const askMetaclass = (
  { state }: ClassInfo,
  receiver: unknown,
  newTarget: unknown,
  ...args: unknown[]
): unknown =>
  newTarget
    ? askInstantiate(state, args, newTarget as Constructor)
    : askInvoke(state, receiver, args);

export function createClassFunction(shortcut: Shortcut): Constructor {
  const { info } = shortcut;
  // A constant lets the engine inline the constructors. After a redefinition they are only called.
  const first = info.native;
  // Passed to a call, the function gets no name of ours, which consoles would show for the class's.
  const type: Constructor = Object(function (this: unknown, ...args: unknown[]): unknown {
    const isOwn = new.target === undefined ? this === undefined : new.target === (type as unknown);
    if (isOwn && shortcut.isOpen) {
      return info.native === first
        ? construct(first, args, type)
        : construct(info.native, args, type);
    }
    // Passed on whole, `args` would have to exist, and the constructors would not be inlined.
    return askMetaclass(info, this, new.target, ...args);
  });
  setPrototypeOf(
    type,
    Object.create(info.state.self, {
      '~shortcut': { value: shortcut },
      [INSPECT]: dataProperty(inspect, false),
    }),
  );
  return (shortcut.type = type);
}

/** The keys that the function has of its own, and the hooks, which go to a class of the class's own. */
const staysOnNative = (key: Key): boolean => key === 'prototype' || isHookKey(key);

const forwarders = new WeakSet<Fn>();

/** Has the inner name, and a static `super`, reach a static of the function. */
function forward({ native, statics }: ClassInfo, key: Key): void {
  function get(this: unknown): unknown {
    return Reflect.get(statics, key, this === native ? statics : this);
  }
  function set(this: unknown, value: unknown): void {
    if (!Reflect.set(statics, key, value, this === native ? statics : this)) {
      refuseWrite(classes.get(statics)!.layout, key);
    }
  }
  forwarders.add(get);
  defineProperty(native, key, { get, set, configurable: true });
}

function moveStatic(info: ClassInfo, key: Key): void {
  const descriptor = describeOwn(info.native, key);
  if (!descriptor || staysOnNative(key) || forwarders.has(descriptor.get!)) return;
  defineProperty(info.statics, key, descriptor);
  const isBuiltInProperty = !descriptor.writable && (key === 'name' || key === 'length');
  if (!isBuiltInProperty) forward(info, key);
}

/** Moves the statics of a class's native class to its function, in place of those that a former one declared. */
export function takeStatics(info: ClassInfo, undo: Undo): void {
  const { native, statics, declared } = info;
  remember(undo, statics);
  for (const key of declared.keys[Side.static]) {
    if (key !== 'name' && key !== 'length') deleteProperty(statics, key);
  }
  for (const key of ownKeys(native)) moveStatic(info, key);
  for (const key of ownKeys(statics)) if (!hasOwn(native, key)) forward(info, key);
}

export class FunctionStatics extends StaticsStorage {
  member(state: ObjectState, key: Key, receiver?: unknown): Entry {
    // It may have been added through the inner name.
    if (!hasOwn(state.store, key)) moveStatic(this.info, key);
    return super.member(state, key, receiver);
  }

  describe(state: ObjectState, key: Key): PropertyDescriptor | undefined {
    return unguarded(state, key, super.describe(state, key));
  }

  define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
    const isDone =
      defineGuarded(state, key, descriptor, false) ?? super.define(state, key, descriptor);
    if (isDone && !hasOwn(this.info.native, key)) forward(this.info, key);
    return isDone;
  }
}
