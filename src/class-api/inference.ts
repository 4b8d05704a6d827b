/* eslint-disable @typescript-eslint/no-explicit-any -- Only `any` matches every parameter list. */
import type { hook } from '../internals/base/symbols.js';
import type {
  AnyClass,
  ClassMembers,
  ClassOptions,
  Constructor,
  Key,
  ObjMembers,
} from './types.js';

// The types that are worked out from a class's body, bases, slots and metaclass.

/** Carries a metaclass's own options down to subclasses. It exists in types only. */
export interface TakesOptions<Options> {
  readonly '~options'?: Options;
}

type IsAny<T> = 0 extends 1 & T ? true : false;
type InstanceOf<T> = T extends Constructor<infer Instance> ? Instance : never;
type Statics<T> = { [K in keyof T as Exclude<K, 'prototype'>]: T[K] };

type OptionsOf<Meta> = Meta extends abstract new (...args: infer Args) => unknown
  ? Omit<NonNullable<Args[3]>, keyof ClassOptions>
  : unknown;

type InheritedOptions<T> = T extends TakesOptions<infer Options> ? Options : unknown;

type CallSignature<Instance> = Instance extends { [hook.call]: infer Call }
  ? Call
  : Instance extends { [hook.apply](receiver: any, ...args: infer Args): infer Result }
    ? IsAny<Args[number]> | IsAny<Result> extends true
      ? unknown
      : (...args: Args) => Result
    : unknown;

type ConstructSignature<Instance> = Instance extends {
  [hook.construct](...args: infer Args): infer Made;
}
  ? new (...args: Args) => Made
  : unknown;

/** The signatures that an object's hooks give it. */
export type Callable<Instance> = CallSignature<Instance> & ConstructSignature<Instance>;

type Known<First, Second> = unknown extends First ? Second : First;
type At<T, K> = K extends keyof T ? T[K] : unknown;

/**
 * The `slots` option. Each part is inferred from a pass of its own, so that `check` and `lazy`
 * can be typed from the defaults beside them.
 */
export type SlotDeclarations<Self, Defaults, Computed, Checked, Fixed> = {
  [K in keyof Defaults]: { default?: Defaults[K]; shared?: boolean; [option: string]: unknown };
} & {
  [K in keyof Computed]: {
    init?: (self: Self & Defaults) => Computed[K];
    lazy?: (self: Self & Defaults) => Computed[K];
  };
} & {
  [K in keyof Checked]: {
    check?: (value: Known<NoInfer<Known<At<Defaults, K>, At<Self, K>>>, Checked[K]>) => unknown;
  };
} & { [K in keyof Fixed]: { readonly?: Fixed[K] & boolean } };

/** The properties that slot declarations give an instance. */
export type SlotValues<Defaults, Computed, Checked, Fixed> = [keyof Defaults] extends [never]
  ? unknown
  : {
      -readonly [K in keyof Defaults as At<Fixed, K> extends true ? never : K]: Known<
        Defaults[K],
        Known<At<Computed, K>, At<Checked, K>>
      >;
    } & {
      readonly [K in keyof Defaults as At<Fixed, K> extends true ? K : never]: Known<
        Defaults[K],
        Known<At<Computed, K>, At<Checked, K>>
      >;
    };

/** The options of `defclass`: the standard ones, and those of the metaclass's constructor. */
export type DefineOptions<Native, Meta, Slots> = {
  name?: string;
  metaclass?: Meta;
  slots?: Slots;
} & NoInfer<OptionsOf<Meta> & Partial<InheritedOptions<Native>>>;

type WithInstance<Native extends Constructor, Instance> = (Native extends new (
  ...args: any[]
) => unknown
  ? new (...args: ConstructorParameters<Native>) => Instance
  : abstract new (...args: ConstructorParameters<Native>) => Instance) &
  Statics<Native> & { readonly prototype: Instance };

type ClassCall<Native extends Constructor, Instance> = Native extends { [hook.call]: infer Call }
  ? Call extends ClassMembers[typeof hook.call]
    ? ClassMembers[typeof hook.call] extends Call
      ? IsAny<Parameters<Call>[number]> extends true
        ? Construction<Native, Instance>
        : Call
      : Call
    : Call
  : Construction<Native, Instance>;

type Construction<Native, Instance> = Native extends new (...args: infer Args) => unknown
  ? (...args: Args) => Instance
  : unknown;

type OrdinaryClass<Native extends Constructor, Added> = unknown extends Added
  ? Native & ClassCall<Native, InstanceOf<Native>>
  : WithInstance<Native, Added & InstanceOf<Native>> &
      ClassCall<Native, Added & InstanceOf<Native>>;

/** The type of the class that `defclass` makes from a native class. */
export type DefinedClass<
  Native extends Constructor,
  Meta,
  Slots = unknown,
> = (InstanceOf<Native> extends ClassMembers
  ? Native & MakesClasses<InstanceOf<Native> & Slots, OptionsOf<Native>>
  : OrdinaryClass<Native, Callable<InstanceOf<Native>> & Slots>) &
  InstanceOf<Meta> &
  TakesOptions<OptionsOf<Meta>>;

type AllInstances<Bases> = Bases extends readonly [infer First, ...infer Rest]
  ? InstanceOf<First> & AllInstances<Rest>
  : ObjMembers;

type AllStatics<Bases> = Bases extends readonly [infer First, ...infer Rest]
  ? Statics<First> & AllStatics<Rest>
  : unknown;

/** A base with no parameters may pass them on, so the first one that has any decides. */
type FirstParameters<Bases> = Bases extends readonly [
  infer First extends Constructor,
  ...infer Rest,
]
  ? ConstructorParameters<First> extends []
    ? FirstParameters<Rest>
    : ConstructorParameters<First>
  : [];

/** The type of `bases(…)`. */
export type Bases<List> = (new (...args: FirstParameters<List>) => AllInstances<List>) &
  AllStatics<List>;

type DataParameters<List, Members> = 'constructor' extends keyof Members
  ? Members['constructor'] extends (...args: infer Args) => unknown
    ? Args
    : FirstParameters<List>
  : FirstParameters<List>;

/** The call signature of a metaclass. */
export interface MakesClasses<Meta, Options> {
  /** Makes a class from data. A `constructor` member runs after those of the bases. */
  <
    const List extends readonly AnyClass[] = [],
    Members extends object = object,
    Defaults = object,
    Computed = object,
    Checked = object,
    Fixed = object,
  >(
    name: string,
    bases?: List,
    members?: Members & ThisType<Members & AllInstances<List> & Defaults>,
    options?: Omit<ClassOptions, 'slots'> &
      Options & {
        slots?: SlotDeclarations<AllInstances<List>, Defaults, Computed, Checked, Fixed>;
      },
  ): OrdinaryClass<
    (new (...args: DataParameters<List, Members>) => Members & AllInstances<List>) &
      AllStatics<List>,
    Callable<Members & AllInstances<List>> & SlotValues<Defaults, Computed, Checked, Fixed>
  > &
    Meta;
}

/** The type of `Class`. */
export interface RootMetaclass extends MakesClasses<ClassMembers, unknown>, ClassMembers {
  new (
    name: string,
    bases: readonly AnyClass[],
    members: Record<Key, unknown>,
    options?: ClassOptions,
  ): ClassMembers;
  readonly prototype: ClassMembers;
}

/** The type of `Obj`. */
export interface RootClass extends ClassMembers {
  new (): ObjMembers;
  (): ObjMembers;
  readonly prototype: ObjMembers;
}
