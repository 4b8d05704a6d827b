import { Flag, type ClassLayout } from '../internals/base/model.js';
import { probe } from '../internals/base/registry.js';
import type { Storage } from '../internals/base/storage.js';
import {
  construct,
  defineProperty,
  deleteProperty,
  describeOwn,
  getPrototypeOf,
  ownKeys,
  setPrototypeOf,
  type Fn,
  type Key,
} from '../support/language.js';
import { show } from '../support/naming.js';
import type { Path } from './paths.js';
import type { Wrapper, WrapperPolicy } from './wrapper.js';

/**
 * A Proxy that passes each operation on to a wrapper, which it finds only then. It never changes its
 * target, so it reports each property as configurable. The library takes it for that wrapper.
 */
export abstract class Forwarder implements ProxyHandler<object>, Wrapper {
  self: object;
  flags = Flag.wrapper | Flag.indirect | Flag.stacked;

  constructor(
    public policy: WrapperPolicy,
    target: object,
  ) {
    this.self = new Proxy(target, this);
  }

  abstract current(): Wrapper;
  abstract readonly path: Path | undefined;
  /** Refuses what cannot be passed on. */
  abstract refuse(action: string): never;

  get store(): object {
    return this.current().store;
  }

  get storage(): Storage {
    return this.current().storage;
  }

  get layout(): ClassLayout {
    return this.current().layout;
  }

  set layout(_: ClassLayout) {
    this.refuse('given advice or members');
  }

  get(_: object, key: Key, receiver: unknown): unknown {
    const { self } = this.current();
    return Reflect.get(self, key, receiver === this.self ? self : receiver);
  }

  set(_: object, key: Key, value: unknown, receiver: unknown): boolean {
    const { self } = this.current();
    return Reflect.set(self, key, value, receiver === this.self ? self : receiver);
  }

  has(_: object, key: Key): boolean {
    return key in this.current().self;
  }

  deleteProperty(_: object, key: Key): boolean {
    return deleteProperty(this.current().self, key);
  }

  defineProperty(_: object, key: Key, descriptor: PropertyDescriptor): boolean {
    if (descriptor.configurable === false) this.refuse(`given the fixed property ${show(key)}`);
    return defineProperty(this.current().self, key, descriptor);
  }

  getOwnPropertyDescriptor(_: object, key: Key): PropertyDescriptor | undefined {
    const descriptor = describeOwn(this.current().self, key);
    return descriptor && { ...descriptor, configurable: true };
  }

  ownKeys(): Key[] {
    return ownKeys(this.current().self);
  }

  getPrototypeOf(): object | null {
    if (probe.about !== this.self) return getPrototypeOf(this.current().self);
    probe.answer = this;
    return null;
  }

  setPrototypeOf(_: object, prototype: object | null): boolean {
    return setPrototypeOf(this.current().self, prototype);
  }

  preventExtensions(): boolean {
    return this.refuse('frozen or sealed');
  }

  construct(_: object, args: unknown[], newTarget: object): object {
    const { self } = this.current();
    return construct(self as Fn, args, (newTarget === this.self ? self : newTarget) as Fn);
  }
}
