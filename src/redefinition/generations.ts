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

/** Takes an instance through each generation that it missed, so the outcome does not depend on when it is touched. */
function upgrade(state: ObjectState): void {
  attempt((undo) => {
    for (let next = retired.get(state.layout)?.next; next; next = retired.get(next)?.next) {
      const layout = next;
      const record = retired.get(layout);
      try {
        attempt((steps) => migrate(state, state.layout, layout, steps, record?.hook), undo);
      } catch (error) {
        // If the class was redefined since this step first failed, that is the user's fix, so the step is skipped.
        const current = layout.info.layout;
        if (memo(failedUnder, layout, () => current) === current) throw error;
      }
    }
  });
}

/** Points an old generation at the next, which each instance follows when it is next touched. None is visited now. */
export function retire(layout: ClassLayout, next: ClassLayout, hook: Fn | false): void {
  retired.set(layout, { next, hook });
  layout.upgrade = upgrade;
  layout.reset();
}
