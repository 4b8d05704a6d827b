import {
  Class,
  defclass,
  mop,
  precedenceOf,
  refuse,
  slotsOf,
  type AnyClass,
  type ClassOptions,
  type DefinedClass,
  type Key,
  type RootMetaclass,
} from '../../index.js';
import { nameOf } from '../../support/naming.js';
import { abstractKeys } from '../helpers/kept-option.js';
import { isKeyList, type Signature } from '../helpers/options.js';

/** The options of a class whose metaclass is `Abstract`. */
export interface AbstractOptions extends ClassOptions {
  /** The methods, accessors or slots that a class must have before it can make instances. */
  abstract?: readonly Key[];
}

/** Refuses to make an instance of a class that lacks a member named in an `abstract` option. */
export const Abstract: DefinedClass<
  Signature<AbstractOptions>,
  RootMetaclass
> = /* @__PURE__ */ defclass(
  'Abstract',
  class extends Class {
    [mop.build](options: AbstractOptions): void {
      const keys = options.abstract;
      if (keys !== undefined && keys !== null) {
        if (!isKeyList(keys)) {
          refuse(`The option abstract of ${nameOf(this)} must be an array of member names.`);
        }
        abstractKeys.keep(this, [...keys]);
      }
      super[mop.build](options);
    }

    [mop.redefine](
      name: string,
      bases: readonly AnyClass[],
      members: Record<Key, unknown>,
      options: ClassOptions,
    ): boolean | void {
      return super[mop.redefine](name, bases, members, abstractKeys.fillIn(this, options));
    }

    // Every way of making an instance allocates, also a native `new` on a declared class.
    [mop.allocate](): object {
      const keys = new Set(precedenceOf(this).flatMap((each) => abstractKeys.of(each) ?? []));
      // Every class has the members of `Object`, so those count only where a class has written them.
      const isMember = (key: Key): boolean =>
        key in Object.prototype
          ? precedenceOf(this).some(({ prototype }) => Object.hasOwn(prototype, key))
          : key in this.prototype;
      const lacking = [...keys].filter((key) => !isMember(key) && !slotsOf(this).has(key));
      if (lacking.length) {
        refuse(
          `${nameOf(this)} is abstract: it lacks ${lacking.map(String).join(', ')}. Define each in a subclass.`,
        );
      }
      return super[mop.allocate]();
    }
  },
);
