import { fail, showMember } from '../base/errors.js';
import {
  apply,
  dataProperty,
  defineProperty,
  deleteProperty,
  describeAll,
  describeOwn,
  hasOwn,
  isAccessor,
  isFunction,
  ownKeys,
  type Fn,
  type Key,
} from '../base/language.js';
import { Flag, Kind, type ClassLayout, type Entry, type ObjectState } from '../base/model.js';
import { foreignStores, stateOf } from '../base/registry.js';
import { reachesMissing, Step } from '../base/symbols.js';
import {
  memberHook,
  beatsOwn,
  isMethod,
  offerWrite,
  readMember,
  readRoot,
  valueOf,
  writeOwn,
} from '../dispatch/lookup.js';
import { instanceOfStore, mapArguments, mayReachInto } from '../dispatch/receivers.js';
import { Mirror } from './mirror.js';
import { checkValue, checkWritable, holderOf, readSlot } from './slots.js';

function callHookOf(object: unknown): Fn | undefined {
  const layout = stateOf(object)?.layout;
  return layout?.step(Step.call) || layout?.step(Step.apply) || undefined;
}

/** What a callable instance has beyond its members. */
const callableRoot = {
  call: Function.prototype.call,
  apply: Function.prototype.apply,
  bind: Function.prototype.bind,
  get name(): string | undefined {
    const name = callHookOf(this)?.name;
    // A method that was written under a symbol has the symbol for a name.
    return name && name[0] !== '[' ? name : stateOf(this)?.layout.info.name;
  },
  get length(): number {
    const layout = stateOf(this)?.layout;
    return Math.max(0, (callHookOf(this)?.length ?? 0) - (layout?.step(Step.call) ? 0 : 1));
  },
};

/** What each operation does where no metaclass overrides it: the methods of `Class` end here. */
export abstract class StandardObject extends Mirror implements ObjectState {
  declare layout: ClassLayout;

  own(key: Key): PropertyDescriptor | undefined {
    return describeOwn(this.store, key);
  }

  find(key: Key, _receiver?: unknown): Entry {
    return this.layout.lookup(key);
  }

  root(): object {
    if (isFunction(this.self)) return callableRoot;
    return this.layout.info.prototype ? Object.prototype : Object.create(null);
  }

  read(key: Key, receiver: unknown): unknown {
    const entry = this.find(key, receiver);
    const own = !beatsOwn(entry) && this.own(key);
    if (!own) return this.inherited(entry, key, receiver);
    return this.withOwnAdvice(key, valueOf(own, this.flags & Flag.foreign ? this.store : receiver));
  }

  /** Advice on a single object also covers a function in its own properties. */
  withOwnAdvice(key: Key, value: unknown): unknown {
    const { info } = this.layout;
    const filter = info.kind === Kind.own && info.filters[0]?.get(key);
    return filter && isMethod(key, value) ? filter(value) : value;
  }

  inherited(entry: Entry, key: Key, receiver: unknown): unknown {
    const { layout } = this;
    if (entry.method && !entry.side && !memberHook(entry, Step.bind)) {
      return layout.effectiveMethod(key, entry.method, entry);
    }
    if (entry.descriptor) return readMember(entry, key, receiver, layout.info, receiver);
    if (entry.slot) return readSlot(this, entry.slot);
    const root = this.root();
    return key in root ? readRoot(root, entry, key, receiver) : this.missing(key);
  }

  /** `Object.prototype.toString` cannot see through a Proxy that it holds a Date or an Error. */
  builtInTag(): string | undefined {
    return [Error, Date, RegExp, Boolean, Number, String].find((type) => this.store instanceof type)
      ?.name;
  }

  missing(key: Key): unknown {
    if (key === Symbol.toStringTag && this.flags & Flag.foreign) return this.builtInTag();
    const missing = reachesMissing(key) && this.layout.step(Step.missing);
    return missing ? missing.call(this.self, key) : undefined;
  }

  write(key: Key, value: unknown, receiver: unknown): boolean {
    const entry = this.find(key, receiver);
    const own = this.own(key);
    const holder = own ?? entry.descriptor;
    // A setter that takes the place of a slot is still held to the slot's rules.
    if (entry.slot && (holder?.set || entry.memberObject)) this.guard(entry, key, { value });
    const outcome = offerWrite(
      own && !beatsOwn(entry) ? undefined : entry,
      holder,
      value,
      own?.set && this.flags & Flag.foreign ? this.store : receiver,
    );
    if (outcome !== undefined) return outcome;
    if (receiver !== this.self) return writeOwn(key, value, receiver);
    return this.define(key, own ? { value } : dataProperty(value), entry);
  }

  guard({ slot }: Entry, key: Key, descriptor: PropertyDescriptor): void {
    const { info } = this.layout;
    checkWritable(this, slot!);
    if (isAccessor(descriptor) || (slot!.cell && descriptor.configurable === false)) {
      fail(`${showMember(info, key)} is a slot. Assign to it, or redefine the class without it.`);
    }
    checkValue(info, slot!, descriptor.value);
  }

  define(key: Key, descriptor: PropertyDescriptor, entry = this.find(key)): boolean {
    const { slot } = entry;
    const isNew = !hasOwn(this.store, key);
    if (slot && (isNew || 'value' in descriptor || isAccessor(descriptor))) {
      this.guard(entry, key, descriptor);
      if (slot.cell) return defineProperty(slot.cell, key, dataProperty(descriptor.value));
    }
    if (descriptor.value === undefined) this.flags |= Flag.holdsUndefined;
    const isPlain = isNew
      ? descriptor.writable && descriptor.configurable
      : descriptor.writable !== false &&
        descriptor.configurable !== false &&
        !isAccessor(descriptor);
    if (!isPlain) this.detach();
    return defineProperty(this.store, key, descriptor);
  }

  /** Moves the properties off the Proxy's target, before one of them stops being plain data. */
  detach(): void {
    if (!(this.flags & Flag.indirect)) this.store = Object.create(null, describeAll(this.store));
    this.flags |= Flag.indirect;
  }

  remove(key: Key): boolean {
    const { slot } = this.find(key);
    if (!slot) return deleteProperty(this.store, key);
    checkWritable(this, slot);
    if (slot.check && !slot.lazy) {
      fail(
        `${showMember(this.layout.info, key)} has a check, so it cannot be deleted. Assign to it instead.`,
      );
    }
    return deleteProperty(holderOf(this, slot), key);
  }

  contains(key: Key): boolean {
    const { descriptor, slot } = this.find(key);
    const hasSlot = slot && (slot.lazy || hasOwn(holderOf(this, slot), key));
    return !!(descriptor || hasSlot) || hasOwn(this.store, key) || key in this.root();
  }

  keys(): Key[] {
    return ownKeys(this.store);
  }

  invoke(receiver: unknown, args: unknown[]): unknown {
    const run = this.layout.step(Step.apply);
    return run ? run.call(this.self, receiver, ...args) : this.call(args, receiver);
  }

  call(args: unknown[], _receiver?: unknown): unknown {
    const run = this.layout.step(Step.call);
    return run ? apply(run, this.self, args) : this.lacks('call');
  }

  lacks(name: string): never {
    fail(
      `An instance of ${this.layout.info.name} has no hook.${name}. Give its class a [hook.${name}] method.`,
    );
  }

  forward(method: Fn, args: unknown[]): unknown {
    const { store } = this;
    if (foreignStores.get(store) !== this) return apply(method, this.self, args);
    const inner = args.map((arg, index) => {
      const other = stateOf(arg);
      if (other && other.flags & Flag.foreign && mayReachInto(method, store, arg, index)) {
        return other.store;
      }
      return !index && method.name === 'forEach' ? mapArguments(arg, instanceOfStore) : arg;
    });
    return instanceOfStore(apply(method, store, inner));
  }

  parent(): object | null {
    return this.layout.info.prototype;
  }
}
