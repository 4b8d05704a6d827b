import { fail } from '../internals/base/errors.js';
import {
  Kind,
  metaOf,
  Side,
  Trait,
  type ClassInfo,
  type ClassLayout,
} from '../internals/base/model.js';
import { hasRules, type Slot } from '../internals/base/slot-options.js';
import { isStandIn } from '../internals/base/stand-ins.js';
import { ACCESS_STEPS, Step } from '../internals/base/symbols.js';
import { firstOverridden } from '../internals/dispatch/fast-paths.js';
import { advisedKeysOf, takesReads, takesWrites } from '../internals/dispatch/lookup.js';
import { describeOwn, ownKeys, type Key } from '../support/language.js';
import { showMember } from '../support/naming.js';
import { fieldOf } from '../support/source/guesses.js';
import { basesOffChain } from './chain.js';

const INSTANCE_STEPS = [...ACCESS_STEPS, Step.invoke, Step.instantiate];
const HOOKS = [Step.call, Step.apply, Step.construct, Step.missing];

const keysOfDescriptors = ({ order, layout }: ClassInfo): Key[] =>
  order
    .flatMap(({ traits, members }) => (traits & Trait.memberObject ? ownKeys(members) : []))
    .filter((key) => takesWrites(layout.lookup(key)));

/** What a class has that only a Proxy could give it. */
function needForProxy(info: ClassInfo): string | undefined {
  const step = firstOverridden(info.layout, INSTANCE_STEPS);
  if (step) return `its metaclass ${metaOf(info).name} overrides ${step}`;
  const classStep = firstOverridden(info.state.layout, ACCESS_STEPS);
  if (classStep) return `the metaclass of ${metaOf(info).name} overrides ${classStep}`;
  if (info.isMeta) return 'its instances are classes';
  const hookName = firstOverridden(info.layout, HOOKS);
  if (hookName) return `it has ${hookName}`;
  // A descriptor with no `hook.bind` keeps its value in an own property, which then hides it.
  const key = keysOfDescriptors(info).find((each) => !takesReads(info.layout.lookup(each)));
  return key && `${showMember(info, key)} has hook.assign and no hook.bind`;
}

/** A declared class takes patches unseen, which reach an instance only along its chain. */
function checkDeclaredBases(info: ClassInfo): void {
  const isDeclared = ({ kind }: ClassInfo): boolean => kind === Kind.declared;
  const declared = info.kind === Kind.defined && basesOffChain(info).find(isDeclared);
  if (declared) {
    fail(
      `${info.name} cannot be Direct, as ${declared.name} never met defclass. Pass ${declared.name} to defclass.`,
    );
  }
}

/** Advice needs a stand-in, for which a frozen or sealed prototype has no room. */
function checkAdviceIsServed(info: ClassInfo): void {
  for (const key of advisedKeysOf(info, Side.instance)) {
    if (!isStandIn(describeOwn(info.members, key))) {
      fail(
        `${showMember(info, key)} cannot be advised, as its class is Direct and its prototype is frozen or sealed. Advise it first.`,
      );
    }
  }
}

export function checkIsDirect(info: ClassInfo): void {
  const need = needForProxy(info);
  if (need) {
    fail(
      `${info.name} cannot be Direct: ${need}, which needs a Proxy. Leave that out, or leave Direct out.`,
    );
  }
  checkDeclaredBases(info);
  checkAdviceIsServed(info);
}

/** Fields are defined unseen, so one with no value wipes its slot. Only the source tells it from an assignment. */
export function checkFieldHasValue(info: ClassInfo, key: Key): void {
  const culprit = info.order.find(
    (each) => each.kind !== Kind.ordinary && fieldOf(each.native, key) === 'bare',
  );
  if (culprit) {
    fail(
      `${showMember(info, key)} is a slot of a Direct class, which the field of ${culprit.name} wipes. Take the field out, or write declare before it.`,
    );
  }
}

/** The fields of a declared class come after all that the library sees, so no descriptor or rule of a slot could hold them. */
export function checkFieldsOfDeclared(info: ClassInfo): void {
  if (info.kind !== Kind.declared) return;
  const { slots } = info.layout;
  for (const { native, name } of info.order.filter(({ kind }) => kind === Kind.declared)) {
    for (const key of [...slots.keys(), ...keysOfDescriptors(info)]) {
      const [field, slot] = [fieldOf(native, key), slots.get(key)];
      if (field === 'bare' || (field && (!slot || hasRules(slot) || slot.cell))) {
        fail(
          `${showMember(info, key)} is a ${slot ? 'slot' : 'descriptor'} of a Direct class, which the field of ${name} would replace. Take the field out, or write declare before it.`,
        );
      }
    }
  }
}

/** What decides how an instance holds a slot: a shared value, a guard, and a first value. */
const shapeOf = (slot?: Slot): unknown[] => [
  slot?.cell,
  hasRules(slot),
  !!slot && ('default' in slot.options || !!slot.options.init),
];

/** No trap tells of an instance's next use, so none can be brought up to date. */
export function checkNeedsNoMigration(info: ClassInfo, { slots: before }: ClassLayout): void {
  const after = info.layout.slots;
  // A new slot that is lazy or empty, and has no rules, asks nothing of an instance.
  function isSame(key: Key): boolean {
    const [was, is] = [shapeOf(before.get(key)), shapeOf(after.get(key))];
    return after.has(key) && was.every((part, at) => part === is[at]);
  }
  const changed = [...before.keys(), ...after.keys()].find((key) => !isSame(key));
  const hookName = firstOverridden(info.layout, [Step.migrate]);
  if (changed !== undefined || hookName) {
    fail(
      `${info.name} is Direct, so its instances cannot migrate for ${hookName ?? `the slot ${showMember(info, changed!)}`}. Keep the same slots, whose functions may change, or leave Direct out.`,
    );
  }
}
