import { dataProperty, rename, type Constructor } from '../../support/language.js';
import { Kind, type ClassInfo, type ClassLayout } from '../base/model.js';
import { classes, prototypes } from '../base/registry.js';
import { Layout } from '../dispatch/layout.js';
import { ClassHandler } from './class-handler.js';
import { PrototypeHandler } from './prototype.js';
import { StaticsStorage } from './statics-storage.js';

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
  const superParent = isPlain ? source!.prototype : {};
  const info: ClassInfo = {
    name,
    kind,
    state: null!,
    publicClass: null!,
    prototype: null,
    view: null!,
    native: null!,
    members: isPlain ? superParent : Object.create(superParent),
    statics: null!,
    superParent,
    homes: new Set(),
    initializer: undefined,
    declared: { keys: [[], []], members: {}, added: { slots: new Map(), before: [], after: [] } },
    pending: {},
    named: null!,
    bases: [],
    order: [],
    isMeta: false,
    implicit: kind === Kind.own || kind > Kind.plain,
    isDecorated: false,
    graft: undefined,
    ordinaryBase: undefined,
    next: undefined,
    links: [],
    dependents: new Set(),
    traits: 0,
    filters: [],
    declaredSlots: new Map(),
    sharedCells: new Map(),
    layout: null!,
    effective: undefined,
    representation: undefined,
    represent: undefined,
    Store: undefined,
    made: 0,
  };
  const native = (info.native = info.statics = source ?? rename(blankNative(info), name));
  const state = (info.state = new ClassHandler(meta, native, new StaticsStorage(info)));
  info.named = info;
  info.order = [info];
  info.layout = new Layout(info, new Map());
  info.view = new PrototypeHandler(info).self;
  info.publicClass = isPlain ? native : (state.self as Constructor);
  info.prototype = isPlain ? superParent : info.view;
  if (!isPlain) {
    Reflect.defineProperty(info.members, 'constructor', dataProperty(info.publicClass, false));
  }
  classes.set(state.self, info).set(native, info);
  prototypes.set(info.view, info).set(native.prototype, info);
  return info;
}
