import { Kind, Side, type ClassInfo } from '../internals/base/model.js';
import { dependentsOf } from '../internals/base/registry.js';
import type { SlotOptions } from '../internals/base/slot-options.js';
import { stepKeys } from '../internals/base/symbols.js';
import { describeMember, isMethod } from '../internals/dispatch/lookup.js';
import { ownKeys } from '../support/language.js';
import { classInfoOf, requireClass } from './class-of.js';
import type { RootMetaclass } from './inference.js';
import type {
  AnyClass,
  ClassMark,
  ClassMembers,
  AnyConstructor,
  Key,
  Method,
} from '../internals/base/protocol-types.js';

/** A class that reflection gives, whose instances have a given type. */
export type ClassOf<Instance = object> = ClassMembers & (new (...args: unknown[]) => Instance);

type MetaclassMembers<Value> = typeof MetaobjectType.metaclass extends keyof Value
  ? NonNullable<Value[typeof MetaobjectType.metaclass]>
  : unknown;

/** The class of a class is a metaclass, so that it can be compared with one. */
type AsMetaclass<Value> = 0 extends 1 & Value
  ? unknown
  : Value extends ClassMark
    ? RootMetaclass
    : unknown;

/** A subclass has at least the metaclass and the instance members of its base. */
type SubclassOf<Type> =
  Type extends AnyConstructor<infer Instance>
    ? ClassOf<Instance & object> & MetaclassMembers<Instance>
    : ClassOf;

/** The class as programs hold it. What its instances are is for the caller to say. */
export const publicClassOf = <Type = ClassOf>({ publicClass }: ClassInfo): Type =>
  publicClass as Type;

/** The class of any value. For an ordinary value, that is a class which stands for its constructor. */
export function classOf<Value>(
  value: Value,
): ClassOf<Value> & MetaclassMembers<Value> & AsMetaclass<Value> {
  return publicClassOf(classInfoOf(value));
}

/** The classes that a lookup goes through, from the class itself to `Obj`. */
export function precedenceOf(type: AnyClass): ClassOf[] {
  return requireClass(type, 'precedenceOf').order.map(publicClassOf<ClassOf>);
}

/** The direct superclasses, in the order given. */
export function basesOf(type: AnyClass): ClassOf[] {
  return requireClass(type, 'basesOf').bases.map(publicClassOf<ClassOf>);
}

/** The direct subclasses that have not been collected, oldest first. */
export function subclassesOf<Type extends AnyClass>(type: Type): SubclassOf<Type>[] {
  const info = requireClass(type, 'subclassesOf');
  return dependentsOf(info)
    .filter((each) => !each.implicit && each.bases.includes(info))
    .map(publicClassOf<SubclassOf<Type>>);
}

/** The effective slots, inherited ones included. Changing the result changes nothing. */
export function slotsOf(type: AnyClass): Map<Key, SlotOptions> {
  const { slots } = requireClass(type, 'slotsOf').layout;
  return new Map([...slots].map(([key, slot]) => [key, { ...slot.options }]));
}

/** The methods that instances have, inherited ones included, as they were written. Hooks are left out. */
export function methodsOf(type: AnyClass): Map<Key, Method> {
  const methods = new Map<Key, Method>();
  const seen = new Set([...stepKeys, Symbol.hasInstance]);
  for (const info of requireClass(type, 'methodsOf').order) {
    if (info.kind === Kind.ordinary && info.members === Object.prototype) continue;
    for (const key of [...info.declaredSlots.keys(), ...ownKeys(info.members)]) {
      const value = describeMember(info, key, Side.instance)?.value;
      if (!seen.has(key) && isMethod(key, value)) methods.set(key, value);
      seen.add(key);
    }
  }
  return methods;
}
