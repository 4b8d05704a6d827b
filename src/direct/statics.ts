import { refuseWrite } from '../internals/base/errors.js';
import { Side, type ClassInfo, type Entry, type ObjectState } from '../internals/base/model.js';
import { describeWritten, writtenKeys } from '../internals/base/stand-ins.js';
import { isHookKey, Step } from '../internals/base/symbols.js';
import { remember, type Undo } from '../internals/base/transaction.js';
import { writtenBodyOf } from '../internals/base/written-body.js';
import { StaticsStorage } from '../internals/classes/statics-storage.js';
import { lateStaticHolder } from '../internals/dispatch/first-use.js';
import { inheritsSimply, linkOf, parentOf, staticReceiver } from '../internals/dispatch/links.js';
import {
  defineProperty,
  deleteProperty,
  describeOwn,
  hasOwn,
  ownKeys,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';

/*
 * The function of a Direct class holds its statics, and inherits from its base as a native class
 * does. The native class keeps accessors that lead there, for the inner name and a static `super`.
 */

/** The statics that do not move: `prototype`, and the hooks, which become members of a metaclass for this class alone. */
const staysOnNative = (key: Key): boolean => key === 'prototype' || isHookKey(key);

const forwarders = new WeakSet<Fn>();

/**
 * A static that is added to a Direct class goes unseen, so its native class lacks it. This gives the
 * function that has such a one, for a read by the inner name or `super` that has come as far as `last`.
 */
export function findLateStatic(
  reader: ClassInfo,
  last: ClassInfo,
  key: Key,
  receiver: unknown,
): object | undefined {
  return reader.order
    .slice(receiver === reader.native ? 0 : 1, reader.order.indexOf(last) + 1)
    .find(({ native, statics }) => !hasOwn(native, key) && describeWritten(statics, key))?.statics;
}

/** Has the inner name, and a static `super`, reach a static of the function. */
function forward(info: ClassInfo, key: Key): void {
  const { native, statics } = info;
  function get(this: unknown): unknown {
    if (this === native) return (statics as Table)[key];
    return Reflect.get(lateStaticHolder(info, key, this) ?? statics, key, staticReceiver(this));
  }
  function set(this: unknown, value: unknown): void {
    if (!Reflect.set(statics, key, value, staticReceiver(this))) refuseWrite(info, key);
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
  const { native, statics } = info;
  remember(undo, statics);
  for (const key of writtenBodyOf(info).keys[Side.static]) {
    if (key !== 'name' && key !== 'length') deleteProperty(statics, key);
  }
  for (const key of ownKeys(native)) moveStatic(info, key);
  for (const key of writtenKeys(statics)) if (!hasOwn(native, key)) forward(info, key);
}

export class FunctionStatics extends StaticsStorage {
  member(state: ObjectState, key: Key, receiver?: unknown): Entry {
    // A static that was added through the inner name is still on the native class.
    if (!this.holds(state, key)) moveStatic(this.info, key);
    return super.member(state, key, receiver);
  }

  define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
    const isDone = super.define(state, key, descriptor);
    if (isDone && !hasOwn(this.info.native, key)) forward(this.info, key);
    return isDone;
  }
}

/** The base itself, unless some statics or a metaclass's `hook.missing` have to be searched for. */
export const parentOfFunction = (info: ClassInfo): object | null =>
  inheritsSimply(info) && !info.state.layout.step(Step.missing)
    ? parentOf(info, Side.static)
    : linkOf(info, Side.static);
