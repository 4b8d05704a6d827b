import {
  apply,
  dataProperty,
  defineProperty,
  describeAll,
  isExtensible,
  isRecord,
  ownKeys,
  rename,
  setPrototypeOf,
  type Constructor,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';
import { isPlainData } from '../support/prototypes.js';
import { isClassSyntax } from '../support/source/guesses.js';
import { isReached } from './base/built-in-kinds.js';
import { fail } from './base/errors.js';
import { Kind, Made, Side, type ClassInfo } from './base/model.js';
import { slotClaims } from './base/option-claims.js';
import { applyTraps, classes, definer, stateOf } from './base/registry.js';
import type { SlotOptions } from './base/slot-options.js';
import { noteStepResult } from './base/step-results.js';
import { isClassStorage, wrapperStorageOf } from './base/storage.js';
import { hook, mop, stepKeys } from './base/symbols.js';
import { redefinitions } from './base/written-body.js';
import { createClass } from './classes/class-object.js';
import { roots, setPrecedence } from './classes/hierarchy.js';
import { reclassify, runMigrateHook } from './classes/migration.js';
import { specializeState } from './classes/own-class.js';
import { classFor, classForNewTarget, classOfPrototype } from './classes/resolution.js';
import { refuseNewParent } from './classes/statics-storage.js';
import {
  allocateClass,
  defineNative,
  initializeClass,
  makeClass,
} from './definition/definition.js';
import { install } from './definition/installation.js';
import { sealNative } from './definition/native.js';
import { linearize } from './definition/precedence.js';
import { mergeDeclarations } from './definition/slot-definitions.js';
import { checkNativeNew, runConstructors } from './dispatch/constructors.js';
import { hasInstance } from './dispatch/instance-of.js';
import { standardMethods } from './dispatch/layout.js';
import { linkOf } from './dispatch/links.js';
import { readQuickly, writeQuickly } from './proxy/handler.js';
import { detailOf, stateAsked } from './steps/asking.js';
import { call, invoke } from './steps/calling.js';
import { initializeSlots } from './steps/first-values.js';
import { describe, has } from './steps/reading.js';
import { define, isHook, put, remove, write } from './steps/writing.js';

const infoOf = (value: unknown): ClassInfo => classFor(value)!;

const isEmpty = (values: unknown): boolean =>
  isRecord(values) && !stateOf(values) && isPlainData(values) && !ownKeys(values).length;

/** A derived class, so that the engine makes no object of its own before ours. */
class NativeObj extends (Object as unknown as Constructor) {
  // @ts-expect-error Every chain of constructors ends here, by returning the Proxy.
  constructor(values?: unknown) {
    const info = infoOf(new.target);
    if (new.target !== info.state.self) checkNativeNew(info);
    if (values !== undefined && !(info.made & Made.withArguments) && !isEmpty(values)) {
      info.made |= Made.withArguments;
    }
    const made = info.isMeta
      ? allocateClass(info, new.target)
      : info.representation.newInstance(new.target);
    return made as NativeObj;
  }

  [hook.apply](receiver: unknown, ...args: unknown[]): unknown {
    return call(stateAsked(this), receiver, args);
  }

  [hook.created](): void {}

  [hook.missing](): void {}

  [hook.migrate](): void {}
}

// `Class` extends `Obj` and both are instances of `Class`, so both exist before either is complete.
// The names are given as text, which a minifier leaves alone.
const obj = (roots.obj = createClass(Kind.defined, 'Obj', null!, rename(NativeObj, 'Obj')));
// Past the statics of `Obj` come the members of the receiver's metaclass. JavaScriptCore would
// slow all arrays for good if this Proxy became an ancestor of a class that has a subclass.
setPrototypeOf(NativeObj, linkOf(obj, Side.static));

class NativeClass extends NativeObj {
  constructor(name: unknown, bases: unknown, members: unknown, options: unknown) {
    super();
    initializeClass(infoOf(this), [name, bases, members, options]);
  }

  [hook.call](...args: unknown[]): object {
    return new (this as unknown as Constructor)(...args);
  }

  [hook.construct](...args: unknown[]): object {
    const info = infoOf(this).named;
    return info.isMeta ? makeClass(info, args) : runConstructors(info, args);
  }

  [mop.precedence](): unknown[] {
    return linearize(infoOf(this)).map((info) => info.publicClass);
  }

  [mop.effectiveSlot](_key: Key, declarations: SlotOptions[]): SlotOptions {
    const merged = mergeDeclarations(declarations);
    return slotClaims.of(classes.get(this))?.watch(merged) ?? merged;
  }

  [mop.effectiveMethod](_key: Key, method: Fn): Fn {
    return method;
  }

  [mop.callMethod](object: unknown, _key: Key, method: Fn, args: unknown[]): unknown {
    const trap = applyTraps.get(method);
    return noteStepResult(trap ? trap(method, object, args) : apply(method, object, args));
  }

  [mop.allocate](): object {
    return infoOf(this).representation.allocate();
  }

  [mop.read](object: object, key: Key): unknown {
    return readQuickly(stateAsked(object), key, detailOf(object, key)?.receiver ?? object);
  }

  [mop.write](object: object, key: Key, value: unknown): boolean {
    const state = stateAsked(object);
    const detail = detailOf(object, key);
    if (!detail) return writeQuickly(state, key, value);
    return detail.descriptor
      ? put(state, key, { ...detail.descriptor, value })
      : write(state, key, value, detail.receiver ?? object);
  }

  [mop.remove](object: object, key: Key): boolean {
    return remove(stateAsked(object), key);
  }

  [mop.has](object: object, key: Key): boolean {
    return has(stateAsked(object), key);
  }

  [mop.keys](object: object): Key[] {
    const state = stateAsked(object);
    return state.storage.keys(state);
  }

  [mop.invoke](object: object, receiver: unknown, args: unknown[]): unknown {
    return noteStepResult(invoke(stateAsked(object), receiver, args));
  }

  [mop.instantiate](object: object, args: unknown[], newTarget = object): object {
    const state = stateAsked(object);
    return state.storage.construct(state, args, newTarget as Constructor);
  }

  [mop.define](object: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const state = stateAsked(object);
    if (!isHook(key, descriptor.value)) return define(state, key, descriptor);
    return (
      descriptor.configurable !== false &&
      !!specializeState(state, { [key]: { ...descriptor, configurable: true } })
    );
  }

  [mop.describe](object: object, key: Key): PropertyDescriptor | undefined {
    return describe(stateAsked(object), key);
  }

  [mop.parent](object: object): object | null {
    const state = stateAsked(object);
    return state.storage.parent(state);
  }

  [mop.reparent](object: object, prototype: object | null): boolean {
    const state = stateAsked(object);
    const { storage } = state;
    if (prototype === storage.parent(state)) return true;
    const ofWrapper = wrapperStorageOf(state);
    if (ofWrapper) return ofWrapper.reparent(state, prototype);
    if (isClassStorage(storage)) refuseNewParent(infoOf(state.self));
    return isExtensible(state.store) && reclassify(state, classOfPrototype(prototype).named);
  }

  [mop.seal](object: object): boolean {
    const state = stateAsked(object);
    return state.storage.seal(state);
  }

  [mop.redefine](...parts: unknown[]): void {
    const info = infoOf(this);
    const carryOut = redefinitions.of(info);
    if (!carryOut) {
      fail(`${info.name} is not being redefined. Call redefine, which asks this step.`);
    }
    carryOut(...parts);
  }

  [mop.migrate](object: object, oldState: unknown): void {
    runMigrateHook(stateAsked(object), oldState);
  }

  [mop.initialize](object: object, values?: Table): void {
    initializeSlots(stateAsked(object), values);
  }

  [mop.firstValue](_object: object, _key: Key, value: unknown): unknown {
    return value;
  }

  [mop.build](): void {}

  [mop.reach](_object: object, value: object): boolean {
    return isReached(value);
  }

  [mop.receiver](object: object): string {
    return wrapperStorageOf(stateAsked(object))?.runsOnOriginal ? 'original' : 'wrapper';
  }
}

if (!isClassSyntax(NativeObj)) {
  fail(
    'metaobject cannot see its own class syntax. This engine shows no source text of functions, as Hermes does not, or the library was compiled to ES5. Use another engine, or compile for ES2022.',
  );
}

defineProperty(NativeClass.prototype, Symbol.hasInstance, dataProperty(hasInstance, false));
definer.classFor = classFor;
definer.classForNewTarget = classForNewTarget;
definer.defineNative = defineNative;

const meta = (roots.meta = createClass(Kind.defined, 'Class', null!, rename(NativeClass, 'Class')));
obj.state.layout = meta.state.layout = meta.layout;
meta.bases = [obj];
setPrecedence(obj, [obj], []);
setPrecedence(meta, [meta, obj], []);
for (const info of [obj, meta]) {
  const members = describeAll(info.native.prototype) as Table<PropertyDescriptor>;
  members['constructor' as Key].value = info.publicClass;
  for (const key of ownKeys(members)) {
    if (stepKeys.includes(key)) standardMethods.add(members[key].value);
  }
  install(info, members, []);
  sealNative(info);
}

export const rootClass: unknown = obj.publicClass;
export const rootMetaclass: unknown = meta.publicClass;
