import { fail, show } from '../base/errors.js';
import { apply, isObject, type Constructor, type Key, type Table } from '../base/language.js';
import { Flag, upcalls, type ClassLayout } from '../base/model.js';
import { question } from '../base/registry.js';
import { INSPECT, Step } from '../base/symbols.js';
import { GovernedObject } from './governed.js';

/** The handler of one Proxy. Its traps go straight to the store where nothing could tell. */
export class Instance extends GovernedObject {
  constructor(layout: ClassLayout, target: object, store: object, flags: number) {
    super();
    this.layout = layout;
    this.flags = flags;
    this.store = store;
    this.self = new Proxy(target, this);
    // The engine looks a trap up on each access, and finds an own property a good deal sooner.
    const { get, set } = this;
    this.set = set;
    this.get = get;
  }

  get(target: object, key: Key, receiver: unknown): unknown {
    const { layout, flags } = this;
    if (flags <= Flag.holdsUndefined) {
      if (layout.directReads) return this.readDirectly(key, receiver);
      if (layout.reader !== false && receiver === this.self) {
        return this.ask(layout.reader, undefined, key);
      }
    }
    return super.get(target, key, receiver);
  }

  /** The standard read, for a store of plain data whose properties no member can overrule. */
  readDirectly(key: Key, receiver: unknown): unknown {
    const own = (this.store as Table)[key];
    if (own !== undefined) {
      // The store inherits two functions of its own, for consoles and debuggers.
      const isInherited = typeof own === 'function' && (key === 'constructor' || key === INSPECT);
      return isInherited ? super.read(key, receiver) : own;
    }
    if (this.flags && key in this.store) return own;
    const entry = this.layout.lookup(key);
    return entry.ready ?? this.inherited(entry, key, receiver);
  }

  read(key: Key, receiver: unknown): unknown {
    const isDirect = this.flags <= Flag.holdsUndefined && this.layout.ownFirst;
    return isDirect ? this.readDirectly(key, receiver) : super.read(key, receiver);
  }

  defineProperty(target: object, key: Key, descriptor: PropertyDescriptor): boolean {
    const isField = descriptor.writable && descriptor.enumerable && descriptor.configurable;
    return (
      (isField && !(key in this.store) && this.writeDirectly(key, descriptor.value)) ||
      super.defineProperty(target, key, descriptor)
    );
  }

  set(target: object, key: Key, value: unknown, receiver: unknown): boolean {
    return (
      (receiver === this.self && this.writeDirectly(key, value)) ||
      super.set(target, key, value, receiver)
    );
  }

  /** Writes to the store if nothing else could have a say, and tells whether it did. */
  writeDirectly(key: Key, value: unknown): boolean {
    const { layout } = this;
    const store = this.store as Table;
    const isDirect =
      this.flags <= Flag.holdsUndefined &&
      typeof key === 'string' &&
      key !== '__proto__' &&
      value !== undefined &&
      typeof value !== 'function' &&
      (layout.directWrites ||
        (layout.directOverwrites &&
          store[key] !== undefined &&
          key !== 'constructor' &&
          !layout.slots.has(key)));
    if (isDirect) store[key] = value;
    return isDirect;
  }

  apply(_target: object, receiver: unknown, args: unknown[]): unknown {
    const custom = this.touch().step(Step.invoke);
    return custom ? this.ask(custom, undefined, receiver, args) : this.invoke(receiver, args);
  }

  construct(_target: object, args: unknown[], newTarget: object): object {
    const run = this.touch().step(Step.construct);
    if (!run) return this.instantiate(args, newTarget as Constructor);
    const made = apply(run, this.self, args);
    return isObject(made)
      ? made
      : fail(`hook.construct of ${this.layout.info.name} gave ${show(made)}. Return an object.`);
  }

  instantiate(_args: unknown[], _newTarget: Constructor): object {
    this.lacks('construct');
  }

  getPrototypeOf(target: object): object | null {
    if (question.about === this.self) {
      question.answer = this;
      if (!(this.flags & Flag.pinned)) return null;
    }
    return super.getPrototypeOf(target);
  }

  setPrototypeOf(target: object, prototype: object | null): boolean {
    if (prototype === this.getPrototypeOf(target)) return true;
    return this.isExtensible(target) && upcalls.setPrototype(this, prototype);
  }

  preventExtensions(target: object): boolean {
    this.touch();
    this.detach();
    return super.preventExtensions(target);
  }

  /** The object that a console should print in this one's place, if it is not a copy. */
  printable(): object | undefined {
    return this.flags & Flag.foreign ? this.store : undefined;
  }
}
