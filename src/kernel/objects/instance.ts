import { fail, show } from '../base/errors.js';
import {
  apply,
  dataProperty,
  defineProperty,
  describeOwn,
  isAccessor,
  isFunction,
  isObject,
  type Constructor,
  type Fn,
  type Key,
  type Table,
} from '../base/language.js';
import { Flag, selfOf, upcalls, type ClassLayout } from '../base/model.js';
import { prototypes, question, stateOf } from '../base/registry.js';
import { INSPECT, Step, stepKeys } from '../base/symbols.js';
import { StandardObject } from './standard.js';

/** What a trap knows and a protocol method is not told, where it is not the usual. */
interface Detail {
  key: Key;
  receiver: unknown;
  descriptor?: PropertyDescriptor;
}

// The access that a metaclass is being asked about, kept for the standard method that it calls.
let asked: Instance | undefined;
let detail: Detail | undefined;

export function instanceOf(object: unknown): Instance {
  if (asked !== undefined && asked.self === object) return asked;
  return (
    (stateOf(object) as Instance | undefined) ??
    fail(
      `Expected an instance, a class or a wrapper, not ${show(object)}. Use wrap() on an ordinary object.`,
    )
  );
}

export const detailOf = (object: unknown, key: Key): Detail | undefined =>
  detail !== undefined && asked!.self === object && detail.key === key ? detail : undefined;

/** A function under a hook's key, or under the key that a misspelt hook gives. */
const isHook = (key: Key, value: unknown): boolean =>
  typeof key === 'symbol' ? stepKeys.includes(key) : key === 'undefined' && isFunction(value);

/** The handler of one Proxy. Each trap asks the metaclass, and takes a short cut where it can. */
export class Instance extends StandardObject {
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
      if (layout.reader !== false && receiver === this.self)
        return this.ask(layout.reader, undefined, key);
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

  /** Brings the object up to date with its class. */
  touch(): ClassLayout {
    if (this.layout.upgrade && !(this.flags & Flag.migrating)) this.layout.upgrade(this);
    this.layout.prime();
    return this.layout;
  }

  /** Calls a protocol method with this object and the rest of its arguments. */
  ask(method: Fn, unusual: Detail | undefined, ...args: unknown[]): unknown {
    const outerAsked = asked;
    const outerDetail = detail;
    // eslint-disable-next-line @typescript-eslint/no-this-alias -- It is a record, and no alias.
    asked = this;
    detail = unusual;
    try {
      return method.call(selfOf(this.layout.info), this.self, ...args);
    } finally {
      asked = outerAsked;
      detail = outerDetail;
    }
  }

  onGet(key: Key, receiver: unknown): unknown {
    const custom = this.touch().step(Step.read);
    return custom ? this.ask(custom, { key, receiver }, key) : this.read(key, receiver);
  }

  onSet(key: Key, value: unknown, receiver: unknown): boolean {
    const custom = this.touch().step(Step.write);
    // The write is to an object that inherits from this one, so our metaclass has no say.
    if (receiver !== this.self) return this.write(key, value, receiver);
    if (isHook(key, value)) return this.putHook(key, dataProperty(value));
    // Any other value is data: parsed input must not be able to take an object's class away.
    if (key === '__proto__' && prototypes.has(value as object))
      return Reflect.setPrototypeOf(this.self, value as object);
    return custom
      ? this.ask(custom, undefined, key, value) !== false
      : this.write(key, value, receiver);
  }

  putHook(key: Key, descriptor: PropertyDescriptor): boolean {
    return !!upcalls.specialize(this, { [key]: descriptor });
  }

  onDefine(key: Key, descriptor: PropertyDescriptor, target: object): boolean {
    const custom = this.touch().step(Step.write);
    const { self } = this;
    if (isHook(key, descriptor.value))
      return descriptor.configurable !== false && this.putHook(key, descriptor);
    if ('value' in descriptor) {
      if (custom)
        return (
          this.ask(custom, { key, receiver: self, descriptor }, key, descriptor.value) !== false
        );
    } else if (!isAccessor(descriptor) && !this.own(key) && this.onDescribe(key, target)) {
      // Freezing reaches the keys that the metaclass makes up, which only the target has.
      return !!(this.flags & Flag.pinned) && defineProperty(target, key, descriptor);
    }
    return this.define(key, descriptor);
  }

  onDelete(key: Key): boolean {
    const { info } = this.touch();
    const custom = this.layout.step(Step.remove);
    if (isHook(key, 0) && info !== info.nominal) return Reflect.deleteProperty(info.view, key);
    return custom ? this.ask(custom, undefined, key) !== false : this.remove(key);
  }

  onHas(key: Key): boolean {
    const custom = this.touch().step(Step.has);
    return custom ? !!this.ask(custom, undefined, key) : this.contains(key);
  }

  onKeys(): Key[] {
    const custom = this.touch().step(Step.keys);
    if (!custom) return this.keys();
    const keys = this.ask(custom, undefined);
    return Array.isArray(keys) &&
      keys.every((key) => typeof key === 'string' || typeof key === 'symbol')
      ? [...new Set<Key>(keys)]
      : fail(
          `mop.keys gave ${show(keys)} for ${this.layout.info.name}. Return an array of strings and symbols.`,
        );
  }

  onDescribe(key: Key, target: object): PropertyDescriptor | undefined {
    const layout = this.touch();
    if (layout.step(Step.has) && !this.onHas(key)) return;
    const own = this.own(key);
    if (own || !layout.step(Step.keys) || !this.onKeys().includes(key)) return own;
    const held = this.flags & Flag.pinned ? describeOwn(target, key) : undefined;
    return { ...dataProperty(0), ...held, value: this.onGet(key, this.self) };
  }

  /** The object that a console should print in this one's place, if it is not a copy. */
  printable(): object | undefined {
    return this.flags & Flag.foreign ? this.store : undefined;
  }
}
