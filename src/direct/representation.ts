import { fail } from '../internals/base/errors.js';
import {
  dataProperty,
  defineProperty,
  describeOwn,
  getPrototypeOf,
  isFunction,
  keepFast,
  rename,
  setPrototypeOf,
  type Constructor,
  type Key,
} from '../support/language.js';
import {
  Flag,
  Kind,
  Made,
  Trait,
  type ClassInfo,
  type ClassLayout,
  type ObjectState,
} from '../internals/base/model.js';
import { classes, nearestClass } from '../internals/base/registry.js';
import { Step } from '../internals/base/symbols.js';
import type { Undo } from '../internals/base/transaction.js';
import { touch } from '../internals/steps/asking.js';
import { constructBase } from '../internals/storage/ordinary-base.js';
import {
  createClassFunction,
  createRoot,
  FunctionStatics,
  takeStatics,
  type Shortcut,
} from './class-function.js';
import { needsGuards, WithState, type BareState } from './guards.js';
import { InstanceState, knownStateOf, type WithPrototype } from './instances.js';
import { DirectPrototype } from './prototype.js';
import { checkIsDirect, checkNeedsNoMigration, termsOfSlots } from './refusals.js';

let root: Constructor | undefined;

/** Serves the class of one object, and a plain subclass, whose prototype is the native one. */
class DirectClass implements WithPrototype, Shortcut {
  info: ClassInfo;
  root = (root ??= createRoot());
  table: DirectPrototype | undefined;
  prototype: object;
  /** A constructor for each class, so that the engine sizes each instance for that class's properties. */
  Blank: Constructor;
  isOpen = false;
  declare type?: Constructor;
  /** The terms of its slots, as its instances were made under them. */
  terms: Map<Key, unknown[]> | undefined = undefined;
  needsState: boolean | undefined = undefined;
  hasGuards = false;

  constructor(info: ClassInfo) {
    this.info = info;
    this.table = info.kind === Kind.plain ? undefined : new DirectPrototype(info);
    this.prototype = this.table?.front ?? info.prototype!;
    this.Blank = Object.assign(
      rename(function (): void {}, info.name),
      { prototype: this.prototype },
    ) as never;
  }

  forOwnClass(own: ClassInfo): WithPrototype {
    const made = new DirectClass(own);
    made.refresh();
    return made;
  }

  allocate(): object {
    const { ordinaryBase, name } = this.info;
    if (!ordinaryBase) return new this.Blank();
    const made = constructBase(this.info);
    return nearestClass(made)?.order.includes(this.info)
      ? made
      : fail(
          `${name} cannot be Direct, as ${ordinaryBase.name} returns some other object from its constructor. Leave Direct out.`,
        );
  }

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
    if (this.hasGuards && !WithState.of(object)) new WithState(state);
    return state;
  }

  /** Runs at the first instance after a change. Tells whether instances need more than their constructors. */
  examine(): boolean {
    const { info } = this;
    const { layout, state, order } = info;
    info.made |= Made.object;
    this.terms ??= termsOfSlots(info);
    this.hasGuards = needsGuards(layout);
    const ofClass = touch(state);
    const needsState =
      layout.slots.size > 0 ||
      !!layout.step(Step.initialize) ||
      order.some(({ traits }) => traits & Trait.memberObject);
    this.isOpen =
      !needsState &&
      layout.isSimple &&
      ofClass.directNew &&
      ![Step.invoke, Step.apply, Step.call].some((step) => ofClass.step(step));
    return needsState;
  }

  refresh(): void {
    this.isOpen = false;
    this.needsState = undefined;
    this.table?.refresh();
  }

  check(former?: ClassLayout): void {
    checkIsDirect(this.info);
    if (former && this.terms) checkNeedsNoMigration(this.info, this.terms);
  }

  takeStatics(undo: Undo): void {
    takeStatics(this.info, undo);
  }

  finish(): void {
    const { info, table, prototype } = this;
    this.check();
    if (!table) return;
    table.refresh();
    table.seal();
    rename(this.Blank, info.name);
    defineProperty(info.publicClass, 'prototype', { value: prototype, writable: false });
    keepFast(info.publicClass);
    // Instances that its static fields made have the native prototype, and must see patches too.
    for (const key of table.cells.keys()) {
      defineProperty(info.native.prototype, key, describeOwn(prototype, key)!);
    }
    defineProperty(info.native.prototype, 'constructor', { value: info.publicClass });
  }
}

/** Has a class that is about to be defined do without Proxies. */
export function represent(info: ClassInfo, undo: Undo): void {
  const representation = (info.representation = new DirectClass(info));
  if (info.kind === Kind.plain) return;
  const state = info.state as BareState;
  const type = createClassFunction(representation);
  state.self = state.store = info.statics = info.publicClass = type;
  state.storage = new FunctionStatics(info);
  state.flags |= Flag.bare;
  state.guarded = undefined;
  info.prototype = representation.prototype;
  // Until the metaclass has finished, it may do to the prototype all that it could to any other.
  type.prototype = info.view;
  defineProperty(info.members, 'constructor', dataProperty(type, false));
  classes.set(type, info);
  new WithState(state);
  representation.takeStatics(undo);
}
