import {
  dataProperty,
  defineProperty,
  deleteProperty,
  describeOwn,
  emptyTable,
  hasOwn,
  isAccessor,
  isExtensible,
  memo,
  type Fn,
  type Table,
} from '../../support/language.js';
import { show, showMember } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { Flag, type ClassInfo, type ClassLayout, type ObjectState } from '../base/model.js';
import type { Slot } from '../base/slot-options.js';
import { Step } from '../base/symbols.js';
import { remember, rememberProperties, type Undo } from '../base/transaction.js';
import { ask } from './asking.js';

/** Values that arrive after an object was frozen or sealed, such as that of a lazy slot. */
const lateValues = new WeakMap<ObjectState, Table>();

/** Where a slot's value is kept, if not among the object's own properties. */
const tableFor = (state: ObjectState, slot: Slot): Table | undefined =>
  slot.cell ??
  (isExtensible(state.store) || state.storage.holds(state, slot.key)
    ? undefined
    : memo(lateValues, state, emptyTable));

/** The descriptor of a slot's value, if it has one. */
export function describeSlot(state: ObjectState, slot: Slot): PropertyDescriptor | undefined {
  const table = tableFor(state, slot);
  return table ? describeOwn(table, slot.key) : state.storage.describe(state, slot.key);
}

export function storeSlot(state: ObjectState, slot: Slot, value: unknown): boolean {
  const table = tableFor(state, slot);
  return table
    ? defineProperty(table, slot.key, dataProperty(value))
    : state.storage.define(state, slot.key, dataProperty(value));
}

export const converted = ({ convert }: Slot, value: unknown): unknown =>
  convert ? convert(value) : value;

export function checkValue(info: ClassInfo, slot: Slot, value: unknown): void {
  const { check } = slot.options;
  if (check && !check(value)) {
    fail(
      `${showMember(info, slot.key)} refuses ${show(value)}. Give a value that passes its check.`,
    );
  }
}

/** Refuses any change to a read-only slot, once its object is made. */
function checkWritable(state: ObjectState, slot: Slot): void {
  if (!slot.options.readonly || state.flags & Flag.open) return;
  if (state.flags & Flag.unfinished && !describeSlot(state, slot)) return;
  fail(
    `${showMember(state.layout.info, slot.key)} is read-only. Set it in the constructor of a class from defclass.`,
  );
}

/** Holds a change to a slot to all its rules. Gives the value to store. */
export function guardSlot(state: ObjectState, slot: Slot, descriptor: PropertyDescriptor): unknown {
  const { info } = state.layout;
  checkWritable(state, slot);
  if (isAccessor(descriptor) || (slot.cell && descriptor.configurable === false)) {
    fail(
      `${showMember(info, slot.key)} is a slot. Assign to it, or redefine the class without it.`,
    );
  }
  const value = converted(slot, descriptor.value);
  checkValue(info, slot, value);
  return value;
}

export function removeSlot(state: ObjectState, slot: Slot): boolean {
  checkWritable(state, slot);
  if (slot.options.check && !slot.options.lazy) {
    fail(
      `${showMember(state.layout.info, slot.key)} has a check, so it cannot be deleted. Assign to it instead.`,
    );
  }
  const table = tableFor(state, slot);
  return table ? deleteProperty(table, slot.key) : state.storage.remove(state, slot.key);
}

/** Stores a slot's first value, once the metaclass has had its say. */
function fill(state: ObjectState, slot: Slot, first: unknown, isChecked = false): unknown {
  const custom = state.layout.step(Step.firstValue);
  const value = custom ? ask(state, custom, undefined, slot.key, first) : first;
  if (custom || !isChecked) checkValue(state.layout.info, slot, value);
  storeSlot(state, slot, value);
  return value;
}

const compute = (state: ObjectState, slot: Slot, from: Fn): unknown =>
  fill(state, slot, converted(slot, from(state.self)));

export function readSlot(state: ObjectState, slot: Slot): unknown {
  const held = describeSlot(state, slot);
  return held ? held.value : slot.options.lazy && compute(state, slot, slot.options.lazy);
}

/** The standard `mop.initialize`. Given values and defaults go first, so that any `init` can read them. */
export function initializeSlots(state: ObjectState, values?: Table): void {
  const { layout } = state;
  const isReplaced = ({ key }: Slot): boolean => !!layout.lookup(key).descriptor;
  const isEmpty = (slot: Slot): boolean => !describeSlot(state, slot) && !isReplaced(slot);
  for (const slot of layout.slots.values()) {
    const { key } = slot;
    if (values && hasOwn(values, key)) {
      if (isReplaced(slot)) (state.self as Table)[key] = values[key];
      else fill(state, slot, converted(slot, values[key]));
    } else if ('default' in slot.options && isEmpty(slot)) {
      // A default has been converted and checked once, for all instances.
      fill(state, slot, slot.default, true);
    }
  }
  for (const slot of layout.slots.values()) {
    if (slot.options.init && isEmpty(slot)) compute(state, slot, slot.options.init);
  }
}

export function askInitialize(state: ObjectState, isNew: boolean): void {
  const custom = state.layout.step(Step.initialize);
  if (custom) ask(state, custom, undefined, isNew ? {} : undefined);
  else if (state.layout.slots.size) initializeSlots(state);
}

/**
 * Brings values that reached the store by some other way under the rules of their slots: those of
 * an ordinary base's constructor, of `mop.allocate`, of static fields and of a former class.
 */
export function adoptStoredValues(state: ObjectState): void {
  const { storage, layout } = state;
  for (const slot of layout.slots.values()) {
    const own = storage.describe(state, slot.key);
    const held = own ?? describeSlot(state, slot);
    if (!held || isAccessor(held)) continue;
    checkValue(layout.info, slot, held.value);
    if (own && slot.cell && isExtensible(state.store) && storage.remove(state, slot.key)) {
      storeSlot(state, slot, own.value);
    } else if (own) storage.define(state, slot.key, own);
  }
}

export function rememberSharedSlots(undo: Undo, { slots }: ClassLayout): void {
  for (const { cell } of slots.values()) if (cell) remember(undo, cell);
}

/** Records all the values that an object keeps. */
export function rememberValues(undo: Undo, state: ObjectState): void {
  rememberProperties(undo, state.storage, state, () => isExtensible(state.store));
  rememberSharedSlots(undo, state.layout);
  if (!isExtensible(state.store)) remember(undo, memo(lateValues, state, emptyTable));
}
