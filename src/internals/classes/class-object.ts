import { dataProperty, rename, type Constructor } from '../../support/language.js';
import { Kind, type ClassInfo, type ClassLayout } from '../base/model.js';
import { classes, prototypes } from '../base/registry.js';
import { writtenBodyOf, type WrittenBody } from '../base/written-body.js';
import { Layout } from '../dispatch/layout.js';
import { superLinksOf } from '../dispatch/links.js';
import { ClassHandler } from './class-handler.js';
import { PrototypeHandler } from './prototype.js';
import { ProxyClass } from './proxy-class.js';
import { StaticsStorage } from './statics-storage.js';

/** The native class of a class that was made from data. Its parent is set when it is linked. */
export function blankNative(body: WrittenBody): Constructor {
  return class extends (Object as unknown as Constructor) {
    constructor(...args: unknown[]) {
      super(...args);
      body.initializer?.apply(this, args);
    }
  };
}

/** Makes a class that is not yet in the hierarchy. */
export function createClass(
  kind: Kind,
  name: string,
  meta: ClassLayout,
  written?: Constructor,
): ClassInfo {
  const isDeclared = kind === Kind.declared;
  // The parts that refer back to the record are filled in below.
  const info: ClassInfo = {
    name,
    kind,
    state: null!,
    publicClass: null!,
    prototype: null,
    prototypeProxy: null!,
    native: null!,
    members: null!,
    statics: null!,
    construction: undefined,
    named: null!,
    bases: [],
    order: [],
    isMeta: false,
    implicit: kind !== Kind.defined && !isDeclared,
    addedParent: undefined,
    ordinaryBase: undefined,
    traits: 0,
    filters: [],
    declaredSlots: new Map(),
    layout: null!,
    representation: null!,
    made: 0,
  };
  const native =
    (info.native =
    info.statics =
      written ?? rename(blankNative(writtenBodyOf(info)), name));
  const state = (info.state = new ClassHandler(meta, native, new StaticsStorage(info)));
  info.members = isDeclared ? native.prototype : (superLinksOf(info).waitingHeir = {});
  info.representation = new ProxyClass(info);
  info.named = info;
  info.order = [info];
  info.layout = new Layout(info, new Map());
  info.prototypeProxy = new PrototypeHandler(info).self;
  info.publicClass = isDeclared ? native : (state.self as Constructor);
  info.prototype = isDeclared ? info.members : info.prototypeProxy;
  if (!isDeclared) {
    Reflect.defineProperty(info.members, 'constructor', dataProperty(info.publicClass, false));
  }
  classes.set(state.self, info).set(native, info);
  prototypes.set(info.prototypeProxy, info).set(native.prototype, info);
  return info;
}
