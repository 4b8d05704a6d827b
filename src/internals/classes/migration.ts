import {
  dataProperty,
  defineProperty,
  hasOwn,
  isExtensible,
  isFunction,
  type Fn,
  type Key,
  type Table,
} from '../../support/language.js';
import { show } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import {
  Flag,
  Kind,
  madeAs,
  type ClassInfo,
  type ClassLayout,
  type ObjectState,
} from '../base/model.js';
import { classes, depend, representerOf, reviseHierarchy } from '../base/registry.js';
import { hook, Step } from '../base/symbols.js';
import { assign, attempt, onSuccess, type Undo } from '../base/transaction.js';
import { Layout } from '../dispatch/layout.js';
import { invalidate } from '../dispatch/links.js';
import { ask, detailOf, touch } from '../steps/asking.js';
import { askInitialize } from '../steps/first-values.js';
import { askDescribe, askKeys, askRead } from '../steps/reading.js';
import {
  adoptStoredValues,
  rememberSharedSlots,
  rememberValues,
  storeSlot,
} from '../steps/slots.js';
import { setPrecedence } from './hierarchy.js';
import { isCallable, refuseCallability } from './members.js';

const DURING_MIGRATION = Flag.open | Flag.migrating;

/** Puts an object under a layout. If the object is a class, its protocol has changed with that. */
export function setLayout(state: ObjectState, layout: ClassLayout, undo: Undo): void {
  const info = classes.get(state.self);
  const follow = (steps?: Undo): void => {
    state.storage.reclassed(state, steps);
    if (info) invalidate(info);
  };
  undo.push(follow);
  if (info) undo.push(depend(info, layout.info));
  assign(undo, state, 'layout', layout);
  follow(undo);
}

/** What `hook.migrate` is given: all that is enumerable, in the store or by the metaclass's word. */
function oldStateOf(state: ObjectState): Table {
  const { storage, layout } = state;
  const oldState: Table = {};
  for (const key of storage.keys(state)) {
    if (!storage.describe(state, key)!.enumerable) continue;
    defineProperty(oldState, key, dataProperty(storage.get(state, key, state.self)));
  }
  for (const key of layout.step(Step.keys) ? askKeys(state) : []) {
    if (hasOwn(oldState, key) || !askDescribe(state, key)?.enumerable) continue;
    defineProperty(oldState, key, dataProperty(askRead(state, key, state.self)));
  }
  return oldState;
}

/** Takes out the values of slots that are gone or now shared, and keeps those that stop being shared. */
function moveSlotValues(state: ObjectState, from: ClassLayout, undo: Undo): void {
  const { storage, layout } = state;
  const drop = (key: Key): void => {
    // An object that cannot grow could not get the property back, so it keeps it to the end.
    if (isExtensible(state.store)) storage.remove(state, key);
    else onSuccess(undo, () => storage.remove(state, key));
  };
  for (const { key, cell } of from.slots.values()) {
    const slot = layout.slots.get(key);
    if (!slot) drop(key);
    else if (cell && !slot.cell && hasOwn(cell, key)) storeSlot(state, slot, cell[key]);
  }
  for (const { key, cell } of layout.slots.values()) if (cell) drop(key);
}

/** The standard `mop.migrate`. */
export function runMigrateHook(state: ObjectState, oldState: unknown): void {
  const run = detailOf(state.self, hook.migrate)?.hook ?? state.layout.step(Step.migrate);
  if (run) run.call(state.self, oldState);
}

/** Moves an object's properties from one layout to another, and runs `hook.migrate`. */
export function migrate(
  state: ObjectState,
  from: ClassLayout,
  to: ClassLayout,
  undo: Undo,
  run: Fn | false = to.step(Step.migrate),
): void {
  const { flags } = state;
  const isTold = run || to.step(Step.migrateObject);
  state.flags |= DURING_MIGRATION;
  try {
    rememberValues(undo, state);
    rememberSharedSlots(undo, to);
    const oldState = isTold && oldStateOf(state);
    setLayout(state, to, undo);
    moveSlotValues(state, from, undo);
    askInitialize(state, false);
    if (isTold) {
      ask(state, to.method(Step.migrateObject), { key: hook.migrate, hook: run }, oldState);
    }
    adoptStoredValues(state);
  } catch (cause) {
    const advice = isTold
      ? 'Mend hook.migrate for this'
      : 'Give the class a hook.migrate that mends this';
    fail(
      `An instance of ${from.info.name} is unchanged, as it cannot migrate to ${to.info.name}. ${advice}: ${(cause as Error)?.message ?? show(cause)}`,
      { cause },
    );
  } finally {
    state.flags = (state.flags & ~DURING_MIGRATION) | (flags & DURING_MIGRATION);
  }
}

/** Puts the class of a single object on top of a class. */
export function rebase(own: ClassInfo, base: ClassInfo, undo: Undo): ClassLayout {
  assign(undo, own, 'named', base);
  assign(undo, own, 'name', base.name);
  assign(undo, own, 'bases', [base]);
  setPrecedence(own, [own, ...base.order], undo);
  if (own.publicClass !== own.state.self) {
    assign(undo, own, 'publicClass', base.publicClass);
    assign(undo, own, 'prototype', base.prototype);
  }
  assign(undo, own, 'layout', new Layout(own, base.layout.slots));
  return own.layout;
}

export function reclassify(state: ObjectState, to: ClassInfo, undo?: Undo): boolean {
  if (!undo) return attempt((steps) => reclassify(state, to, steps));
  const former = touch(state);
  const { info } = former;
  const from = info.named;
  if (from === to) return true;
  const canMove = from.isMeta
    ? representerOf(from) === representerOf(to)
    : from.representation.canMove(state, to);
  if (!canMove) {
    fail(
      `An instance of ${from.name} cannot become one of ${to.name}, as only one of the two is Direct. Make a new one instead.`,
    );
  }
  if (
    from.isMeta !== to.isMeta ||
    (to.kind !== Kind.ordinary &&
      to.ordinaryBase &&
      !from.ordinaryBase?.order.includes(to.ordinaryBase))
  ) {
    fail(
      `An instance of ${from.name} lacks the internal state of ${to.name}. Make a new one instead.`,
    );
  }
  // The object's own class is about to get another precedence list.
  if (info !== from) {
    reviseHierarchy(undo);
    undo.push(() => invalidate(info));
  }
  const layout = info === from ? to.layout : rebase(info, to, undo);
  // Any object can take an ordinary prototype, as a native function can.
  if (
    to.kind !== Kind.ordinary &&
    isCallable(layout) !== isFunction(state.self) &&
    !(to.ordinaryBase && isFunction(state.store))
  ) {
    refuseCallability(from);
  }
  if (info !== from) invalidate(info);
  migrate(state, former, layout, undo);
  classes.get(state.self)?.representation.check();
  assign(undo, layout.info, 'made', layout.info.made | madeAs(state.self));
  return true;
}
