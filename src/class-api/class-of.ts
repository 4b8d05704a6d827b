import { fail, show } from '../internals/base/errors.js';
import { getPrototypeOf, hasOwn, isFunction, isObject, memo } from '../internals/base/language.js';
import { Kind, metaOf, type ClassInfo } from '../internals/base/model.js';
import { classes, nearestClass, prototypes, stateOf } from '../internals/base/registry.js';
import {
  classFor,
  classOfPrototype,
  createStandIn,
  roots,
} from '../internals/classes/hierarchy.js';

const emptyValues = new Map<null | undefined, ClassInfo>();

/** The record of one of our classes, a plain subclass included. */
export function asOurClass(value: unknown): ClassInfo | undefined {
  if (!isFunction(value)) return;
  const known = classes.get(value);
  if (known || !hasOwn(value, 'prototype') || !isObject(value.prototype)) return known;
  const info = nearestClass(value.prototype) && classFor(value);
  return info?.publicClass === (value as unknown) ? info : undefined;
}

/** The record of the class of an object that is not one of our Proxies. */
export function classOfOrdinary(object: object): ClassInfo {
  let prototype = getPrototypeOf(object);
  while (
    prototype &&
    !hasOwn(prototype, 'constructor') &&
    !prototypes.get(prototype)?.ordinaryBase
  ) {
    prototype = getPrototypeOf(prototype);
  }
  return classOfPrototype(prototype ?? Object.prototype);
}

export function classInfoOf(value: unknown): ClassInfo {
  if (value === null || value === undefined) {
    return memo(emptyValues, value, () =>
      createStandIn(value === null ? 'Null' : 'Undefined', null, roots.obj),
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
