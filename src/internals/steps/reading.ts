import {
  dataProperty,
  defineProperty,
  describeOwn,
  isObject,
  tagOf,
  type Key,
} from '../../support/language.js';
import { builtInKind } from '../base/built-in-kinds.js';
import { Flag, type ClassLayout, type Entry, type ObjectState } from '../base/model.js';
import { parents } from '../base/registry.js';
import { ABSENT, isClassStorage } from '../base/storage.js';
import { reachesMissing, Step } from '../base/symbols.js';
import { memberHook, readMember, readRoot, takesReads } from '../dispatch/lookup.js';
import { ask, refuseAnswer, touch } from './asking.js';
import { readSlot } from './first-values.js';
import { describeSlot } from './slots.js';

/*
 * The steps that change nothing. `askX` puts one to the metaclass, and `x` is its standard
 * function, which is run at once where the metaclass has no other.
 */

/** Where a read goes for a key that the object does not hold. */
export const enum Fallback {
  member,
  slot,
  root,
  missing,
}

export function fallbackFor(state: ObjectState, entry: Entry, key: Key): Fallback {
  if (entry.descriptor) return Fallback.member;
  if (entry.slot) return Fallback.slot;
  return key in state.storage.root(state) ? Fallback.root : Fallback.missing;
}

function missing(state: ObjectState, key: Key): unknown {
  const inner = key === Symbol.toStringTag && state.storage.inner(state);
  if (inner) {
    // `Object.prototype.toString` cannot see through a Proxy that it holds a Date or an Error.
    const tag =
      state.flags & Flag.wrapper ? tagOf(inner) : builtInKind(inner).replace(/.+Error$/, 'Error');
    return ['Object', 'Array', 'Function'].includes(tag) ? undefined : tag;
  }
  const run = reachesMissing(key) && state.layout.step(Step.missing);
  return run ? run.call(state.self, key) : undefined;
}

export function readFallback(
  state: ObjectState,
  entry: Entry,
  key: Key,
  receiver: unknown,
): unknown {
  const { layout, storage } = state;
  switch (fallbackFor(state, entry, key)) {
    case Fallback.member:
      return entry.method && !entry.side && !memberHook(entry, Step.bind)
        ? layout.effectiveMethod(key, entry.method, entry)
        : readMember(entry, key, receiver, layout.info, receiver);
    case Fallback.slot:
      return readSlot(state, entry.slot!);
    case Fallback.root:
      return readRoot(storage.root(state), entry, key, receiver);
    default:
      return missing(state, key);
  }
}

export function read(state: ObjectState, key: Key, receiver: unknown): unknown {
  const { storage } = state;
  const entry = storage.member(state, key, receiver);
  const held = takesReads(entry) ? ABSENT : storage.get(state, key, receiver);
  if (held !== ABSENT) return held;
  return isClassStorage(storage)
    ? storage.inherited(state, entry, key, receiver)
    : readFallback(state, entry, key, receiver);
}

export function askRead(state: ObjectState, key: Key, receiver: unknown): unknown {
  const custom = touch(state).step(Step.read);
  if (!custom) return read(state, key, receiver);
  return ask(state, custom, receiver === state.self ? undefined : { key, receiver }, key);
}

export function has(state: ObjectState, key: Key): boolean {
  const { storage } = state;
  const { descriptor, slot } = storage.member(state, key);
  const hasSlot = slot && (slot.options.lazy || describeSlot(state, slot));
  return !!(descriptor || hasSlot) || storage.holds(state, key) || key in storage.root(state);
}

export function askHas(state: ObjectState, key: Key): boolean {
  const custom = touch(state).step(Step.has);
  return custom ? !!ask(state, custom, undefined, key) : has(state, key);
}

/** The keys that a metaclass last listed for each object. */
const listings = new WeakMap<ObjectState, Set<Key>>();

export function askKeys(state: ObjectState): Key[] {
  const custom = touch(state).step(Step.keys);
  if (!custom) return state.storage.keys(state);
  const keys = ask(state, custom);
  const isKey = (key: unknown): boolean => typeof key === 'string' || typeof key === 'symbol';
  if (!Array.isArray(keys) || !keys.every(isKey)) {
    refuseAnswer(state, 'mop.keys', keys, 'an array of strings and symbols');
  }
  const listing = new Set(keys as Key[]);
  listings.set(state, listing);
  return [...listing];
}

export function describe(state: ObjectState, key: Key): PropertyDescriptor | undefined {
  const { layout } = state;
  if (layout.step(Step.has) && !askHas(state, key)) return;
  const own = state.storage.describe(state, key);
  if (own || !layout.step(Step.keys)) return own;
  // `Object.keys` describes each key that it was given. To list them all again for each would
  // be quadratic, and is not needed where `mop.has` has just vouched for the key.
  const isVouchedFor = layout.step(Step.has) && listings.get(state)?.has(key);
  if (!isVouchedFor && !askKeys(state).includes(key)) return;
  return dataProperty(askRead(state, key, state.self));
}

export function askDescribe(state: ObjectState, key: Key): PropertyDescriptor | undefined {
  const custom = touch(state).step(Step.describe);
  if (!custom) return describe(state, key);
  const answer = ask(state, custom, undefined, key);
  if (answer === undefined) return;
  if (!isObject(answer)) refuseAnswer(state, 'mop.describe', answer, 'a descriptor or undefined');
  // The engine fills in the attributes that were left out.
  const holder = {};
  defineProperty(holder, key, answer as PropertyDescriptor);
  return describeOwn(holder, key);
}

/** Whether the metaclass has a say in which properties its objects show. */
export const decidesListing = (layout: ClassLayout): boolean =>
  [Step.keys, Step.has, Step.describe].some((step) => layout.step(step));

export function askParent(state: ObjectState): object | null {
  const custom = state.layout.step(Step.parent);
  if (!custom) return state.storage.parent(state);
  parents.areDecided = true;
  const parent = ask(state, custom);
  return parent === null || isObject(parent)
    ? parent
    : refuseAnswer(state, 'mop.parent', parent, 'an object or null');
}
