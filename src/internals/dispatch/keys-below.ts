import type { Key } from '../../support/language.js';
import type { ClassInfo } from '../base/model.js';
import { perClass } from '../base/per-class.js';
import { dependentReferencesOf } from '../base/registry.js';

/*
 * The keys about which a class's subclasses have worked something out. A patch to any other key need
 * not visit them, which would make this take time with the square of their number:
 *
 *   for (const kind of kinds) Node.prototype[`is${kind.name}`] = function () { … };
 */

/** A program can ask for any number of keys. Beyond this many, each key counts as known. */
const MOST_KEYS = 1000;

const recordOf = perClass((): { keys: Set<Key> | undefined } => ({ keys: new Set() }));

/** Has a patch to this key of any of a class's superclasses reach it. With no key, each patch does. */
export function listenAbove({ order }: ClassInfo, key?: Key): void {
  if (typeof key === 'symbol') return;
  for (let index = 1; index < order.length; index++) {
    const record = recordOf(order[index]);
    if (key === undefined || record.keys?.add(key).size === MOST_KEYS) record.keys = undefined;
  }
}

/** So few subclasses are simply all visited. */
const FEW = 32;

/** Whether a patch has to visit a class's dependents. A symbol may be a hook, and a member of a metaclass shows on its classes. */
export const mayMatterBelow = (info: ClassInfo, key: Key): boolean =>
  info.isMeta ||
  typeof key === 'symbol' ||
  dependentReferencesOf(info).size <= FEW ||
  (recordOf(info).keys?.has(key) ?? true);
