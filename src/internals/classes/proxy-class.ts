import {
  asConstructor,
  defineProperty,
  describeOwn,
  hasOwn,
  ownKeys,
  type Constructor,
} from '../../support/language.js';
import { fail } from '../base/errors.js';
import {
  hasMadePrototype,
  isNativeThis,
  Kind,
  Made,
  metaOf,
  Side,
  Trait,
  type ClassInfo,
} from '../base/model.js';
import { prototypes } from '../base/registry.js';
import type { Representation } from '../base/representation.js';
import { capturesStack } from '../base/stack.js';
import { ACCESS_STEPS, stepKeys } from '../base/symbols.js';
import { assign, type Undo } from '../base/transaction.js';
import { writtenBodyOf } from '../base/written-body.js';
import { FREQUENT_STEPS } from '../dispatch/confirmation.js';
import { firstOverridden, startsEmptyNow } from '../dispatch/fast-paths.js';
import { linkOf, relink, superLinksOf } from '../dispatch/links.js';
import { Handler } from '../proxy/handler.js';
import { storeClassOf } from '../storage/targets.js';
import { allocateInner, allocateProxy } from './allocation.js';
import { adoptPatches } from './members.js';
import { serveStatics } from './served-statics.js';

/** Refuses a class whose metaclass would have to see each read and write of the class itself. */
function checkIsSeen(info: ClassInfo): void {
  const step = isNativeThis(info) && firstOverridden(info.state.layout, ACCESS_STEPS);
  if (step) {
    fail(
      `The metaclass of ${metaOf(info).name} overrides ${step}, which needs ${info.name} itself to be a Proxy. Pass ${info.name} to defclass.`,
    );
  }
}

/** The standard representation: the class, its prototype and each instance is a Proxy. */
export class ProxyClass implements Representation {
  info: ClassInfo;
  chain = undefined;
  /** Makes the stores of its instances. It is set by the first one. */
  Store: Constructor | undefined = undefined;

  constructor(info: ClassInfo) {
    this.info = info;
  }

  allocate(): object {
    const { info } = this;
    return info.ordinaryBase ? allocateInner(info) : new (this.Store ??= storeClassOf(info))();
  }

  newInstance(newTarget: unknown): object {
    const { info, Store } = this;
    const { layout } = info;
    if (Store && info.made & Made.object && startsEmptyNow(layout)) {
      const store = new Store();
      return new Handler(layout, store, store, 0).self;
    }
    layout.openFastPaths();
    info.state.layout.openFastPaths();
    return allocateProxy(info, newTarget);
  }

  awaitsConstructors(): boolean {
    return capturesStack(this.info);
  }

  canMove(): boolean {
    return true;
  }

  /** The prototype of a declared class or an ordinary class is the engine's own, and has no traps. */
  hearsOfPatch(): boolean {
    return hasMadePrototype(this.info);
  }

  membersForSuper(): object {
    return this.info.members;
  }

  constructorAfter(next: ClassInfo): Constructor {
    const { info } = this;
    if (info.kind !== Kind.declared) return next.native;
    // A `new` that reaches `Obj` directly counts as `Reflect.construct(Obj, [], C)`, which runs no hook. The link avoids that.
    const needsLink = !next.bases.length && superLinksOf(info).extendsList;
    return needsLink ? asConstructor(linkOf(info, Side.static)) : next.publicClass;
  }

  prototypeAfter(next: ClassInfo): object | null {
    // The methods of an ordinary base have to be given the inner object.
    if (next.kind === Kind.ordinary) return linkOf(this.info, Side.instance);
    // A `super[mop.read]` that passes a Proxy takes longer than all the rest of the read.
    const needsSpeed =
      this.info.isMeta && FREQUENT_STEPS.some((step) => hasOwn(this.info.members, stepKeys[step]));
    if (!needsSpeed || next.kind !== Kind.defined || next.traits & Trait.memberObject) {
      return next.prototype;
    }
    prototypes.set(next.members, next);
    return next.members;
  }

  staticReceiver(receiver: unknown): unknown {
    return receiver;
  }

  superChanged(): void {
    relink(this.info);
  }

  replaceStatics(former: Constructor, undo: Undo): void {
    const { info } = this;
    const { native } = info;
    const formerKeys = writtenBodyOf(info).keys[Side.static];
    assign(undo, info, 'statics', native);
    assign(undo, info.state, 'store', native);
    for (const key of ownKeys(former)) {
      const isPatch = !formerKeys.includes(key) && !hasOwn(native, key);
      if (isPatch) defineProperty(native, key, describeOwn(former, key)!);
    }
  }

  check(): void {
    checkIsSeen(this.info);
  }

  refresh(): void {
    if (this.info.kind === Kind.declared) serveStatics(this.info);
  }

  finish(undo: Undo): void {
    const { info } = this;
    if (info.kind !== Kind.declared) return;
    adoptPatches(info, info.members, undo);
    this.refresh();
  }

  // The traps see each access and each patch, so the rest has nothing to do.

  lateStaticHolder(): undefined {}

  constructed(): void {}

  mayBeOffChain(): void {}
}
