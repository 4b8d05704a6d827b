import { classOf, refuse, unwrap, type Key, type SlotOptions } from '../../index.js';
import { hasOwn, ownKeys } from '../../support/language.js';
import { nameOf } from '../../support/naming.js';
import { planOf } from './plan.js';
import { Struct } from './struct.js';
import { readyKeys, valuesIn, type Values } from './values.js';

/** Any of the named values of an instance's class. A class that was made from data takes any names. */
type Changes<Instance> = typeof MetaobjectType.values extends keyof Instance
  ? Partial<NonNullable<Instance[typeof MetaobjectType.values]>>
  : Partial<Instance>;

/** Gives a new instance of a `Struct` class, with the values of this one and these changes. Lazy slots are computed afresh. */
export function copy<Instance extends object>(
  instance: Instance,
  changes?: NoInfer<Changes<Instance>>,
): Instance;
export function copy(instance: object, changes: object = {}): object {
  const original = unwrap(instance) as Values;
  const type = classOf(original);
  if (!(type instanceof Struct)) {
    refuse(
      `copy was given a ${nameOf(type)}, which is not made from named values. Give its class the metaclass Struct.`,
    );
  }
  const plan = planOf(type);
  const changed = valuesIn(type, plan, changes);
  for (const key of ownKeys(changed)) {
    if (changed[key] === undefined && (plan.slots.has(key) || plan.descriptors.has(key))) {
      delete changed[key];
    }
  }
  const isStored = ([, { lazy, shared }]: [Key, SlotOptions]): boolean => !lazy && !shared;
  const kept = [
    ...[...plan.slots].filter(isStored).map(([key]) => key),
    ...plan.descriptors,
  ].filter(
    (key) => !hasOwn(changed, key) && (original[key] !== undefined || hasOwn(original, key)),
  );
  const values = { ...Object.fromEntries(kept.map((key) => [key, original[key]])), ...changed };
  readyKeys.set(values, new Set(kept));
  return Reflect.construct(type, [values]);
}
