import { memo, type Fn } from '../support/language.js';
import type { ClassLayout, ObjectState } from '../internals/base/model.js';
import { attempt } from '../internals/base/transaction.js';
import { migrate } from '../internals/classes/migration.js';

/** A layout that a redefinition replaced. */
interface Retired {
  next: ClassLayout;
  /** Its `hook.migrate`, for the instances that have yet to pass through it. */
  hook: Fn | false;
}

const retired = new WeakMap<ClassLayout, Retired>();

/** For a layout whose migration has failed: the layout that its class had at the time. */
const failedUnder = new WeakMap<ClassLayout, ClassLayout>();

/** Takes an instance through each generation that it missed, so that sleeping changes no outcome. */
function upgrade(state: ObjectState): void {
  attempt((undo) => {
    for (let next = retired.get(state.layout)?.next; next; next = retired.get(next)?.next) {
      const layout = next;
      const record = retired.get(layout);
      try {
        attempt((steps) => migrate(state, state.layout, layout, steps, record?.hook), undo);
      } catch (error) {
        // A redefinition made after the failure was reported is the mend, and takes over the step.
        const current = layout.info.layout;
        if (memo(failedUnder, layout, () => current) === current) throw error;
      }
    }
  });
}

/** Leaves a forwarding address. No instance is visited, so their number does not matter. */
export function retire(layout: ClassLayout, next: ClassLayout, hook: Fn | false): void {
  retired.set(layout, { next, hook });
  layout.upgrade = upgrade;
  layout.reset();
}
