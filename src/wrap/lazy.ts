import { builtInKind } from '../internals/base/built-in-kinds.js';
import { fail } from '../internals/base/errors.js';
import { Flag } from '../internals/base/model.js';
import { outsideProbe, stateOf } from '../internals/base/registry.js';
import { methodBehind } from '../internals/dispatch/effective-methods.js';
import { ORIGINAL, shadowTarget } from '../internals/storage/targets.js';
import {
  dataProperty,
  defineProperty,
  hasOwn,
  isFunction,
  type Key,
  type Table,
} from '../support/language.js';
import { show } from '../support/naming.js';
import { isProbe } from '../support/probes.js';
import { Forwarder } from './forwarder.js';
import { methodFor } from './methods.js';
import { wrapperOf } from './originals.js';
import type { Policy } from './policy.js';
import { tie } from './tying.js';
import { WrapperHandler, type Unopened, type Wrapper, type WrapperPolicy } from './wrapper.js';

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

/** Has a function refuse to run while it is running, which it would otherwise do without end. */
function guarded(make: () => object): () => object {
  let isRunning = false;
  return () => {
    if (isRunning) {
      fail(
        'The function of wrapLazy has used the wrapper that it is making. Use the new object itself there.',
      );
    }
    isRunning = true;
    try {
      return outsideProbe(make);
    } finally {
      isRunning = false;
    }
  };
}

/**
 * The handler of a wrapper that has no original yet. It inherits a getter for each part that it
 * lacks, so whatever first needs one makes the original. From then on it is like any other.
 */
export class LazyHandler extends WrapperHandler implements Unopened {
  declare policy: Policy;
  /** Unset once it has given the original. */
  declare find: (() => object) | undefined;
  declare target: Table;
  declare inner: object | undefined;

  constructor(policy: Policy, make: () => object, inner?: object) {
    if (!hasOwn(LazyHandler.prototype, 'store')) PARTS.forEach(addGetter);
    const target = shadowTarget({});
    super(policy, undefined!, target, undefined!, undefined!);
    Object.assign(this, { find: guarded(() => this.adopt(make())), target, inner });
    // Its original may turn out to be a wrapper too.
    this.flags |= Flag.stacked | Flag.unopened;
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    const value = super.get(target, key, receiver);
    if (
      value !== undefined ||
      builtInKind(this.store) !== 'Promise' ||
      key in this.store ||
      isProbe(key)
    ) {
      return value;
    }
    fail(
      `The function of wrapLazy gave a promise, which has no ${show(key)}. Await the wrapper first.`,
    );
  }

  open(): this {
    this.find?.();
    return this;
  }

  adopt(made: object): this {
    const { policy } = this;
    const wrapper = wrapperOf(made);
    // If `make` returned the lazy wrapper itself, this uses it, and so is refused.
    const store = wrapper?.policy === policy ? wrapper.store : made;
    const { info, storage } = policy.familyOf(store, wrapperOf(store));
    const parts = { store, layout: info.layout, storage };
    for (const part of PARTS) defineProperty(this, part, dataProperty(parts[part]));
    this.target[ORIGINAL] = store;
    this.find = undefined;
    this.flags &= stateOf(store) ? ~Flag.unopened : ~(Flag.unopened | Flag.stacked);
    if (!policy.wrappers.has(store)) policy.wrappers.set(store, this);
    return this;
  }

  under(policy: Policy, onUse: (inner: object) => unknown): Wrapper {
    return new LazyHandler(policy, () => (onUse(this.open().self), this.self), this.self);
  }
}

/** The handler of a lazy wrapper that does not remember: at each use it stands for what `find` gives then. */
export class CurrentHandler extends Forwarder implements Unopened {
  path = undefined;
  find: () => object;

  constructor(
    policy: WrapperPolicy,
    find: () => object,
    readonly inner: object | undefined = undefined,
  ) {
    super(policy, shadowTarget({}));
    this.flags |= Flag.unopened;
    this.find = guarded(() => {
      const wrapper = policy.wrapperFor(find());
      return wrapper instanceof Forwarder ? wrapper.current() : wrapper;
    });
  }

  current(): WrapperHandler {
    return this.find() as WrapperHandler;
  }

  refuse(action: string): never {
    fail(
      `A wrapper with remember: false stands for another object at each use, so it cannot be ${action}. Do that to the object.`,
    );
  }

  get(_: object, key: Key, receiver: unknown): unknown {
    const wrapper = this.current();
    const value = Reflect.get(wrapper.self, key, receiver === this.self ? wrapper.self : receiver);
    if (!isFunction(value) || key === 'constructor' || stateOf(value)) return value;
    const { isClass, ignoresReceiver } = methodFor(wrapper, value, key);
    return isClass
      ? value
      : tie(wrapper, key, value, methodBehind(wrapper.layout.info, key, value), ignoresReceiver);
  }

  under(policy: WrapperPolicy, onUse: (inner: object) => unknown): Wrapper {
    const find = (): object => {
      const { self } = this.current();
      onUse(self);
      return self;
    };
    return new CurrentHandler(policy, find, this.self);
  }
}
