import {
  describeAll,
  getPrototypeOf,
  isFunction,
  isObject,
  ownKeys,
  rename,
  setPrototypeOf,
  type Constructor,
  type Fn,
  type Key,
  type Table,
} from './base/language.js';
import { Kind, metaOf, Side, upcalls, type ClassInfo, type SlotOptions } from './base/model.js';
import { classes, nearestClass } from './base/registry.js';
import { hook, mop, stepKeys } from './base/symbols.js';
import { createClass, type ClassObject } from './classes/class-object.js';
import { allocateInstance, allocateStore, prepare } from './classes/construction.js';
import { adopt, allocateClass, initializeClass, makeClass } from './classes/definition.js';
import { classFor, classOfPrototype, place, roots } from './classes/hierarchy.js';
import { install } from './classes/installation.js';
import { reclassify } from './classes/migration.js';
import { checkNativeNew, constructForPlain } from './classes/native-new.js';
import { sealNative } from './classes/native.js';
import { specializeState } from './classes/own-class.js';
import { linearize } from './classes/precedence.js';
import { mergeDeclarations } from './classes/slot-definitions.js';
import { standardMethods } from './dispatch/layout.js';
import { linkOf } from './dispatch/links.js';
import { detailOf, instanceOf } from './objects/governed.js';
import type { Instance } from './objects/instance.js';

const infoOf = (value: unknown): ClassInfo => classFor(value)!;

/** A derived class, so that the engine makes no object of its own before ours. */
class Obj extends (Object as unknown as Constructor) {
  // @ts-expect-error Every chain of constructors ends here, by returning the Proxy.
  constructor() {
    const info = infoOf(new.target);
    if (new.target !== info.state.self) checkNativeNew(info);
    return prepare(
      info.isMeta ? (allocateClass(info).state as Instance) : allocateInstance(info),
      new.target,
    ) as Obj;
  }

  static [Symbol.hasInstance](value: unknown): boolean {
    if (!isObject(value)) return false;
    const target = classes.get(this);
    if (!target || target.kind >= Kind.ordinary) {
      return Function.prototype[Symbol.hasInstance].call(this, value);
    }
    // A plain subclass that we have not met has the metaclass of the class that it extends.
    let asClass: ClassInfo | undefined;
    for (let each: unknown = value; !asClass && isFunction(each); each = getPrototypeOf(each)) {
      asClass = classes.get(each);
    }
    return !!(asClass ? metaOf(asClass) : nearestClass(getPrototypeOf(value)))?.order.includes(
      target,
    );
  }

  [hook.apply](receiver: unknown, ...args: unknown[]): unknown {
    return instanceOf(this).call(args, receiver);
  }

  [hook.created](): void {}

  [hook.missing](): void {}

  [hook.migrate](): void {}
}

class Class extends Obj {
  constructor(name: unknown, bases: unknown, members: unknown, options: unknown) {
    super();
    initializeClass(infoOf(this), name, bases, members, options);
  }

  [hook.call](...args: unknown[]): object {
    return new (this as unknown as Constructor)(...args);
  }

  [hook.construct](...args: unknown[]): object {
    return (infoOf(this).named.state as ClassObject).instantiate(args);
  }

  [mop.precedence](): unknown[] {
    return linearize(infoOf(this)).map((info) => info.publicClass);
  }

  [mop.effectiveSlot](_key: Key, declarations: SlotOptions[]): SlotOptions {
    return mergeDeclarations(declarations);
  }

  [mop.effectiveMethod](_key: Key, method: Fn): Fn {
    return method;
  }

  [mop.allocate](): object {
    return allocateStore(infoOf(this));
  }

  [mop.read](object: object, key: Key): unknown {
    const unusual = detailOf(object, key);
    return instanceOf(object).read(key, unusual ? unusual.receiver : object);
  }

  [mop.write](object: object, key: Key, value: unknown): boolean {
    const state = instanceOf(object);
    const descriptor = detailOf(object, key)?.descriptor;
    return descriptor
      ? state.define(key, { ...descriptor, value })
      : state.write(key, value, object);
  }

  [mop.remove](object: object, key: Key): boolean {
    return instanceOf(object).remove(key);
  }

  [mop.has](object: object, key: Key): boolean {
    return instanceOf(object).contains(key);
  }

  [mop.keys](object: object): Key[] {
    return instanceOf(object).keys();
  }

  [mop.invoke](object: object, receiver: unknown, args: unknown[]): unknown {
    return instanceOf(object).invoke(receiver, args);
  }
}

upcalls.classFor = classFor;
upcalls.adopt = adopt;
upcalls.constructForPlain = constructForPlain;
upcalls.makeClass = makeClass;
upcalls.specialize = specializeState;
upcalls.setPrototype = (state, prototype): boolean =>
  reclassify(state as Instance, classOfPrototype(prototype).named);

// `Class` extends `Obj` and both are instances of `Class`, so both exist before either is complete.
// The names are given as text, which a minifier leaves alone.
const obj = (roots.obj = createClass(Kind.defined, 'Obj', null!, rename(Obj, 'Obj')));
const meta = (roots.meta = createClass(Kind.defined, 'Class', null!, rename(Class, 'Class')));
obj.state.layout = meta.state.layout = meta.layout;
meta.bases = [obj];
place(obj, [obj], []);
place(meta, [meta, obj], []);
for (const info of [obj, meta]) {
  const members = describeAll(info.native.prototype) as Table<PropertyDescriptor>;
  members['constructor' as Key].value = info.publicClass;
  for (const key of ownKeys(members)) {
    if (stepKeys.includes(key)) standardMethods.add(members[key].value);
  }
  install(info, members, []);
  sealNative(info);
}
// Past the statics of `Obj` come the members of the receiver's metaclass.
setPrototypeOf(Obj, linkOf(obj, Side.static));

export const rootClass: unknown = obj.publicClass;
export const rootMetaclass: unknown = meta.publicClass;
