import { fail, show } from '../base/errors.js';
import { getPrototypeOf, isExtensible, sourceOf, type Constructor } from '../base/language.js';
import { Kind, type ClassInfo } from '../base/model.js';
import { classes, dependentsOf, prototypes } from '../base/registry.js';
import { assign, attempt, remember, type Undo } from '../base/transaction.js';
import { migrate } from './migration.js';

export function checkNative(native: unknown, caller: string): asserts native is Constructor {
  const known = classes.get(native as object);
  const problem =
    (known &&
      (known.kind !== Kind.plain || dependentsOf(known).some((each) => !each.implicit)) &&
      'is already in use as a class. Define each class once, before its subclasses') ||
    (!/^class\b/.test(sourceOf(native)) &&
      'is not written with class syntax. Pass class extends Obj {…}') ||
    (getPrototypeOf(native as object) === Function.prototype &&
      'extends nothing. Make it extend Obj') ||
    (!(isExtensible(native as object) && isExtensible((native as Constructor).prototype)) &&
      'is frozen. Freeze it afterwards');
  if (problem) fail(`${caller}: ${show(native)} ${problem}.`);
}

/** Members live behind `C.prototype`. A patch to the native prototype must fail, not go unseen. */
export const sealNative = (info: ClassInfo): unknown => Object.freeze(info.native.prototype);

/** Records what it takes to give a native class back as it was written. */
export function claimNative(native: Constructor, undo: Undo): void {
  const before = classes.get(native);
  remember(undo, native);
  remember(undo, native.prototype);
  undo.push(() => {
    classes.delete(native);
    prototypes.delete(native.prototype);
    if (!before) return;
    classes.set(native, before);
    prototypes.set(native.prototype, before);
  });
}

/** Hands on the instances that a class made before it was defined, as in `static origin = new Point()`. */
export function supersede(adopted: ClassInfo, info: ClassInfo, undo: Undo): void {
  const { layout } = adopted;
  assign(undo, adopted, 'implicit', true);
  assign(undo, layout, 'info', info);
  assign(undo, layout, 'upgrade', (state) =>
    attempt((steps) => migrate(state, info.layout, steps, false)),
  );
  layout.reset();
}
