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
import { showMember } from '../../support/naming.js';
import { NEEDS_VALUE } from '../../support/private-keys.js';
import { accepts, Refusals } from '../../support/refusals.js';
import { fail } from '../base/errors.js';
import { Flag, type ClassInfo, type ClassLayout, type ObjectState } from '../base/model.js';
import type { Slot } from '../base/slot-options.js';
import { remember, rememberProperties, type Undo } from '../base/transaction.js';

/** Slot values that arrive after an object was frozen or sealed, as that of a lazy slot can. */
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

export function hasSlotValue(state: ObjectState, slot: Slot): boolean {
  return state.flags & Flag.indirect || slot.cell
    ? !!describeSlot(state, slot)
    : hasOwn(state.store, slot.key);
}

export function storeSlot(state: ObjectState, slot: Slot, value: unknown): boolean {
  const { key, options } = slot;
  // A store of plain data takes an assignment, which is several times as fast as a definition.
  if (!(state.flags & Flag.indirect) && !slot.cell && !options.transient && value !== undefined) {
    (state.store as Table)[key] = value;
    return true;
  }
  const table = tableFor(state, slot);
  const descriptor = dataProperty(value, !options.transient);
  return table
    ? defineProperty(table, key, descriptor)
    : state.storage.define(state, key, descriptor);
}

function refuseThrown(info: ClassInfo, { key }: Slot, value: unknown, error: unknown): never {
  const refusals = new Refusals(info);
  refusals.addThrown(key, value, error);
  return refusals.raise(fail);
}

export function converted(info: ClassInfo, slot: Slot, value: unknown): unknown {
  const { convert } = slot;
  try {
    return convert ? convert(value) : value;
  } catch (error) {
    return refuseThrown(info, slot, value, error);
  }
}

export function checkValue(info: ClassInfo, slot: Slot, value: unknown): void {
  const { check } = slot;
  let verdict;
  try {
    verdict = check ? check(value) : true;
  } catch (error) {
    // A TypeError is most likely the engine's, for a value such as null. Any other is the check's own word.
    if (error instanceof TypeError) refuseThrown(info, slot, value, error);
    throw error;
  }
  if (accepts(verdict)) return;
  const refusals = new Refusals(info);
  refusals.addVerdict(slot.key, value, verdict);
  refusals.raise(fail);
}

/** Refuses any change to a read-only slot, once its object is made. */
function checkWritable(state: ObjectState, slot: Slot): void {
  if (!slot.options.readonly || state.flags & Flag.open) return;
  if (state.flags & Flag.unfinished && !describeSlot(state, slot)) return;
  fail(
    `${showMember(state.layout.info, slot.key)} is read-only. Set it in the constructor of a class from defclass.`,
  );
}

/** Holds a value that is written to a slot to all its rules. Gives the value to store. */
export function acceptWrite(
  state: ObjectState,
  info: ClassInfo,
  slot: Slot,
  given: unknown,
): unknown {
  if (slot.options.readonly) checkWritable(state, slot);
  const value = slot.convert ? converted(info, slot, given) : given;
  checkValue(info, slot, value);
  return value;
}

/** Holds any definition of a slot's property to all its rules. Gives the value to store. */
export function acceptDefinition(
  state: ObjectState,
  slot: Slot,
  descriptor: PropertyDescriptor,
): unknown {
  const { info } = state.layout;
  if (isAccessor(descriptor) || (slot.cell && descriptor.configurable === false)) {
    checkWritable(state, slot);
    fail(
      `${showMember(info, slot.key)} is a slot. Assign to it, or redefine the class without it.`,
    );
  }
  return acceptWrite(state, info, slot, descriptor.value);
}

export function removeSlot(state: ObjectState, slot: Slot): boolean {
  checkWritable(state, slot);
  const { check, lazy, required, [NEEDS_VALUE]: needsValue } = slot.options as Table;
  if (!lazy && (check || (needsValue as Fn | undefined)?.())) {
    fail(
      `${showMember(state.layout.info, slot.key)} ${check && !required ? 'has a check' : 'is required'}, so it cannot be deleted. Assign to it instead.`,
    );
  }
  const table = tableFor(state, slot);
  return table ? deleteProperty(table, slot.key) : state.storage.remove(state, slot.key);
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
    } else if (own) {
      storage.define(state, slot.key, slot.options.transient ? { ...own, enumerable: false } : own);
    }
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
