import { fail } from '../internals/base/errors.js';
import { Kind, metaOf, type ClassInfo, type ObjectState } from '../internals/base/model.js';
import {
  anyStateOf,
  classes,
  nearestClass,
  prototypes,
  stateOf,
  trueParent,
} from '../internals/base/registry.js';
import '../internals/bootstrap.js';
import { roots } from '../internals/classes/hierarchy.js';
import {
  classFor,
  classOfPrototype,
  createOrdinaryClass,
} from '../internals/classes/resolution.js';
import { describeOwn, hasOwn, isFunction, isObject, memo } from '../support/language.js';
import { show } from '../support/naming.js';
import { constructorOf } from '../support/prototypes.js';

const emptyValues = new Map<null | undefined, ClassInfo>();

/** The record of one of our classes, a declared class included. */
export function asOurClass(value: unknown): ClassInfo | undefined {
  if (!isFunction(value)) return;
  const known = classes.get(value);
  if (known || stateOf(value)) return known;
  const prototype = describeOwn(value, 'prototype')?.value;
  if (!isObject(prototype)) return;
  const info = nearestClass(prototype) && classFor(value);
  return info?.publicClass === (value as unknown) ? info : undefined;
}

/** The record of the class of an object that is not one of our Proxies. */
export function classOfOrdinary(object: object): ClassInfo {
  let prototype = trueParent(object);
  while (
    prototype &&
    !hasOwn(prototype, 'constructor') &&
    !prototypes.get(prototype)?.ordinaryBase &&
    !prototypes.get(prototype)?.representation.chain
  ) {
    prototype = trueParent(prototype);
  }
  const info = classOfPrototype(prototype ?? Object.prototype);
  if (info.kind !== Kind.baseList) return info;
  // Only the prototype of a class that has yet to be defined inherits from a list of bases.
  const hasParentNow = classFor(constructorOf(object)) && trueParent(object) !== prototype;
  return hasParentNow ? classOfOrdinary(object) : info.bases[0];
}

export function classInfoOf(value: unknown): ClassInfo {
  if (value === null || value === undefined) {
    return memo(emptyValues, value, () =>
      createOrdinaryClass(value === null ? 'Null' : 'Undefined', null, roots.obj),
    );
  }
  const asClass = asOurClass(value);
  return asClass
    ? metaOf(asClass)
    : (stateOf(value)?.layout.info ?? classOfOrdinary(Object(value)));
}

export function requireClass(value: unknown, caller: string): ClassInfo {
  const info = classFor(value);
  return info && info.kind !== Kind.baseList
    ? info
    : fail(`${caller} needs a class, not ${show(value)}. For the class of a value, use classOf.`);
}

/** The state of an instance, a class or a wrapper. */
export const findState = (value: unknown): ObjectState | undefined =>
  asOurClass(value)?.state ?? anyStateOf(value);
