import { getPrototypeOf, isRecord, memo, setPrototypeOf } from '../../support/language.js';
import { functionsOf, isPlainData } from '../../support/prototypes.js';
import { usesSuper } from '../../support/source/guesses.js';
import { fail } from '../base/errors.js';
import { Flag, Kind, type ClassInfo } from '../base/model.js';
import { perClass } from '../base/per-class.js';
import { stateBehind } from '../base/registry.js';
import { wrapperStorageOf } from '../base/storage.js';
import { assign, type Undo } from '../base/transaction.js';
import { superLinksOf } from '../dispatch/links.js';
import { classOfReceiver } from '../dispatch/super.js';

/*
 * Makes `super` work in members that are given as an object literal:
 *
 *   Class('Loud', [Speaker], { say() { return super.say().toUpperCase(); } });
 *
 * The engine starts such a `super` at the literal's prototype, so that becomes a link.
 */

/** The literals that gave a class members, and use `super`. They are held weakly, so one whose methods have all been replaced can go. */
const literalsOf = perClass(() => ({ references: [] as WeakRef<object>[] }));

const liveLiteralsOf = (info: ClassInfo): object[] =>
  literalsOf(info).references.flatMap((each) => each.deref() ?? []);

/** For each literal whose prototype is a link: the classes that it has served. */
const homes = new WeakMap<object, WeakSet<ClassInfo>>();

const parentIn = (info: ClassInfo | undefined, fallback: object): object =>
  info ? superLinksOf(info).parent : fallback;

/** The parent for a literal of members, which many classes may share. */
function literalLink(literal: object): object {
  function home(receiver: unknown): ClassInfo | undefined {
    const state = stateBehind(receiver);
    const info = classOfReceiver(receiver, state)?.order.findLast((each) =>
      homes.get(literal)?.has(each),
    );
    return info ?? (state && state.flags & Flag.wrapper ? home(state.store) : undefined);
  }
  return new Proxy(Object.create(getPrototypeOf(literal)), {
    get(target, key, receiver): unknown {
      const info = home(receiver);
      const state = info?.kind === Kind.own ? stateBehind(receiver, info) : undefined;
      const behind = state && wrapperStorageOf(state)?.readBehind(state, key);
      return behind === undefined ? Reflect.get(parentIn(info, target), key, receiver) : behind;
    },
    set: (target, key, value, receiver) =>
      Reflect.set(parentIn(home(receiver), target), key, value, receiver),
  });
}

/** `super` finds its place by the literal that it was written in, so that must have just one. */
export function checkHomes(info: ClassInfo): void {
  const literals = info.order.flatMap(liveLiteralsOf);
  if (new Set(literals).size < literals.length) {
    fail(
      `${info.name} has the same members, which use super, from two classes. Make them afresh for each, in a function.`,
    );
  }
}

/** Whether a value is an object literal, which may have given a class members before. */
export const isLiteral = (value: unknown): value is object =>
  isRecord(value) && !Array.isArray(value) && (homes.has(value) || isPlainData(value));

function giveLink({ name }: ClassInfo, literal: object, undo: Undo): WeakSet<ClassInfo> {
  const parent = getPrototypeOf(literal);
  if (!setPrototypeOf(literal, literalLink(literal))) {
    fail(
      `The members of ${name} use super, which cannot work in a frozen object. Do not freeze them.`,
    );
  }
  undo.push(() => homes.delete(literal) && setPrototypeOf(literal, parent));
  return new WeakSet();
}

/** Makes `super` work in the methods of an object literal that gives a class members. */
export function linkLiteral(info: ClassInfo, literal: object, undo: Undo): void {
  // The literal is the user's, so its prototype changes only if something could need that.
  if (!functionsOf(literal).some(usesSuper)) return;
  const served = memo(homes, literal, () => giveLink(info, literal, undo));
  if (served.has(info)) return;
  undo.push(() => served.delete(info));
  served.add(info);
  const record = literalsOf(info);
  assign(undo, record, 'references', [
    ...record.references.filter((each) => each.deref()),
    new WeakRef(literal),
  ]);
}
