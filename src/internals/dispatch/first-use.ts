import { getPrototypeOf, hasOwn, isFunction, type Fn, type Key } from '../../support/language.js';
import { awaitsStaticField } from '../../support/source/guesses.js';
import { isNativeThis, Kind, Side, type ClassInfo } from '../base/model.js';
import { baseOptions, classes, definer, prototypes } from '../base/registry.js';
import { Step } from '../base/symbols.js';
import { writtenBodyOf } from '../base/written-body.js';
import { find } from './lookup.js';

/*
 * JavaScript gives no sign of a plain `class … extends`, so such a class is defined at its first use.
 * A read of a static can be that use.
 */

/** The nearest class that the library knows, in the chain of statics that starts at a function. */
export function nearestKnownClass(type: unknown): ClassInfo | undefined {
  for (; isFunction(type); type = getPrototypeOf(type)) {
    const info = classes.get(type);
    if (info) return info;
  }
}

/** Whether a function is the program's own Proxy around a class. It has the prototype of that class. */
function isProxyAround(value: object, type: object): boolean {
  const info = classes.get(type);
  return !!info && isFunction(value) && !classes.has(value) && value.prototype === info.prototype;
}

/** Classes that the decorator `define` will define after their static fields. */
export const awaitingDefinition = new WeakSet<object>();

/**
 * Defines the class that is reading a key, if it has yet to be defined. `reached` is the object of its
 * chain to which the read has come. Tells whether the read has to start again.
 */
export function definesReader(reader: unknown, key: Key, reached: object): reader is Fn {
  if (!isFunction(reader) || classes.has(reader)) return false;
  // Babel and SWC use a decorated class as a computed key, before they run its static fields.
  const makesKey = key === Symbol.toPrimitive || key === 'toString';
  if (makesKey && awaitingDefinition.has(reader)) return false;
  for (let each: object | null = reader; each; each = getPrototypeOf(each)) {
    if (each === reached || isProxyAround(each, reached)) break;
    // A read that has gone past a class with the key came from `super`, and is no first use.
    if (hasOwn(each, key)) return false;
  }
  // The reader may be a Proxy around the class that this defines.
  const { prototype } = reader;
  const wasKnown = prototypes.has(prototype);
  try {
    const native: unknown = definer.classFor(reader)?.native;
    return native === reader || (!wasKnown && prototypes.has(prototype));
  } catch (error) {
    // A static field is reading, and `defclass` may yet bring the options that the metaclass needs.
    if (awaitsStaticField(reader)) return false;
    throw error;
  }
}

/**
 * Whether a class that has yet to be defined may get a static from its metaclass. That is so for
 * what its superclasses get that way. With options from `bases(…)`, its own or a superclass's, it may
 * be so for any static that no superclass has.
 */
export function mayComeFromMetaclass(reader: unknown, key: Key): boolean {
  const base = !classes.has(reader as object) && nearestKnownClass(reader);
  if (!base) return false;
  const { order, state, kind } = base;
  if (order.some((each) => hasValueFromMetaclass(each, key))) return true;
  if (find(order, 0, key, Side.static).descriptor) return false;
  if (baseOptions.has(base) || isNativeThis(base)) return true;
  // The nearest class serves the members of its own metaclass. `bases(…)` has only the standard one.
  const served = state.layout.lookup(key);
  return (kind === Kind.baseList ? base.bases : [base]).some(({ state: { layout } }) => {
    const { descriptor, owner } = layout.lookup(key);
    return descriptor ? owner !== served.owner : layout.step(Step.missing);
  });
}

const hasValueFromMetaclass = (info: ClassInfo, key: Key): boolean =>
  writtenBodyOf(info).keysFromMetaclass.has(key) || info.state.layout.slots.has(key);

/** The holder of a static that the native classes up to `last` lack, for a read by any subclass. */
export function lateStaticHolder(last: ClassInfo, key: Key, reader: unknown): object | undefined {
  const known = nearestKnownClass(reader);
  const { representation } = (known?.kind === Kind.baseList ? known.bases[0] : known) ?? {};
  return representation?.lateStaticHolder(last, key, reader);
}
