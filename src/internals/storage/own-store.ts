import {
  defineProperty,
  deleteProperty,
  describeAll,
  describeOwn,
  getPrototypeOf,
  hasOwn,
  isAccessor,
  setPrototypeOf,
  type Key,
} from '../../support/language.js';
import { Flag, type ObjectState } from '../base/model.js';
import { PlainStorage } from './plain.js';
import { storeClassOf, targetPrototype } from './targets.js';

/** The target of each object whose properties have moved to another store. Debuggers still show the target, so it gets copies. */
const firstStores = new WeakMap<ObjectState, object>();

/**
 * An instance's own store. While all its properties are plain data, it is also the Proxy's target,
 * and the handler reads and writes it directly.
 */
class OwnStore extends PlainStorage {
  define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
    if (descriptor.value === undefined) state.flags |= Flag.holdsUndefined;
    const isPlain = hasOwn(state.store, key)
      ? descriptor.writable !== false &&
        descriptor.configurable !== false &&
        !isAccessor(descriptor)
      : descriptor.writable && descriptor.configurable;
    if (!isPlain) this.leaveTarget(state);
    const isDone = super.define(state, key, descriptor);
    const first = state.flags & Flag.indirect && firstStores.get(state);
    if (isDone && first) {
      // The copy stays configurable. Only the invariants make it final, with the value that a read gives.
      const stored = this.describe(state, key)!;
      const held = describeOwn(first, key);
      if (held?.configurable !== false) {
        defineProperty(first, key, { ...stored, configurable: true });
      } else if (held.writable) defineProperty(first, key, { value: stored.value });
    }
    return isDone;
  }

  remove(state: ObjectState, key: Key): boolean {
    const isDone = super.remove(state, key);
    const first = firstStores.get(state);
    if (isDone && first) deleteProperty(first, key);
    return isDone;
  }

  seal(state: ObjectState): boolean {
    this.leaveTarget(state);
    return super.seal(state);
  }

  /** Moves the properties to a store that is not the Proxy's target. */
  leaveTarget(state: ObjectState): void {
    if (state.flags & Flag.indirect) return;
    firstStores.set(state, state.store);
    state.store = Object.create(null, describeAll(state.store));
    state.flags |= Flag.indirect;
  }

  reclassed(state: ObjectState): void {
    const first = firstStores.get(state) ?? state.store;
    const parent = getPrototypeOf(first);
    if (parent && getPrototypeOf(parent) === targetPrototype) {
      setPrototypeOf(first, storeClassOf(state.layout.info).prototype);
    }
  }
}

export const ownStore = new OwnStore();
