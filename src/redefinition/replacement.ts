import { fail } from '../internals/base/errors.js';
import { Kind, Made, metaOf, Side, type ClassInfo } from '../internals/base/model.js';
import {
  classes,
  hierarchy,
  prototypes,
  reachedFrom,
  reviseHierarchy,
  stopDepending,
} from '../internals/base/registry.js';
import { describeWritten, writtenKeys } from '../internals/base/stand-ins.js';
import { mop, Step, stepKeys } from '../internals/base/symbols.js';
import { assign, onSuccess, remember, type Undo } from '../internals/base/transaction.js';
import { writtenBodyOf } from '../internals/base/written-body.js';
import {
  checkMembersOfSlots,
  isCallable,
  membersChanged,
  refuseCallability,
} from '../internals/classes/members.js';
import { rebase, reclassify } from '../internals/classes/migration.js';
import {
  chooseMetaclass,
  resolveBases,
  resolveMetaclass,
} from '../internals/classes/resolution.js';
import { build, unbuild } from '../internals/definition/building.js';
import {
  checkIsMembers,
  computeLayout,
  installPassed,
  setName,
  type GivenMembers,
} from '../internals/definition/installation.js';
import { claimNative, sealNative, supersede } from '../internals/definition/native.js';
import { readDeclarations, sharedCellsOf } from '../internals/definition/slot-definitions.js';
import { relink } from '../internals/dispatch/links.js';
import { touch } from '../internals/steps/asking.js';
import { initializeSlots } from '../internals/steps/first-values.js';
import { adoptStoredValues, rememberSharedSlots } from '../internals/steps/slots.js';
import { deleteProperty, type Constructor as Native, type Table } from '../support/language.js';
import { retire } from './generations.js';
import { withSubclasses, isBuilt, buildAgain } from './rebuilding.js';

/** Removes what the former body declared. What a metaclass or a patch added stays. */
function clearWrittenBody(info: ClassInfo, undo: Undo): void {
  const meta = metaOf(info);
  const clear = (owner: ClassInfo, keys: PropertyKey[]): void => {
    undo.push(() => membersChanged(owner));
    remember(undo, owner.members);
    for (const key of keys) if (key !== 'constructor') deleteProperty(owner.members, key);
    membersChanged(owner);
  };
  clear(info, writtenBodyOf(info).keys[Side.instance]);
  if (meta.kind === Kind.own) {
    clear(
      meta,
      writtenBodyOf(info).keys[Side.static].filter((key) => stepKeys.includes(key)),
    );
  }
}

/** Has the class run on another native class. */
function replaceNative(info: ClassInfo, native: Native, undo: Undo): void {
  const former = info.native;
  const asDeclared = classes.get(native);
  claimNative(native, undo);
  if (asDeclared) supersede(asDeclared, info, undo);
  if (asDeclared?.made) info.representation.mayBeOffChain();
  classes.set(native, info);
  prototypes.set(native.prototype, info);
  assign(undo, info, 'native', native);
  info.representation.replaceStatics(former, undo);
}

function reshape(info: ClassInfo, metaclass: ClassInfo, undo: Undo): void {
  const { ordinaryBase, isMeta } = info;
  if (info.kind === Kind.own) rebase(info, info.named, undo);
  else {
    reclassify(info.state, chooseMetaclass([metaclass], info.bases), undo);
    computeLayout(info, undo);
  }
  if (info.isMeta !== isMeta || (info.made && info.ordinaryBase !== ordinaryBase)) {
    fail(
      `${info.name} cannot gain or lose Class or an ordinary base: its instances lack that internal state. Define a new class instead.`,
    );
  }
}

/** Stops a former base's changes from reaching the class. */
function leave(info: ClassInfo, formerBases: ClassInfo[]): void {
  for (const base of formerBases.filter(
    (each) => !info.order.includes(each) && each !== metaOf(info),
  )) {
    stopDepending(info, base);
  }
}

/** The given bases, with those that the metaclass added at definition, unless they come anyway. */
function withAddedBases(info: ClassInfo, given: ClassInfo[]): ClassInfo[] {
  const { added } = writtenBodyOf(info);
  const isNeeded = (base: ClassInfo): boolean => !given.some(({ order }) => order.includes(base));
  const [before, after] = [added.before, added.after].map((list) => list.filter(isNeeded));
  const isImplied = (base: ClassInfo): boolean => after.some(({ order }) => order.includes(base));
  return [...before, ...given.filter((base) => !isImplied(base)), ...after];
}

/** Forgets the values of slots that are shared no longer. Instances that are behind still have them. */
function dropUnusedCells(affected: ClassInfo[]): void {
  const used = new Set(
    affected.flatMap(({ layout }) => [...layout.slots.values()].map(({ cell }) => cell)),
  );
  for (const sharedCells of affected.map(sharedCellsOf)) {
    for (const [key, cell] of sharedCells) if (!used.has(cell)) sharedCells.delete(key);
  }
}

/** The `mop.build` of each class in the precedence list of a class's metaclass that has one. */
const buildersOf = (info: ClassInfo): unknown[] =>
  metaOf(info).order.flatMap(({ members }) => describeWritten(members, mop.build)?.value ?? []);

/** The standard `mop.redefine`. `buildOwn` builds the class with its new options. */
export function replaceBody(
  info: ClassInfo,
  native: Native,
  given: GivenMembers,
  [name, givenBases, members, options]: unknown[],
  undo: Undo,
  buildOwn: () => void,
): void {
  const bases = withAddedBases(info, resolveBases(info.name, givenBases));
  const cyclic = bases.find((base) => base.order.includes(info));
  if (cyclic) {
    fail(
      `${info.name} cannot extend ${cyclic.name}, as it would be its own superclass. Extend its bases instead.`,
    );
  }
  checkIsMembers(info, members);
  const { metaclass, slots } = Object(options) as Table;
  const meta = metaclass === undefined ? undefined : resolveMetaclass(info.name, metaclass);

  const affected = withSubclasses([info]);
  const classesOfMetaclass = info.isMeta
    ? [...reachedFrom(info)].filter((each) => metaOf(each).order.includes(info) && isBuilt(each))
    : [];
  for (const each of classesOfMetaclass) touch(each.state);
  const formerBuilders = classesOfMetaclass.map(buildersOf);
  const formerKeys = [...writtenBodyOf(info).keys];
  const former = affected.map(({ layout }) => ({ layout, hook: layout.step(Step.migrate) }));
  const formerBases = info.bases;
  reviseHierarchy(undo);
  undo.push(() => {
    affected.forEach(relink);
    membersChanged(info);
  });
  const putBacks = new Map(
    affected
      .filter(isBuilt)
      .reverse()
      .map((each) => [each, unbuild(each, undo)]),
  );
  clearWrittenBody(info, undo);
  const staticKeys = writtenKeys(native);
  replaceNative(info, native, undo);
  setName(info, name, undo);
  assign(undo, info, 'bases', bases);
  assign(
    undo,
    info,
    'declaredSlots',
    new Map([...writtenBodyOf(info).added.slots, ...readDeclarations(info, slots)]),
  );
  for (const each of affected) reshape(each, (each === info && meta) || metaOf(each).named, undo);
  installPassed(info, given, members, undo);
  writtenBodyOf(info).keys[Side.static] = staticKeys;
  rememberSharedSlots(undo, info.state.layout);
  adoptStoredValues(info.state);
  initializeSlots(info.state);
  for (const [index, each] of affected.entries()) {
    each.representation.check(former[index].layout);
    if (each === info) buildOwn();
    else if (putBacks.has(each)) build(each, undo);
    // A patch to a member of the old body or the new one goes, as it does where nothing is built.
    putBacks.get(each)?.(
      (key, side) =>
        each === info &&
        [formerKeys, writtenBodyOf(info).keys].some((keys) => keys[side].includes(key)),
    );
    each.representation.finish(undo);
    checkMembersOfSlots(each);
    if (each.made & (isCallable(each.layout) ? Made.object : Made.function)) {
      refuseCallability(each);
    }
  }
  const isBuiltOtherwise = (each: ClassInfo, index: number): boolean => {
    const [before, now] = [formerBuilders[index], buildersOf(each)];
    return before.length !== now.length || before.some((builder, at) => builder !== now[at]);
  };
  buildAgain(classesOfMetaclass.filter(isBuiltOtherwise), undo);
  for (const { layout } of former) layout.reset();
  onSuccess(undo, () => {
    sealNative(info);
    former.forEach(({ layout, hook }, index) => retire(layout, affected[index].layout, hook));
    dropUnusedCells(affected);
    leave(info, formerBases);
    hierarchy.revision++;
  });
}
