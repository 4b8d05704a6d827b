import { classInfoOf } from '../class-api/class-of.js';
import { fail, refuseWrite } from '../internals/base/errors.js';
import { Flag, type ClassLayout, type ObjectState } from '../internals/base/model.js';
import { anyStateOf, stateOf, trueParent } from '../internals/base/registry.js';
import { hasRules } from '../internals/base/slot-options.js';
import { acceptWrite, guardSlot } from '../internals/steps/slots.js';
import {
  dataProperty,
  defineProperty,
  describeOwn,
  hasOwn,
  memo,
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

/** Ties a state to its object. A private field is found sooner than a WeakMap's entry, and shows nowhere. */
export class WithState extends Stamp {
  #state: ObjectState;

  constructor(state: ObjectState) {
    super(state.self);
    this.#state = state;
  }

  static of(object: object): ObjectState | undefined {
    return #state in object ? object.#state : undefined;
  }
}

/** The state of the object whose accessor has run: the receiver, or what it wraps or inherits from. */
export function holderBehind(receiver: object | null): ObjectState | undefined {
  while (receiver) {
    const state = WithState.of(receiver) ?? anyStateOf(receiver);
    if (state && state.flags & Flag.bare) return state;
    receiver = state && state.flags & Flag.view ? state.store : trueParent(receiver);
  }
}

interface Guard {
  get: Fn;
  set: Fn;
  /** The key of the value. */
  hidden: symbol;
}

/** One guard for each key, so that the engine gives the instances of a class one shape. */
const guards = new Map<Key, Guard>();
const hiddenKeys = new Set<Key>();

export const isHiddenKey = (key: Key): boolean => hiddenKeys.has(key);

function putGuard(
  object: object,
  key: Key,
  value: unknown,
  configurable: boolean,
  enumerable: boolean,
): boolean {
  const { get, set, hidden } = guards.get(key) ?? memo(guards, key, createGuard);
  return (
    defineProperty(object, key, { get, set, enumerable, configurable }) &&
    defineProperty(object, hidden, { value, writable: true, configurable })
  );
}

/** Writes a slot through any receiver. One that only inherits the slot gets its own. */
function writeThrough(receiver: object, key: Key, hidden: symbol, given: unknown): void {
  const state = holderBehind(receiver);
  const slot = state?.layout.slots.get(key);
  const value = slot ? guardSlot(state!, slot, { value: given }) : given;
  // A wrapper of ours has had its say on the write, and must not hear of it twice.
  const holder = state && stateOf(receiver) ? state.self : receiver;
  const isDone = hasOwn(holder, hidden)
    ? Reflect.set(holder, hidden, value)
    : putGuard(holder, key, value, false, !slot?.options.transient);
  if (!isDone) refuseWrite(state?.layout.info ?? classInfoOf(receiver), key);
}

function createGuard(key: Key): Guard {
  const hidden = Symbol(typeof key === 'string' ? key : key.description);
  hiddenKeys.add(hidden);
  return {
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
      const layout = state?.layout;
      const slot = layout?.slots.get(key);
      if (!slot) return writeThrough(this as object, key, hidden, value);
      const accepted = acceptWrite(state!, layout!.info, slot, value);
      try {
        (this as Table)[hidden] = accepted;
      } catch {
        refuseWrite(layout!.info, key);
      }
    },
  };
}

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
  isGuard(key, own) ? dataProperty(own!.get!.call(state.store), own!.enumerable) : own;

/** Stores a slot's value behind a guard. Gives `undefined` for a definition that needs none. */
export function defineGuarded(
  state: ObjectState,
  key: Key,
  descriptor: PropertyDescriptor,
  isFinal: boolean,
): boolean | undefined {
  const slot = state.layout.slots.get(key);
  if (!('value' in descriptor) || !(hasRules(slot) || hasGuard(state, key))) return;
  // Only a guard that cannot be configured keeps `delete` and `defineProperty` from going round it.
  const configurable = !isFinal && describeOwn(state.store, key)?.configurable !== false;
  return putGuard(state.store, key, descriptor.value, configurable, !slot?.options.transient);
}
