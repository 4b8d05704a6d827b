import { construct, hasOwn, type Constructor, type Fn, type Key } from '../../support/language.js';
import { Flag, Kind, Side, type ClassLayout } from '../base/model.js';
import { classes } from '../base/registry.js';
import { hasInstance } from '../dispatch/instance-of.js';
import { HandlerWithStorage } from '../proxy/handler.js';
import { askWrite, isHook } from '../steps/writing.js';
import { callableTarget } from '../storage/targets.js';
import type { StaticsStorage } from './statics-storage.js';

/** The handler of a class, with fast paths for what is done to a class in a hot loop. */
export class ClassHandler extends HandlerWithStorage {
  declare storage: StaticsStorage;
  /** All that a browser's console shows of a class. */
  declare target: Fn;

  constructor(meta: ClassLayout, native: Constructor, storage: StaticsStorage) {
    const target = callableTarget();
    super(meta, target, native, 0, storage);
    this.target = target;
    // As with `get`, the engine finds an own trap sooner.
    this.construct = ClassHandler.prototype.construct;
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    const isTest =
      key === Symbol.hasInstance && this.layout.fast.reads && !(this.flags & Flag.pinned);
    return isTest && this.hasStandardTest() ? hasInstance : super.get(target, key, receiver);
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    // The write may be on its way up the chain of a Direct subclass, which has no trap of its own.
    const heir = receiver !== this.self && classes.get(receiver as object)?.state;
    return heir && heir.self === receiver && isHook(key, value)
      ? askWrite(heir, key, value, receiver)
      : super.set(target, key, value, receiver);
  }

  construct(target: object, args: unknown[], newTarget: object): object {
    const { layout, kind, native } = this.storage.info;
    return this.layout.fast.onlyConstructs &&
      layout.fast.startsEmpty &&
      kind === Kind.defined &&
      newTarget === this.self
      ? construct(native, args, newTarget as Constructor)
      : super.construct(target, args, newTarget);
  }

  /** Changes to statics go unseen, so they are looked through each time. */
  hasStandardTest(): boolean {
    const key = Symbol.hasInstance;
    for (const { statics, filters } of this.storage.info.order) {
      if (hasOwn(statics, key) || filters[Side.static]) return false;
    }
    return this.layout.lookupFrom(0, key).method === hasInstance;
  }
}
