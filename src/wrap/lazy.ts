import { fail } from '../internals/base/errors.js';
import { Flag } from '../internals/base/model.js';
import { stateOf } from '../internals/base/registry.js';
import { ORIGINAL, shadowTarget } from '../internals/storage/targets.js';
import { dataProperty, defineProperty, hasOwn, type Table } from '../support/language.js';
import { wrapperOf } from './originals.js';
import { WrapperHandler, type Policy } from './policy.js';

/** The parts of a wrapper's state that depend on its original. */
const PARTS = ['store', 'layout', 'storage'] as const;

/** Done at first need, so that a bundler can drop this file. The setter ignores what the base's constructor assigns. */
const addGetter = (part: (typeof PARTS)[number]): unknown =>
  defineProperty(LazyHandler.prototype, part, {
    get(this: LazyHandler): unknown {
      return this.open()[part];
    },
    set(): void {},
  });

/**
 * The handler of a wrapper that has no original yet. It inherits a getter for each part that it
 * lacks, so whatever first needs one makes the original. From then on it is like any other.
 */
export class LazyHandler extends WrapperHandler {
  declare policy: Policy;
  /** Unset while it runs, and once it has given the original. */
  declare make: (() => object) | undefined;
  declare target: Table;

  constructor(policy: Policy, make: () => object) {
    if (!hasOwn(LazyHandler.prototype, 'store')) PARTS.forEach(addGetter);
    const target = shadowTarget({});
    super(undefined!, target, undefined!, undefined!);
    Object.assign(this, { policy, make, target });
    // Its original may turn out to be a wrapper too.
    this.flags |= Flag.stacked;
  }

  open(): this {
    const { policy, make } = this;
    if (!make) {
      fail(
        'The function of wrapLazy has used the wrapper that it is making. Use the new object itself there.',
      );
    }
    this.make = undefined;
    try {
      const made = make();
      // If `make` returned the lazy wrapper itself, `owns` uses that, and so is refused above.
      const inner = wrapperOf(made);
      const store = inner && policy.owns(inner) ? inner.store : made;
      const family = policy.familyOf(store);
      const parts = { store, layout: family.info.layout, storage: policy.storageFor(family) };
      for (const part of PARTS) defineProperty(this, part, dataProperty(parts[part]));
      this.target[ORIGINAL] = store;
      if (!stateOf(store)) this.flags &= ~Flag.stacked;
      if (!policy.wrappers.has(store)) policy.wrappers.set(store, this);
    } catch (error) {
      this.make = make;
      throw error;
    }
    return this;
  }
}
