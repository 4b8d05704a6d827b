import { apply, isFunction, isObject } from '../../support/language.js';
import { Flag, Kind, metaOf, type ClassInfo } from '../base/model.js';
import {
  classes,
  definer,
  nearestClass,
  prototypes,
  stateOf,
  trueParent,
} from '../base/registry.js';
import { interceptCalls } from './receivers.js';

/** The class whose precedence list says what an object inherits from, to be searched for `wanted`. */
function inheritsAs(object: object, wanted: ClassInfo): ClassInfo | undefined {
  // A declared class that has yet to be defined has the metaclass of the class that it extends.
  for (let each: unknown = object; isFunction(each); each = trueParent(each)) {
    const asClass = classes.get(each);
    if (!asClass) continue;
    // Below `bases(…)`, only its definition tells.
    const mustDefine = wanted.isMeta && asClass.kind === Kind.baseList;
    return metaOf((mustDefine && definer.classFor(object)) || asClass);
  }
  return nearestClass(object);
}

/** Goes by the precedence list, as a prototype chain has room for only one line of bases. */
export function isInstance(value: unknown, type: ClassInfo): boolean {
  const state = stateOf(value);
  if (state) {
    const { info } = state.layout;
    if (state.flags & Flag.wrapper) return info.named === type || isInstance(state.store, type);
    return info.kind !== Kind.ordinary && info.order.includes(type);
  }
  return (
    isObject(value) &&
    prototypes.get(value) !== type &&
    !!inheritsAs(value, type)?.order.includes(type)
  );
}

/** No prototype chain leads from a class to its metaclass, so the test needs a declared one defined. */
const defineIfMetaclass = (type: unknown): ClassInfo | undefined =>
  isFunction(type) && nearestClass(type.prototype)?.order.some(({ isMeta }) => isMeta)
    ? definer.classFor(type)
    : undefined;

/** The standard `Symbol.hasInstance`. */
export function hasInstance(this: unknown, value: unknown): boolean {
  const type = classes.get(this as object) ?? (isFunction(value) ? defineIfMetaclass(this) : null);
  if (type?.kind === Kind.baseList) {
    return type.bases.every((base) => value instanceof base.publicClass);
  }
  // Libraries that file a decorator's rules under the native class look for them in its subclasses.
  if (type && this === type.native && this !== type.publicClass && value === type.prototype) {
    return true;
  }
  return type && type.kind !== Kind.ordinary
    ? isInstance(value, type)
    : Function.prototype[Symbol.hasInstance].call(this, value);
}

/** For the test of an ordinary base, such as `Writable`, which knows nothing of several bases. */
export const withStandardTest = interceptCalls(
  (test, type, args) =>
    (classes.get(type as object)?.kind !== Kind.ordinary && hasInstance.call(type, args[0])) ||
    apply(test, type, args),
);

/** Takes the place of the built-in, on the prototypes of our classes. */
export function isPrototypeOf(this: object, value: unknown): boolean {
  const type = prototypes.get(this);
  return (
    (!!type && type.kind !== Kind.ordinary && isInstance(value, type)) ||
    Object.prototype.isPrototypeOf.call(this, value as object)
  );
}
