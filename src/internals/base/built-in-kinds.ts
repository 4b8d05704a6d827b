import { findDescriptor, type Table } from '../../support/language.js';
import { constructorOf, kindOf } from '../../support/prototypes.js';
import { nameOfBuiltIn } from '../../support/source/guesses.js';
import type { Key } from './protocol-types.js';
import { stateOf, trueParent } from './registry.js';

const opaqueValues = new WeakSet<object>();

/** Changes whenever an object that was reached before may no longer be. */
export const reachability = { revision: 0 };

export function markOpaque(object: object): void {
  opaqueValues.add(object);
  reachability.revision++;
}

export const isOpaque = (object: object): boolean => opaqueValues.has(object);

export const builtInKind = (object: object): string => kindOf(object, trueParent);

/** The built-ins that work through a wrapper wherever they go, or that hand out what a program has put in. */
const isContainer = (kind: string): boolean =>
  /^(Object|Array|Map|Set|Weak\w+|Promise|RegExp|\w*Function|\w*Error)$|Iterator|Generator/.test(
    kind,
  );

/** Whether the platform clones an object by what it has inside, as it does a Blob or a crypto key. */
function isClonedFromInside(object: object, kind: string): boolean {
  // A clone would run the getters of a program's own object.
  if (!(kind in globalThis) && Object.keys(object).length) return false;
  try {
    return builtInKind(structuredClone(object)) === kind;
  } catch {
    return false;
  }
}

/** Whether native code reads an object from the inside, through no trap, and so would misread a wrapper of it. */
function isReadFromInside(object: object, prototype: object): boolean {
  const kind = builtInKind(object);
  // The event loop keeps its timers in lists that are linked through them.
  if (/^(Object|Timeout|Immediate)$/.test(kind)) return !!findDescriptor(prototype, 'hasRef');
  const isOfLanguage =
    /^(Date|String|Number|Boolean|BigInt|Symbol|\w*ArrayBuffer|(Intl|Temporal)\..+)$/.test(kind);
  return isOfLanguage || (!isContainer(kind) && isClonedFromInside(object, kind));
}

const readFromInside = new WeakMap<object, boolean>();

/** The standard `mop.reach`. */
export function isReached(value: object): boolean {
  if (isOpaque(value) || ArrayBuffer.isView(value)) return false;
  const prototype = trueParent(value);
  if (!prototype) return !(JSON as { isRawJSON?(value: object): boolean }).isRawJSON?.(value);
  if (prototype === Object.prototype || typeof value === 'function') return true;
  let isInside = readFromInside.get(prototype);
  if (isInside === undefined) {
    isInside = isReadFromInside(value, prototype);
    // A Proxy cannot be cloned, whatever it stands for.
    if (!stateOf(value)) readFromInside.set(prototype, isInside);
  }
  return !isInside;
}

/** Whether a property has the native half of a host's object. Node aborts if its own code is handed a wrapper of that. */
export function isHandle(value: object, key: Key | undefined): boolean {
  if ((typeof key !== 'symbol' && key !== '_handle') || isContainer(builtInKind(value))) {
    return false;
  }
  const type = constructorOf(trueParent(value)!);
  const name = nameOfBuiltIn(type);
  return !!name && (globalThis as Table)[name] !== type;
}
