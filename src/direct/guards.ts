import { classInfoOf } from '../class-api/class-of.js';
import { fail, refuseWrite } from '../internals/base/errors.js';
import { Flag, type ClassLayout, type ObjectState } from '../internals/base/model.js';
import { perClass } from '../internals/base/per-class.js';
import { anyStateOf, stateOf, trueParent } from '../internals/base/registry.js';
import { hasRules, type Slot } from '../internals/base/slot-options.js';
import { acceptWrite, acceptDefinition } from '../internals/steps/slots.js';
import {
  dataProperty,
  defineProperty,
  deleteProperty,
  describeOwn,
  hasOwn,
  memo,
  ownKeys,
  Stamp,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';
import { show } from '../support/naming.js';

/*
 * A slot with rules is an own accessor, its guard, so that each write is seen and the slot is still
 * listed and cloned as data is. Its value is under a symbol that is not enumerable, so it is found
 * through any receiver: another library's Proxy, an heir, or a copy made from descriptors. The
 * library's own code sees a guard as the value behind it.
 */

export interface GuardedState extends ObjectState {
  /** Has the slots of `layout`, and is found sooner. */
  readonly layoutOfSlots: ClassLayout;
}

/** Ties a state to its object. A private field is found sooner than a WeakMap's entry, and shows nowhere. */
export class WithState extends Stamp {
  #state: GuardedState;

  constructor(state: GuardedState) {
    super(state.self);
    this.#state = state;
  }

  static of(object: object): GuardedState | undefined {
    return #state in object ? object.#state : undefined;
  }
}

/** The state of the object whose accessor has run: the receiver, or what it wraps or inherits from. */
export function holderBehind(receiver: object | null): ObjectState | undefined {
  while (receiver) {
    const state = WithState.of(receiver) ?? anyStateOf(receiver);
    if (state && state.flags & Flag.noProxy) return state;
    receiver = state && state.flags & Flag.wrapper ? state.store : trueParent(receiver);
  }
}

interface Guard {
  get: Fn;
  set: Fn;
  /** The key of the value. */
  hidden: symbol;
}

/** One guard for each slot of a class, so that the engine gives its instances one shape. */
const guardsOf = perClass(() => new Map<Key, Guard>());
const byGetter = new WeakMap<object, Guard>();

const guardIn = (own: PropertyDescriptor | undefined): Guard | undefined =>
  own?.get && byGetter.get(own.get);

/** The own keys of an object, without those under which its guards keep their values. */
export function visibleKeys(object: object): Key[] {
  const keys = ownKeys(object);
  if (typeof keys.at(-1) !== 'symbol') return keys;
  const hidden = keys.map((key): unknown => guardIn(describeOwn(object, key))?.hidden);
  return keys.filter((key) => !hidden.includes(key));
}

function putGuard(
  object: object,
  key: Key,
  { get, set, hidden }: Guard,
  value: unknown,
  configurable: boolean,
  enumerable: boolean,
): boolean {
  return (
    defineProperty(object, key, { get, set, enumerable, configurable }) &&
    defineProperty(object, hidden, { value, writable: true, configurable })
  );
}

/** Writes a slot through any receiver. One that only inherits the slot gets its own. */
function writeThrough(receiver: object, key: Key, guard: Guard, given: unknown): void {
  const state = holderBehind(receiver);
  const slot = state?.layout.slots.get(key);
  const value = slot ? acceptDefinition(state!, slot, { value: given }) : given;
  // A wrapper of ours has had its say on the write, and must not hear of it twice.
  const holder = state && stateOf(receiver) ? state.self : receiver;
  const isDone = hasOwn(holder, guard.hidden)
    ? Reflect.set(holder, guard.hidden, value)
    : putGuard(holder, key, guard, value, false, !slot?.options.transient);
  if (!isDone) refuseWrite(state?.layout.info ?? classInfoOf(receiver), key);
}

function createGuard(key: Key): Guard {
  const hidden = Symbol(typeof key === 'string' ? key : key.description);
  /** The slot as it was last found, which saves a search while one generation of the class is written to. */
  let slots: Map<Key, Slot> | undefined;
  let slot: Slot | undefined;
  const guard: Guard = {
    hidden,
    get(): unknown {
      const value = (this as Table)[hidden];
      if (value !== undefined || hidden in (this as Table)) return value;
      fail(
        `The slot ${show(key)} was copied as an accessor to ${show(this)}. Copy its value instead.`,
      );
    },
    set(value): void {
      const state = WithState.of(this as object);
      const layout = state?.layoutOfSlots;
      if (layout?.slots !== slots) slot = (slots = layout?.slots)?.get(key);
      if (!slot) return writeThrough(this as object, key, guard, value);
      const accepted = acceptWrite(state!, layout!.info, slot, value);
      try {
        (this as Table)[hidden] = accepted;
      } catch {
        refuseWrite(layout!.info, key);
      }
    },
  };
  byGetter.set(guard.get, guard);
  return guard;
}

export const needsGuards = ({ slots }: ClassLayout): boolean => [...slots.values()].some(hasRules);

export const hasGuard = ({ store }: ObjectState, key: Key): boolean =>
  !!guardIn(describeOwn(store, key));

/** Deletes a property, and the value behind it if it is a guard. */
export function removeGuarded(store: object, key: Key): boolean {
  const guard = guardIn(describeOwn(store, key));
  return deleteProperty(store, key) && (!guard || deleteProperty(store, guard.hidden));
}

/** An own descriptor, in which a guard shows as its value. */
export const unguarded = (
  state: ObjectState,
  own: PropertyDescriptor | undefined,
): PropertyDescriptor | undefined =>
  guardIn(own) ? dataProperty(own!.get!.call(state.store), own!.enumerable) : own;

/** Stores a slot's value behind a guard. Gives `undefined` for a definition that needs none. */
export function defineGuarded(
  state: ObjectState,
  key: Key,
  descriptor: PropertyDescriptor,
  isFinal: boolean,
): boolean | undefined {
  const { layout, store } = state;
  const slot = layout.slots.get(key);
  const own = describeOwn(store, key);
  if (!('value' in descriptor) || !(hasRules(slot) || guardIn(own))) return;
  const guard = guardIn(own) ?? memo(guardsOf(layout.info.named), key, createGuard);
  // Only a guard that cannot be configured keeps `delete` and `defineProperty` from going round it.
  const configurable = !isFinal && own?.configurable !== false;
  return putGuard(store, key, guard, descriptor.value, configurable, !slot?.options.transient);
}
