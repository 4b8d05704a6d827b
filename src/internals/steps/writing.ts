import {
  dataProperty,
  deleteProperty,
  findDescriptor,
  isAccessor,
  isFunction,
  isObject,
  type Fn,
  type Key,
} from '../../support/language.js';
import { constructorOf } from '../../support/prototypes.js';
import { Kind, Side, type Entry, type ObjectState } from '../base/model.js';
import { classes } from '../base/registry.js';
import { wrapperStorageOf } from '../base/storage.js';
import { Step, isAnyStepKey } from '../base/symbols.js';
import {
  isAssigning,
  memberHook,
  offerWrite,
  takesWrites,
  wasAssigned,
  writeOwn,
} from '../dispatch/lookup.js';
import { ask, touch } from './asking.js';
import { acceptDefinition, describeSlot, removeSlot, storeSlot } from './slots.js';

/*
 * The steps that change an object. `askX` puts one to the metaclass, and `x` is its standard
 * function. Defining a hook and changing the prototype make classes, so their standard functions
 * are in a higher layer, and are reached as any metaclass's method is.
 */

/** A function under a hook's key, or under the key that a misspelt hook gives. */
export const isHook = (key: Key, value: unknown): boolean =>
  isAnyStepKey(key) || (key === 'undefined' && isFunction(value));

/** Where every change to a property ends: the rules of its slot, and then the store. */
function store(
  state: ObjectState,
  key: Key,
  descriptor: PropertyDescriptor,
  { slot }: Entry,
): boolean {
  const { storage } = state;
  if (slot && ('value' in descriptor || isAccessor(descriptor) || !storage.holds(state, key))) {
    const value = acceptDefinition(state, slot, descriptor);
    if (slot.cell) return storeSlot(state, slot, value);
    if (slot.convert) descriptor = { ...descriptor, value };
    if (slot.options.transient) descriptor = { ...descriptor, enumerable: false };
  }
  return storage.define(state, key, descriptor);
}

export function write(state: ObjectState, key: Key, value: unknown, receiver: unknown): boolean {
  const { storage } = state;
  const ofWrapper = wrapperStorageOf(state);
  if (ofWrapper) return ofWrapper.set(state, key, value, receiver);
  const entry = storage.member(state, key, receiver);
  // The entry of a static accessor has the advice around it.
  const own = entry.side && entry.descriptor?.set ? undefined : storage.describe(state, key);
  const holder = own ?? entry.descriptor;
  // A setter that takes the place of a slot is still held to the slot's rules.
  if (entry.slot && (holder?.set || memberHook(entry, Step.assign))) {
    value = acceptDefinition(state, entry.slot, { value });
  }
  const outcome = offerWrite(
    own && !takesWrites(entry) ? undefined : entry,
    holder,
    value,
    own?.set && !takesWrites(entry) ? storage.receiverFor(state, own.set, receiver) : receiver,
  );
  if (outcome !== undefined) return outcome;
  if (receiver !== state.self) return writeOwn(key, value, receiver);
  return store(state, key, own ? { value } : dataProperty(value), entry);
}

/** Whether a write would run a setter or a descriptor of this object's. */
function runsCode(state: ObjectState, key: Key): boolean {
  const entry = state.storage.member(state, key);
  const held = wrapperStorageOf(state)
    ? findDescriptor(state.store, key)
    : state.storage.describe(state, key);
  return takesWrites(entry) || !!(held ?? entry.descriptor)?.set;
}

export function askWrite(state: ObjectState, key: Key, value: unknown, receiver: unknown): boolean {
  const custom = touch(state).step(Step.write);
  if (receiver !== state.self) {
    // The write is to an heir, or to a Proxy around this object. Data comes back as a definition.
    return custom && runsCode(state, key)
      ? ask(state, custom, { key, receiver }, key, value) !== false
      : write(state, key, value, receiver);
  }
  if (isHook(key, value)) return askDefine(state, key, dataProperty(value));
  // Any other value is data: parsed input must not be able to take an object's class away.
  if (key === '__proto__' && isObject(value) && constructorOf(value)) {
    return Reflect.setPrototypeOf(state.self, value);
  }
  return custom
    ? ask(state, custom, undefined, key, value) !== false
    : write(state, key, value, receiver);
}

/** Tells the advice on one object, or on a class's statics, of a function that is defined over it. */
function noteReplacement(state: ObjectState, key: Key, next: Fn): void {
  const { info } = state.layout;
  const filter =
    classes.get(state.self)?.filters[Side.static]?.get(key) ??
    (info.kind === Kind.own ? info.filters[Side.instance]?.get(key) : undefined);
  filter?.noteReplacement(state.storage.describe(state, key)?.value, next);
}

/** Carries out a definition, once `mop.write` has had its say on the value. */
export function put(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
  const entry = state.storage.member(state, key);
  if (isFunction(descriptor.value) && 'configurable' in descriptor) {
    noteReplacement(state, key, descriptor.value);
  }
  const isField = descriptor.writable && descriptor.enumerable && descriptor.configurable;
  // A field with no value, as in `radius: number;`, only declares a slot or a descriptor that has one.
  const { slot } = entry;
  if (isField && descriptor.value === undefined) {
    if (slot && (slot.options.lazy || describeSlot(state, slot))) return true;
    if (takesWrites(entry) && wasAssigned(entry, state.self)) return true;
  }
  // An own property would be hidden by the descriptor, so a field is for the descriptor to take.
  return isField && takesWrites(entry) && !isAssigning(entry, state.self)
    ? write(state, key, descriptor.value, state.self)
    : store(state, key, descriptor, entry);
}

/** The standard `mop.define`, for any key but a hook's. */
export function define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
  const custom = 'value' in descriptor && state.layout.step(Step.write);
  return custom
    ? ask(state, custom, { key, descriptor }, key, descriptor.value) !== false
    : put(state, key, descriptor);
}

export function askDefine(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
  const layout = touch(state);
  const step = isHook(key, descriptor.value)
    ? layout.method(Step.define)
    : layout.step(Step.define);
  return step
    ? ask(state, step, undefined, key, descriptor) !== false
    : define(state, key, descriptor);
}

export function remove(state: ObjectState, key: Key): boolean {
  const { storage, layout } = state;
  if (isHook(key, 0) && layout.info.kind === Kind.own) {
    return deleteProperty(layout.info.prototypeProxy, key);
  }
  const { slot } = storage.member(state, key);
  return slot ? removeSlot(state, slot) : storage.remove(state, key);
}

export function askRemove(state: ObjectState, key: Key): boolean {
  const custom = touch(state).step(Step.remove);
  return custom ? ask(state, custom, undefined, key) !== false : remove(state, key);
}

export const askReparent = (state: ObjectState, prototype: object | null): boolean =>
  ask(state, touch(state).method(Step.reparent), undefined, prototype) !== false;

export function askSeal(state: ObjectState): boolean {
  const custom = touch(state).step(Step.seal);
  return custom ? ask(state, custom) !== false : state.storage.seal(state);
}
