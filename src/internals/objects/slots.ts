import { fail, show, showMember } from '../base/errors.js';
import {
  dataProperty,
  defineProperty,
  emptyTable,
  hasOwn,
  isExtensible,
  memo,
  type Table,
} from '../base/language.js';
import { Flag, type ClassInfo, type ObjectState, type Slot } from '../base/model.js';

/** Values that arrive after an object was frozen or sealed, such as that of a lazy slot. */
const lateValues = new WeakMap<ObjectState, Table>();

export const holderOf = (state: ObjectState, slot: Slot): Table =>
  slot.cell ??
  (isExtensible(state.store) || hasOwn(state.store, slot.key)
    ? (state.store as Table)
    : memo(lateValues, state, emptyTable));

export function checkValue(info: ClassInfo, slot: Slot, value: unknown): void {
  if (slot.check && !slot.check(value)) {
    fail(
      `${showMember(info, slot.key)} refuses ${show(value)}. Give a value that passes its check.`,
    );
  }
}

/** Refuses any change to a read-only slot, once its object is made. */
export function checkWritable(state: ObjectState, slot: Slot): void {
  if (!slot.readonly || state.flags & Flag.open) return;
  if (state.flags & Flag.unfinished && !hasOwn(holderOf(state, slot), slot.key)) return;
  fail(
    `${showMember(state.layout.info, slot.key)} is read-only. Set it in the constructor of a class from defclass.`,
  );
}

function fill(state: ObjectState, slot: Slot, compute: Slot['init']): unknown {
  const value = compute ? compute(state.self) : slot.default;
  if (compute) checkValue(state.layout.info, slot, value);
  if (value === undefined) state.flags |= Flag.holdsUndefined;
  defineProperty(holderOf(state, slot), slot.key, dataProperty(value));
  return value;
}

export function readSlot(state: ObjectState, slot: Slot): unknown {
  const holder = holderOf(state, slot);
  return hasOwn(holder, slot.key) ? holder[slot.key] : slot.lazy && fill(state, slot, slot.lazy);
}

/** Gives each empty slot its first value. Defaults go first, so that any `init` can read them. */
export function initializeSlots(state: ObjectState): void {
  const { layout } = state;
  for (const isComputed of [false, true]) {
    for (const slot of layout.slots.values()) {
      const isDue = isComputed ? slot.init : 'default' in slot.options;
      if (
        isDue &&
        !hasOwn(holderOf(state, slot), slot.key) &&
        !layout.lookup(slot.key).descriptor
      ) {
        fill(state, slot, slot.init);
      }
    }
  }
}
