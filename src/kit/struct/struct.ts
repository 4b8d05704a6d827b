import {
  Class,
  defclass,
  hook,
  mop,
  refuse,
  type AnyClass,
  type ClassOptions,
  type DefinedClass,
  type Key,
  type RootMetaclass,
  type SlotOptions,
  type TakesValues,
} from '../../index.js';
import { hasOwn, isFunction, memo, type Fn } from '../../support/language.js';
import { nameOf, showMember } from '../../support/naming.js';
import { ACTS_AT_START, NEEDS_VALUE } from '../../support/private-keys.js';
import { Refusals } from '../../support/refusals.js';
import type { Signature } from '../helpers/options.js';
import { standardFor } from './class-schema.js';
import { asErrorArgument, initializeError } from './errors.js';
import { fillsItself, forgetPlans, planOf, unknownNames, type Plan } from './plan.js';
import { parse, standardOf, whenLeftOut, type Schema } from './standard-schema.js';
import {
  enterNested,
  leaveNested,
  readValues,
  schemaDefaults,
  type Given,
  type Values,
} from './values.js';

/** The options of a class whose metaclass is `Struct`. */
export interface StructOptions extends ClassOptions {
  /** What becomes of a name that is no slot. The default is `'refuse'`, and subclasses inherit it. */
  unknown?: 'ignore' | 'refuse';
}

/** The call in progress whose new object has yet to take its values. */
let unfilled: Given | undefined;

/** The call whose values are being stored. */
let storing: Given | undefined;

const standards = new WeakMap<Class, Schema['~standard']>();

function checkSlot(label: string, { required, coerce, schema }: SlotOptions): void {
  const problem =
    (required !== undefined && typeof required !== 'boolean' && ['required', 'true or false']) ||
    (coerce !== undefined && !isFunction(coerce) && ['coerce', 'a function']) ||
    (schema !== undefined &&
      !standardOf(schema) && ['schema', 'a Standard Schema, such as one of Zod']);
  if (problem) refuse(`The option ${problem[0]} of ${label} must be ${problem[1]}.`);
}

/** Runs another metaclass's conversion, then `coerce`, and then the schema. */
function conversionFor(key: Key, { coerce, schema, [mop.convert]: convert }: SlotOptions): Fn {
  const standard = standardOf(schema);
  return (given): unknown => {
    if (storing?.ready?.has(key) && Object.is(storing.values[key], given)) return given;
    let value = convert ? convert(given) : given;
    if (coerce) value = (coerce as Fn)(value);
    return standard ? parse(standard, value) : value;
  };
}

/** Whether a subclass requires a slot for which only a base has a first value. */
const requiresAfresh = (declarations: readonly SlotOptions[]): boolean => {
  const first = declarations.find((each) => each.required !== undefined || fillsItself(each));
  return !!first?.required && !fillsItself(first);
};

/** A required slot gets this check, because a slot with a check cannot be deleted. */
const acceptAny = (): boolean => true;

/** Whether another metaclass has added values. */
function hasValues({ hasSymbols }: Plan, values: Values): boolean {
  for (const _ in values) return true;
  return hasSymbols && Object.getOwnPropertySymbols(values).length > 0;
}

/** Gives named values to the descriptors that take them. */
function assignDescriptors(
  type: Class,
  { descriptors }: Plan,
  object: object,
  values: Values,
): void {
  const refusals = new Refusals(type);
  for (const key of [...descriptors].filter((each) => hasOwn(values, each))) {
    try {
      (object as Values)[key] = values[key];
    } catch (error) {
      refusals.addThrown(key, values[key], error);
    }
  }
  if (refusals.issues.length) refusals.raise(refuse);
}

/** A class that is made from data takes any names, as far as the types go. */
type FromData = (
  name: string,
  bases?: readonly AnyClass[],
  members?: object,
  options?: StructOptions,
) => ((values?: Values) => Values) & (new (values?: Values) => Values) & Class & Schema<Values>;

/** Makes instances from named values for their slots, which may be `required`, may `coerce` and may have a `schema`. */
export const Struct: FromData & DefinedClass<Signature<StructOptions, TakesValues>, RootMetaclass> =
  /* @__PURE__ */ defclass(
    'Struct',
    class extends Class {
      static {
        Object.assign(this.prototype[hook.construct], { [ACTS_AT_START]: true });
      }

      get '~standard'(): Schema['~standard'] {
        return memo(standards, this, standardFor);
      }

      [mop.build](options: StructOptions): void {
        const { unknown } = options;
        if (unknown !== undefined) {
          if (unknown !== 'ignore' && unknown !== 'refuse') {
            refuse(`The option unknown of ${nameOf(this)} must be "ignore" or "refuse".`);
          }
          unknownNames.keep(this, unknown);
        }
        forgetPlans();
        super[mop.build](options);
        forgetPlans();
      }

      [mop.redefine](
        name: string,
        bases: readonly AnyClass[],
        members: Values,
        options: ClassOptions,
      ): boolean | void {
        try {
          return super[mop.redefine](name, bases, members, unknownNames.fillIn(this, options));
        } finally {
          forgetPlans();
        }
      }

      [mop.effectiveSlot](key: Key, declarations: readonly SlotOptions[]): SlotOptions {
        const merged = super[mop.effectiveSlot](key, declarations);
        checkSlot(showMember(this, key), merged);
        const { required, coerce, schema, [mop.convert]: convert } = merged;
        if (!required && !coerce && !schema && !convert) return merged;
        const slot = { ...merged };
        if (required) slot.check ??= acceptAny;
        if (schema) Object.assign(slot, { [NEEDS_VALUE]: () => whenLeftOut(schema).issues });
        if (requiresAfresh(declarations)) {
          for (const name of ['default', 'init', 'lazy']) delete slot[name];
        }
        if (coerce || schema || convert) slot[mop.convert] = conversionFor(key, merged);
        return slot;
      }

      [hook.construct](...args: unknown[]): object {
        const plan = planOf(this);
        const outer = unfilled;
        enterNested(this, args[0]);
        try {
          unfilled = readValues(this, plan, args[0]);
          if (plan.isError) args[0] = asErrorArgument(plan, args[0], unfilled.values);
          return super[hook.construct](...args);
        } finally {
          unfilled = outer;
          leaveNested();
        }
      }

      [mop.initialize](object: object, others?: Values): void {
        const isCalled = !!others && unfilled?.type === this;
        // With no call to give values, as after a change of class, a schema may still have a default.
        const given = isCalled ? unfilled : schemaDefaults(this, planOf(this), object);
        if (!given) return super[mop.initialize](object, others);
        const { plan } = given;
        const values =
          others && hasValues(plan, others) ? { ...given.values, ...others } : given.values;
        const outer = storing;
        if (isCalled) unfilled = undefined;
        storing = given;
        try {
          if (plan.descriptors.size) assignDescriptors(this, plan, object, values);
          if (!plan.isError || !isCalled) return super[mop.initialize](object, values);
          initializeError(plan, object as Error, () => super[mop.initialize](object, values));
        } finally {
          storing = outer;
        }
      }
    },
  ) as never;
