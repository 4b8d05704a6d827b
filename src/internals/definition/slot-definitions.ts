import {
  defineProperty,
  deleteProperty,
  describeOwn,
  emptyTable,
  hasOwn,
  isFunction,
  isObject,
  memo,
  ownKeys,
  type Fn,
  type Key,
  type Table,
} from '../../support/language.js';
import { show, showMember } from '../../support/naming.js';
import { accepts } from '../../support/refusals.js';
import { fail } from '../base/errors.js';
import { selfOf, type ClassInfo } from '../base/model.js';
import { checkIsOptions, Claims, slotClaims } from '../base/option-claims.js';
import { perClass } from '../base/per-class.js';
import { FIRST_VALUES, SLOT_OPTIONS, type Slot, type SlotOptions } from '../base/slot-options.js';
import { mop, Step } from '../base/symbols.js';
import { checkValue, converted } from '../steps/slots.js';

/** By key: the objects that hold the values of the shared slots which a class declares. */
export const sharedCellsOf = perClass(() => new Map<Key, Table>());

function checkSlotOptions(info: ClassInfo, key: Key, options: SlotOptions): void {
  const bad = (['init', 'lazy', 'check'] as const).find(
    (name) => options[name] !== undefined && !isFunction(options[name]),
  );
  const problem =
    (bad && `has ${show(options[bad])} for ${bad}. Give a function`) ||
    (FIRST_VALUES.filter((name) => name in options)[1] &&
      `has more than one of ${FIRST_VALUES.join(', ')}. Keep one`) ||
    (key === 'constructor' && 'would hide the class. Rename it');
  if (problem) fail(`The slot ${showMember(info, key)} ${problem}.`);
}

export function readDeclarations(info: ClassInfo, slots: unknown = {}): Map<Key, SlotOptions> {
  if (!isObject(slots) || Array.isArray(slots)) {
    fail(
      `The slots of ${info.name} are ${show(slots)}. Give an object such as { size: { default: 0 } }.`,
    );
  }
  return new Map(
    ownKeys(slots).map((key) => {
      checkIsOptions(slots[key], SLOT_OPTIONS, showMember(info, key));
      const options = { ...(slots[key] as SlotOptions) };
      checkSlotOptions(info, key, options);
      return [key, options];
    }),
  );
}

/** Gives `true`, or what the first check that does not accept the value gave. */
function allPass(checks: Fn[], value: unknown): unknown {
  for (const check of checks) {
    const verdict = check(value);
    if (!accepts(verdict)) return verdict || false;
  }
  return true;
}

/** The standard `mop.effectiveSlot`. It copies descriptors, so that merging reads no option. */
export function mergeDeclarations(declarations: readonly SlotOptions[]): SlotOptions {
  const merged: SlotOptions = {};
  const checks = declarations.flatMap(({ check }) => check ?? []).reverse();
  for (const declaration of declarations.toReversed()) {
    if (FIRST_VALUES.some((name) => name in declaration)) {
      for (const name of FIRST_VALUES) deleteProperty(merged, name);
    }
    for (const name of ownKeys(declaration)) {
      defineProperty(merged, name, describeOwn(declaration, name)!);
    }
  }
  if (checks[0]) {
    merged.check = checks[1] ? (value): unknown => allPass(checks, value) : checks[0];
  }
  return merged;
}

function askEffectiveSlot(info: ClassInfo, key: Key, declaring: ClassInfo[]): SlotOptions {
  // The options of a superclass were claimed when that was defined.
  const claims = new Claims(info.declaredSlots.get(key) ?? {}, SLOT_OPTIONS, showMember(info, key));
  const declarations = declaring.map((each) => claims.watch({ ...each.declaredSlots.get(key) }));
  const custom = info.layout.step(Step.effectiveSlot);
  const effective = custom
    ? slotClaims.during(info, claims, () => custom.call(selfOf(info), key, declarations))
    : mergeDeclarations(declarations);
  if (!isObject(effective)) {
    fail(
      `mop.effectiveSlot gave ${show(effective)} for ${showMember(info, key)}. Return the slot's options.`,
    );
  }
  claims.receive(effective);
  claims.settle();
  return effective;
}

export function computeSlots(info: ClassInfo): Map<Key, Slot> {
  const owners = new Map<Key, ClassInfo[]>();
  for (const each of info.order.toReversed()) {
    for (const key of each.declaredSlots.keys()) memo(owners, key, () => []).unshift(each);
  }
  const slots = new Map<Key, Slot>();
  for (const [key, declaring] of owners) {
    const [owner] = declaring;
    const effective = askEffectiveSlot(info, key, declaring);
    const options: SlotOptions = { ...effective };
    checkSlotOptions(info, key, options);
    const cell = options.shared ? memo(sharedCellsOf(owner), key, emptyTable) : undefined;
    const slot: Slot = {
      key,
      options,
      cell,
      convert: options[mop.convert],
      check: options.check,
      hasDefault: 'default' in options,
      default: undefined,
    };
    if (slot.hasDefault) {
      checkValue(info, slot, (slot.default = converted(info, slot, options.default)));
    }
    if (cell && hasOwn(cell, key)) checkValue(info, slot, cell[key]);
    slots.set(key, slot);
  }
  return slots;
}
