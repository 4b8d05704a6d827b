import {
  Class,
  defclass,
  hook,
  mop,
  refuse,
  unwrap,
  type Key,
  type Method,
  type RootMetaclass,
} from '../../index.js';
import { memo } from '../../support/language.js';
import { nameOf, showMember } from '../../support/naming.js';
import { CHECK_WRAP_OPTIONS } from '../../support/private-keys.js';
import { isGeneric, kindOf } from '../../support/prototypes.js';
import type { WrapOptions } from '../../wrap/wrap.js';
import { constructing, isBeingBuilt, migrating } from '../helpers/being-built.js';
import { isIterator } from '../helpers/built-ins.js';
import { HIDES_NOTHING } from '../helpers/wrappers.js';
import { madeByCalls, noteFunctionRead, receiverOf, refusingChanges } from './methods.js';

function refuseChange(type: Class, what: string): never {
  refuse(`This ${nameOf(type)} is read-only, so ${what}. Change unwrap(view), or a copy.`);
}

const isHandWrittenIterator = (value: object): boolean =>
  typeof Reflect.getOwnPropertyDescriptor(value, 'next')?.value === 'function';

const refusingSetters = new WeakMap<object, () => never>();

/** Through it nothing changes the object. It guards against mistakes: `unwrap` still gives the original. */
export const ReadOnly: RootMetaclass = /* @__PURE__ */ defclass(
  'ReadOnly',
  class extends Class {
    [HIDES_NOTHING](): void {}

    [hook.construct](...args: unknown[]): object {
      return constructing(this, () => super[hook.construct](...args));
    }

    [CHECK_WRAP_OPTIONS]({ wrapData }: WrapOptions): void {
      if (wrapData) return;
      refuse(
        'ReadOnly cannot protect the data that wrapData: false hands out. Leave that option out.',
      );
    }

    [mop.migrate](object: object, oldState: Record<string, unknown>): void {
      migrating(object, () => super[mop.migrate](object, oldState));
    }

    [mop.write](object: object, key: Key, value: unknown): boolean | void {
      if (!isBeingBuilt(this, object)) {
        refuseChange(this, `${showMember(this, key)} cannot be written`);
      }
      return super[mop.write](object, key, value);
    }

    [mop.define](object: object, key: Key, descriptor: PropertyDescriptor): boolean | void {
      if (!isBeingBuilt(this, object)) {
        refuseChange(this, `${showMember(this, key)} cannot be defined`);
      }
      return super[mop.define](object, key, descriptor);
    }

    [mop.remove](object: object, key: Key): boolean | void {
      if (!isBeingBuilt(this, object)) {
        refuseChange(this, `${showMember(this, key)} cannot be deleted`);
      }
      return super[mop.remove](object, key);
    }

    [mop.reparent](object: object, prototype: object | null): boolean | void {
      if (!isBeingBuilt(this, object)) refuseChange(this, 'its prototype cannot be set');
      return super[mop.reparent](object, prototype);
    }

    [mop.seal](object: object): boolean | void {
      if (!isBeingBuilt(this, object)) refuseChange(this, 'it cannot be sealed or frozen');
      return super[mop.seal](object);
    }

    [mop.describe](object: object, key: Key): PropertyDescriptor | undefined {
      const descriptor = super[mop.describe](object, key);
      if (!descriptor?.set || unwrap(object) === object) return descriptor;
      const refusal = (): never => refuseChange(this, `${showMember(this, key)} cannot be written`);
      return { ...descriptor, set: memo(refusingSetters, descriptor.set, () => refusal) };
    }

    [mop.read](object: object, key: Key): unknown {
      const value = super[mop.read](object, key);
      if (typeof value === 'function' && unwrap(object) !== object) {
        noteFunctionRead(this, object, key);
      }
      return value;
    }

    [mop.reach](object: object, value: object, key?: Key): boolean {
      if (
        key === undefined &&
        unwrap(value) === value &&
        (isIterator(value) || isHandWrittenIterator(value))
      ) {
        // One that a method has written by hand keeps its place in its own properties.
        if (isGeneric(value)) return false;
        madeByCalls.add(value);
      }
      // Binary data and Dates have methods that change them, so a view has to wrap them too.
      return (
        super[mop.reach](object, value, key) ||
        ArrayBuffer.isView(value) ||
        kindOf(value) === 'Date' ||
        (value as { resizable?: boolean }).resizable === true
      );
    }

    [mop.receiver](object: object, key: Key, member: Method): 'wrapper' | 'original' {
      return receiverOf(unwrap(object), key, member);
    }

    [mop.effectiveMethod](key: Key, method: Method): Method {
      return refusingChanges(this, key, method, super[mop.effectiveMethod](key, method));
    }
  },
);
