import { isExtensible, isFunction } from '../../support/language.js';
import { fail } from '../base/errors.js';
import { Kind, metaOf, type ClassInfo } from '../base/model.js';
import { depend } from '../base/registry.js';
import { assign, type Undo } from '../base/transaction.js';
import { relink, superLinksOf } from '../dispatch/links.js';

/** `Obj` and `Class`, which the bootstrap sets. */
export const roots = {} as { obj: ClassInfo; meta: ClassInfo };

/** Gives a link to each class whose next class is another one in this list than it was so far. */
export function followInSuper(order: ClassInfo[], undo: Undo): void {
  order.forEach((each, index) => {
    const links = superLinksOf(each);
    if (links.next && links.next !== order[index + 1]) {
      const follow = (): void => each.representation.superChanged();
      undo.push(follow);
      assign(undo, links, 'next', undefined);
      follow();
    }
  });
}

/** Gives a class its precedence list, and has `super` follow it in each class on the list. */
export function setPrecedence(info: ClassInfo, order: ClassInfo[], undo: Undo): void {
  assign(undo, info, 'order', order);
  const ordinary = order.filter((each) => each.kind === Kind.ordinary && isFunction(each.statics));
  const base = ordinary.find((each) => ordinary.every((other) => each.order.includes(other)));
  if (ordinary[0] && !base) {
    const other = ordinary.find((each) => !ordinary[0].order.includes(each))!;
    fail(
      `${info.name} cannot extend both ${ordinary[0].name} and ${other.name}: each ordinary class makes its own object. Extend one, and give the other as mixin(${other.name}), from metaobject/kit, or keep it in a field.`,
    );
  }
  assign(undo, info, 'ordinaryBase', base);
  assign(undo, info, 'isMeta', order.includes(roots.meta));
  if (base && info.isMeta) {
    fail(`The metaclass ${info.name} cannot extend ${base.name}. Keep that in a field.`);
  }
  undo.push(() => relink(info));
  // A frozen class cannot get another parent, so it keeps the link that it got when it was frozen.
  assign(undo, superLinksOf(info), 'next', isExtensible(info.native) ? order[1] : undefined);
  relink(info);
  followInSuper(order, undo);
  const inherited = new Set(info.bases.flatMap((base) => base.order));
  const added = order.filter((each) => each !== info && !inherited.has(each));
  for (const source of [...info.bases, ...added, metaOf(info)]) undo.push(depend(info, source));
}
