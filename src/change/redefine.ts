import { asOurClass } from '../class-api/class-of.js';
import type {
  DefinedClass,
  RootMetaclass,
  SlotDeclarations,
  SlotValues,
} from '../class-api/inference.js';
import type { ClassMembers, Constructor } from '../class-api/types.js';
import { checkOptions } from '../class-api/validation.js';
import { fail, show } from '../internals/base/errors.js';
import {
  defineProperty,
  deleteProperty,
  describeAll,
  describeOwn,
  getPrototypeOf,
  hasOwn,
  isExtensible,
  ownKeys,
  type Constructor as Native,
  type Table,
} from '../internals/base/language.js';
import { Kind, Made, metaOf, Side, type ClassInfo } from '../internals/base/model.js';
import { classes, hierarchy, prototypes, reachedFrom } from '../internals/base/registry.js';
import { Step, stepKeys } from '../internals/base/symbols.js';
import { assign, attempt, remember, type Undo } from '../internals/base/transaction.js';
import {
  chooseMetaclass,
  resolveBases,
  resolveMetaclass,
  roots,
} from '../internals/classes/hierarchy.js';
import { install, setName, shape } from '../internals/classes/installation.js';
import { isCallable, membersChanged, refuseCallability } from '../internals/classes/members.js';
import { rebase, reclassify } from '../internals/classes/migration.js';
import { checkNative, claimNative, sealNative, supersede } from '../internals/classes/native.js';
import { readDeclarations } from '../internals/classes/slot-definitions.js';
import { relink } from '../internals/dispatch/links.js';
import type { Instance } from '../internals/objects/instance.js';
import { retire } from './generations.js';

function requireRedefinable(type: unknown): ClassInfo {
  const info = asOurClass(type);
  if (info?.kind !== Kind.defined || info === roots.obj || info === roots.meta) {
    fail(
      `${show(type)} cannot be redefined. Pass a class of your own that defclass or a metaclass made.`,
    );
  }
  if (!isExtensible(info.native) || !isExtensible(info.members)) {
    fail(
      `${info.name} is frozen or sealed, so it cannot be redefined. Define a new class instead.`,
    );
  }
  return info;
}

/** Removes what the former body declared. What a metaclass or a patch added stays. */
function clearDeclared(info: ClassInfo, undo: Undo): void {
  const meta = metaOf(info);
  const clear = (owner: ClassInfo, keys: PropertyKey[]): void => {
    undo.push(() => membersChanged(owner));
    remember(undo, owner.members);
    for (const key of keys) if (key !== 'constructor') deleteProperty(owner.members, key);
    membersChanged(owner);
  };
  clear(info, info.declaredKeys[Side.instance]);
  if (meta.kind === Kind.own) {
    clear(
      meta,
      info.declaredKeys[Side.static].filter((key) => stepKeys.includes(key)),
    );
  }
}

/** Has the class run on another native class. Returns the statics that are still to be carried over. */
function replaceNative(
  info: ClassInfo,
  native: Native,
  undo: Undo,
): Map<PropertyKey, PropertyDescriptor> {
  const former = info.native;
  const adopted = classes.get(native);
  const added = ownKeys(former).filter(
    (key) => !info.declaredKeys[Side.static].includes(key) && !hasOwn(native, key),
  );
  claimNative(native, undo);
  if (adopted) supersede(adopted, info, undo);
  classes.set(native, info);
  prototypes.set(native.prototype, info);
  assign(undo, info, 'native', native);
  assign(undo, info, 'statics', native);
  assign(undo, info.state, 'store', native);
  assign(undo, info, 'initializer', undefined);
  assign(undo, info, 'Storage', undefined);
  return new Map(added.map((key) => [key, describeOwn(former, key)!]));
}

function reshape(info: ClassInfo, metaclass: ClassInfo, undo: Undo): void {
  const { ordinaryBase: foreign, isMeta } = info;
  if (info.kind === Kind.own) rebase(info, info.named, undo);
  else {
    reclassify(info.state as Instance, chooseMetaclass([metaclass], info.bases), undo);
    shape(info, undo);
  }
  if (info.isMeta !== isMeta || (info.made && info.ordinaryBase !== foreign)) {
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
    for (const reference of base.dependents) {
      if (reference.deref() === info) base.dependents.delete(reference);
    }
  }
}

/**
 * Gives a class new bases, members and slots under the same identity. Subclasses follow at once,
 * and each instance migrates when it is next touched. Returns the class, typed as it now is.
 */
export function redefine<
  Body extends Constructor,
  Meta extends Constructor<ClassMembers> = RootMetaclass,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
>(
  type: Constructor | ClassMembers,
  native: Body,
  options?: {
    name?: string;
    metaclass?: Meta;
    slots?: SlotDeclarations<InstanceType<Body>, Defaults, Computed, Checked, Fixed>;
  },
): DefinedClass<Body, Meta, SlotValues<Defaults, Computed, Checked, Fixed>>;
export function redefine(type: unknown, native: unknown, options: Table = {}): unknown {
  const info = requireRedefinable(type);
  checkNative(native, `redefine(${info.name})`);
  checkOptions(`redefine(${info.name})`, options, ['name', 'metaclass', 'slots']);
  const bases = resolveBases(info.name, [getPrototypeOf(native)]);
  const cyclic = bases.find((base) => base.order.includes(info));
  if (cyclic) {
    fail(
      `${info.name} cannot extend ${cyclic.name}, as it would be its own superclass. Extend its bases instead.`,
    );
  }
  const metaclass =
    options.metaclass === undefined ? undefined : resolveMetaclass(info.name, options.metaclass);

  // A longer precedence list never belongs to a superclass, so this puts bases first.
  const affected = [...reachedFrom(info)]
    .filter((each) => each.order.includes(info))
    .sort((a, b) => a.order.length - b.order.length);
  const former = affected.map(({ layout }) => ({ layout, hook: layout.step(Step.migrate) }));
  const formerBases = info.bases;
  const members = describeAll(native.prototype) as Table<PropertyDescriptor>;
  deleteProperty(members, 'constructor');
  (info.state as Instance).touch();

  attempt((undo) => {
    undo.push(() => {
      affected.forEach(relink);
      membersChanged(info);
      hierarchy.revision++;
    });
    clearDeclared(info, undo);
    const { name = typeof info.native.name === 'string' ? info.native.name : info.name } = options;
    const statics = replaceNative(info, native, undo);
    setName(info, name, undo);
    assign(undo, info, 'bases', bases);
    assign(undo, info, 'declaredSlots', readDeclarations(info, options.slots));
    const declaredStatics = ownKeys(native);
    for (const [key, descriptor] of statics) defineProperty(native, key, descriptor);
    for (const each of affected) {
      reshape(each, (each === info && metaclass) || metaOf(each).named, undo);
    }
    install(info, members, undo);
    info.declaredKeys[Side.static] = declaredStatics;
    for (const each of affected) {
      if (each.made & (isCallable(each.layout) ? Made.object : Made.function)) {
        refuseCallability(each);
      }
    }
  });

  sealNative(info);
  former.forEach(({ layout, hook }, index) => retire(layout, affected[index].layout, hook));
  for (const key of ownKeys(info.sharedValues)) {
    if (!info.layout.slots.get(key)?.cell) deleteProperty(info.sharedValues, key);
  }
  leave(info, formerBases);
  hierarchy.revision++;
  return info.publicClass;
}
