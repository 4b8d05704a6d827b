import { hasOwn, type Constructor, type Key } from '../base/language.js';
import { Flag, Side, type ClassLayout } from '../base/model.js';
import { hasInstance } from '../dispatch/instance-of.js';
import { HandlerWithStorage } from '../proxy/handler.js';
import { callableTarget } from '../storage/targets.js';
import type { StaticsStorage } from './statics-storage.js';

/** The handler of a class, with fast paths for what is done to a class in a hot loop. */
export class ClassHandler extends HandlerWithStorage {
  declare storage: StaticsStorage;

  constructor(meta: ClassLayout, native: Constructor, storage: StaticsStorage) {
    super(meta, callableTarget(), native, 0, storage);
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    if (this.layout.directReads && !(this.flags & Flag.pinned)) {
      // The engine reads this at each `new`, for a class with an ordinary base.
      if (key === 'prototype') return this.storage.info.prototype;
      if (key === Symbol.hasInstance && this.hasStandardTest()) return hasInstance;
    }
    return super.get(target, key, receiver);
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
