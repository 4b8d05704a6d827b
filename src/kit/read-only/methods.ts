import { refuse, unwrap, type Class, type Key, type Method } from '../../index.js';
import { isObject, memo } from '../../support/language.js';
import { showMember } from '../../support/naming.js';
import { isGeneric, isPlainData, kindOf } from '../../support/prototypes.js';
import {
  isBuiltIn,
  keepsOwnReceiver,
  needsRealReceiver,
  usesWeakMap,
} from '../../support/source/guesses.js';
import { isBeingBuilt } from '../helpers/being-built.js';
import { holderOf, isBuiltInMember, isIterator, isKnownReader } from '../helpers/built-ins.js';

/** The iterators that calls through a view have made. They are the caller's own to use up. */
export const madeByCalls = new WeakSet<object>();

/** Printing is taken to change nothing, as a getter is. */
const INSPECT = /* @__PURE__ */ Symbol.for('nodejs.util.inspect.custom');

const TEXT_SEARCHES: Key[] = [
  Symbol.replace,
  Symbol.match,
  Symbol.matchAll,
  Symbol.search,
  Symbol.split,
];

/** A string's methods use `lastIndex` of a global pattern only while they run, so a copy gives the same result. */
const searchesWholeText = (original: object, key: Key): original is RegExp =>
  TEXT_SEARCHES.includes(key) && kindOf(original) === 'RegExp' && (original as RegExp).global;

function changesBuiltIn(original: object, key: Key): boolean {
  if (isGeneric(original) || madeByCalls.has(original)) return false;
  if (kindOf(original) === 'RegExp' && key !== 'toString') {
    // These two flags have a search move `lastIndex`.
    return key === 'compile' || (original as RegExp).global || (original as RegExp).sticky;
  }
  // The helpers of an iterator have the names of an array's readers, and use it up.
  if (isIterator(original) && typeof key === 'string') return !(key in Object.prototype);
  return !isKnownReader(key);
}

const isOwnOfInstance = (original: object, key: Key): boolean =>
  typeof original !== 'function' && !isPlainData(original) && Object.hasOwn(original, key);

/** Each engine has its own words. Where they are missed, the caller gets the engine's TypeError in place of ours. */
const isPrivateStateError = (error: unknown): boolean =>
  error instanceof TypeError &&
  /[Pp]rivate|[Ii]ncompatible|[Rr]eceiver|called on non-[A-Z]/.test(error.message);

/** What a member runs on: the view, which refuses what it writes, unless it cannot work there and only reads. */
export function receiverOf(original: object, key: Key, member: Method): 'wrapper' | 'original' {
  const isGetter =
    Reflect.getOwnPropertyDescriptor(holderOf(original, key) ?? original, key)?.get === member;
  const needsOriginal = isBuiltInMember(original, key)
    ? isGetter || !isGeneric(original) || (typeof original === 'function' && key === 'toString')
    : (isGetter || key === INSPECT) && needsRealReceiver(unwrap(member));
  return needsOriginal ? 'original' : 'wrapper';
}

/** The keys under which a class's wrappers have given an own function of a class instance. */
const ownKeysRead = new WeakMap<object, Set<Key>>();

/** Notes a read, so that the function is still known for what it is when it is called on its own. */
export function noteFunctionRead(type: Class, object: object, key: Key): void {
  if (isOwnOfInstance(unwrap(object), key)) memo(ownKeysRead, type, () => new Set()).add(key);
}

/** Has a method refuse each call that could change the original. */
export function refusingChanges(type: Class, key: Key, method: Method, effective: Method): Method {
  const written = unwrap(method);
  const refuseCall = (reason: string, cause?: unknown): never =>
    refuse(
      `${showMember(type, key)} ${reason}, so it cannot run through a read-only view. Call it on unwrap(view), or on a copy.`,
      { cause },
    );
  const NEEDS_ORIGINAL = 'needs the original for its this';
  const mayBeBuiltIn = isBuiltIn(written);
  const needsPrivateState = key !== INSPECT && usesWeakMap(written);
  return new Proxy(effective, {
    apply(_, object: object, args: unknown[]): unknown {
      const original = unwrap(object);
      const isView = original !== object;
      // What an instance inherits from an ordinary base comes as another function.
      const mayBeInherited = isView || mayBeBuiltIn || method !== written;
      if (isObject(original) && mayBeInherited && isBuiltInMember(original, key)) {
        if (isView && searchesWholeText(original, key)) {
          const copy = Object.assign(new RegExp(original), { lastIndex: original.lastIndex });
          return Reflect.apply(written, copy, args);
        }
        if (changesBuiltIn(original, key) && !isBeingBuilt(type, object)) {
          refuseCall('may change its object');
        }
        return Reflect.apply(effective, object, args);
      }
      const isOwn = isView ? isOwnOfInstance(original, key) : ownKeysRead.get(type)?.has(key);
      if ((isOwn && (mayBeBuiltIn || keepsOwnReceiver(written))) || (isView && needsPrivateState)) {
        refuseCall(NEEDS_ORIGINAL);
      }
      try {
        return Reflect.apply(effective, object, args);
      } catch (error) {
        if (isView && isPrivateStateError(error)) refuseCall(NEEDS_ORIGINAL, error);
        throw error;
      }
    },
  });
}
