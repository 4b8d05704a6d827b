import { fail, show, showMember } from '../internals/base/errors.js';
import { Flag, hasRules, type ClassLayout, type ObjectState } from '../internals/base/model.js';
import { anyStateOf, trueParent } from '../internals/base/registry.js';
import { guardSlot } from '../internals/steps/slots.js';
import {
  dataProperty,
  defineProperty,
  describeOwn,
  emptyTable,
  isExtensible,
  memo,
  Stamp,
  type Key,
  type Table,
} from '../support/language.js';

/*
 * A slot with rules is an own accessor, its guard, so that each write is seen and the slot is still
 * listed and cloned as data is. The library's own code sees a guard as the value behind it.
 */

/** The state of an object that is no Proxy. */
export interface BareState extends ObjectState {
  /** The values behind its guards. */
  guarded: Table | undefined;
}

/** A private field is found sooner than a WeakMap's entry, and shows nowhere. */
export class WithState extends Stamp {
  #state: BareState;

  constructor(state: BareState) {
    super(state.self);
    this.#state = state;
  }

  static of(object: object): BareState | undefined {
    return #state in object ? object.#state : undefined;
  }
}

/** The state of the object whose accessor has run: the receiver, or what it wraps or inherits from. */
export function holderBehind(receiver: object | null): BareState | undefined {
  while (receiver) {
    const state = WithState.of(receiver) ?? anyStateOf(receiver);
    if (state && state.flags & Flag.bare) return state as BareState;
    receiver = state && state.flags & Flag.view ? state.store : trueParent(receiver);
  }
}

function guardHolder(receiver: object, key: Key): BareState {
  return (
    holderBehind(receiver) ??
    fail(
      `The slot ${show(key)} was copied as an accessor to ${show(receiver)}. Copy its value instead.`,
    )
  );
}

export function refuseWrite({ info }: ClassLayout, key: Key): never {
  fail(
    `${showMember(info, key)} cannot be written. Its object is frozen or sealed, or it has no setter.`,
  );
}

function createGuard(key: Key): PropertyDescriptor {
  return {
    get(this: object): unknown {
      return guardHolder(this, key).guarded?.[key];
    },
    set(this: object, value: unknown): void {
      const state = guardHolder(this, key);
      const { layout, self } = state;
      const slot = layout.slots.get(key);
      if (!isExtensible(self) && Object.isFrozen(self)) refuseWrite(layout, key);
      (state.guarded ??= emptyTable())[key] = slot ? guardSlot(state, slot, { value }) : value;
    },
  };
}

/** One guard for each key, so that the engine gives the instances of a class one shape. */
const guards = new Map<Key, PropertyDescriptor>();

const isGuard = (key: Key, own: PropertyDescriptor | undefined): boolean =>
  !!own?.get && own.get === guards.get(key)?.get;

export const needsGuards = ({ slots }: ClassLayout): boolean => [...slots.values()].some(hasRules);

export const hasGuard = ({ store }: ObjectState, key: Key): boolean =>
  isGuard(key, describeOwn(store, key));

/** An own descriptor, in which a guard shows as its value. */
export const unguarded = (
  state: ObjectState,
  key: Key,
  own: PropertyDescriptor | undefined,
): PropertyDescriptor | undefined =>
  isGuard(key, own) ? dataProperty((state as BareState).guarded?.[key], own!.enumerable) : own;

/** Stores a slot's value behind a guard. Gives `undefined` for a definition that needs none. */
export function defineGuarded(
  state: ObjectState,
  key: Key,
  descriptor: PropertyDescriptor,
  isFinal: boolean,
): boolean | undefined {
  if (
    !('value' in descriptor) ||
    !(hasRules(state.layout.slots.get(key)) || hasGuard(state, key))
  ) {
    return;
  }
  const { get, set } = memo(guards, key, createGuard);
  // Only a guard that cannot be configured keeps `delete` and `defineProperty` from going round it.
  const configurable = !isFinal && describeOwn(state.store, key)?.configurable !== false;
  const isDone = defineProperty(state.store, key, { get, set, enumerable: true, configurable });
  if (isDone) ((state as BareState).guarded ??= emptyTable())[key] = descriptor.value;
  return isDone;
}
