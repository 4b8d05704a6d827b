import { fail } from '../internals/base/errors.js';
import {
  Flag,
  Kind,
  type ClassInfo,
  type ClassLayout,
  type ObjectState,
} from '../internals/base/model.js';
import { prototypes, trueParent } from '../internals/base/registry.js';
import type { Representation } from '../internals/base/representation.js';
import { hasRules } from '../internals/base/slot-options.js';
import type { Storage } from '../internals/base/storage.js';
import { assign, onSuccess, type Undo } from '../internals/base/transaction.js';
import { classOfPrototype } from '../internals/classes/resolution.js';
import { takesWrites, wasAssigned } from '../internals/dispatch/lookup.js';
import { acceptDefinition } from '../internals/steps/slots.js';
import { write } from '../internals/steps/writing.js';
import { PlainStorage } from '../internals/storage/plain.js';
import {
  deleteProperty,
  describeOwn,
  getPrototypeOf,
  hasOwn,
  memo,
  setPrototypeOf,
  type Key,
} from '../support/language.js';
import { showMember } from '../support/naming.js';
import { isDirect } from './chain.js';
import {
  defineGuarded,
  hasGuard,
  needsGuards,
  removeGuarded,
  unguarded,
  visibleKeys,
  WithState,
  type GuardedState,
} from './guards.js';
import { checkFieldHasValue } from './refusals.js';

/** A representation that can say which prototype its instances have. */
export interface WithPrototype extends Representation {
  prototype: object;
  hasInstances: boolean;
  /** The representation of the class of one of its instances. */
  forOwnClass(own: ClassInfo): WithPrototype;
}

/** The store is the instance itself. */
class DirectStorage extends PlainStorage {
  keys(state: ObjectState): Key[] {
    return visibleKeys(state.store);
  }

  describe(state: ObjectState, key: Key): PropertyDescriptor | undefined {
    return unguarded(state, super.describe(state, key));
  }

  define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
    // A class field has to be able to replace a guard.
    const isFinal = !(state.flags & Flag.open) || (state as InstanceState).hasFinalGuards;
    return defineGuarded(state, key, descriptor, isFinal) ?? super.define(state, key, descriptor);
  }

  remove(state: ObjectState, key: Key): boolean {
    return removeGuarded(state.store, key);
  }

  /** The guards of a new class have to be able to come off again, until the change has succeeded. */
  reclassed(state: InstanceState, undo?: Undo): void {
    const isBeingMade = state.flags & Flag.open && !(state.flags & Flag.migrating);
    if (!undo || isBeingMade) return;
    assign(undo, state, 'hasFinalGuards', false);
    onSuccess(undo, () => this.finishGuards(state));
  }

  finishGuards(state: InstanceState): void {
    if (state.hasFinalGuards) return;
    state.hasFinalGuards = true;
    for (const key of this.keys(state)) {
      if (hasGuard(state, key)) this.define(state, key, this.describe(state, key)!);
    }
  }

  /** Class fields are defined unseen, so their values come under the rules only now. */
  constructed(state: InstanceState): void {
    const { layout, store } = state;
    this.finishGuards(state);
    for (const key of this.keys(state)) {
      const entry = layout.lookup(key);
      const { value } = this.describe(state, key)!;
      if (value === undefined && entry.slot) checkFieldHasValue(layout.info, key);
      if (hasGuard(state, key)) continue;
      if (hasRules(entry.slot) || entry.slot?.cell || takesWrites(entry)) {
        if (entry.slot?.cell || takesWrites(entry)) deleteProperty(store, key);
        if (value === undefined && takesWrites(entry) && wasAssigned(entry, store)) continue;
        // A constructor may have frozen the object, which then keeps what it has.
        if (!write(state, key, value, store) && entry.slot) {
          acceptDefinition(state, entry.slot, { value });
        }
      }
    }
  }
}

export const directStorage = /* @__PURE__ */ new DirectStorage();

/** The class of an instance is whichever its prototype stands for. */
export class InstanceState implements GuardedState {
  self: object;
  store: object;
  storage: Storage = directStorage;
  flags = Flag.noProxy | Flag.indirect;
  /** Set once no class field can come to replace a guard. */
  hasFinalGuards = false;
  prototype: object | null = null;
  info!: ClassInfo;

  constructor(object: object) {
    this.self = this.store = object;
  }

  /** `getPrototypeOf` takes twice as long as all the rest of a write. An object that is given other slots gets another `constructor` too. */
  get layoutOfSlots(): ClassLayout {
    const { info } = this;
    const isSame = this.prototype && !info.implicit && this.self.constructor === info.state.self;
    return isSame ? info.layout : this.layout;
  }

  get layout(): ClassLayout {
    const prototype = getPrototypeOf(this.self);
    // `defclass` may yet take a declared class over, which leaves its old record implicit.
    if (prototype !== this.prototype || (this.info.kind === Kind.declared && this.info.implicit)) {
      this.prototype = prototype;
      this.info = classOfPrototype(prototype);
    }
    return this.info.layout;
  }

  set layout({ info, slots }: ClassLayout) {
    const from = this.layout;
    const named = info.named.representation as WithPrototype;
    const refuse = (reason: string): never =>
      fail(`This ${from.info.name} is Direct, so it cannot ${reason}. Make a new one instead.`);
    const isStuck = (key: Key): boolean =>
      hasGuard(this, key) && !describeOwn(this.store, key)!.configurable && !slots.has(key);
    const stuck = visibleKeys(this.store).find(isStuck);
    if (stuck) refuse(`lose the slot ${showMember(from.info, stuck)}`);
    named.hasInstances = true;
    if (
      from.info === info &&
      getPrototypeOf(this.self) === (info.representation as WithPrototype).prototype
    ) {
      return;
    }

    const { prototype } = (
      isDirect(info) ? info.representation : named.forOwnClass(info)
    ) as WithPrototype;
    if (!setPrototypeOf(this.self, prototype)) refuse('change once it is frozen or sealed');
    this.prototype = null;
  }
}

const states = new WeakMap<object, InstanceState>();

/** An ordinary base's constructor can write to a slot, and so give its object a state before we see it. */
export const knownStateOf = (value: object): ObjectState | undefined =>
  WithState.of(value) ?? states.get(value);

/**
 * `new` gives a state at once to each instance that has slots with rules. Such an object that comes
 * here was made by `Object.create`, as for a clone, and its read-only slots await their first values.
 */
function createLateState(object: object): InstanceState {
  const state = new InstanceState(object);
  if (needsGuards(state.layout)) state.flags |= Flag.unfinished;
  return state;
}

/** The state of a Direct class or instance. Most instances get none until something asks. */
export function directStateOf(value: object): ObjectState | undefined {
  const known = knownStateOf(value);
  if (known) return known;
  const prototype = trueParent(value);
  const isInstance =
    prototype &&
    prototypes.get(prototype)?.representation.chain &&
    !prototypes.has(value) &&
    !hasOwn(value, 'constructor');
  return isInstance ? memo(states, value, createLateState) : undefined;
}
