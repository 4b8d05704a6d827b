import { fail, show } from '../base/errors.js';
import {
  deleteProperty,
  describeOwn,
  isExtensible,
  isFunction,
  setPrototypeOf,
  type Fn,
} from '../base/language.js';
import {
  Flag,
  Kind,
  madeAs,
  type ClassInfo,
  type ClassLayout,
  type ObjectState,
} from '../base/model.js';
import { classes, depend, hierarchy } from '../base/registry.js';
import { Step } from '../base/symbols.js';
import { assign, attempt, remember, type Undo } from '../base/transaction.js';
import { Layout } from '../dispatch/layout.js';
import { invalidate } from '../dispatch/links.js';
import type { Instance } from '../objects/instance.js';
import { checkValue, initializeSlots } from '../objects/slots.js';
import { place } from './hierarchy.js';
import { isCallable, refuseCallability } from './members.js';

const DURING_MIGRATION = Flag.open | Flag.migrating;

/** Puts an object under a layout. If the object is a class, its protocol has changed with that. */
export function setLayout(state: ObjectState, layout: ClassLayout, undo: Undo): void {
  const info = classes.get(state.self);
  if (info) undo.push(() => invalidate(info), depend(info, layout.info));
  assign(undo, state, 'layout', layout);
  if (info) invalidate(info);
}

/** Moves an object's properties from its layout to another, and runs `hook.migrate`. */
export function migrate(
  state: ObjectState,
  to: ClassLayout,
  undo: Undo,
  run: Fn | false = to.step(Step.migrate),
): void {
  const { store, layout: from, flags } = state;
  const oldState = { ...store };
  remember(undo, store);
  setLayout(state, to, undo);
  state.flags |= DURING_MIGRATION;
  try {
    for (const key of from.slots.keys()) if (!to.slots.has(key)) deleteProperty(store, key);
    for (const slot of to.slots.values()) if (slot.cell) deleteProperty(store, slot.key);
    initializeSlots(state);
    // A frozen object has nothing that the hook could change.
    if (run && (isExtensible(store) || !Object.isFrozen(store))) run.call(state.self, oldState);
    for (const slot of to.slots.values()) {
      const own = describeOwn(state.store, slot.key);
      if (own) checkValue(to.info, slot, own.value);
    }
  } catch (cause) {
    fail(
      `An instance of ${from.info.name} is unchanged, as it cannot migrate to ${to.info.name}. Mend hook.migrate for this: ${(cause as Error)?.message ?? show(cause)}`,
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
  place(own, [own, ...base.order], undo);
  if (own.publicClass !== own.state.self) {
    assign(undo, own, 'publicClass', base.publicClass);
    assign(undo, own, 'prototype', base.prototype);
  }
  assign(undo, own, 'layout', new Layout(own, base.layout.slots));
  return own.layout;
}

export function reclassify(state: Instance, to: ClassInfo, undo?: Undo): boolean {
  if (!undo) return attempt((steps) => reclassify(state, to, steps));
  const { info } = state.touch();
  const from = info.named;
  if (from === to) return true;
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
  if (info !== from) {
    // The object's own class is about to get another precedence list.
    hierarchy.revision++;
    undo.push(() => hierarchy.revision++);
  }
  const layout = info === from ? to.layout : rebase(info, to, undo);
  // Any object can take an ordinary prototype, as a native function can.
  if (to.kind !== Kind.ordinary && isCallable(layout) !== isFunction(state.self)) {
    refuseCallability(from);
  }
  migrate(state, layout, undo);
  if (state.flags & Flag.foreign) setPrototypeOf(state.store, to.view);
  layout.info.made |= madeAs(state.self);
  return true;
}
