import {
  construct,
  describeOwn,
  hasOwn,
  type Constructor,
  type Fn,
  type Key,
} from '../../support/language.js';
import { fail } from '../base/errors.js';
import { Flag, Kind, metaOf, Side, type ClassInfo, type ClassLayout } from '../base/model.js';
import { baseOptions, classes, definer } from '../base/registry.js';
import { needsOnlyConstructors } from '../dispatch/constructors.js';
import { definesReader, mayComeFromMetaclass } from '../dispatch/first-use.js';
import { hasInstance } from '../dispatch/instance-of.js';
import { HandlerWithStorage } from '../proxy/handler.js';
import { askWrite, isHook } from '../steps/writing.js';
import { callableTarget } from '../storage/targets.js';
import { takeEarlyWrite } from './early-writes.js';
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
    if (
      receiver !== this.self &&
      mayComeFromMetaclass(receiver, key) &&
      definesReader(receiver, key, this.self)
    ) {
      return Reflect.get(receiver, key);
    }
    const isTest =
      key === Symbol.hasInstance && this.layout.fast.reads && !(this.flags & Flag.pinned);
    return isTest && this.hasStandardTest() ? hasInstance : super.get(target, key, receiver);
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    // The engine's own refusal would not name the class. Sloppy code that sets a name gets none.
    if (
      key === 'name' &&
      typeof value !== 'string' &&
      receiver === this.self &&
      describeOwn(this.store, key)?.writable === false
    ) {
      fail(
        `${this.storage.info.name}.name is the name of the class, and cannot be written. Use another key.`,
      );
    }
    const meta = receiver !== this.self && this.metaclassWithRule(key);
    if (meta && takeEarlyWrite(receiver, meta, key, value)) return true;
    if (meta && definesReader(receiver, key, this.self)) return Reflect.set(receiver, key, value);
    // The write may be on its way up the chain of a Direct subclass, which has no trap of its own.
    const heir = receiver !== this.self && classes.get(receiver as object)?.state;
    return heir && heir.self === receiver && isHook(key, value)
      ? askWrite(heir, key, value, receiver)
      : super.set(target, key, value, receiver);
  }

  construct(target: object, args: unknown[], newTarget: object): object {
    const { layout, kind, native } = this.storage.info;
    const runsOnlyConstructors =
      this.layout.fast.onlyConstructs &&
      kind === Kind.defined &&
      (newTarget === this.self ? layout.fast.startsEmpty : this.isOnlyBaseOf(newTarget));
    return runsOnlyConstructors
      ? construct(native, args, newTarget as Constructor)
      : super.construct(target, args, newTarget);
  }

  /** Whether a `super(…)` is that of a declared class which needs nothing but the constructors from here on. */
  isOnlyBaseOf(newTarget: object): boolean {
    const subclass = classes.get(newTarget);
    if (subclass === undefined || subclass.kind !== Kind.declared) return false;
    const { order } = subclass;
    const { info } = this.storage;
    return order[order.length - info.order.length] === info && needsOnlyConstructors(subclass);
  }

  /** The first of the metaclasses that a subclass will get that has a setter or a slot for a key. */
  metaclassWithRule(key: Key): ClassInfo | undefined {
    const { info } = this.storage;
    const named = definer.classFor(baseOptions.get(info)?.metaclass);
    return [named ?? metaOf(info), ...info.bases.map(metaOf)].find(({ layout }) => {
      const { descriptor, slot } = layout.lookup(key);
      return slot ?? descriptor?.set;
    });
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
