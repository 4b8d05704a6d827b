import {
  construct,
  defineProperty,
  describeOwn,
  type Constructor,
  type Key,
} from '../../support/language.js';
import { show, showName } from '../../support/naming.js';
import { constructorOf } from '../../support/prototypes.js';
import { isClassSyntax } from '../../support/source/guesses.js';
import { fail } from '../base/errors.js';
import {
  Kind,
  metaOf,
  selfOf,
  Side,
  type ClassInfo,
  type Entry,
  type ObjectState,
} from '../base/model.js';
import {
  baseOptions,
  classes,
  definer,
  nearestClass,
  prototypes,
  trueParent,
} from '../base/registry.js';
import { defineWritten, describeWritten, writtenKeys } from '../base/stand-ins.js';
import type { ClassStorage } from '../base/storage.js';
import { Step } from '../base/symbols.js';
import { checkNotRefused, staticWatchers } from '../base/written-body.js';
import { constructFrom, runConstructHook, runConstructors } from '../dispatch/constructors.js';
import { nearestKnownClass } from '../dispatch/first-use.js';
import { hasInstance } from '../dispatch/instance-of.js';
import { parentOf, relink, superLinksOf } from '../dispatch/links.js';
import { NO_MEMBER, takesWrites } from '../dispatch/lookup.js';
import { onClass } from '../dispatch/receivers.js';
import { findFrom } from '../dispatch/super.js';
import { askInstantiate } from '../steps/calling.js';
import { readFallback } from '../steps/reading.js';
import { PlainStorage } from '../storage/plain.js';
import { renameStores } from '../storage/targets.js';

/** An ES5 subclass calls its base on a `this` of its own, which no Proxy can take over. */
function refuseEs5Subclass(info: ClassInfo, receiver: unknown): void {
  const prototype = typeof receiver === 'object' && receiver && trueParent(receiver);
  if (!prototype || prototypes.has(prototype) || !nearestClass(prototype)?.order.includes(info)) {
    return;
  }
  const subclass = constructorOf(prototype);
  if (subclass && describeOwn(subclass, 'prototype')?.writable) {
    fail(
      `${show(subclass)} calls ${info.name} as ES5 code calls its base, which cannot work. Use class syntax, and compile for ES2015 or later.`,
    );
  }
}

export function refuseNewParent(info: ClassInfo): never {
  fail(`The bases of ${info.name} cannot be set through a prototype. Use redefine.`);
}

/** Has a class go by another name in messages and printouts. */
export function relabel(info: ClassInfo, name: string): void {
  info.name = showName(name);
  renameStores(info);
}

/** The store of a class is its native class: its own properties are its statics. */
export class StaticsStorage extends PlainStorage implements ClassStorage {
  declare info: ClassInfo;
  /** For `bases(…)`: the class that a `new` on the list itself makes instances of. */
  declare joined: Constructor | undefined;

  constructor(info: ClassInfo) {
    super();
    this.info = info;
  }

  inner(state: ObjectState): object {
    return state.store;
  }

  /** Statics come before the metaclass's members, as own properties come before a class's. */
  member(state: ObjectState, key: Key, receiver?: unknown): Entry {
    if (key === 'prototype') return NO_MEMBER;
    const member = state.layout.lookup(key);
    if (member.slot || takesWrites(member)) return member;
    const entry = findFrom(this.info, 0, key, Side.static, nearestKnownClass(receiver));
    return entry.descriptor ? entry : member;
  }

  root(): object {
    return Function.prototype;
  }

  get(state: ObjectState, key: Key, receiver: unknown): unknown {
    return key === 'prototype' ? this.info.prototype : super.get(state, key, receiver);
  }

  /** A metaclass's member is for the class, also where it is reached through a native class. */
  inherited(state: ObjectState, entry: Entry, key: Key, receiver: unknown): unknown {
    const heir = key === 'constructor' && !entry.side && classes.get(receiver as object);
    if (heir && heir !== this.info) return metaOf(heir).publicClass;
    if (
      entry.side ||
      !entry.descriptor ||
      receiver === selfOf(this.info) ||
      entry.method === hasInstance
    ) {
      return readFallback(state, entry, key, receiver);
    }
    if (entry.method) return onClass(entry.method);
    const reader = entry.descriptor.get && definer.classFor(receiver);
    return readFallback(state, entry, key, reader ? selfOf(reader) : receiver);
  }

  describe(state: ObjectState, key: Key): PropertyDescriptor | undefined {
    const descriptor = describeWritten(state.store, key);
    return key === 'prototype' ? { ...descriptor, value: this.info.prototype } : descriptor;
  }

  holds(state: ObjectState, key: Key): boolean {
    return !!describeWritten(state.store, key);
  }

  keys(state: ObjectState): Key[] {
    return writtenKeys(state.store);
  }

  define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
    if (key === 'prototype') {
      return defineProperty(
        Object.create(null, { [key]: this.describe(state, key)! }),
        key,
        descriptor,
      );
    }
    const isDone = defineWritten(state.store, key, descriptor);
    if (isDone) staticWatchers.of(this.info)?.(key);
    if (isDone && key === 'name' && typeof descriptor.value === 'string') {
      relabel(this.info, descriptor.value);
    }
    return isDone;
  }

  parent(): object | null {
    return parentOf(this.info, Side.static);
  }

  seal(state: ObjectState): boolean {
    // The native class cannot be linked again, so it gets the link that is right for any subclass.
    superLinksOf(this.info).next = undefined;
    relink(this.info);
    return super.seal(state);
  }

  call(state: ObjectState, receiver: unknown, args: unknown[]): unknown {
    if (receiver !== undefined) refuseEs5Subclass(this.info, receiver);
    return askInstantiate(state, args, state.self as Constructor);
  }

  construct(state: ObjectState, args: unknown[], newTarget: Constructor): object {
    const { info } = this;
    const isList = info.kind === Kind.baseList;
    checkNotRefused(info);
    const isForSubclass = classes.has(newTarget)
      ? classes.get(newTarget) !== info
      : isClassSyntax(newTarget) || definer.classForNewTarget(newTarget) !== info;
    if (isForSubclass) {
      // This is the `super(…)` of a declared class.
      return constructFrom(isList ? info.bases[0] : info, 0, args, newTarget, info);
    }
    if (isList) {
      const bases = info.bases.map(selfOf);
      const options = baseOptions.get(info) ?? {};
      this.joined ??= new (selfOf(metaOf(info)))(info.name, bases, {}, options) as Constructor;
      return construct(this.joined, args);
    }
    if (info !== info.named) return construct(selfOf(info), args);
    // Making a class is a job for a higher layer, which the standard method of `Class` leads to.
    const run = info.isMeta
      ? state.layout.method(Step.construct)
      : state.layout.step(Step.construct);
    return run ? runConstructHook(state, run, args) : runConstructors(info, args);
  }
}
