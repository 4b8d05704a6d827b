import { describeOwn, hasOwn, isFunction, ownKeys, type Key } from '../../support/language.js';
import { constructorOf } from '../../support/prototypes.js';
import { Side, type ClassInfo } from '../base/model.js';
import {
  baseOptions,
  classes,
  innerObjects,
  definer,
  nearestClass,
  stateOf,
} from '../base/registry.js';
import { describeWritten } from '../base/stand-ins.js';
import { INSPECT } from '../base/symbols.js';
import { invalidate, parentOf } from '../dispatch/links.js';
import { isMethod } from '../dispatch/lookup.js';
import { onInstance } from '../dispatch/receivers.js';
import { hasFrom, readFrom, writeFrom } from '../dispatch/super.js';
import { InvariantKeeper } from '../proxy/invariants.js';
import { inspect, needsCopy } from '../proxy/printing.js';
import { putMembers, removeMember } from './members.js';
import { refuseNewParent } from './statics-storage.js';

/** The handler of `C.prototype`, which is a Proxy so that a patch can empty the caches. */
export class PrototypeHandler extends InvariantKeeper {
  declare info: ClassInfo;

  constructor(info: ClassInfo) {
    super();
    this.info = info;
    this.flags = 0;
    this.self = new Proxy({}, this);
  }

  get store(): object {
    return this.info.members;
  }

  onGet(key: Key, receiver: unknown): unknown {
    const filter = receiver === this.self && this.info.filters[Side.instance]?.get(key);
    const bare = filter && describeOwn(this.store, key)?.value;
    // Instances get a test's stub with the advice around it. Read from the prototype it is unchanged, as sinon checks that.
    if (filter && filter.replacements.has(bare)) return bare;
    const value = readFrom(this.info, 0, key, receiver);
    // A class that extends `bases(…)` may get the member from its metaclass, once it is defined.
    const subclass =
      value === undefined && baseOptions.has(this.info) && constructorOf(Object(receiver));
    if (subclass && !classes.has(subclass) && definer.classFor(subclass)) {
      return subclass.prototype[key];
    }
    if (key !== INSPECT || stateOf(receiver)) return value;
    // Node asks a Proxy's target how to print. That of a frozen instance has had to take this
    // prototype, and an inner object always has it.
    const state = innerObjects.get(receiver as object);
    const isTarget = state ? needsCopy(state) : !Object.isExtensible(receiver);
    return isTarget && !value ? inspect : value;
  }

  /** Once a method is frozen, inner objects read the very same function, so it has to switch from them to their instance. */
  finalValue(key: Key): unknown {
    const value = super.finalValue(key);
    return this.info.ordinaryBase && isMethod(key, value) ? onInstance(value) : value;
  }

  onSet(key: Key, value: unknown, receiver: unknown): boolean {
    return writeFrom(this.info, 0, key, value, receiver);
  }

  onHas(key: Key): boolean {
    return hasFrom(this.info, 0, key);
  }

  onDelete(key: Key): boolean {
    return removeMember(this.info, key);
  }

  onDefine(key: Key, descriptor: PropertyDescriptor): boolean {
    if (isFunction(descriptor.value) && 'configurable' in descriptor) {
      const filter = this.info.filters[Side.instance]?.get(key);
      filter?.noteReplacement(describeOwn(this.store, key)?.value, descriptor.value);
    }
    return putMembers(this.info, { [key]: descriptor });
  }

  onDescribe(key: Key): PropertyDescriptor | undefined {
    return describeWritten(this.store, key);
  }

  onKeys(): Key[] {
    return ownKeys(this.store);
  }

  /** The REPL shows a Proxy's handler. */
  [INSPECT](): object {
    return this.store;
  }

  onParent(): object | null {
    return parentOf(this.info, Side.instance);
  }

  onReparent(prototype: object | null): boolean {
    const { info } = this;
    if (prototype === this.onParent()) return true;
    // A class that extends `Obj` alone has no base to lose. Any other change of bases is a redefinition.
    if (!prototype || info.order.length !== 2 || nearestClass(prototype)) refuseNewParent(info);
    info.addedParent = prototype;
    invalidate(info);
    return true;
  }

  onSeal(): boolean {
    return Reflect.preventExtensions(this.store);
  }

  stores(key: Key): boolean {
    return hasOwn(this.store, key);
  }
}
