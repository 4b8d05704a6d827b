import { fail, showMember } from '../internals/base/errors.js';
import { Kind, metaOf, Trait, type ClassInfo, type ClassLayout } from '../internals/base/model.js';
import { Step, stepKeys } from '../internals/base/symbols.js';
import { takesReads, takesWrites } from '../internals/dispatch/lookup.js';
import { ownKeys, type Key } from '../support/language.js';
import { hasBareField } from '../support/source/guesses.js';

const ACCESS_STEPS = [
  Step.read,
  Step.write,
  Step.remove,
  Step.has,
  Step.keys,
  Step.define,
  Step.describe,
  Step.parent,
  Step.reparent,
  Step.seal,
];
const INSTANCE_STEPS = [...ACCESS_STEPS, Step.invoke, Step.instantiate];
const HOOKS = [Step.call, Step.apply, Step.construct, Step.missing];

function firstOverridden(layout: ClassLayout, steps: Step[]): string | undefined {
  const step = steps.find((each) => layout.step(each));
  return step === undefined ? undefined : (stepKeys[step] as symbol).description;
}

/** A descriptor with no `hook.bind` keeps its value in an own property, which then hides it. */
function assignOnlyKey({ order, layout }: ClassInfo): Key | undefined {
  return order
    .flatMap(({ traits, members }) => (traits & Trait.memberObject ? ownKeys(members) : []))
    .find((key) => takesWrites(layout.lookup(key)) && !takesReads(layout.lookup(key)));
}

/** What a class has that only a Proxy could give it. */
function needForProxy(info: ClassInfo): string | undefined {
  const step = firstOverridden(info.layout, INSTANCE_STEPS);
  if (step) return `its metaclass ${metaOf(info).name} overrides ${step}`;
  const classStep = firstOverridden(info.state.layout, ACCESS_STEPS);
  if (classStep) return `the metaclass of ${metaOf(info).name} overrides ${classStep}`;
  if (info.isMeta) return 'its instances are classes';
  const hookName = firstOverridden(info.layout, HOOKS);
  if (hookName) return `it has ${hookName}`;
  const key = assignOnlyKey(info);
  return key && `${showMember(info, key)} has hook.assign and no hook.bind`;
}

/** Patches to a plain subclass go unseen, and its methods are read with no code of ours. */
function checkPlainClasses(info: ClassInfo): void {
  const isFatal =
    info.kind === Kind.defined ||
    (info.kind === Kind.plain && info.layout.step(Step.effectiveMethod));
  const plain = isFatal && info.order.find(({ kind }) => kind === Kind.plain);
  if (plain) {
    fail(
      `${info.name} cannot be Direct, as ${plain.name} never met defclass. Pass ${plain.name} to defclass.`,
    );
  }
}

export function checkIsDirect(info: ClassInfo): void {
  const need = needForProxy(info);
  if (need) {
    fail(
      `${info.name} cannot be Direct: ${need}, which needs a Proxy. Leave that out, or leave Direct out.`,
    );
  }
  checkPlainClasses(info);
}

/** Fields are defined unseen, so a bare one wipes its slot. Only the source tells it from an assignment. */
export function checkIsNoBareField(info: ClassInfo, key: Key): void {
  const culprit = info.order.find(
    (each) => each.kind !== Kind.ordinary && hasBareField(each.native, key),
  );
  if (culprit) {
    fail(
      `${showMember(info, key)} is a slot of a Direct class, which the field of ${culprit.name} wipes. Take the field out, or write declare before it.`,
    );
  }
}

/** All about a slot that the values in existing instances rest on. */
export const termsOfSlots = ({ order, layout }: ClassInfo): Map<Key, unknown[]> =>
  new Map(
    [...layout.slots].map(([key, slot]) => [
      key,
      [
        slot.cell,
        !slot.readonly,
        !slot.convert,
        'default' in slot.options || !!slot.init,
        ...order.flatMap(({ declaredSlots }) => declaredSlots.get(key)?.check ?? []),
      ],
    ]),
  );

/** No trap tells of an instance's next use, so none can be brought up to date. */
export function checkNeedsNoMigration(info: ClassInfo, before: Map<Key, unknown[]>): void {
  const after = termsOfSlots(info);
  const isSame = (a?: unknown[], b?: unknown[]): boolean =>
    a?.length === b?.length && a!.every((term, index) => term === b![index]);
  const changed = [...before.keys(), ...after.keys()].find(
    (key) => !isSame(before.get(key), after.get(key)),
  );
  const hookName = firstOverridden(info.layout, [Step.migrate]);
  if (changed !== undefined || hookName) {
    fail(
      `${info.name} is Direct, so its instances cannot migrate for ${hookName ?? `the slot ${showMember(info, changed!)}`}. Redefine its methods alone, with the same slots and checks.`,
    );
  }
}
