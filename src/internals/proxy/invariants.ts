import {
  defineProperty,
  deleteProperty,
  describeOwn,
  isAccessor,
  isExtensible,
  isFixed,
  ownKeys,
  setPrototypeOf,
  type Key,
} from '../../support/language.js';
import { Flag } from '../base/model.js';

/**
 * The traps that keep the Proxy invariants, whatever a subclass answers.
 *
 * The engine checks each answer against the Proxy's target. So the properties live in `store`, and
 * the target is a shadow that gets a copy of only what can no longer change. A target is its own
 * store only while it has nothing of that kind, or where an ordinary class made it.
 */
export abstract class InvariantKeeper implements ProxyHandler<object> {
  declare self: object;
  abstract readonly store: object;
  declare flags: number;

  abstract onGet(key: Key, receiver: unknown): unknown;
  abstract onSet(key: Key, value: unknown, receiver: unknown): boolean;
  abstract onHas(key: Key): boolean;
  abstract onDelete(key: Key): boolean;
  abstract onDefine(key: Key, descriptor: PropertyDescriptor): boolean;
  abstract onDescribe(key: Key): PropertyDescriptor | undefined;
  abstract onKeys(): Key[];
  abstract onParent(): object | null;
  abstract onReparent(prototype: object | null): boolean;
  abstract onSeal(): boolean;
  /** Whether a key is really there, and not made up by a metaclass. */
  abstract stores(key: Key): boolean;

  /** What a property will read as for good, now that it is frozen. */
  finalValue(key: Key): unknown {
    return this.onGet(key, this.self);
  }

  /** Whether the target has anything that the engine checks answers against. An array always has its `length`. */
  isTargetBinding(target: object): boolean {
    return !!(this.flags & Flag.pinned) || Array.isArray(target);
  }

  /** Copies a property to the target if the invariants ask for it, and gives what to report. */
  syncTargetProperty(
    target: object,
    key: Key,
    given?: PropertyDescriptor,
  ): PropertyDescriptor | undefined {
    const current = describeOwn(target, key);
    if (isFixed(current) && !given) return current;
    let descriptor = this.onDescribe(key);
    const isLocked = !isExtensible(target);
    if (descriptor && current?.configurable === false && !this.stores(key)) {
      // A key that is made up has its attributes on the target alone.
      descriptor = { ...current, ...(!isAccessor(current) && { value: descriptor.value }) };
    }
    if (target !== this.store) {
      if (!descriptor) {
        if (isLocked) deleteProperty(target, key);
      } else if (isLocked || !descriptor.configurable) {
        if (!descriptor.writable || !Array.isArray(target)) this.flags |= Flag.pinned;
        if (isFixed(descriptor) && 'value' in descriptor) {
          descriptor.value = given && 'value' in given ? given.value : this.finalValue(key);
        }
        defineProperty(target, key, descriptor);
      }
    }
    const held = describeOwn(target, key);
    if (held?.configurable === false || (isLocked && !(held && descriptor))) return held;
    if (descriptor) descriptor.configurable = true;
    return descriptor;
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    const value = this.onGet(key, receiver);
    const held = this.flags & Flag.pinned ? describeOwn(target, key) : undefined;
    return isFixed(held) ? held!.value : value;
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    const isDone = this.onSet(key, value, receiver);
    return isDone && (!(this.flags & Flag.pinned) || this.mayReportWritten(target, key, value));
  }

  /** Whether the engine will accept that a write was done, given what the target holds. */
  mayReportWritten(target: object, key: Key, value: unknown): boolean {
    const held = describeOwn(target, key) && this.syncTargetProperty(target, key);
    return (
      !held || held.configurable || held.writable || !!held.set || Object.is(held.value, value)
    );
  }

  has(target: object, key: Key): boolean {
    return (
      this.onHas(key) ||
      (this.isTargetBinding(target) &&
        !!describeOwn(target, key) &&
        !!this.syncTargetProperty(target, key))
    );
  }

  deleteProperty(target: object, key: Key): boolean {
    if (!this.onDelete(key)) return false;
    if (!this.isTargetBinding(target)) return true;
    const held = this.syncTargetProperty(target, key);
    return !held || (!!held.configurable && isExtensible(target));
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const setsAttributes = !('value' in descriptor || isAccessor(descriptor));
    if (setsAttributes && !this.stores(key) && this.onDescribe(key)) {
      // Freezing reaches the keys that the metaclass makes up, which only the target has.
      return !!(this.flags & Flag.pinned) && defineProperty(target, key, descriptor);
    }
    if (!this.onDefine(key, descriptor)) return false;
    if (descriptor.configurable !== false && !this.isTargetBinding(target)) return true;
    const held = this.syncTargetProperty(target, key, descriptor);
    if (!held) return isExtensible(target) && descriptor.configurable !== false;
    if (held.configurable) return descriptor.configurable !== false;
    // The engine accepts only a definition that the target, as it is now, would accept too.
    const copy = Object.defineProperty({}, key, held);
    return (
      !(held.writable && descriptor.writable === false) && defineProperty(copy, key, descriptor)
    );
  }

  getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    return this.syncTargetProperty(target, key);
  }

  ownKeys(target: object): Key[] {
    const keys = this.onKeys();
    if (!this.isTargetBinding(target)) return keys;
    const listed = new Set(keys);
    const isLocked = !isExtensible(target);
    for (const key of ownKeys(target)) {
      const held = !listed.has(key) && this.syncTargetProperty(target, key);
      if (held && (isLocked || !held.configurable)) listed.add(key);
    }
    return [...listed].filter((key) => !isLocked || describeOwn(target, key));
  }

  getPrototypeOf(target: object): object | null {
    const isLocked = this.flags & Flag.pinned && !isExtensible(target);
    return isLocked ? Reflect.getPrototypeOf(target) : this.onParent();
  }

  isExtensible(target: object): boolean {
    if (isExtensible(target) && !isExtensible(this.store)) this.lockTarget(target);
    return isExtensible(target);
  }

  setPrototypeOf(target: object, prototype: object | null): boolean {
    if (!this.isExtensible(target)) return prototype === Reflect.getPrototypeOf(target);
    return (
      this.onReparent(prototype) &&
      (isExtensible(target) || prototype === Reflect.getPrototypeOf(target))
    );
  }

  preventExtensions(target: object): boolean {
    return this.onSeal() && !this.isExtensible(target);
  }

  /** A target that cannot grow must have exactly the keys and the prototype that we report. */
  lockTarget(target: object): void {
    const described = this.onKeys().map((key) => [key, this.onDescribe(key)] as const);
    for (const key of ownKeys(target)) deleteProperty(target, key);
    for (const [key, descriptor] of described) {
      if (descriptor && !defineProperty(target, key, { ...descriptor, configurable: true })) {
        this.syncTargetProperty(target, key);
      }
    }
    setPrototypeOf(target, this.onParent());
    Reflect.preventExtensions(target);
    this.flags |= Flag.pinned;
  }
}
