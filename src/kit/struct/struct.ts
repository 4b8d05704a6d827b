import {
  Class,
  defclass,
  hook,
  mop,
  refuse,
  slotsOf,
  type AnyClass,
  type ClassOptions,
  type DefinedClass,
  type Key,
  type RootMetaclass,
  type SlotOptions,
  type TakesValues,
} from '../../index.js';
import { isObject } from '../../support/language.js';
import { nameOf, showMember } from '../../support/naming.js';
import type { Signature } from '../helpers/options.js';
import { nearest } from '../helpers/spelling.js';

type Values = Record<Key, unknown>;

/** The values of the call in progress on each class, until its new object has taken them. */
const waiting = new WeakMap<object, Values | undefined>();

function refuseName(type: Class, key: Key, names: Key[]): never {
  const meant = typeof key === 'string' && nearest(names, key);
  const known = names[0] ? `Use ${names.map(String).join(', ')}.` : 'Declare it in slots.';
  refuse(
    `${nameOf(type)} has no slot ${typeof key === 'string' ? JSON.stringify(key) : String(key)}. ${meant ? `Did you mean "${meant}"?` : known}`,
  );
}

const fillsItself = (slot: SlotOptions): boolean => 'default' in slot || !!(slot.init ?? slot.lazy);

/** As with any options, a name whose value is `undefined` counts as left out. */
function readValues(type: Class, given: unknown = {}): Values {
  if (!isObject(given) || typeof given === 'function' || Array.isArray(given)) {
    refuse(`${nameOf(type)} takes named values. Give an object whose keys are its slots.`);
  }
  const slots = slotsOf(type);
  const values: Values = { ...given };
  for (const key of Reflect.ownKeys(values)) {
    if (!slots.has(key)) refuseName(type, key, [...slots.keys()]);
    if (values[key] === undefined) delete values[key];
  }
  const lacking = [...slots]
    .filter(([key, slot]) => slot.required && !Object.hasOwn(values, key) && !fillsItself(slot))
    .map(([key]) => String(key));
  if (lacking.length) {
    refuse(`${nameOf(type)} requires ${lacking.join(', ')}. Give a value for each.`);
  }
  return values;
}

/** A class that is made from data takes any names, as far as the types go. */
type FromData = (
  name: string,
  bases?: readonly AnyClass[],
  members?: object,
  options?: ClassOptions,
) => ((values?: Values) => Values) & (new (values?: Values) => Values) & Class;

/** Makes instances from named values for their slots, which may be `required` and may `coerce`. */
export const Struct: FromData & DefinedClass<Signature<ClassOptions, TakesValues>, RootMetaclass> =
  /* @__PURE__ */ defclass(
    'Struct',
    class extends Class {
      [mop.effectiveSlot](key: Key, declarations: readonly SlotOptions[]): SlotOptions {
        const slot = super[mop.effectiveSlot](key, declarations);
        const { required, coerce, [mop.convert]: convert } = slot;
        if (required !== undefined && typeof required !== 'boolean') {
          refuse(`The option required of ${showMember(this, key)} must be true or false.`);
        }
        if (coerce === undefined) return slot;
        if (typeof coerce !== 'function') {
          refuse(`The option coerce of ${showMember(this, key)} must be a function.`);
        }
        return {
          ...slot,
          [mop.convert]: (value: unknown): unknown => coerce(convert ? convert(value) : value),
        };
      }

      [hook.construct](...args: unknown[]): object {
        const values = readValues(this, args[0]);
        const outer = waiting.get(this);
        waiting.set(this, values);
        try {
          return super[hook.construct](...args);
        } finally {
          waiting.set(this, outer);
        }
      }

      [mop.initialize](object: object, values?: Values): void {
        const given = values && { ...waiting.get(this), ...values };
        if (given) waiting.delete(this);
        super[mop.initialize](object, given);
      }
    },
  ) as never;
