import { hasOwn } from '../../support/language.js';
import {
  hasMadePrototype,
  Kind,
  Side,
  Trait,
  type ClassInfo,
  type ClassLayout,
  type FastPaths,
} from '../base/model.js';
import { capturesStack } from '../base/stack.js';
import { hook, Step, stepKeys } from '../base/symbols.js';

/** The hooks and steps that have a say in what a new instance is. */
const MAKING_STEPS = [
  Step.call,
  Step.apply,
  Step.construct,
  Step.created,
  Step.allocate,
  Step.initialize,
];

/** What a layout has until it is primed. */
export const NO_FAST_PATHS: FastPaths = {
  ownFirst: false,
  originalFirst: false,
  reads: false,
  looksUp: false,
  overwrites: false,
  writes: false,
  caller: false,
  startsEmpty: false,
  startsEmptyUnless: undefined,
  onlyConstructs: false,
};

/** The traits of a class and its superclasses. One whose patches go unseen may gain a setter at any time. */
function allTraitsOf({ kind, filters, order }: ClassInfo): number {
  // Advice on one object also covers the functions in its own properties.
  let traits = kind === Kind.own && filters[Side.instance] ? Trait.memberObject : 0;
  for (const each of order) {
    traits |=
      each.traits | (hasMadePrototype(each) && !each.addedParent ? 0 : Trait.interceptsWrites);
  }
  return traits;
}

/** Whether an instance is an empty object when its constructors start, and finished when they end. */
export function startsEmpty(
  { info, slots, upgrade }: ClassLayout,
  isStandard: (step: Step) => boolean,
): boolean {
  const needsNothing = !info.isMeta && !info.ordinaryBase && !slots.size && !upgrade;
  return needsNothing && !capturesStack(info) && MAKING_STEPS.every(isStandard);
}

const hasMakingHook = (prototype: object): boolean =>
  hasOwn(prototype, hook.call) ||
  hasOwn(prototype, hook.apply) ||
  hasOwn(prototype, hook.construct) ||
  hasOwn(prototype, hook.created);

/** Whether the fast paths show, as of this moment, that an instance needs nothing but its constructors. */
export const startsEmptyNow = (layout: ClassLayout): boolean =>
  layout.fast.startsEmpty ||
  (layout.fast.startsEmptyUnless?.some(hasMakingHook) === false &&
    !layout.step(Step.allocate) &&
    !layout.step(Step.initialize));

export function fastPathsOf(layout: ClassLayout, isCaching: boolean): FastPaths {
  const { info, slots, upgrade } = layout;
  const isStandard = (step: Step): boolean => layout.cachedStep(step) === false;

  const unheard = info.order
    .filter(({ kind }) => kind === Kind.declared)
    .map(({ members }) => members);
  const traits = allTraitsOf(info);
  const ownFirst = isCaching && !upgrade && !(traits & Trait.memberObject);
  const reads = ownFirst && isStandard(Step.read);
  const overwrites = ownFirst && isStandard(Step.write);
  const isCalledPlainly = isStandard(Step.invoke) && isStandard(Step.apply);
  return {
    ownFirst,
    originalFirst: ownFirst && info.kind !== Kind.own,
    reads,
    looksUp: reads && !info.representation.chain,
    overwrites,
    writes: overwrites && !traits && !slots.size && isStandard(Step.define),
    caller: (isCalledPlainly && layout.cachedStep(Step.call)) || false,
    startsEmpty: startsEmpty(layout, isStandard),
    startsEmptyUnless:
      isCaching &&
      !info.order.some(({ addedParent }) => addedParent) &&
      startsEmpty(layout, (step) => !layout.step(step))
        ? unheard
        : undefined,
    onlyConstructs: info.isMeta && !upgrade && [Step.instantiate, Step.construct].every(isStandard),
  };
}

/** The name of the first of some hooks or steps that is not the standard one. */
export function firstOverridden(layout: ClassLayout, steps: Step[]): string | undefined {
  const step = steps.find((each) => layout.step(each));
  return step === undefined ? undefined : (stepKeys[step] as symbol).description;
}
