import { Class, classOf, refuse, unwrap, type Key, type SlotOptions } from '../../index.js';
import { asConstructor } from '../../support/language.js';
import { showMember } from '../../support/naming.js';
import type { Issue } from '../../support/refusals.js';
import { documentFor, partAt } from './json-schema.js';
import { fillsItself, planOf } from './plan.js';
import {
  createStandard,
  standardOf,
  whenLeftOut,
  type Direction,
  type JsonOptions,
  type JsonSchema,
  type Result,
  type Schema,
} from './standard-schema.js';
import { requires } from './values.js';

function isLeftUndefined(schema: unknown): boolean {
  const result = whenLeftOut(schema);
  return !result.issues && result.value === undefined;
}

/** Whether a slot is among the named values that have to be given, or among the properties that each instance has. */
function isRequired(slot: SlotOptions, direction: Direction): boolean {
  if (fillsItself(slot)) {
    // JSON leaves out a property that is `undefined`, which an `init` may give if the schema allows it.
    const mayLack = slot.init
      ? slot.schema && isLeftUndefined(slot.schema)
      : slot.default === undefined;
    return direction === 'output' && !slot.lazy && !mayLack;
  }
  if (slot.required || !slot.schema) return !!slot.required;
  const result = whenLeftOut(slot.schema);
  return !!result.issues || (direction === 'output' && result.value !== undefined);
}

function describeSlots(type: Class, direction: Direction, options: JsonOptions): JsonSchema {
  const { slots, descriptors, ignoresUnknown } = planOf(type);
  const properties: [string, JsonSchema][] = [];
  const required = [];
  for (const [key, slot] of [
    ...slots,
    ...[...descriptors].map((key): [Key, SlotOptions] => [key, {}]),
  ]) {
    if (typeof key !== 'string' || (direction === 'output' && (slot.transient || slot.shared))) {
      continue;
    }
    // Nothing says what a `coerce` takes.
    const standard = direction === 'input' && slot.coerce ? undefined : standardOf(slot.schema);
    try {
      properties.push([
        key,
        standard ? partAt(['properties', key], standard, direction, options) : {},
      ]);
      if (isRequired(slot, direction)) required.push(key);
    } catch (cause) {
      refuse(`${showMember(type, key)} has no JSON Schema: ${(cause as Error).message}`, { cause });
    }
  }
  return {
    type: 'object',
    properties: Object.fromEntries(properties),
    ...(required.length > 0 && { required }),
    // An instance may have fields too.
    ...(direction === 'input' && !ignoresUnknown && { additionalProperties: false }),
  };
}

/** The values that an instance lacks, as it may if it is older than a slot. Those that it has were checked when they came. */
function missingIn(instance: object): Issue[] {
  const type = classOf(unwrap(instance));
  const { demanding, slots } = planOf(type);
  return demanding
    .filter((key) => !(key in instance) && isRequired(slots.get(key)!, 'input'))
    .map((key) => ({ path: [key], message: requires(type, key) }));
}

/** A class as a schema whose output is an instance. */
export function standardFor(type: Class): Schema['~standard'] {
  function validate(value: unknown): Result {
    if (value instanceof type) {
      const issues = missingIn(value as object);
      return issues.length ? { issues } : { value };
    }
    try {
      // A call with nothing makes an instance from defaults, but a value that is missing is no instance.
      return { value: Reflect.construct(asConstructor(type), [value ?? null]) };
    } catch (error) {
      const issues = error instanceof TypeError && (error as { issues?: Issue[] }).issues;
      if (!issues) throw error;
      return { issues };
    }
  }
  return createStandard(validate, (direction, options) =>
    documentFor(type, options, () => describeSlots(type, direction, options)),
  );
}
