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
import { isKeyList, type Signature } from '../helpers/options.js';

/** The options of a class whose metaclass is `Abstract`. */
export interface AbstractOptions extends ClassOptions {
  /** The methods, accessors or slots that a class must have before it can make instances. */
  abstract?: readonly Key[];
}

const required = new WeakMap<object, readonly Key[]>();

/** Refuses to make an instance of a class that lacks a member named in an `abstract` option. */
export const Abstract: DefinedClass<
  Signature<AbstractOptions>,
  RootMetaclass
> = /* @__PURE__ */ defclass(
  'Abstract',
  class extends Class {
    constructor(
      name: string,
      bases: readonly AnyClass[],
      members: Record<Key, unknown>,
      options?: AbstractOptions,
    ) {
      super(name, bases, members, options);
      const keys = options?.abstract ?? [];
      if (!isKeyList(keys)) {
        refuse(`The option abstract of ${nameOf(this)} must be an array of member names.`);
      }
      required.set(this, [...keys]);
    }

    // Every way of making an instance allocates, also a native `new` on a plain subclass.
    [mop.allocate](): object {
      const keys = new Set(precedenceOf(this).flatMap((each) => required.get(each) ?? []));
      const lacking = [...keys].filter(
        (key) => !(key in this.prototype) && !slotsOf(this).has(key),
      );
      if (lacking.length) {
        refuse(
          `${nameOf(this)} is abstract: it lacks ${lacking.map(String).join(', ')}. Define each in a subclass.`,
        );
      }
      return super[mop.allocate]();
    }
  },
);
