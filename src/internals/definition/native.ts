import {
  dataProperty,
  defineProperty,
  describeAll,
  describeOwn,
  getPrototypeOf,
  isExtensible,
  ownKeys,
  type Constructor,
  type Key,
  type Table,
} from '../../support/language.js';
import { show } from '../../support/naming.js';
import { isClassSyntax, onlyReturnsPrivateField } from '../../support/source/guesses.js';
import { fail } from '../base/errors.js';
import { Kind, Side, type ClassInfo } from '../base/model.js';
import {
  classes,
  dependentsOf,
  prototypes,
  reachedFrom,
  reviseHierarchy,
} from '../base/registry.js';
import { dropHelpers } from '../base/stand-ins.js';
import { assign, attempt, remember, type Undo } from '../base/transaction.js';
import { writtenBodyOf } from '../base/written-body.js';
import { migrate } from '../classes/migration.js';
import { invalidate, relink, superLinksOf } from '../dispatch/links.js';
import { adoptStoredValues } from '../steps/slots.js';
import { install } from './installation.js';

export function checkNative(native: unknown, caller: string): asserts native is Constructor {
  const known = classes.get(native as object);
  const problem =
    (known &&
      (known.kind !== Kind.declared || dependentsOf(known).some((each) => !each.implicit)) &&
      'is already in use as a class. Define each class once, before its subclasses') ||
    (!isClassSyntax(native) &&
      'is not written with class syntax, or was compiled to ES5. Pass class extends Obj {…}, and compile for ES2015 or later') ||
    (getPrototypeOf(native as object) === Function.prototype &&
      'extends nothing. Make it extend Obj') ||
    (!(isExtensible(native as object) && isExtensible((native as Constructor).prototype)) &&
      'is frozen. Freeze it afterwards');
  if (!problem) return;
  const isNameless = isClassSyntax(native) && !(native as Constructor).name;
  fail(`${caller}: ${isNameless ? 'the class' : show(native)} ${problem}.`);
}

/** Members live behind `C.prototype`. A patch to the native prototype must fail, not go unseen. */
export function sealNative({ native, prototype }: ClassInfo): void {
  if (native.prototype !== prototype) Object.freeze(native.prototype);
}

/** Private statics are on the native class, so an accessor that fails on any other class gets that one. */
function mendStaticAccessor(native: Constructor, key: Key): void {
  const { get, set } = describeOwn(native, key)!;
  if (!set || !onlyReturnsPrivateField(get)) return;
  const holderFor = (receiver: unknown): unknown => {
    try {
      get!.call(receiver);
      return receiver;
    } catch {
      return native;
    }
  };
  defineProperty(native, key, {
    get(): unknown {
      return get!.call(holderFor(this));
    },
    set(value: unknown): void {
      set.call(holderFor(this), value);
    },
  });
}

/** Takes a native class over, and records what it takes to give it back as it was written. */
export function claimNative(native: Constructor, undo: Undo): void {
  const before = classes.get(native);
  remember(undo, native);
  remember(undo, native.prototype);
  dropHelpers(native);
  for (const key of ownKeys(native)) mendStaticAccessor(native, key);
  undo.push(() => {
    classes.delete(native);
    prototypes.delete(native.prototype);
    if (!before) return;
    classes.set(native, before);
    prototypes.set(native.prototype, before);
  });
}

/** Hands on the instances that a class made before it was defined, as in `static origin = new Point()`. */
export function supersede(asDeclared: ClassInfo, info: ClassInfo, undo: Undo): void {
  const { layout } = asDeclared;
  reviseHierarchy(undo);
  assign(undo, asDeclared, 'implicit', true);
  assign(undo, layout, 'info', info);
  assign(undo, layout, 'upgrade', (state) =>
    attempt((steps) => migrate(state, state.layout, info.layout, steps, false)),
  );
  layout.reset();
}

/** Finishes `defclass` for a class that was already used as a declared class, without calling its metaclass a second time. */
export function promote(info: ClassInfo, undo: Undo): void {
  const { native, layout, state, prototypeProxy } = info;
  const body = writtenBodyOf(info);
  const isAdded = (key: Key): boolean => !body.keys[Side.instance].includes(key);
  const members = {
    ...describeAll(native.prototype),
    ...body.members,
  } as Table<PropertyDescriptor>;
  for (const key of ownKeys(native.prototype).filter(isAdded)) {
    members[key] = describeOwn(native.prototype, key)!;
  }
  members['constructor' as Key] = dataProperty(state.self, false);
  reviseHierarchy(undo);
  undo.push(() => invalidate(info));
  claimNative(native, undo);
  assign(undo, info, 'kind', Kind.defined);
  assign(undo, info, 'publicClass', state.self as Constructor);
  assign(undo, info, 'prototype', prototypeProxy);
  assign(undo, superLinksOf(info), 'parent', {});
  assign(undo, info, 'members', Object.create(superLinksOf(info).parent));
  install(info, members, undo);
  for (const each of reachedFrom(info)) each.order.forEach(relink);
  layout.reset();
  adoptStoredValues(state);
}
