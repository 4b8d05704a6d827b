import { fail, show } from '../base/errors.js';
import {
  dataProperty,
  defineProperty,
  describeOwn,
  isAccessor,
  isFunction,
  type Fn,
  type Key,
} from '../base/language.js';
import { Flag, selfOf, upcalls, type ClassLayout } from '../base/model.js';
import { prototypes, stateOf } from '../base/registry.js';
import { Step, stepKeys } from '../base/symbols.js';
import { StandardObject } from './standard.js';

/** What a trap knows and a protocol method is not told, where it is not the usual. */
interface Detail {
  key: Key;
  receiver: unknown;
  descriptor?: PropertyDescriptor;
}

// The access that a metaclass is being asked about, kept for the standard method that it calls.
let asked: GovernedObject | undefined;
let detail: Detail | undefined;

export function instanceOf(object: unknown): GovernedObject {
  if (asked !== undefined && asked.self === object) return asked;
  return (
    (stateOf(object) as GovernedObject | undefined) ??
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

/** The keys that a metaclass last listed for each object. */
const listings = new WeakMap<GovernedObject, Set<Key>>();

/** Puts each operation to the metaclass, or carries it out where that overrides nothing. */
export abstract class GovernedObject extends StandardObject {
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
    if (key === '__proto__' && prototypes.has(value as object)) {
      return Reflect.setPrototypeOf(this.self, value as object);
    }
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
    if (isHook(key, descriptor.value)) {
      return descriptor.configurable !== false && this.putHook(key, descriptor);
    }
    if ('value' in descriptor) {
      if (custom) {
        return (
          this.ask(custom, { key, receiver: self, descriptor }, key, descriptor.value) !== false
        );
      }
    } else if (!isAccessor(descriptor) && !this.own(key) && this.onDescribe(key, target)) {
      // Freezing reaches the keys that the metaclass makes up, which only the target has.
      return !!(this.flags & Flag.pinned) && defineProperty(target, key, descriptor);
    }
    return this.define(key, descriptor);
  }

  onDelete(key: Key): boolean {
    const { info } = this.touch();
    const custom = this.layout.step(Step.remove);
    if (isHook(key, 0) && info !== info.named) return Reflect.deleteProperty(info.view, key);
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
    if (
      !Array.isArray(keys) ||
      keys.some((key) => typeof key !== 'string' && typeof key !== 'symbol')
    ) {
      fail(
        `mop.keys gave ${show(keys)} for ${this.layout.info.name}. Return an array of strings and symbols.`,
      );
    }
    const listing = new Set<Key>(keys);
    listings.set(this, listing);
    return [...listing];
  }

  onDescribe(key: Key, target: object): PropertyDescriptor | undefined {
    const layout = this.touch();
    if (layout.step(Step.has) && !this.onHas(key)) return;
    const own = this.own(key);
    if (own || !layout.step(Step.keys)) return own;
    // `Object.keys` describes each key that it was given. To list them all again for each would
    // be quadratic, and is not needed where `mop.has` has just vouched for the key.
    const isVouchedFor = layout.step(Step.has) && listings.get(this)?.has(key);
    if (!isVouchedFor && !this.onKeys().includes(key)) return;
    const held = this.flags & Flag.pinned ? describeOwn(target, key) : undefined;
    return { ...dataProperty(0), ...held, value: this.onGet(key, this.self) };
  }
}
