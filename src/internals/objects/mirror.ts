import {
  defineProperty,
  deleteProperty,
  describeOwn,
  isExtensible,
  isFixed,
  ownKeys,
  setPrototypeOf,
  type Key,
} from '../base/language.js';
import { Flag } from '../base/model.js';

/**
 * The traps that keep the Proxy invariants, whatever a subclass answers.
 *
 * The engine checks each answer against the Proxy's target. So the properties live in `store`, and
 * the target is a shadow that gets a copy of only what can no longer change. A target is its own
 * store only while it has nothing of that kind, or where an ordinary class made it.
 */
export abstract class Mirror implements ProxyHandler<object> {
  declare self: object;
  declare store: object;
  declare flags: number;

  abstract onGet(key: Key, receiver: unknown): unknown;
  abstract onSet(key: Key, value: unknown, receiver: unknown): boolean;
  abstract onHas(key: Key): boolean;
  abstract onDelete(key: Key): boolean;
  abstract onDefine(key: Key, descriptor: PropertyDescriptor, target: object): boolean;
  abstract onDescribe(key: Key, target: object): PropertyDescriptor | undefined;
  abstract onKeys(): Key[];
  abstract parent(): object | null;

  /** Whether the target has anything to be held to. An array always has its `length`. */
  isBound(target: object): boolean {
    return !!(this.flags & Flag.pinned) || Array.isArray(target);
  }

  /** Copies a property to the target if the invariants ask for it, and gives what to report. */
  sync(target: object, key: Key, given?: PropertyDescriptor): PropertyDescriptor | undefined {
    const current = describeOwn(target, key);
    if (isFixed(current) && !given) return current;
    const descriptor = this.onDescribe(key, target);
    const isLocked = !isExtensible(target);
    if (target !== this.store) {
      if (!descriptor) {
        if (isLocked) deleteProperty(target, key);
      } else if (isLocked || !descriptor.configurable) {
        if (!descriptor.writable || !Array.isArray(target)) this.flags |= Flag.pinned;
        if (isFixed(descriptor) && 'value' in descriptor) {
          descriptor.value = given && 'value' in given ? given.value : this.onGet(key, this.self);
        }
        defineProperty(target, key, descriptor);
      }
    }
    const held = describeOwn(target, key);
    return isLocked || held?.configurable === false ? held : descriptor;
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    const value = this.onGet(key, receiver);
    const held = this.flags & Flag.pinned ? describeOwn(target, key) : undefined;
    return isFixed(held) ? held!.value : value;
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    const isDone = this.onSet(key, value, receiver);
    if (!isDone || !(this.flags & Flag.pinned)) return isDone;
    const held = describeOwn(target, key) && this.sync(target, key);
    return (
      !held || held.configurable || held.writable || !!held.set || Object.is(held.value, value)
    );
  }

  has(target: object, key: Key): boolean {
    return (
      this.onHas(key) ||
      (this.isBound(target) && !!describeOwn(target, key) && !!this.sync(target, key))
    );
  }

  deleteProperty(target: object, key: Key): boolean {
    if (!this.onDelete(key)) return false;
    if (!this.isBound(target)) return true;
    const held = this.sync(target, key);
    return !held || (!!held.configurable && isExtensible(target));
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    if (!this.onDefine(key, descriptor, target)) return false;
    if (descriptor.configurable !== false && !this.isBound(target)) return true;
    const held = this.sync(target, key, descriptor);
    if (!held) return isExtensible(target) && descriptor.configurable !== false;
    return !isFixed(held) || !('value' in descriptor) || Object.is(held.value, descriptor.value);
  }

  getOwnPropertyDescriptor(target: object, key: Key): PropertyDescriptor | undefined {
    return this.sync(target, key);
  }

  ownKeys(target: object): Key[] {
    const keys = this.onKeys();
    if (!this.isBound(target)) return keys;
    const listed = new Set(keys);
    const isLocked = !isExtensible(target);
    for (const key of ownKeys(target)) {
      const held = !listed.has(key) && this.sync(target, key);
      if (held && (isLocked || !held.configurable)) listed.add(key);
    }
    return [...listed].filter((key) => !isLocked || describeOwn(target, key));
  }

  getPrototypeOf(target: object): object | null {
    const isLocked = this.flags & Flag.pinned && !isExtensible(target);
    return isLocked ? Reflect.getPrototypeOf(target) : this.parent();
  }

  isExtensible(target: object): boolean {
    if (isExtensible(target) && !isExtensible(this.store)) this.lock(target);
    return isExtensible(target);
  }

  preventExtensions(target: object): boolean {
    if (target === this.store) setPrototypeOf(target, this.parent());
    return Reflect.preventExtensions(this.store) && !this.isExtensible(target);
  }

  /** A target that cannot grow must have exactly the keys and the prototype that we report. */
  lock(target: object): void {
    const described = this.onKeys().map((key) => [key, this.onDescribe(key, target)] as const);
    for (const key of ownKeys(target)) deleteProperty(target, key);
    for (const [key, descriptor] of described) {
      if (descriptor && !defineProperty(target, key, { ...descriptor, configurable: true })) {
        this.sync(target, key);
      }
    }
    setPrototypeOf(target, this.parent());
    Reflect.preventExtensions(target);
    this.flags |= Flag.pinned;
  }
}
