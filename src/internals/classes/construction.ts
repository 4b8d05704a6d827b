import { fail, show } from '../base/errors.js';
import {
  construct,
  describeOwn,
  getPrototypeOf,
  isExtensible,
  isFunction,
  isObject,
  ownKeys,
  setPrototypeOf,
  type Constructor,
} from '../base/language.js';
import { Flag, madeAs, selfOf, type ClassInfo } from '../base/model.js';
import { foreignStores, stateOf } from '../base/registry.js';
import { Step } from '../base/symbols.js';
import { foreignArguments } from '../dispatch/links.js';
import { Instance } from '../objects/instance.js';
import { initializeSlots } from '../objects/slots.js';
import { callableTarget, printing, storageOf } from '../objects/targets.js';
import { isCallable } from './members.js';

/** The instances with slots whose constructors are running. Unset outside any construction. */
let building: Instance[] | null | undefined;

type StackCapturing = { captureStackTrace?(error: object, below: unknown): void };

/** The standard `mop.allocate`. */
export function allocateStore(info: ClassInfo): object {
  const { ordinaryBase: foreign } = info;
  if (!foreign) return new (storageOf(info))();
  const store = construct(
    foreign.statics as Constructor,
    foreignArguments.get(info) ?? [],
    info.publicClass,
  );
  // The ordinary class finds overrides through its own `this`, and must get them for the Proxy.
  setPrototypeOf(store, info.view);
  if (store instanceof Error && building !== undefined) {
    // Our own frames would fill the stack trace, and leave no room for the caller's.
    (Error as StackCapturing).captureStackTrace?.(store, (info.state as Instance).construct);
  }
  return store;
}

function isPlainStore(info: ClassInfo, store: object): boolean {
  return (
    getPrototypeOf(store) === storageOf(info).prototype &&
    isExtensible(store) &&
    ownKeys(store).every((key) => {
      const { writable, configurable } = describeOwn(store, key)!;
      return writable && configurable;
    })
  );
}

export function allocateInstance(info: ClassInfo): Instance {
  const { layout, ordinaryBase: foreign } = info;
  const custom = layout.step(Step.allocate);
  const store = custom ? custom.call(selfOf(info)) : allocateStore(info);
  if (!isObject(store)) {
    fail(`mop.allocate gave ${show(store)} for ${info.name}. Return an object.`);
  }
  let flags = custom ? Flag.holdsUndefined : 0;
  if (foreign) flags = Flag.indirect | Flag.pinned | Flag.foreign;
  else if (custom && !isPlainStore(info, store)) flags = Flag.indirect;
  let target: object = store;
  if (isCallable(layout)) target = callableTarget();
  else if (flags === Flag.indirect || isFunction(store)) {
    target = Object.setPrototypeOf(Array.isArray(store) ? [] : {}, printing);
  }
  info.made |= madeAs(target);
  const state = new Instance(layout, target, store, flags);
  if (foreign) foreignStores.set(store, state);
  return state;
}

/** Makes a new object ready for its constructors, which `newTarget` started. */
export function prepare(state: Instance, newTarget: unknown): object {
  const { info, slots } = state.layout;
  if (slots.size) {
    if (newTarget !== info.state.self) state.flags |= Flag.unfinished;
    if (building !== undefined) {
      (building ??= []).push(state);
      state.flags |= Flag.open;
    }
    initializeSlots(state);
  }
  return state.self;
}

/** Runs constructors, and then closes the read-only slots of the objects that they made. */
export function build<A, B>(run: (a: A, b: B) => object, a: A, b: B): object {
  const outer = building;
  building = null;
  try {
    return run(a, b);
  } finally {
    if (building) for (const state of building as Instance[]) state.flags &= ~Flag.open;
    building = outer;
  }
}

export function runCreated(info: ClassInfo, made: object): object {
  const state = info.layout.step(Step.created) && stateOf(made);
  // A constructor may have returned some other object.
  const created = state && state.layout.info.named === info && state.layout.step(Step.created);
  if (created) created.call(made);
  return made;
}

export const runConstructors = (info: ClassInfo, args: unknown[]): object =>
  runCreated(info, construct(info.native, args, info.state.self as Constructor));
