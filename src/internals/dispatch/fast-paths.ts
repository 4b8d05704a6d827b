import {
  Kind,
  Side,
  Trait,
  type ClassInfo,
  type ClassLayout,
  type FastPaths,
} from '../base/model.js';
import { capturesStack } from '../base/stack.js';
import { Step } from '../base/symbols.js';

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
  overwrites: false,
  writes: false,
  reader: false,
  caller: false,
  startsEmpty: false,
  onlyConstructs: false,
};

/** The traits of a class and its superclasses. One whose patches go unseen may gain a setter at any time. */
function allTraitsOf({ kind, filters, order }: ClassInfo): number {
  // Advice on one object also covers the functions in its own properties.
  let traits = kind === Kind.own && filters[Side.instance] ? Trait.memberObject : 0;
  for (const each of order) {
    traits |= each.traits | (each.kind < Kind.plain && !each.graft ? 0 : Trait.guard);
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

export function fastPathsOf(layout: ClassLayout, isCaching: boolean): FastPaths {
  const { info, slots, upgrade } = layout;
  const isStandard = (step: Step): boolean => layout.cachedStep(step) === false;
  const traits = allTraitsOf(info);
  const ownFirst = isCaching && !upgrade && !(traits & Trait.memberObject);
  const overwrites = ownFirst && isStandard(Step.write);
  const isCalledPlainly = isStandard(Step.invoke) && isStandard(Step.apply);
  return {
    ownFirst,
    originalFirst: ownFirst && info.kind !== Kind.own,
    reads: ownFirst && isStandard(Step.read),
    overwrites,
    writes: overwrites && !traits && !slots.size && isStandard(Step.define),
    reader: layout.cachedStep(Step.read) ?? false,
    caller: (isCalledPlainly && layout.cachedStep(Step.call)) || false,
    startsEmpty: startsEmpty(layout, isStandard),
    onlyConstructs: info.isMeta && !upgrade && [Step.instantiate, Step.construct].every(isStandard),
  };
}
