/* eslint-disable @typescript-eslint/no-explicit-any -- `any` lets a callback type its own parameter. */
import type { Table } from '../../support/language.js';
import type { Rules } from '../../support/refusals.js';

/** The declaration of a slot. Any other option is for the metaclass to read. */
export interface SlotOptions {
  /** The first value. All instances get the very same one. */
  default?: unknown;
  /** Computes the first value of each instance, before its constructors run. */
  init?(self: any): unknown;
  /** Computes the value at its first read. */
  lazy?(self: any): unknown;
  /** Refuses each value for which it gives a falsy result. */
  check?(value: any): unknown;
  /** One value for the class that declares the slot, and its subclasses. */
  shared?: boolean;
  /** Can be written only while the instance is constructed or migrated. */
  readonly?: boolean;
  /** Is not enumerable, so JSON, a spread and deep equality leave it out. */
  transient?: boolean;
  /** For `mop.effectiveSlot` to give: changes each value before it is checked. */
  [MetaobjectStep.convert]?(value: any): unknown;
  [option: string]: unknown;
}

/** The ways to a first value. One takes the place of another down the precedence list. */
export const FIRST_VALUES = ['default', 'init', 'lazy'];

/** The options that need no metaclass. `steps/slots.ts` carries them out. */
export const SLOT_OPTIONS = [...FIRST_VALUES, 'check', 'shared', 'readonly', 'transient'];

/** One slot of one class, once its declarations are merged. */
export interface Slot extends Rules {
  /** The effective slot as the metaclass gave it, its own options included. */
  options: SlotOptions;
  /** The default, converted and checked. */
  default: unknown;
  hasDefault: boolean;
  /** Where the value of a shared slot is kept. */
  cell: Table | undefined;
}

/** Whether a write to a slot has to be seen. */
export const hasRules = (slot: Slot | undefined): boolean =>
  !!slot && !!(slot.check || slot.convert || slot.options.readonly || slot.options.transient);
