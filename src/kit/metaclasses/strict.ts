import {
  Class,
  defclass,
  hook,
  mop,
  refuse,
  slotsOf,
  type Key,
  type RootMetaclass,
} from '../../index.js';
import { nameOf } from '../../support/naming.js';
import { constructing, isBeingBuilt, migrating } from '../helpers/being-built.js';
import { isProbe } from '../../support/probes.js';
import { nearest } from '../helpers/spelling.js';

function namesOf(type: Class, object: object): Key[] {
  const names = [...slotsOf(type).keys()];
  for (let each: object | null = object; each; each = Reflect.getPrototypeOf(each)) {
    names.push(...Reflect.ownKeys(each));
  }
  return names;
}

function checkKnown(type: Class, object: object, key: Key): void {
  if (typeof key === 'symbol' || key in object || slotsOf(type).has(key)) return;
  if (Array.isArray(object) && /^\d+$/.test(key)) return;
  const meant = nearest(namesOf(type, object), key);
  refuse(
    `${nameOf(type)} has no ${JSON.stringify(key)}. ${meant ? `Did you mean "${meant}"?` : 'Declare it as a field or a slot.'}`,
  );
}

/** Throws on a read or write of a key that the object lacks, once it is made, and suggests the nearest name. */
export const Strict: RootMetaclass = /* @__PURE__ */ defclass(
  'Strict',
  class extends Class {
    [hook.construct](...args: unknown[]): object {
      return constructing(this, () => super[hook.construct](...args));
    }

    [mop.migrate](object: object, oldState: Record<string, unknown>): void {
      migrating(object, () => super[mop.migrate](object, oldState));
    }

    [mop.read](object: object, key: Key): unknown {
      const value = super[mop.read](object, key);
      if (value === undefined && !isProbe(key) && !isBeingBuilt(this, object)) {
        checkKnown(this, object, key);
      }
      return value;
    }

    [mop.write](object: object, key: Key, value: unknown): boolean | void {
      if (!isBeingBuilt(this, object)) checkKnown(this, object, key);
      return super[mop.write](object, key, value);
    }
  },
);
