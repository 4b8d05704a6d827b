import { isReached } from '../internals/base/built-in-kinds.js';
import { stateOf } from '../internals/base/registry.js';
import { describeOwn, isFunction, isObject, keysOf } from '../support/language.js';
import { kindToWalk } from './containers.js';

/** So many objects are more quickly searched for in a list than in a Set. */
const FEW = 32;

/** Whether an object is only data: one that native code reads, or an array or a plain object of those and primitives. */
export function isData(root: object): boolean {
  const met = [root];
  let many: Set<object> | undefined;
  for (const object of met) {
    if (stateOf(object) || isFunction(object)) return false;
    if (kindToWalk(object) !== 'plain') {
      if (isReached(object)) return false;
      continue;
    }
    for (const key of keysOf(object)) {
      const descriptor = describeOwn(object, key);
      // An accessor could give anything.
      if (!descriptor || !('value' in descriptor)) return false;
      const { value } = descriptor;
      if (!isObject(value) || (many ? many.has(value) : met.includes(value))) continue;
      if (met.push(value) > FEW) (many ??= new Set(met)).add(value);
    }
  }
  return true;
}
