import { fail } from '../base/errors.js';
import { deleteProperty, describeOwn, ownKeys, type Key } from '../base/language.js';
import { Side, type ClassInfo } from '../base/model.js';
import { stateOf } from '../base/registry.js';
import { INSPECT } from '../base/symbols.js';
import { hasFrom, parentOf, readFrom, writeFrom } from '../dispatch/links.js';
import { Mirror } from '../objects/mirror.js';
import { printing } from '../objects/targets.js';
import { membersChanged, putMembers } from './members.js';

export function refuseNewParent(info: ClassInfo): never {
  fail(`The bases of ${info.name} cannot be set through a prototype. Use redefine.`);
}

/** The handler of `C.prototype`, which is a Proxy so that a patch can empty the caches. */
export class PrototypeView extends Mirror {
  declare info: ClassInfo;

  constructor(info: ClassInfo) {
    super();
    this.info = info;
    this.flags = 0;
    this.store = info.members;
    this.self = new Proxy({}, this);
  }

  onGet(key: Key, receiver: unknown): unknown {
    const value = readFrom(this.info, 0, key, receiver);
    // A frozen instance's target has had to take this prototype, and Node asks it how to print.
    const isTarget =
      key === INSPECT && !value && !stateOf(receiver) && !Object.isExtensible(receiver);
    return isTarget ? printing[INSPECT] : value;
  }

  onSet(key: Key, value: unknown, receiver: unknown): boolean {
    return writeFrom(this.info, 0, key, value, receiver);
  }

  onHas(key: Key): boolean {
    return hasFrom(this.info, 0, key);
  }

  onDelete(key: Key): boolean {
    const isDone = deleteProperty(this.store, key);
    membersChanged(this.info);
    return isDone;
  }

  onDefine(key: Key, descriptor: PropertyDescriptor): boolean {
    return putMembers(this.info, { [key]: descriptor });
  }

  onDescribe(key: Key): PropertyDescriptor | undefined {
    return describeOwn(this.store, key);
  }

  onKeys(): Key[] {
    return ownKeys(this.store);
  }

  /** The REPL shows a Proxy's handler. */
  [INSPECT](): object {
    return this.store;
  }

  parent(): object | null {
    return parentOf(this.info, Side.instance);
  }

  setPrototypeOf(_target: object, prototype: object | null): boolean {
    return prototype === this.parent() || refuseNewParent(this.info);
  }
}
