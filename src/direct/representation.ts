import { fail } from '../internals/base/errors.js';
import {
  Flag,
  Kind,
  Made,
  Trait,
  type ClassInfo,
  type ClassLayout,
  type ObjectState,
} from '../internals/base/model.js';
import { classes, nearestClass, stateOf, trueParent } from '../internals/base/registry.js';
import { hasRules, type Slot } from '../internals/base/slot-options.js';
import { describeWritten, keepStandIns, writtenKeys } from '../internals/base/stand-ins.js';
import { isProtocolKey, Step } from '../internals/base/symbols.js';
import { assign, onSuccess, type Undo } from '../internals/base/transaction.js';
import { askAllocate, prepare } from '../internals/classes/allocation.js';
import { adoptPatches } from '../internals/classes/members.js';
import { ProxyClass } from '../internals/classes/proxy-class.js';
import { serveStatics } from '../internals/classes/served-statics.js';
import { awaitingObject } from '../internals/dispatch/constructors.js';
import { changesMethods } from '../internals/dispatch/effective-methods.js';
import { startsEmpty } from '../internals/dispatch/fast-paths.js';
import { listenAbove } from '../internals/dispatch/keys-below.js';
import { invalidate, relink, superLinksOf } from '../internals/dispatch/links.js';
import { touch } from '../internals/steps/asking.js';
import { askInitialize } from '../internals/steps/first-values.js';
import { adoptStoredValues } from '../internals/steps/slots.js';
import { startAtCaller } from '../internals/base/stack.js';
import { constructBase } from '../internals/storage/ordinary-base.js';
import {
  asConstructor,
  dataProperty,
  defineProperty,
  describeAll,
  getPrototypeOf,
  isExtensible,
  isFunction,
  isRecord,
  keepFast,
  rename,
  setPrototypeOf,
  type Constructor,
  type Key,
} from '../support/language.js';
import { constructsNothing, mayDefine } from '../support/source/guesses.js';
import { basesOffChain, isDirect } from './chain.js';
import {
  allocateAsEngine,
  createClassFunction,
  createDeclaredRoot,
  createRoot,
  dropWaitingInstance,
  giveShortcut,
  type Shortcut,
} from './class-function.js';
import { needsGuards, WithState } from './guards.js';
import { noteBasesOffChain, noteOffChain, serveInstanceTest } from './instance-test.js';
import { directStorage, InstanceState, knownStateOf, type WithPrototype } from './instances.js';
import { DirectPrototype } from './prototype.js';
import { checkFieldsOfDeclared, checkIsDirect, checkNeedsNoMigration } from './refusals.js';
import { findLateStatic, FunctionStatics, parentOfFunction, takeStatics } from './statics.js';

/** What has a say in a call of a class, or in a `new`. */
const CLASS_STEPS = [Step.instantiate, Step.construct, Step.invoke, Step.apply, Step.call];

/** How a Direct class, a declared subclass of one, or the class of one of its instances does without Proxies. */
class DirectClass implements WithPrototype, Shortcut {
  info: ClassInfo;
  table: DirectPrototype;
  prototype: object;
  chain: object;
  /** A constructor for each class, so that the engine sizes each instance for that class's properties. */
  Blank: Constructor;
  /** The last constructor, if the class extends nothing but `Obj`. */
  root: Constructor | undefined = undefined;
  isOpen = false;
  type: Constructor;
  base: ClassInfo | undefined = undefined;
  isOpenRoot = false;
  finishedFor: Constructor | undefined = undefined;
  /** The native class that its function was made for. */
  firstNative: Constructor;
  /** The parent that we gave the class's function last. */
  staticParent: object | null = null;
  /** The parent that its native class had at the last refresh. */
  nativeParent: object | null = null;
  hasInstances = false;
  needsState: boolean | undefined = undefined;
  hasGuards = false;
  /** Whether no field can take the place of a guard. A guard that is final at once keeps its object in the engine's fast form. */
  hasFinalGuards = false;
  /** Whether fields or constructors may have stored values that have yet to come under the rules. */
  hasConstructors = true;

  constructor(info: ClassInfo, isHome: boolean) {
    this.info = info;
    this.firstNative = info.native;
    this.table = new DirectPrototype(info, isHome);
    this.chain = this.prototype = this.table.prototype;
    const Blank = rename(function (): void {}, info.name);
    this.Blank = asConstructor(Object.assign(Blank, { prototype: this.prototype }));
    this.type = info.kind === Kind.defined ? createClassFunction(this) : info.native;
  }

  forOwnClass(own: ClassInfo): WithPrototype {
    const members = describeAll(own.members);
    const made = new DirectClass(own, false);
    Object.defineProperties(made.prototype, members);
    own.representation = made;
    made.refresh();
    return made;
  }

  allocate(): object {
    const { ordinaryBase, name } = this.info;
    if (!ordinaryBase) return new this.Blank();
    const made = constructBase(this.info);
    // Bun drops the frames up to that of the class, and so all of them if a tail call has removed it.
    if (made instanceof Error && !Reflect.has(made, 'stack')) startAtCaller(made, constructBase);
    return nearestClass(made)?.order.includes(this.info)
      ? made
      : fail(
          `${name} cannot be Direct, as ${ordinaryBase.name} returns some other object from its constructor. Leave Direct out.`,
        );
  }

  newInstance(newTarget: unknown): object {
    const { info } = this;
    const construction = awaitingObject(info, newTarget);
    info.layout.openFastPaths();
    this.needsState ??= this.examine();
    const object = this.isOpen ? this.allocateFirst() : askAllocate(info);
    const state = this.adopt(object);
    return state
      ? prepare(state, construction, !info.ordinaryBase && !info.layout.step(Step.allocate))
      : object;
  }

  /** Makes the instance of a `new` that began before the shortcut was open. */
  allocateFirst(): object {
    const { info, base, type } = this;
    if (!base) return this.isOpenRoot ? this.allocate() : allocateAsEngine(type, type);
    const lastDeclared = info.order[info.order.indexOf(base) - 1];
    const { root } = lastDeclared.representation as DirectClass;
    const first = isDirect(base) ? base.publicClass : root;
    return first === getPrototypeOf(lastDeclared.native)
      ? allocateAsEngine(first!, type)
      : this.allocate();
  }

  awaitsConstructors(): boolean {
    return true;
  }

  constructed(state: ObjectState): void {
    if (this.hasConstructors || !this.hasFinalGuards) {
      directStorage.constructed(state as InstanceState);
    }
  }

  /** An instance that a static field made early may be a Proxy, which can move to any class. */
  canMove({ flags }: ObjectState, to: ClassInfo): boolean {
    return !(flags & Flag.noProxy) || isDirect(to);
  }

  /** A patch is heard only by the setter of a stand-in, and only hooks always have one. */
  hearsOfPatch(key: Key): boolean {
    return isProtocolKey(key);
  }

  /** The chain leads to the same classes for each receiver and serves effective methods, which `super` must not. */
  membersForSuper(): object | undefined {
    const { order, layout } = this.info;
    const hasDiamond = order.slice(0, -1).some((each) => !superLinksOf(each).next);
    return hasDiamond || changesMethods(layout) ? undefined : this.prototype;
  }

  constructorAfter(next: ClassInfo): Constructor {
    const isDeclared = this.info.kind === Kind.declared;
    if (next.order[1]) return isDeclared ? next.publicClass : next.native;
    return (this.root ??= isDeclared ? createDeclaredRoot(this.info) : createRoot(this));
  }

  /** A Proxy on the chain would slow each new property, so that of `Obj` is left out. Any other base's prototype has to stay, for `super`. */
  prototypeAfter(next: ClassInfo): object | null {
    return next.kind === Kind.ordinary || !next.order[1]
      ? this.table.chainParent()
      : next.prototype;
  }

  staticReceiver(): unknown {
    return this.info.publicClass;
  }

  lateStaticHolder(last: ClassInfo, key: Key, receiver: unknown): object | undefined {
    return findLateStatic(this.info, last, key, receiver);
  }

  /** The `super` of its subclasses may go straight to its prototype, so they are all linked again. */
  superChanged(): void {
    invalidate(this.info);
  }

  /** Makes an object that was allocated an instance. Gives its state, if it has slots to fill or guard. */
  adopt(object: object): ObjectState | undefined {
    const { info, prototype } = this;
    if (
      isFunction(object) ||
      (getPrototypeOf(object) !== prototype && !setPrototypeOf(object, prototype))
    ) {
      fail(
        `${info.name} is Direct, so its instance cannot be a function or a frozen object. Allocate an ordinary one.`,
      );
    }
    if (!(this.needsState ??= this.examine())) return;
    const state = knownStateOf(object) ?? new InstanceState(object);
    state.flags &= ~Flag.unfinished;
    (state as InstanceState).hasFinalGuards = this.hasFinalGuards;
    if (this.hasGuards && !WithState.of(object)) new WithState(state as InstanceState);
    return state;
  }

  /** Runs at the first instance after a change. Tells whether instances need more than their constructors. */
  examine(): boolean {
    const { info } = this;
    const { layout, state, order } = info;
    checkFieldsOfDeclared(info);
    info.made |= Made.object;
    this.hasInstances = true;
    this.hasGuards = needsGuards(layout);
    const slots = [...layout.slots.values()];
    const natives = order.slice(0, -1).map(({ native }) => native);
    this.hasConstructors = !!info.ordinaryBase || !natives.every(constructsNothing);
    // Slots with an `init` may have to be put back in order, which a final guard would not allow.
    const staysPut = (slot: Slot): boolean =>
      !slot.options.init && !natives.some((native) => mayDefine(native, slot.key));
    this.hasFinalGuards = !info.ordinaryBase && slots.filter(hasRules).every(staysPut);
    const ofClass = touch(state);
    if (info.kind === Kind.declared) this.base = order.find(({ kind }) => kind !== Kind.declared);
    const needsState =
      layout.slots.size > 0 ||
      !!layout.step(Step.initialize) ||
      order.some(({ traits }) => traits & Trait.memberObject);
    this.isOpen =
      !needsState &&
      startsEmpty(layout, (step) => !layout.step(step)) &&
      !CLASS_STEPS.some((step) => ofClass.step(step));
    const rest = natives.slice(order.indexOf(this.base!));
    this.finishedFor =
      this.isOpen && this.base && rest.every(constructsNothing) ? this.type : undefined;
    this.isOpenRoot =
      this.isOpen &&
      getPrototypeOf(this.firstNative) === this.root &&
      info.native === this.firstNative;
    return needsState;
  }

  refresh(): void {
    const { info } = this;
    this.isOpen = this.isOpenRoot = false;
    this.finishedFor = undefined;
    dropWaitingInstance();
    this.needsState = undefined;
    // Its prototype may have to serve any member that a base gains.
    listenAbove(info);
    relink(info);
    this.table.refresh();
    // A declared class that `defclass` has taken over is no longer ours to change.
    if (classes.get(this.type) !== info || info.kind === Kind.own || !info.order[1]) return;
    const nativeParent = getPrototypeOf(info.native)!;
    const isFunctionOfOurs =
      nativeParent === this.root || (classes.has(nativeParent) && !stateOf(nativeParent));
    if (nativeParent !== this.nativeParent && isFunctionOfOurs) keepFast(nativeParent);
    this.nativeParent = nativeParent;
    const parent = info.kind === Kind.defined ? parentOfFunction(info) : null;
    if (parent !== this.staticParent) setPrototypeOf(this.type, (this.staticParent = parent));
    noteBasesOffChain(info);
    serveStatics(info, serveInstanceTest(info) ? Symbol.hasInstance : undefined);
  }

  mayBeOffChain(): void {
    noteOffChain(this.info);
  }

  check(former?: ClassLayout): void {
    checkIsDirect(this.info);
    if (former && this.hasInstances) checkNeedsNoMigration(this.info, former);
  }

  replaceStatics(_former: Constructor, undo: Undo): void {
    takeStatics(this.info, undo);
  }

  /** Gives the instances in its static fields the slots that it has got since they were made. */
  fillEarlyInstances(): void {
    const { statics, layout } = this.info;
    for (const key of layout.slots.size ? writtenKeys(statics) : []) {
      const { value } = describeWritten(statics, key)!;
      const isEarly =
        isRecord(value) && trueParent(value) === this.prototype && isExtensible(value);
      const state = isEarly && !stateOf(value) && this.adopt(value);
      if (!state) continue;
      adoptStoredValues(state);
      askInitialize(state, false);
    }
  }

  finish(undo: Undo): void {
    const { info } = this;
    adoptPatches(info, this.prototype, undo);
    this.check();
    this.refresh();
    if (info.kind === Kind.defined && this.table.isHome) this.fillEarlyInstances();
    rename(this.Blank, info.name);
    keepFast(this.type);
    if (info.kind !== Kind.defined) return;
    onSuccess(undo, () => {
      for (const { representation } of basesOffChain(info)) {
        if (representation instanceof DirectClass) representation.table.close();
      }
    });
  }
}

/** Has a class that is about to be defined do without Proxies. `asDeclared` is its earlier record, if it was used before `defclass` got it. */
export function represent(info: ClassInfo, undo: Undo, asDeclared?: ClassInfo): void {
  // Instances that were made before this, as in a static field, have the native prototype.
  const isHome = info.kind === Kind.declared || (!!asDeclared && isDirect(asDeclared));
  const representation = (info.representation = new DirectClass(info, isHome));
  const { type, prototype } = representation;
  giveShortcut(representation);
  if (info.kind === Kind.declared) return;
  if (asDeclared && isDirect(asDeclared)) {
    asDeclared.representation.refresh();
    assign(undo, asDeclared, 'representation', new ProxyClass(asDeclared));
    keepStandIns(prototype, new Set(), () => ({}));
  }
  const { state } = info;
  // Until the class has its bases, its Proxy gives it the members of its metaclass.
  setPrototypeOf(type, state.self);
  state.self = state.store = info.statics = info.publicClass = type;
  state.storage = new FunctionStatics(info);
  state.flags |= Flag.noProxy;
  info.prototype = prototype;
  defineProperty(type, 'prototype', { value: prototype, writable: false });
  defineProperty(prototype, 'constructor', dataProperty(type, false));
  classes.set(type, info);
  takeStatics(info, undo);
}
