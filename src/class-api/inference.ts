/* eslint-disable @typescript-eslint/no-explicit-any -- Only `any` matches every parameter list. */
import type {
  AnyClass,
  ClassMark,
  ClassMembers,
  ClassOptions,
  AnyConstructor,
  Key,
  ObjMembers,
  StandardSteps,
} from '../internals/base/protocol-types.js';
import type { hook } from '../internals/base/symbols.js';
import type { NamedValues, SlotDeclarations, SlotValues } from './slot-inference.js';

// The types that are worked out from a class's body, bases, slots and metaclass.

/** Carries a metaclass's own options down to subclasses. It exists in types only. */
export interface TakesOptions<Options> {
  readonly '~options'?: Options;
}

/** Marks a class that is made from named values for its slots, as under `Struct`. It exists in types only. */
export interface TakesValues {
  readonly '~values'?: true;
}

/** Lets `classOf` give an instance's class with the members of its metaclass. It exists in types only. */
export interface HasMetaclass<Members> {
  readonly [MetaobjectType.metaclass]?: Members;
}

/** Lets `copy` check its changes against the named values of an instance's class. It exists in types only. */
export interface HasValues<Values> {
  readonly [MetaobjectType.values]?: Values;
}

type IsAny<T> = 0 extends 1 & T ? true : false;
export type InstanceOf<T> = T extends AnyConstructor<infer Instance> ? Instance : never;

/** The steps are left out, as each class gets them again. */
type Statics<T, Left = never> = {
  [K in keyof T as Exclude<K, 'prototype' | keyof StandardSteps | Left>]: T[K];
};

type BuildOptions<Members> = Members extends {
  [MetaobjectStep.build](options: infer Options): void;
}
  ? object extends Required<Options>
    ? unknown
    : Options
  : unknown;

/** The options that a metaclass declares for its constructor or for its `mop.build`. */
type OptionsOf<Meta> = Meta extends abstract new (...args: infer Args) => infer Members
  ? Omit<NonNullable<Args[3]> & BuildOptions<Members>, keyof ClassOptions>
  : unknown;

/** A class that is known only as an instance of its metaclass has no mark, but it has that one's `mop.build`. */
type InheritedOptions<T> = keyof TakesOptions<unknown> extends keyof T
  ? T extends TakesOptions<infer Options>
    ? Options
    : unknown
  : BuildOptions<T>;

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

/** The options of `defclass`: the standard ones, and those of the metaclass's constructor. */
export type DefineOptions<Native, Meta, Slots> = {
  name?: string;
  metaclass?: Meta;
  slots?: Slots;
} & NoInfer<OptionsOf<Meta> & Partial<InheritedOptions<Native>>>;

/** The compiler adds what such a constructor makes to what any other makes, and keeps that one generic. */
export type Adding<Members> = (abstract new (...args: any[]) => Members) & {
  readonly prototype: Members;
  readonly '~added'?: Members;
};

/** `Box<number>` drops the constructors that are not generic, and with them what they add. */
type AddedTo<Type> = '~added' extends keyof Type ? NonNullable<Type['~added']> : unknown;

/** What makes a class a Standard Schema (https://standardschema.dev). */
type StandardOf<Input, Output> = {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown) =>
    | { readonly value: Output; readonly issues?: undefined }
    | {
        readonly issues: readonly {
          readonly path: readonly PropertyKey[];
          readonly message: string;
        }[];
      };
  readonly jsonSchema: Record<
    'input' | 'output',
    (options: {
      readonly target: string;
      readonly libraryOptions?: Record<string, unknown> | undefined;
    }) => Record<string, unknown>
  >;
  readonly types?: { readonly input: Input; readonly output: Output } | undefined;
};

type WithInstance<
  Native extends AnyConstructor,
  Instance,
  Args extends unknown[],
> = (Native extends new (...args: any[]) => unknown
  ? (new (...args: Args) => Instance) & ((...args: Args) => Instance)
  : abstract new (...args: Args) => Instance) &
  Statics<Native, '~standard'> & {
    readonly prototype: Instance;
    readonly '~standard': StandardOf<NonNullable<Args[0]> | Instance, Instance>;
  };

/** The parameters of a class that takes named values: those of its bases, and its own. */
type ValueParameters<Inherited extends unknown[], Own> = Inherited extends [] | [values?: never]
  ? object extends Own
    ? [values?: Own]
    : [values: Own]
  : Inherited extends [(infer First)?, ...infer Rest]
    ? object extends NonNullable<First> & Own
      ? [values?: NonNullable<First> & Own, ...Partial<Rest>]
      : [values: NonNullable<First> & Own, ...Rest]
    : Inherited;

type ClassCall<Native extends AnyConstructor, Instance> = Native extends { [hook.call]: infer Call }
  ? Call extends ClassMembers[typeof hook.call]
    ? ClassMembers[typeof hook.call] extends Call
      ? IsAny<Parameters<Call>[number]> extends true
        ? CallWithoutNew<Native, Instance>
        : Call
      : Call
    : Call
  : CallWithoutNew<Native, Instance>;

type CallWithoutNew<Native, Instance> = Native extends new (...args: infer Args) => unknown
  ? (...args: Args) => Instance
  : unknown;

type OrdinaryClass<Native extends AnyConstructor, Added> = unknown extends Added
  ? Native & ClassCall<Native, InstanceOf<Native>>
  : Adding<Added> & Native & ClassCall<Native, Added & InstanceOf<Native>>;

type MetaclassMark<Members> = [
  Exclude<keyof Members, keyof ClassMembers | keyof TakesValues>,
] extends [never]
  ? unknown
  : HasMetaclass<Members>;

type InstanceClass<
  Native extends AnyConstructor,
  Members,
  Added,
  Written,
> = keyof TakesValues extends keyof Native | keyof Members
  ? WithInstance<
      Native,
      Added & InstanceOf<Native> & HasValues<NamedValues<Written, Added & InstanceOf<Native>>>,
      ValueParameters<
        ConstructorParameters<Native>,
        NamedValues<Written, Added & InstanceOf<Native>>
      >
    >
  : OrdinaryClass<Native, Added>;

/** What a class gets from its metaclass. The standard members come with being a function, and are not repeated. */
type FromMetaclass<Meta> = [keyof InstanceOf<Meta> | keyof OptionsOf<Meta>] extends [
  keyof ClassMembers,
]
  ? ClassMark
  : InstanceOf<Meta> & TakesOptions<OptionsOf<Meta>>;

/** The `slots` option, where the type of a class depends on it. Otherwise a declaration file would repeat it for nothing. */
export type WrittenFor<Native, Meta, Written> = keyof TakesValues extends
  keyof Native | keyof InstanceOf<Meta>
  ? Written
  : unknown;

/** The type of the class that `defclass` makes from a native class. `Written` is its `slots` option. */
export type DefinedClass<
  Native extends AnyConstructor,
  Meta,
  Slots = unknown,
  Written = unknown,
> = (InstanceOf<Native> extends ClassMembers
  ? Native & MakesClasses<InstanceOf<Native> & Slots, OptionsOf<Native>>
  : InstanceClass<
      Native,
      InstanceOf<Meta>,
      Callable<InstanceOf<Native>> & Slots & MetaclassMark<InstanceOf<Meta>>,
      Written
    >) &
  FromMetaclass<Meta>;

export type AllInstances<Bases> = Bases extends readonly [infer First, ...infer Rest]
  ? InstanceOf<First> & AddedTo<First> & AllInstances<Rest>
  : ObjMembers;

type AllStatics<Bases> = Bases extends readonly [infer First, ...infer Rest]
  ? Statics<First> & AllStatics<Rest>
  : unknown;

/** Spells out each object of options, as a declaration file cannot name one that its module keeps to itself. */
type Nameable<Args extends unknown[]> = { [Index in keyof Args]: SpeltOut<Args[Index]> };
type SpeltOut<T> = T extends object ? (object extends T ? { [K in keyof T]: T[K] } : T) : T;

/** A base with no parameters may pass them on, so the first one that has any decides. */
type FirstParameters<Bases> = Bases extends readonly [
  abstract new (...args: infer Args) => unknown,
  ...infer Rest,
]
  ? Args extends []
    ? FirstParameters<Rest>
    : Args
  : [];

type OptionsOfAll<List> = List extends readonly [infer First, ...infer Rest]
  ? Partial<OptionsOf<First>> & OptionsOfAll<Rest>
  : unknown;

/** Metaclasses all get the same options, so a list of them takes those of each. */
type BaseParameters<List> = List extends readonly [
  AnyConstructor<ClassMembers>,
  unknown,
  ...unknown[],
]
  ? FirstParameters<List> extends [
      ...infer Start extends [unknown, unknown, unknown],
      (infer Options)?,
    ]
    ? [...Start, options?: SpeltOut<NonNullable<Options> & OptionsOfAll<List>>]
    : Nameable<FirstParameters<List>>
  : Nameable<FirstParameters<List>>;

/** The type of `bases(…)`. */
export type Bases<List> = (new (...args: BaseParameters<List>) => AllInstances<List>) &
  AllStatics<List> &
  StandardSteps;

type InheritedByAll<List> = List extends readonly [infer First, ...infer Rest]
  ? InheritedOptions<First> & InheritedByAll<Rest>
  : unknown;

/** The options of `bases(…)`: the standard ones, and those of the metaclasses. */
export type DeclarationOptions<List, Meta, Slots> = {
  name?: string;
  metaclass?: Meta;
  slots?: Slots;
} & NoInfer<OptionsOf<Meta> & Partial<InheritedByAll<List>>>;

type OwnStatics<List> = List extends readonly [infer First, ...infer Rest]
  ? Statics<First, keyof ClassMembers | '~standard'> & OwnStatics<Rest>
  : unknown;

type HasNamedValues<List, Members> = keyof TakesValues extends keyof Members
  ? true
  : List extends readonly [infer First, ...infer Rest]
    ? HasNamedValues<Rest, First>
    : false;

type DeclaredInstance<List, Members, Slots> = AllInstances<List> & Slots & MetaclassMark<Members>;

type DeclaredConstructor<List, Instance, Values> = unknown extends Values
  ? new (...args: FirstParameters<List>) => Instance
  : ValuesConstructor<Instance, Values, ValueParameters<FirstParameters<List>, Values>>;

interface ValuesConstructor<Instance, Values, Args extends unknown[]> {
  new (...args: Args): Instance & HasValues<Values>;
  readonly '~standard': StandardOf<NonNullable<Args[0]> | Instance, Instance>;
}

/**
 * The type of `bases(…, options)`. `Members` are those of the metaclass, `Slots` are the properties
 * that the slots give, and `Values` are their named values, or `unknown` where the class takes none.
 */
export type DeclaredBase<List, Members, Slots, Values> = DeclaredConstructor<
  List,
  DeclaredInstance<List, Members, Slots>,
  Values
> &
  OwnStatics<List> &
  Members;

/** `DeclaredBase`, worked out from the options as they are written. A declaration file has only what this works out. */
export type DeclaredFrom<List, Meta, Slots, Written> = (
  HasNamedValues<List, InstanceOf<Meta>> extends true
    ? NamedValues<Written, keyof Written extends keyof Slots ? Slots : AllInstances<List> & Slots>
    : unknown
) extends infer Values
  ? DeclaredBase<
      List,
      FromMetaclass<Meta>,
      Slots,
      unknown extends Values ? unknown : { [K in keyof Values]: Values[K] }
    >
  : never;

/** A class from data takes any names, as far as the types go. */
type DataValues<List, Meta> =
  HasNamedValues<List, Meta> extends true
    ? ValueParameters<FirstParameters<List>, Record<string, any>>
    : Nameable<FirstParameters<List>>;

/** `copy` takes any names too, where a base would limit it to its own. */
type AnyChanges<Inherited> = keyof HasValues<unknown> extends keyof Inherited
  ? HasValues<Record<Key, unknown>>
  : unknown;

type DataParameters<List, Members, Meta> = 'constructor' extends keyof Members
  ? Members['constructor'] extends (...args: infer Args) => unknown
    ? Args
    : DataValues<List, Meta>
  : DataValues<List, Meta>;

/** The compiler takes a method of an object literal to give the very text or number that it gives now, and a patch need not. */
type Patchable<Member> = Member extends (...args: infer Args) => infer Result
  ? [Result] extends [string | number | boolean]
    ? (...args: Args) => any
    : Member
  : Member;

/** A program may add any member to the prototype of a class from data. */
type DataPrototype<Members> = { [K in keyof Members]: Patchable<Members[K]> } & Record<Key, any>;

type DataConstructor<List, Members, Meta> = (new (
  ...args: DataParameters<List, Members, Meta>
) => Members & AllInstances<List>) & {
  readonly prototype: DataPrototype<Members> & AllInstances<List>;
} & AllStatics<List>;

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
    // Under a name, or with no `NoInfer`, the compiler would work the members out backwards, from where the class is stored.
  ): NoInfer<
    OrdinaryClass<
      DataConstructor<List, Members, Meta>,
      Callable<Members & AllInstances<List>> &
        SlotValues<Defaults, Computed, Checked, Fixed, AllInstances<List>> &
        AnyChanges<AllInstances<List>>
    >
  > &
    Meta;
}

/**
 * What lets a metaclass say `new this()`. With `any[]` and `{}`, the compiler drops this signature
 * from each class that has one of its own.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export type MakesInstances = new (...args: any[]) => {};

/** The type of `Class`. */
export interface RootMetaclass extends MakesClasses<ClassMark, unknown>, ClassMark {
  new (
    name: string,
    bases: readonly AnyClass[],
    members: Record<Key, unknown>,
    options?: ClassOptions,
  ): ClassMembers & MakesInstances;
  readonly prototype: ClassMembers;
}

/** The type of `Obj`. */
export interface RootClass extends ClassMark {
  new (): ObjMembers;
  (): ObjMembers;
  readonly prototype: ObjMembers;
}
