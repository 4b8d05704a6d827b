/* eslint-disable @typescript-eslint/no-explicit-any -- `any` lets an override narrow a signature. */
import type { SlotOptions } from '../internals/base/slot-options.js';

/** A property key, as the protocol passes it. */
export type Key = string | symbol;

/** Any method. */
export type Method = (this: any, ...args: any[]) => unknown;

/** Anything that `extends` accepts. */
export type Constructor<Instance = unknown> = abstract new (...args: any[]) => Instance;

/** A class of any kind, including the `this` of a metaclass's method. */
export type AnyClass = Constructor | ClassMembers;

/** What every instance of `Obj` has: the default of each hook that has one. */
export interface ObjMembers {
  [MetaobjectHook.apply](receiver: any, ...args: any[]): any;
  [MetaobjectHook.created](): void;
  [MetaobjectHook.missing](key: string): unknown;
  [MetaobjectHook.migrate](oldState: Record<string, unknown>): void;
}

/** What every class has, as an instance of `Class`: the standard method of each protocol step. */
export interface ClassMembers extends ObjMembers {
  readonly name: string;
  readonly prototype: object;
  [Symbol.hasInstance](value: unknown): boolean;
  [MetaobjectHook.call](...args: any[]): unknown;
  [MetaobjectHook.construct](...args: any[]): object;
  [MetaobjectStep.precedence](): AnyClass[];
  [MetaobjectStep.effectiveSlot](key: Key, declarations: readonly SlotOptions[]): SlotOptions;
  [MetaobjectStep.effectiveMethod](key: Key, method: Method): Method;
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
  [MetaobjectStep.reach](object: object, value: object, key?: Key): boolean;
  [MetaobjectStep.receiver](object: object, key: Key, member: Method): 'wrapper' | 'original';
}

/** The options of a class, as a metaclass's constructor gets them. */
export interface ClassOptions {
  /** The name of the class. The default is that of the native class. */
  name?: string;
  /** The class of the class. It is combined with the metaclasses of the bases. */
  metaclass?: Constructor<ClassMembers>;
  /** Declared properties, by key. */
  slots?: Record<Key, SlotOptions>;
}
