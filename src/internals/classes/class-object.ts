import {
  construct,
  dataProperty,
  emptyTable,
  rename,
  type Constructor,
  type Key,
} from '../base/language.js';
import {
  Flag,
  Kind,
  selfOf,
  Side,
  upcalls,
  type ClassInfo,
  type ClassLayout,
  type Entry,
} from '../base/model.js';
import { classes, prototypes } from '../base/registry.js';
import { Step } from '../base/symbols.js';
import { Layout } from '../dispatch/layout.js';
import { findFrom, parentOf, relink } from '../dispatch/links.js';
import { beatsOwn } from '../dispatch/lookup.js';
import { onClass } from '../dispatch/receivers.js';
import { Instance } from '../objects/instance.js';
import { callableTarget } from '../objects/targets.js';
import { build, runConstructors } from './construction.js';
import { constructForPlain } from './native-new.js';
import { PrototypeView, refuseNewParent } from './prototype.js';

/** The handler of a class. Its own properties are its statics, and live on its native class. */
export class ClassObject extends Instance {
  declare info: ClassInfo;

  constructor(meta: ClassLayout, native: Constructor) {
    super(meta, callableTarget(), native, Flag.indirect);
    // An own property, as `get` and `set` are.
    const { construct: trap } = this;
    this.construct = trap;
  }

  own(key: Key): PropertyDescriptor | undefined {
    const descriptor = super.own(key);
    return key === 'prototype' ? { ...descriptor, value: this.info.prototype } : descriptor;
  }

  define(key: Key, descriptor: PropertyDescriptor, entry?: Entry): boolean {
    if (key !== 'prototype') return super.define(key, descriptor, entry);
    return Reflect.defineProperty(
      Object.create(null, { prototype: this.own(key)! }),
      key,
      descriptor,
    );
  }

  /** Statics come before the metaclass's members, as own properties come before a class's. */
  find(key: Key, receiver?: unknown): Entry {
    const member = this.layout.lookup(key);
    if (member.slot || beatsOwn(member)) return member;
    const entry = findFrom(this.info, 0, key, Side.static, classes.get(receiver as object));
    return entry.descriptor ? entry : member;
  }

  root(): object {
    return Function.prototype;
  }

  read(key: Key, receiver: unknown): unknown {
    if (key === 'prototype') return this.info.prototype;
    const entry = this.find(key, receiver);
    return entry.side || !this.own(key)
      ? this.inherited(entry, key, receiver)
      : super.read(key, receiver);
  }

  inherited(entry: Entry, key: Key, receiver: unknown): unknown {
    if (entry.side || !entry.descriptor || receiver === selfOf(this.info)) {
      return super.inherited(entry, key, receiver);
    }
    if (entry.method) return onClass(entry.method);
    const reader = entry.descriptor.get && upcalls.classFor(receiver);
    return super.inherited(entry, key, reader ? selfOf(reader) : receiver);
  }

  call(args: unknown[]): unknown {
    return this.layout.step(Step.call)
      ? super.call(args)
      : this.construct(this.self, args, this.self);
  }

  construct(target: object, args: unknown[], newTarget: object): object {
    const { info } = this;
    if (newTarget !== this.self && upcalls.classFor(newTarget) !== info) {
      // This is the `super(…)` of a plain subclass.
      const first = info.kind === Kind.baseList ? info.bases[0] : info;
      return constructForPlain(first, 0, args, newTarget as Constructor);
    }
    return info === info.named
      ? super.construct(target, args, newTarget)
      : construct(selfOf(info), args);
  }

  instantiate(args: unknown[]): object {
    const { info } = this;
    return info.isMeta ? upcalls.makeClass(info, args) : build(runConstructors, info, args);
  }

  parent(): object | null {
    return parentOf(this.info, Side.static);
  }

  setPrototypeOf(_target: object, prototype: object | null): boolean {
    return prototype === this.parent() || refuseNewParent(this.info);
  }

  preventExtensions(target: object): boolean {
    // The native class cannot be linked again, so it gets the link that is right for any subclass.
    this.info.next = undefined;
    relink(this.info);
    return super.preventExtensions(target);
  }

  printable(): object {
    return this.store;
  }
}

/** The native class of a class that has no source. Its parent is set when it is linked. */
function blankNative(info: ClassInfo): Constructor {
  return class extends (Object as unknown as Constructor) {
    constructor(...args: unknown[]) {
      super(...args);
      info.initializer?.apply(this, args);
    }
  };
}

/** Makes a class that is not yet in the hierarchy. */
export function createClass(
  kind: Kind,
  name: string,
  meta: ClassLayout,
  source?: Constructor,
): ClassInfo {
  const isPlain = kind === Kind.plain;
  const above = isPlain ? source!.prototype : {};
  const info: ClassInfo = {
    name,
    kind,
    state: null!,
    publicClass: null!,
    prototype: null,
    view: null!,
    native: null!,
    members: isPlain ? above : Object.create(above),
    statics: null!,
    superParent: above,
    homes: new Set(),
    initializer: undefined,
    declaredKeys: [[], []],
    named: null!,
    bases: [],
    order: [],
    isMeta: false,
    implicit: kind === Kind.own || kind > Kind.plain,
    ordinaryBase: undefined,
    next: undefined,
    links: [],
    dependents: new Set(),
    traits: 0,
    filters: [],
    declaredSlots: new Map(),
    sharedValues: emptyTable(),
    layout: null!,
    effective: undefined,
    Storage: undefined,
    made: 0,
  };
  const native = (info.native = info.statics = source ?? rename(blankNative(info), name));
  const state = (info.state = new ClassObject(meta, native));
  state.info = info.named = info;
  info.order = [info];
  info.layout = new Layout(info, new Map());
  info.view = new PrototypeView(info).self;
  info.publicClass = isPlain ? native : (state.self as Constructor);
  info.prototype = isPlain ? above : info.view;
  if (!isPlain)
    Reflect.defineProperty(info.members, 'constructor', dataProperty(info.publicClass, false));
  classes.set(state.self, info).set(native, info);
  prototypes.set(info.view, info).set(native.prototype, info);
  return info;
}
