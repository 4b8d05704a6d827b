/* eslint-disable @typescript-eslint/no-empty-object-type -- These give the global interfaces their exported names. */
import type { Key } from '../../support/language.js';
import type { SlotOptions } from './slot-options.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- `any` lets an override narrow a signature. */

/*
 * A declaration file spells out each member of a class expression, inherited ones too, so it must
 * be able to name these symbols in a module that never imported them. Only a global can be named
 * there. These globals exist in types alone: programs use `hook` and `mop`.
 */
declare global {
  interface MetaobjectHook {
    /** `[hook.call](...args)` runs for `x(...args)`. */
    readonly call: unique symbol;
    /** `[hook.apply](receiver, ...args)` runs for `host.x(...args)`. The default runs `hook.call`. */
    readonly apply: unique symbol;
    /** `[hook.construct](...args)` runs for `new x(...args)`. */
    readonly construct: unique symbol;
    /** `[hook.created]()` runs after all constructors and fields. */
    readonly created: unique symbol;
    /** `[hook.missing](key)` answers a read of a string key that finds nothing. */
    readonly missing: unique symbol;
    /** `[hook.bind](object, owner)` answers a read of the class member that is `x`. */
    readonly bind: unique symbol;
    /** `[hook.assign](object, value)` takes a write to the class member that is `x`. */
    readonly assign: unique symbol;
    /** `[hook.attach](owner, key)` runs when `x` becomes a member of a class. */
    readonly attach: unique symbol;
    /** `[hook.migrate](oldState)` runs in `changeClass`, and at the first touch after `redefine`. */
    readonly migrate: unique symbol;
  }

  interface MetaobjectStep {
    /** `[mop.precedence]()` gives the precedence list. */
    readonly precedence: unique symbol;
    /** `[mop.effectiveSlot](key, declarations)` merges a slot's declarations, most specific first. */
    readonly effectiveSlot: unique symbol;
    /** `[mop.effectiveMethod](key, method)` gives the function that a read of a method gives. */
    readonly effectiveMethod: unique symbol;
    /** `[mop.callMethod](object, key, method, args)` takes each call of a method that was read from an instance or a wrapper. */
    readonly callMethod: unique symbol;
    /** `[mop.allocate]()` gives the object that holds a new instance's properties. */
    readonly allocate: unique symbol;
    /** `[mop.read](object, key)` answers each read. */
    readonly read: unique symbol;
    /** `[mop.write](object, key, value)` takes each write. Returning `false` refuses it. */
    readonly write: unique symbol;
    /** `[mop.remove](object, key)` takes each `delete`. Returning `false` refuses it. */
    readonly remove: unique symbol;
    /** `[mop.has](object, key)` answers `in`. */
    readonly has: unique symbol;
    /** `[mop.keys](object)` lists the own keys. */
    readonly keys: unique symbol;
    /** `[mop.invoke](object, receiver, args)` takes each call of an instance. */
    readonly invoke: unique symbol;
    /** `[mop.instantiate](object, args, newTarget)` takes each `new` of an instance. */
    readonly instantiate: unique symbol;
    /** `[mop.define](object, key, descriptor)` takes each `defineProperty` and class field. Returning `false` refuses it. */
    readonly define: unique symbol;
    /** `[mop.describe](object, key)` gives an own descriptor. */
    readonly describe: unique symbol;
    /** `[mop.parent](object)` answers `getPrototypeOf`. */
    readonly parent: unique symbol;
    /** `[mop.reparent](object, prototype)` takes each `setPrototypeOf`. Returning `false` refuses it. */
    readonly reparent: unique symbol;
    /** `[mop.seal](object)` takes `preventExtensions`, and so `seal` and `freeze`. Returning `false` refuses it. */
    readonly seal: unique symbol;
    /** `[mop.redefine](name, bases, members, options)` takes each redefinition. Returning `false` refuses it. */
    readonly redefine: unique symbol;
    /** `[mop.migrate](object, oldState)` runs `hook.migrate` on an object that has just changed class. */
    readonly migrate: unique symbol;
    /** `[mop.reach](object, value, key)` tells whether a deep wrapper wraps an object that it reaches. */
    readonly reach: unique symbol;
    /** `[mop.receiver](object, key, member, option)` tells what a method or accessor of a wrapper's original runs on. `option` is the `receiver` that `wrap` was given. */
    readonly receiver: unique symbol;
    /** `[mop.initialize](object, values)` fills the slots of a new object, from `values` first. After a change of class it gets none. */
    readonly initialize: unique symbol;
    /** `[mop.firstValue](object, key, value)` takes the first value of each slot, and gives the one to store. */
    readonly firstValue: unique symbol;
    /** `[mop.build](options)` adds, checks or rewrites members, once a class is defined and again after each redefinition. */
    readonly build: unique symbol;
    /** Of a `GenericFunction`: `[mop.applicableMethods](args)` gives the methods for a call, most specific first. */
    readonly applicableMethods: unique symbol;
    /** Of a `GenericFunction`: `[mop.combineMethods](methods)` gives the function that runs them. */
    readonly combineMethods: unique symbol;
    /** Of a `GenericFunction`: `[mop.noMethod](args)` takes a call that no primary method applies to. */
    readonly noMethod: unique symbol;
    /** Of an effective slot: `[mop.convert](value)` changes each value of the slot, before its check. */
    readonly convert: unique symbol;
  }

  interface MetaobjectType {
    /** On an instance: the type of its metaclass's members. */
    readonly metaclass: unique symbol;
    /** On an instance: the type of the named values that its class takes. */
    readonly values: unique symbol;
  }

  /** In types only. Import `hook`. */
  var MetaobjectHook: MetaobjectHook;
  /** In types only. Import `mop`. */
  var MetaobjectStep: MetaobjectStep;
  /** In types only. */
  var MetaobjectType: MetaobjectType;
}

/** The keys of hooks: methods of a class that say how its instances behave. */
export interface Hooks extends MetaobjectHook {}

/** The keys of the protocol: methods of a metaclass, which run with `this` the class. */
export interface Protocol extends MetaobjectStep {}

export type { Key };

/** Any method. */
export type Method = (this: any, ...args: any[]) => unknown;

/** Anything that `extends` accepts. */
export type AnyConstructor<Instance = unknown> = abstract new (...args: any[]) => Instance;

/** A class of any kind, including the `this` of a metaclass's method. */
export type AnyClass = AnyConstructor | ClassMembers;

/** What every instance of `Obj` has: the default of each hook that has one. */
export interface ObjMembers {
  [MetaobjectHook.apply](receiver: any, ...args: any[]): any;
  [MetaobjectHook.created](): void;
  [MetaobjectHook.missing](key: string): unknown;
  [MetaobjectHook.migrate](oldState: Record<string, unknown>): void;
}

/** The part of `ClassMembers` that an ordinary function lacks. */
export interface ClassMark extends StandardSteps {
  [MetaobjectHook.call](...args: any[]): unknown;
  [MetaobjectHook.construct](...args: any[]): object;
}

/** What every class has, as an instance of `Class`: the standard method of each protocol step. */
export interface ClassMembers extends ClassMark {
  readonly name: string;
  readonly prototype: object;
  [Symbol.hasInstance](value: unknown): boolean;
}

export interface StandardSteps extends ObjMembers {
  [MetaobjectStep.precedence](): AnyClass[];
  [MetaobjectStep.effectiveSlot](key: Key, declarations: readonly SlotOptions[]): SlotOptions;
  [MetaobjectStep.effectiveMethod](key: Key, method: Method): Method;
  [MetaobjectStep.callMethod](object: object, key: Key, method: Method, args: unknown[]): unknown;
  [MetaobjectStep.allocate](): object;
  [MetaobjectStep.read](object: object, key: Key): unknown;
  [MetaobjectStep.write](object: object, key: Key, value: unknown): boolean | void;
  [MetaobjectStep.remove](object: object, key: Key): boolean | void;
  [MetaobjectStep.has](object: object, key: Key): boolean;
  [MetaobjectStep.keys](object: object): Key[];
  [MetaobjectStep.invoke](object: object, receiver: unknown, args: unknown[]): unknown;
  [MetaobjectStep.instantiate](object: object, args: unknown[], newTarget: object): object;
  [MetaobjectStep.define](object: object, key: Key, descriptor: PropertyDescriptor): boolean | void;
  [MetaobjectStep.describe](object: object, key: Key): PropertyDescriptor | undefined;
  [MetaobjectStep.parent](object: object): object | null;
  [MetaobjectStep.reparent](object: object, prototype: object | null): boolean | void;
  [MetaobjectStep.seal](object: object): boolean | void;
  [MetaobjectStep.redefine](
    name: string,
    bases: readonly AnyClass[],
    members: Record<Key, unknown>,
    options: ClassOptions,
  ): boolean | void;
  [MetaobjectStep.migrate](object: object, oldState: Record<string, unknown>): void;
  [MetaobjectStep.initialize](object: object, values?: Record<Key, unknown>): void;
  [MetaobjectStep.firstValue](object: object, key: Key, value: unknown): unknown;
  [MetaobjectStep.build](options: object): void;
  [MetaobjectStep.reach](object: object, value: object, key?: Key): boolean;
  [MetaobjectStep.receiver](
    object: object,
    key: Key,
    member: Method,
    option?: 'wrapper' | 'original',
  ): 'wrapper' | 'original';
}

/** The options of a class, as a metaclass's constructor gets them. */
export interface ClassOptions {
  /** The name of the class. The default is that of the native class. */
  name?: string;
  /** The class of the class. It is combined with the metaclasses of the bases. */
  metaclass?: AnyConstructor<ClassMembers>;
  /** Declared properties, by key. */
  slots?: Record<Key, SlotOptions>;
}
