import {
  explain,
  hook,
  Obj,
  precedenceOf,
  slotsOf,
  type Class,
  type Key,
  type SlotOptions,
} from '../../index.js';
import { describeAll, memo } from '../../support/language.js';
import { KeptOption } from '../helpers/kept-option.js';

/** What making an instance needs to know of its class, worked out once. */
export interface Plan {
  slots: Map<Key, SlotOptions>;
  /** The members with a `hook.assign`, which take named values as slots do. */
  descriptors: Set<Key>;
  /** The slots that cannot just be left out: those that are required, or whose schema has a say. */
  demanding: Key[];
  ignoresUnknown: boolean;
  isError: boolean;
  /** Whether a slot has a symbol for its key. Looking for symbols costs as much as all the other keys do. */
  hasSymbols: boolean;
}

export const unknownNames = /* @__PURE__ */ new KeptOption<'ignore' | 'refuse'>('unknown');

export const fillsItself = (slot: SlotOptions): boolean =>
  'default' in slot || !!(slot.init ?? slot.lazy);

/** Each member that takes writes by a `hook.assign`. One on a Direct prototype shows as an accessor, so `explain` has to tell. */
function descriptorsOf(type: Class): Set<Key> {
  const sample = Object.create(type.prototype);
  const takesWrites = ([key, { value, set }]: [string, PropertyDescriptor]): boolean =>
    set || (value instanceof Obj && hook.assign in value)
      ? explain(sample, key).source?.kind === 'descriptor'
      : false;
  const members = precedenceOf(type).flatMap(({ prototype }) =>
    Object.entries(describeAll(prototype)),
  );
  return new Set(members.filter(takesWrites).map(([key]) => key));
}

function createPlan(type: Class): Plan {
  const slots = slotsOf(type);
  const order = precedenceOf(type);
  return {
    slots,
    descriptors: descriptorsOf(type),
    demanding: [...slots]
      .filter(([, slot]) => (slot.required || slot.schema) && !fillsItself(slot))
      .map(([key]) => key),
    ignoresUnknown: order.map((each) => unknownNames.of(each)).find(Boolean) === 'ignore',
    hasSymbols: [...slots.keys()].some((key) => typeof key === 'symbol'),
    isError: order.some(({ prototype }) => prototype === Error.prototype),
  };
}

let plans = new WeakMap<Class, Plan>();

export const planOf = (type: Class): Plan => memo(plans, type, createPlan);

export function forgetPlans(): void {
  plans = new WeakMap();
}
