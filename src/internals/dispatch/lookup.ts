import {
  apply,
  describeOwn,
  emptyTable,
  isAccessor,
  isFunction,
  type Fn,
  type Key,
} from '../base/language.js';
import { Kind, Side, Trait, type ClassInfo, type Entry } from '../base/model.js';
import { classes, stateOf } from '../base/registry.js';
import { Step } from '../base/symbols.js';
import { onStore } from './receivers.js';

export const isMethod = (key: Key, value: unknown): value is Fn =>
  isFunction(value) && key !== 'constructor' && !classes.has(value);

export const advised = (entry: Entry, method: Fn): Fn =>
  entry.filters.reduce((inner, filter) => filter(inner), method);

/** Searches a precedence list, with no cache. This is the definition that the cache must match. */
export function find(order: ClassInfo[], position: number, key: Key, side: Side): Entry {
  const entry: Entry = {
    owner: undefined,
    side,
    descriptor: undefined,
    filters: [],
    method: undefined,
    memberObject: undefined,
    slot: undefined,
    volatile: false,
    ready: undefined,
  };
  while (!entry.owner && position < order.length) {
    const info = order[position++];
    const filter = info.filters[side]?.get(key);
    if (filter) entry.filters.unshift(filter);
    entry.volatile ||= info.kind >= Kind.plain;
    entry.descriptor = describeOwn(side ? info.statics : info.members, key);
    if (entry.descriptor || (!side && info.declaredSlots.has(key))) entry.owner = info;
  }
  const { descriptor, owner } = entry;
  if (descriptor && key !== 'constructor') {
    if (!side && owner!.kind === Kind.ordinary) {
      for (const part of ['value', 'get', 'set'] as const) {
        if (isMethod(key, descriptor[part])) descriptor[part] = onStore(descriptor[part]);
      }
    } else if (!side) entry.memberObject = stateOf(descriptor.value);
    if (isMethod(key, descriptor.value)) entry.method = advised(entry, descriptor.value);
  }
  return entry;
}

/** An agent's hooks can change while its owner stays the same, so they are asked for each time. */
export const memberHook = (entry: Entry, step: Step): Fn | false =>
  !!entry.memberObject && entry.memberObject.layout.info.layout.step(step);

/** A descriptor that was patched onto a plain subclass went unseen, so the fast paths cannot allow for it. */
export const beatsOwn = (entry: Entry): boolean =>
  !!memberHook(entry, Step.assign) && !!(entry.owner!.traits & Trait.memberObject);

export const valueOf = (descriptor: PropertyDescriptor, receiver: unknown): unknown =>
  descriptor.get ? apply(descriptor.get, receiver, []) : descriptor.value;

/** Reads a member. `reader` is the class that asks; `object` is unset for a prototype. */
export function readMember(
  entry: Entry,
  key: Key,
  receiver: unknown,
  reader: ClassInfo,
  object: unknown,
): unknown {
  const bind = memberHook(entry, Step.bind);
  if (!bind) return entry.method ?? valueOf(entry.descriptor!, receiver);
  const bound = bind.call(entry.memberObject!.self, object, reader.publicClass);
  return isMethod(key, bound) ? advised(entry, bound) : bound;
}

/** Reads from the built-in object that ends every lookup. */
export function readRoot(root: object, entry: Entry, key: Key, receiver: unknown): unknown {
  const value = Reflect.get(root, key, receiver);
  return isMethod(key, value) ? advised(entry, value) : value;
}

/**
 * Offers a write to whatever holds the key. Gives its outcome, or `undefined` where it is left to
 * become an own property of the receiver.
 */
export function offerWrite(
  entry: Entry | undefined,
  holder: PropertyDescriptor | undefined,
  value: unknown,
  receiver: unknown,
): boolean | undefined {
  const assign = entry && memberHook(entry, Step.assign);
  if (assign) assign.call(entry.memberObject!.self, receiver, value);
  else if (holder?.set) apply(holder.set, receiver, [value]);
  else return holder && (isAccessor(holder) || !holder.writable) ? false : undefined;
  return true;
}

const NOTHING = emptyTable();

/** The last step of an ordinary assignment: make or change an own property of the receiver. */
export const writeOwn = (key: Key, value: unknown, receiver: unknown): boolean =>
  Reflect.set(NOTHING, key, value, receiver);
