import {
  classOf,
  mop,
  refuse,
  slotsOf,
  type Class,
  type Key,
  type SlotOptions,
} from '../../index.js';
import {
  dataProperty,
  defineProperty,
  findDescriptor,
  hasOwn,
  isFunction,
  isRecord,
} from '../../support/language.js';
import { nameOf, show } from '../../support/naming.js';
import { isGeneric, isPlainData, kindOf } from '../../support/prototypes.js';
import { judge, Refusals, type Rules } from '../../support/refusals.js';
import { nearest } from '../helpers/spelling.js';
import type { Plan } from './plan.js';
import { parse, standardOf, whenLeftOut } from './standard-schema.js';

export type Values = Record<Key, unknown>;

/** The named values of one call. */
export interface Given {
  type: Class;
  plan: Plan;
  values: Values;
  /** The keys whose values are already as their slots store them, and so are not converted again. */
  ready: Set<Key> | undefined;
}

/** For the values that `copy` passes on: the keys whose values come from an instance. */
export const readyKeys = new WeakMap<object, Set<Key>>();

function refuseWhole(type: Class, message: string): never {
  const refusals = new Refusals(type);
  refusals.add([], message);
  return refusals.raise(refuse);
}

const hasEntries = (given: object): given is Iterable<[Key, unknown]> =>
  Symbol.iterator in given &&
  isFunction((given as Values).get) &&
  isFunction((given as Values).entries);

function valuesOfEntries(type: Class, entries: Iterable<[Key, unknown]>): Values {
  const values: Values = {};
  for (const [key, value] of entries) {
    if (hasOwn(values, key)) {
      refuseWhole(
        type,
        `${nameOf(type)} was given ${show(key)} twice. Give one value, such as an array.`,
      );
    }
    defineProperty(values, key, dataProperty(value));
  }
  return values;
}

/** An instance may keep a value behind a getter, or where a spread does not find it. */
function valuesOfInstance({ slots, descriptors }: Plan, given: object): Values {
  const values: Values = { ...given };
  const theirs = slotsOf(classOf(given));
  for (const key of [...slots.keys(), ...descriptors]) {
    const found = !hasOwn(values, key) && findDescriptor(given, key, Object.prototype);
    const isValue =
      found && (hasOwn(given, key) || (!theirs.get(key)?.lazy && !isFunction(found.value)));
    if (isValue) defineProperty(values, key, dataProperty((given as Values)[key]));
  }
  return values;
}

/** A copy of the names and values that any kind of object has. */
export function valuesIn(type: Class, plan: Plan, given: unknown): Values {
  if (isRecord(given) && !Array.isArray(given)) {
    if (isPlainData(given)) return { ...given };
    if (hasEntries(given)) return valuesOfEntries(type, given);
    if (kindOf(given) !== 'Promise' && (isGeneric(given) || Object.keys(given).length)) {
      return valuesOfInstance(plan, given);
    }
  }
  return refuseWhole(
    type,
    `${nameOf(type)} takes named values. Give an object whose keys are its slots.`,
  );
}

function unknownName(type: Class, key: Key, { slots, descriptors }: Plan): string {
  const names = [...slots.keys(), ...descriptors];
  const meant = typeof key === 'string' && nearest(names, key);
  const known = names[0] ? `Use ${names.map(String).join(', ')}.` : 'Declare it in slots.';
  return `${nameOf(type)} has no slot ${show(key)}. ${meant ? `Did you mean "${meant}"?` : known}`;
}

export const requires = (type: Class, key: Key): string =>
  `${nameOf(type)} requires ${String(key)}. Give it a value.`;

const rulesOf = (key: Key, { check, [mop.convert]: convert }: SlotOptions): Rules => ({
  key,
  check,
  convert,
});

/**
 * Reads the named values of a call. As with any options, one that is `undefined` counts as left out.
 * If a name is unknown or a value is missing, this throws, and names the bad values too.
 */
export function readValues(type: Class, plan: Plan, argument: unknown = {}): Given {
  const values = valuesIn(type, plan, argument);
  let ready = readyKeys.get(argument as object);
  let refusals: Refusals | undefined;
  const gather = (): Refusals => (refusals ??= new Refusals(type));
  const sift = (key: Key, value: unknown): void => {
    const isKnown = plan.slots.has(key) || plan.descriptors.has(key);
    if (isKnown ? value !== undefined || ready?.has(key) : !hasOwn(values, key)) return;
    if (!isKnown && !plan.ignoresUnknown) gather().add([key], unknownName(type, key, plan));
    delete values[key];
  };
  for (const key in values) {
    if (values[key] === undefined || !plan.slots.has(key)) sift(key, values[key]);
  }
  for (const key of Object.getOwnPropertySymbols(values)) sift(key, values[key]);
  for (const key of plan.demanding) {
    if (hasOwn(values, key)) continue;
    const slot = plan.slots.get(key)!;
    if (slot.required) {
      gather().add([key], requires(type, key));
      continue;
    }
    const value = judge(
      { key, check: undefined, convert: (): unknown => parse(standardOf(slot.schema)!, undefined) },
      undefined,
      gather,
    );
    if (value === undefined) continue;
    defineProperty(values, key, dataProperty(value));
    (ready ??= new Set()).add(key);
  }
  if (!refusals) return { type, plan, values, ready };
  for (const [key, slot] of plan.slots) {
    if (hasOwn(values, key) && !ready?.has(key)) judge(rulesOf(key, slot), values[key], gather);
  }
  return refusals.raise(refuse);
}

/** What the schemas give for those slots of an object that have no value, and no other way to one. */
export function schemaDefaults(type: Class, plan: Plan, object: object): Given | undefined {
  const found = plan.demanding.flatMap((key) => {
    const { schema, required } = plan.slots.get(key)!;
    const result = schema && !required && !hasOwn(object, key) ? whenLeftOut(schema) : undefined;
    return result && !result.issues && result.value !== undefined
      ? [[key, result.value] as const]
      : [];
  });
  return found.length
    ? { type, plan, values: Object.fromEntries(found), ready: new Set(found.map(([key]) => key)) }
    : undefined;
}

/** The calls whose values are being converted, outermost first: the class of each, and then its argument. */
const nesting: unknown[] = [];

export const BREAK_CYCLE = 'Break the cycle, or give an instance.';

/** So deep that a cycle is worth looking for. */
const SUSPECT_DEPTH = 16;

/** Begins a call that may make nested instances, and refuses values that hold themselves. */
export function enterNested(type: Class, argument: unknown): void {
  const isCycle =
    nesting.length > 2 * SUSPECT_DEPTH &&
    isRecord(argument) &&
    nesting.some((values, at) => values === argument && nesting[at - 1] === type);
  if (isCycle) {
    refuseWhole(type, `The values for ${nameOf(type)} hold themselves. ${BREAK_CYCLE}`);
  }
  nesting.push(type, argument);
}

export function leaveNested(): void {
  nesting.pop();
  nesting.pop();
}
