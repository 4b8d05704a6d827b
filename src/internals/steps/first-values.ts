import { hasOwn, isExtensible, type Fn, type Table } from '../../support/language.js';
import { judge, Refusals } from '../../support/refusals.js';
import { fail } from '../base/errors.js';
import type { FastPaths, ObjectState } from '../base/model.js';
import type { Slot } from '../base/slot-options.js';
import { Step } from '../base/symbols.js';
import { ask } from './asking.js';
import { checkValue, converted, describeSlot, hasSlotValue, storeSlot } from './slots.js';

/*
 * Gives slots their first values: those that were given, defaults, and what `init` and `lazy` compute.
 */

/** Stores a slot's first value, which has passed the slot's rules, once the metaclass has had its say. */
function fill(state: ObjectState, slot: Slot, first: unknown): unknown {
  const custom = state.layout.step(Step.firstValue);
  const value = custom ? ask(state, custom, undefined, slot.key, first) : first;
  if (custom) checkValue(state.layout.info, slot, value);
  storeSlot(state, slot, value);
  return value;
}

function compute(state: ObjectState, slot: Slot, from: Fn): unknown {
  const { info } = state.layout;
  const value = converted(info, slot, from(state.self));
  // A metaclass may yet change the value, and only what it gives has to pass.
  if (!state.layout.step(Step.firstValue)) checkValue(info, slot, value);
  return fill(state, slot, value);
}

/** The object whose `init` functions are running, with the slots whose turn has yet to come. */
let initializing: { state: ObjectState; waiting: Set<Slot>; isOutOfOrder: boolean } | undefined;

export function readSlot(state: ObjectState, slot: Slot): unknown {
  const held = describeSlot(state, slot);
  if (held) return held.value;
  const { lazy, init } = slot.options;
  if (lazy) return compute(state, slot, lazy);
  // One `init` is reading the slot of a later one.
  if (initializing?.state.self !== state.self || !initializing.waiting.delete(slot)) return;
  initializing.isOutOfOrder = true;
  return compute(state, slot, init!);
}

/** Whether a member of the class, such as a setter, takes the place of a slot. */
const isReplaced = ({ layout }: ObjectState, { key }: Slot): boolean =>
  !!layout.lookup(key).descriptor;

/** Has the slots with an `init` follow each other as they were declared, whichever were filled first. */
function restoreOrder(state: ObjectState, slots: Slot[]): void {
  const { storage } = state;
  for (const { key } of isExtensible(state.store) ? slots : []) {
    const own = storage.describe(state, key);
    if (own && storage.remove(state, key)) storage.define(state, key, own);
  }
}

function runInits(state: ObjectState, slots: Slot[], isNew: boolean): void {
  const isEmpty = (slot: Slot): boolean => !describeSlot(state, slot) && !isReplaced(state, slot);
  const empty = slots.filter(isEmpty);
  const outer = initializing;
  const isOutOfOrder = empty.length > 0 && slots.indexOf(empty[0]) !== slots.length - empty.length;
  const progress = (initializing = { state, waiting: new Set(empty), isOutOfOrder });
  try {
    for (const slot of empty) {
      if (progress.waiting.delete(slot) && isEmpty(slot)) compute(state, slot, slot.options.init!);
    }
  } finally {
    initializing = outer;
  }
  if (isNew && progress.isOutOfOrder) restoreOrder(state, slots);
}

/** How the slots of one class are filled. */
interface Filling {
  /** In the order in which a new object gets their keys: those with an `init` last. */
  all: Slot[];
  withInit: Slot[];
  replaced: Set<Slot> | undefined;
}

/** Kept for as long as the fast paths of a class last, which is until it changes. */
const fillings = new WeakMap<FastPaths, Filling>();

function planFilling(state: ObjectState): Filling {
  const { layout } = state;
  const slots = [...layout.slots.values()];
  const withInit = slots.filter(({ options }) => options.init);
  const replaced = slots.filter((slot) => isReplaced(state, slot));
  const all = [...slots.filter(({ options }) => !options.init), ...withInit];
  const filling = { all, withInit, replaced: replaced.length ? new Set(replaced) : undefined };
  const isStable =
    layout.info.representation.chain || !slots.some(({ key }) => layout.lookup(key).volatile);
  if (isStable && layout.fast.ownFirst) fillings.set(layout.fast, filling);
  return filling;
}

/** Marks a slot for which a call gave no value. */
const NOT_GIVEN = Symbol('not given');

/** Holds all the given values to their slots' rules before any is stored, so that one error names each bad one. */
function judgeAll({ layout }: ObjectState, { all, replaced }: Filling, values: Table): unknown[] {
  let refusals: Refusals | undefined;
  const gather = (): Refusals => (refusals ??= new Refusals(layout.info));
  const isCheckedLater = !!layout.step(Step.firstValue);
  const judged = new Array<unknown>(all.length);
  for (let index = 0; index < all.length; index++) {
    const slot = all[index];
    const given = hasOwn(values, slot.key) ? values[slot.key] : NOT_GIVEN;
    // The write to a member holds the value to the rules itself.
    const isLeft = given === NOT_GIVEN || replaced?.has(slot);
    judged[index] = isLeft
      ? given
      : judge(isCheckedLater ? { ...slot, check: undefined } : slot, given, gather);
  }
  return refusals ? refusals.raise(fail) : judged;
}

/** The standard `mop.initialize`. Given values and defaults go first, so that any `init` can read them. */
export function initializeSlots(state: ObjectState, values?: Table, isNew = !!values): void {
  const filling = fillings.get(state.layout.fast) ?? planFilling(state);
  const { all, withInit, replaced } = filling;
  const judged = values && judgeAll(state, filling, values);
  for (let index = 0; index < all.length; index++) {
    const slot = all[index];
    const given = judged ? judged[index] : NOT_GIVEN;
    if (replaced?.has(slot)) {
      if (given !== NOT_GIVEN) (state.self as Table)[slot.key] = given;
    } else if (given !== NOT_GIVEN) fill(state, slot, given);
    // A default has been converted and checked once, for all instances.
    else if (slot.hasDefault && !hasSlotValue(state, slot)) fill(state, slot, slot.default);
  }
  if (withInit.length) runInits(state, withInit, isNew);
}

export function askInitialize(state: ObjectState, isNew: boolean): void {
  const custom = state.layout.step(Step.initialize);
  if (custom) ask(state, custom, undefined, isNew ? {} : undefined);
  else if (state.layout.slots.size) initializeSlots(state, undefined, isNew);
}
