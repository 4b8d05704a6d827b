import { show, showNames } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { Kind, selfOf, type ClassInfo } from '../base/model.js';
import { Step } from '../base/symbols.js';
import { classFor } from '../classes/resolution.js';

/** Constructors nest once for each class, and this many fit on Node's stack. */
const LONGEST_PRECEDENCE = 1024;

function checkLength(info: ClassInfo, length: number): void {
  if (length > LONGEST_PRECEDENCE) {
    fail(
      `${info.name} would have over ${LONGEST_PRECEDENCE} classes in its precedence list. Use fewer bases.`,
    );
  }
}

/** The standard `mop.precedence`: the C3 linearisation. */
export function linearize(info: ClassInfo): ClassInfo[] {
  const { bases } = info;
  if (bases.length === 1) return [info, ...bases[0].order];
  // Reversed, so that the head of each list can be popped.
  const lists = [...bases.map((base) => base.order), bases].map((list) => list.toReversed());
  const inTails = new Map<ClassInfo, number>();
  const count = (each: ClassInfo, by: number): unknown =>
    inTails.set(each, (inTails.get(each) ?? 0) + by);
  for (const list of lists) for (const each of list.slice(0, -1)) count(each, 1);
  const order = [info];
  while (lists.some((list) => list.length)) {
    const next = lists.find((list) => list.length && !inTails.get(list.at(-1)!))?.at(-1);
    if (!next) {
      const heads = lists.map((list) => list.at(-1)!);
      const conflicts = lists.flatMap((list, index) => {
        const later = list.slice(0, -1).filter((each) => heads.includes(each));
        return later[0]
          ? `${(bases[index] ?? info).name} puts ${heads[index].name} before ${showNames(later)}`
          : [];
      });
      fail(
        `${info.name} has no consistent precedence: ${conflicts.join('; ')}. Reorder the bases to agree.`,
      );
    }
    order.push(next);
    for (const list of lists) {
      if (list.at(-1) === next && list.pop() && list[0]) count(list.at(-1)!, -1);
    }
  }
  return order;
}

/** The order of a list of bases, which serves its subclass until that is defined. */
export function likelyOrder(list: ClassInfo): ClassInfo[] {
  try {
    return linearize(list);
  } catch {
    // A `mop.precedence` may yet accept these bases. This order too has each class before its superclasses.
    return [list, ...[...new Set(list.bases.flatMap(({ order }) => order).reverse())].reverse()];
  }
}

/** Asks the metaclass for the precedence list, and checks its answer. */
export function computeOrder(info: ClassInfo): ClassInfo[] {
  const inherited = new Set(info.bases.flatMap((base) => base.order));
  checkLength(info, inherited.size + 1);
  const custom = info.layout.step(Step.precedence);
  if (!custom) return linearize(info);
  const answer = custom.call(selfOf(info));
  const order = Array.isArray(answer) ? (Array.from(answer, classFor) as ClassInfo[]) : [];
  const listed = new Set(order);
  const root = info.bases[0].order.at(-1)!;
  checkLength(info, order.length);
  if (
    order[0] !== info ||
    order.at(-1) !== root ||
    listed.size < order.length ||
    order
      .slice(1)
      .some(
        (each) =>
          !each ||
          each.kind === Kind.baseList ||
          each.order.some((ancestor) => ancestor === info || !listed.has(ancestor)),
      ) ||
    [...inherited].some((each) => !listed.has(each))
  ) {
    fail(
      `mop.precedence gave ${Array.isArray(answer) ? `[${answer.map(show).join(', ')}]` : show(answer)} for ${info.name}. Return an array of ${info.name} and then each superclass once, ending with ${root.name}.`,
    );
  }
  return order;
}
