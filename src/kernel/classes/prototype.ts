import { fail } from '../base/errors.js';
import { deleteProperty, describeOwn, ownKeys, type Key } from '../base/language.js';
import { Side, type ClassInfo } from '../base/model.js';
import { hasFrom, parentOf, readFrom, writeFrom } from '../dispatch/links.js';
import { Mirror } from '../objects/mirror.js';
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
    return readFrom(this.info, 0, key, receiver);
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

  parent(): object | null {
    return parentOf(this.info, Side.instance);
  }

  setPrototypeOf(_target: object, prototype: object | null): boolean {
    return prototype === this.parent() || refuseNewParent(this.info);
  }
}
