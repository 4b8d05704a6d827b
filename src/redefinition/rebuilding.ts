import { metaOf, type ClassInfo } from '../internals/base/model.js';
import { reachedFrom } from '../internals/base/registry.js';
import type { Undo } from '../internals/base/transaction.js';
import { checkMembersOfSlots } from '../internals/classes/members.js';
import { migrate } from '../internals/classes/migration.js';
import { build, buildOf, unbuild } from '../internals/definition/building.js';

/** A class and its subclasses, bases first. A longer precedence list never belongs to a superclass. */
export const withSubclasses = (infos: ClassInfo[]): ClassInfo[] =>
  [
    ...new Set(
      infos.flatMap((info) => [...reachedFrom(info)].filter(({ order }) => order.includes(info))),
    ),
  ].sort((a, b) => a.order.length - b.order.length);

/** Whether a class went through its metaclass. The class of one object and a list of bases do not. */
export const isBuilt = (info: ClassInfo): boolean => !!buildOf(info).options;

/** Builds classes again after their metaclass has changed. Subclasses are among them, as their builds may hold on to what their bases had. */
export function buildAgain(changed: ClassInfo[], undo: Undo): void {
  const infos = withSubclasses(changed).filter(isBuilt);
  const putBacks = infos
    .toReversed()
    .map((info) => unbuild(info, undo))
    .reverse();
  for (const [index, info] of infos.entries()) {
    const { state } = info;
    // A class follows a redefinition of its metaclass only when that has ended, and its build may need the new slots.
    if (state.layout !== metaOf(info).layout) {
      migrate(state, state.layout, metaOf(info).layout, undo);
    }
    build(info, undo);
    putBacks[index]();
    info.representation.finish(undo);
    checkMembersOfSlots(info);
  }
}
