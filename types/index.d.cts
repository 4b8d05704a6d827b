/// <reference lib="esnext.disposable" />
/** A property key, as the protocol passes it. */
type Key = string | symbol;

/** The declaration of a slot. Any other option is for the metaclass to read. */
interface SlotOptions {
    /** The first value. All instances get the very same one. */
    default?: unknown;
    /** Computes the first value of each instance, before its constructors run. */
    init?(self: any): unknown;
    /** Computes the value at its first read. */
    lazy?(self: any): unknown;
    /** Refuses each value for which it gives a falsy result. */
    check?(value: any): unknown;
    /** One value for the class that declares the slot, and its subclasses. */
    shared?: boolean;
    /** Can be written only while the instance is constructed or migrated. */
    readonly?: boolean;
    /** Is not enumerable, so JSON, a spread and deep equality leave it out. */
    transient?: boolean;
    /** For `mop.effectiveSlot` to give: changes each value before it is checked. */
    [MetaobjectStep.convert]?(value: any): unknown;
    [option: string]: unknown;
}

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
interface Hooks extends MetaobjectHook {
}
/** The keys of the protocol: methods of a metaclass, which run with `this` the class. */
interface Protocol extends MetaobjectStep {
}

/** Any method. */
type Method = (this: any, ...args: any[]) => unknown;
/** Anything that `extends` accepts. */
type AnyConstructor<Instance = unknown> = abstract new (...args: any[]) => Instance;
/** A class of any kind, including the `this` of a metaclass's method. */
type AnyClass = AnyConstructor | ClassMembers;
/** What every instance of `Obj` has: the default of each hook that has one. */
interface ObjMembers {
    [MetaobjectHook.apply](receiver: any, ...args: any[]): any;
    [MetaobjectHook.created](): void;
    [MetaobjectHook.missing](key: string): unknown;
    [MetaobjectHook.migrate](oldState: Record<string, unknown>): void;
}
/** The part of `ClassMembers` that an ordinary function lacks. */
interface ClassMark extends StandardSteps {
    [MetaobjectHook.call](...args: any[]): unknown;
    [MetaobjectHook.construct](...args: any[]): object;
}
/** What every class has, as an instance of `Class`: the standard method of each protocol step. */
interface ClassMembers extends ClassMark {
    readonly name: string;
    readonly prototype: object;
    [Symbol.hasInstance](value: unknown): boolean;
}
interface StandardSteps extends ObjMembers {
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
    [MetaobjectStep.redefine](name: string, bases: readonly AnyClass[], members: Record<Key, unknown>, options: ClassOptions): boolean | void;
    [MetaobjectStep.migrate](object: object, oldState: Record<string, unknown>): void;
    [MetaobjectStep.initialize](object: object, values?: Record<Key, unknown>): void;
    [MetaobjectStep.firstValue](object: object, key: Key, value: unknown): unknown;
    [MetaobjectStep.build](options: object): void;
    [MetaobjectStep.reach](object: object, value: object, key?: Key): boolean;
    [MetaobjectStep.receiver](object: object, key: Key, member: Method, option?: 'wrapper' | 'original'): 'wrapper' | 'original';
}
/** The options of a class, as a metaclass's constructor gets them. */
interface ClassOptions {
    /** The name of the class. The default is that of the native class. */
    name?: string;
    /** The class of the class. It is combined with the metaclasses of the bases. */
    metaclass?: AnyConstructor<ClassMembers>;
    /** Declared properties, by key. */
    slots?: Record<Key, SlotOptions>;
}

/** Keys for the methods of a class that say how its instances are called, made and read. */
declare const hook: Hooks;
/** Keys for the methods of a metaclass that decide what its classes and their instances do. */
declare const mop: Protocol;

/** Runs what the advice is around: with the current arguments if it is given none. */
interface Next<Args extends unknown[], Result> {
    (): Result;
    (...args: Args): Result;
    /** The method that is advised, for advice that serves several and must keep them apart. */
    readonly method?: object;
}
/** The value with which a call's work ends. A generator that is closed early ends with `undefined`. */
type Ending<Result> = Result extends Generator<unknown, infer Last, never> | AsyncGenerator<unknown, infer Last, never> ? Last | undefined : Awaited<Result>;
/** Steps to run with a method. In one piece of advice, `around` encloses `before` and `after`, and `finally` encloses all. */
interface Advice<This, Args extends unknown[], Result> {
    /** Shows in listings. New advice replaces any of the same name on the same target and key. */
    name?: string;
    /** Says that the method returns a promise or a thenable, though it is no `async` function. */
    async?: boolean;
    /** Runs first. An `async` method waits for a promise that it returns. */
    before?: (this: This, ...args: Args) => unknown;
    /** Runs after a normal return, and once a returned promise has resolved. */
    after?: (this: This, result: Awaited<Result>, ...args: Args) => unknown;
    /** Runs in the method's place. */
    around?: (this: This, next: Next<Args, Result>, ...args: Args) => Result;
    /** Runs once when the call's work has ended, however it ends. It waits for a promise or a generator. */
    finally?: (this: This, outcome: PromiseSettledResult<Ending<Result>>, ...args: Args) => unknown;
}
/** One piece of advice that is in place. */
interface AdviceHandle extends Disposable {
    readonly key: Key;
    readonly name: string | undefined;
    /** Takes the advice off. A second call does nothing. */
    remove(): void;
}

type MethodKeys<Target> = {
    [K in keyof Target]-?: NonNullable<Target[K]> extends (...args: never) => unknown ? K : never;
}[keyof Target];
type AdviceFor<Target, Method> = Method extends (...args: infer Args) => infer Result ? Advice<Target, Args, Result> : never;
/**
 * Adds steps before, after or around a method. The target is a class's prototype, a class (for its
 * statics), an instance or a wrapper. Any other object is patched in place. The newest advice is outermost.
 */
declare function advise<Target extends object, K extends MethodKeys<Target>>(target: Target, key: K, advice: NoInfer<AdviceFor<Target, NonNullable<Target[K]>>>): AdviceHandle;
/** Advises a getter, as if it were a method with no arguments. */
declare function advise<Target extends object, K extends keyof Target>(target: Target, key: K, advice: NoInfer<Advice<Target, [], Target[K]>> & {
    accessor: 'get';
}): AdviceHandle;
/** Advises a setter, as if it were a method that takes the value. */
declare function advise<Target extends object, K extends keyof Target>(target: Target, key: K, advice: NoInfer<Advice<Target, [value: Target[K]], void>> & {
    accessor: 'set';
}): AdviceHandle;
/** For a key that is known only at run time, such as one from `methodsOf`. */
declare function advise<Target extends object, K extends Key>(target: Target, key: K & (string extends K ? unknown : never), advice: NoInfer<Advice<Target, unknown[], unknown>>): AdviceHandle;
/** The advice that was put on a target, for one key or for all, outermost first. */
declare function adviceOf(target: object, key?: Key): AdviceHandle[];

type AnyFunction = (this: never, ...args: never) => unknown;
/** Gives a function with advice around it, and with its name, length and properties. The last advice is outermost. */
declare function advised<Target extends AnyFunction>(fn: Target, ...advice: NoInfer<Advice<ThisParameterType<Target>, Parameters<Target>, ReturnType<Target>>>[]): Target;
/** As a method decorator: `@advised({ before() {…} })`. */
declare function advised<This = any, Args extends unknown[] = any[], Result = any>(...advice: Advice<This, Args, Result>[]): <Target extends (this: any, ...args: any[]) => unknown>(method: Target, context: ClassMethodDecoratorContext<This, Target>) => Target;

/** What `follow` does with a promise or a thenable. */
interface Followers {
    /** Gives the value in place of the one that arrived. */
    resolved?(value: unknown): unknown;
    /** Gives a value in place of the error, or throws. `source` is the thenable that failed, which a helper may have made. */
    rejected?(error: unknown, source?: unknown): unknown;
    /** Told when the caller uses a helper of the result, as that may change what a query builder will do. */
    used?(): void;
}
/**
 * Follows a promise or a thenable as `then` does, but keeps what it is: its helpers stay, and one
 * with a `then` of its own is left alone until the caller waits for it. Any other value comes back as it is.
 */
declare function follow<Result>(result: Result, followers: Followers): Result;

/** `'on'`: the last key, then the table. `'table'`: the table alone. `'off'`: search each time. */
type CacheMode = 'on' | 'table' | 'off';
/** What the cache did while `cache.counting` was set. */
interface CacheCounts {
    /** Lookups that the last key answered. */
    monomorphic: number;
    /** Lookups that the table answered. */
    table: number;
    /** Lookups that searched the precedence list. */
    misses: number;
    /** Times that one class's cache was emptied of something. */
    invalidations: number;
}
/** Switches and counters for the cache. None of them changes what a program does. */
interface Cache {
    /** Setting it empties every cache. */
    mode: CacheMode;
    /** Whether lookups are counted. They run no counting code while it is `false`. */
    counting: boolean;
    /** The counts so far. */
    counts(): CacheCounts;
    /** Empties every cache and sets the counts to 0. */
    reset(): void;
}
/** The switches and counters of the cache. */
declare const cache: Cache;

type Known<First, Second> = unknown extends First ? Second : First;
type At<T, K> = K extends keyof T ? T[K] : unknown;
/** A class's properties, without its index signatures. */
type WithoutIndexSignatures<Self> = string extends keyof Self ? {
    [K in keyof Self as Record<never, 0> extends Record<K, 0> ? never : K]: Self[K];
} : Self;
/** The type that a class states for a property, or `unknown`. */
type Stated<Self, K> = At<WithoutIndexSignatures<Self>, K>;
/** Those of some keys whose types a class states. */
type StatedKeys<Self, Keys> = Keys extends keyof WithoutIndexSignatures<Self> ? unknown extends WithoutIndexSignatures<Self>[Keys] ? never : Keys : never;
/** A name with two neighbours swapped, or with a letter left out. */
type Slips<Name, Start extends string = ''> = Name extends `${infer A}${infer B}${infer Rest}` ? `${Start}${B}${A}${Rest}` | `${Start}${A}${Rest}` | Slips<`${B}${Rest}`, `${Start}${A}`> : never;
/** A misspelt option gets this type, so that the compiler's message names the right one. */
interface DidYouMean<Name> {
    readonly didYouMean: Name;
}
/** Any other option may be for a metaclass that the types cannot see, and is checked at run time. */
type Misspellings = {
    [Name in 'default' | 'check' | 'shared' | 'readonly' | 'required' | 'coerce' as Exclude<Slips<Name>, 'share' | 'require'>]?: DidYouMean<Name>;
} & {
    readOnly?: DidYouMean<'readonly'>;
    lzay?: DidYouMean<'lazy'>;
    layz?: DidYouMean<'lazy'>;
    inti?: DidYouMean<'init'>;
    iint?: DidYouMean<'init'>;
};
/** Any value. A union with it still types a callback's parameter, and keeps `true` from widening. */
type Anything = NonNullable<unknown> | null;
/** Self as `init` and `lazy` see it. What the class declares comes before the type of a default. */
type WithDefaults<Self, Defaults> = Self & Omit<Defaults, StatedKeys<Self, keyof Defaults>>;
/**
 * The `slots` option. Each part is inferred from a pass of its own, so that `check` and `lazy`
 * can be typed from the defaults beside them.
 */
type SlotDeclarations<Self, Defaults, Computed, Checked, Fixed, Written = NotInferred> = {
    [K in keyof Defaults]: {
        default?: Defaults[K];
        shared?: boolean;
        transient?: boolean;
        required?: boolean | Anything;
        coerce?: ((value: any) => unknown) | Anything;
        [option: string]: unknown;
    };
} & {
    [K in keyof Computed]: {
        init?: (self: WithDefaults<Self, Defaults>) => Computed[K];
        lazy?: (self: WithDefaults<Self, Defaults>) => Computed[K];
    };
} & {
    [K in keyof Checked]: {
        check?: (value: Known<NoInfer<Known<Stated<Self, K>, At<Defaults, K>>>, Checked[K]>) => unknown;
    };
} & {
    [K in keyof Fixed]: {
        readonly?: Fixed[K] & boolean;
    };
} & NoInfer<{
    [K in keyof Defaults]: Spelling<Written, K> & (unknown extends Stated<Self, K> ? unknown : Fitting<Stated<Self, K>>);
}>;
/** In place of the `slots` option as it is written, for a function that has no use for that. */
type NotInferred = null;
/** The long list of misspellings is left out where it is known not to apply, as it slows the compiler. */
type Spelling<Written, K> = Written extends NotInferred ? Misspellings : [keyof At<Written, K> & keyof Misspellings] extends [never] ? unknown : Misspellings;
/** The first value of a slot must fit the type that its class declares for it. */
interface Fitting<Value> {
    default?: Value;
    init?: (self: never) => Value;
    lazy?: (self: never) => Value;
}
/** The input and the output of a slot's Standard Schema, if it has one. */
type SchemaTypes<Options> = Options extends {
    schema: {
        '~standard': {
            types?: infer Types;
        };
    };
} ? Options extends {
    schema: abstract new (...args: any[]) => infer Instance;
} ? {
    input: At<NonNullable<Types>, 'input'>;
    output: Instance;
} : NonNullable<Types> : unknown;
type Coerced<Options> = Options extends {
    coerce(value: any): infer Value;
} ? Value : unknown;
/** The type that a schema or `coerce` gives a slot's values. */
type Converted<Options> = [keyof Options & ('schema' | 'coerce')] extends [never] ? unknown : Known<At<SchemaTypes<Options>, 'output'>, Coerced<Options>>;
type ValueOf<K, Defaults, Computed, Checked, Written> = Known<Converted<At<Written, K>>, Known<At<Defaults, K>, Known<At<Computed, K>, At<Checked, K>>>>;
/** The properties that slot declarations give an instance, beyond those that its class declares. */
type SlotValues<Defaults, Computed, Checked, Fixed, Self = unknown, Written = unknown> = [
    Exclude<keyof Defaults, StatedKeys<Self, keyof Defaults>>
] extends [never] ? unknown : true extends {
    [K in keyof Fixed]: Fixed[K] extends true ? true : never;
}[keyof Fixed] ? {
    -readonly [K in keyof Defaults as At<Fixed, K> extends true ? never : Exclude<K, StatedKeys<Self, K>>]: ValueOf<K, Defaults, Computed, Checked, Written>;
} & {
    readonly [K in keyof Defaults as At<Fixed, K> extends true ? Exclude<K, StatedKeys<Self, K>> : never]: ValueOf<K, Defaults, Computed, Checked, Written>;
} : {
    -readonly [K in keyof Defaults as Exclude<K, StatedKeys<Self, K>>]: ValueOf<K, Defaults, Computed, Checked, Written>;
};
type Accepted<Options, Value> = Options extends {
    coerce(value: infer Given): unknown;
} ? Given : Options extends {
    schema: object;
} ? At<SchemaTypes<Options>, 'input'> : Value;
/** Whether a value has to be given: it is required, or its schema refuses `undefined` and nothing fills it. */
type IsNeeded<Options> = Options extends {
    required: true;
} ? true : Options extends {
    default: unknown;
} | {
    init: unknown;
} | {
    lazy: unknown;
} ? false : undefined extends At<SchemaTypes<Options>, 'input'> ? false : true;
/** The slots, as they are written, as named values for an instance's constructor. */
type NamedValues<Written, Instance> = {
    [K in keyof Written as IsNeeded<Written[K]> extends true ? K : never]: Accepted<Written[K], At<Instance, K>>;
} & {
    [K in keyof Written as IsNeeded<Written[K]> extends true ? never : K]?: Accepted<Written[K], At<Instance, K>>;
};

/** Carries a metaclass's own options down to subclasses. It exists in types only. */
interface TakesOptions<Options> {
    readonly '~options'?: Options;
}
/** Marks a class that is made from named values for its slots, as under `Struct`. It exists in types only. */
interface TakesValues {
    readonly '~values'?: true;
}
/** Lets `classOf` give an instance's class with the members of its metaclass. It exists in types only. */
interface HasMetaclass<Members> {
    readonly [MetaobjectType.metaclass]?: Members;
}
/** Lets `copy` check its changes against the named values of an instance's class. It exists in types only. */
interface HasValues<Values> {
    readonly [MetaobjectType.values]?: Values;
}
type IsAny<T> = 0 extends 1 & T ? true : false;
type InstanceOf<T> = T extends AnyConstructor<infer Instance> ? Instance : never;
/** The steps are left out, as each class gets them again. */
type Statics<T, Left = never> = {
    [K in keyof T as Exclude<K, 'prototype' | keyof StandardSteps | Left>]: T[K];
};
type BuildOptions<Members> = Members extends {
    [MetaobjectStep.build](options: infer Options): void;
} ? object extends Required<Options> ? unknown : Options : unknown;
/** The options that a metaclass declares for its constructor or for its `mop.build`. */
type OptionsOf<Meta> = Meta extends abstract new (...args: infer Args) => infer Members ? Omit<NonNullable<Args[3]> & BuildOptions<Members>, keyof ClassOptions> : unknown;
/** A class that is known only as an instance of its metaclass has no mark, but it has that one's `mop.build`. */
type InheritedOptions<T> = keyof TakesOptions<unknown> extends keyof T ? T extends TakesOptions<infer Options> ? Options : unknown : BuildOptions<T>;
type CallSignature<Instance> = Instance extends {
    [hook.call]: infer Call;
} ? Call : Instance extends {
    [hook.apply](receiver: any, ...args: infer Args): infer Result;
} ? IsAny<Args[number]> | IsAny<Result> extends true ? unknown : (...args: Args) => Result : unknown;
type ConstructSignature<Instance> = Instance extends {
    [hook.construct](...args: infer Args): infer Made;
} ? new (...args: Args) => Made : unknown;
/** The signatures that an object's hooks give it. */
type Callable<Instance> = CallSignature<Instance> & ConstructSignature<Instance>;
/** The options of `defclass`: the standard ones, and those of the metaclass's constructor. */
type DefineOptions<Native, Meta, Slots> = {
    name?: string;
    metaclass?: Meta;
    slots?: Slots;
} & NoInfer<OptionsOf<Meta> & Partial<InheritedOptions<Native>>>;
/** The compiler adds what such a constructor makes to what any other makes, and keeps that one generic. */
type Adding<Members> = (abstract new (...args: any[]) => Members) & {
    readonly prototype: Members;
    readonly '~added'?: Members;
};
/** `Box<number>` drops the constructors that are not generic, and with them what they add. */
type AddedTo<Type> = '~added' extends keyof Type ? NonNullable<Type['~added']> : unknown;
/** What makes a class a Standard Schema (https://standardschema.dev). */
type StandardOf<Input, Output> = {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => {
        readonly value: Output;
        readonly issues?: undefined;
    } | {
        readonly issues: readonly {
            readonly path: readonly PropertyKey[];
            readonly message: string;
        }[];
    };
    readonly jsonSchema: Record<'input' | 'output', (options: {
        readonly target: string;
        readonly libraryOptions?: Record<string, unknown> | undefined;
    }) => Record<string, unknown>>;
    readonly types?: {
        readonly input: Input;
        readonly output: Output;
    } | undefined;
};
type WithInstance<Native extends AnyConstructor, Instance, Args extends unknown[]> = (Native extends new (...args: any[]) => unknown ? (new (...args: Args) => Instance) & ((...args: Args) => Instance) : abstract new (...args: Args) => Instance) & Statics<Native, '~standard'> & {
    readonly prototype: Instance;
    readonly '~standard': StandardOf<NonNullable<Args[0]> | Instance, Instance>;
};
/** The parameters of a class that takes named values: those of its bases, and its own. */
type ValueParameters<Inherited extends unknown[], Own> = Inherited extends [] | [values?: never] ? object extends Own ? [values?: Own] : [values: Own] : Inherited extends [(infer First)?, ...infer Rest] ? object extends NonNullable<First> & Own ? [values?: NonNullable<First> & Own, ...Partial<Rest>] : [values: NonNullable<First> & Own, ...Rest] : Inherited;
type ClassCall<Native extends AnyConstructor, Instance> = Native extends {
    [hook.call]: infer Call;
} ? Call extends ClassMembers[typeof hook.call] ? ClassMembers[typeof hook.call] extends Call ? IsAny<Parameters<Call>[number]> extends true ? CallWithoutNew<Native, Instance> : Call : Call : Call : CallWithoutNew<Native, Instance>;
type CallWithoutNew<Native, Instance> = Native extends new (...args: infer Args) => unknown ? (...args: Args) => Instance : unknown;
type OrdinaryClass<Native extends AnyConstructor, Added> = unknown extends Added ? Native & ClassCall<Native, InstanceOf<Native>> : Adding<Added> & Native & ClassCall<Native, Added & InstanceOf<Native>>;
type MetaclassMark<Members> = [
    Exclude<keyof Members, keyof ClassMembers | keyof TakesValues>
] extends [never] ? unknown : HasMetaclass<Members>;
type InstanceClass<Native extends AnyConstructor, Members, Added, Written> = keyof TakesValues extends keyof Native | keyof Members ? WithInstance<Native, Added & InstanceOf<Native> & HasValues<NamedValues<Written, Added & InstanceOf<Native>>>, ValueParameters<ConstructorParameters<Native>, NamedValues<Written, Added & InstanceOf<Native>>>> : OrdinaryClass<Native, Added>;
/** What a class gets from its metaclass. The standard members come with being a function, and are not repeated. */
type FromMetaclass<Meta> = [keyof InstanceOf<Meta> | keyof OptionsOf<Meta>] extends [
    keyof ClassMembers
] ? ClassMark : InstanceOf<Meta> & TakesOptions<OptionsOf<Meta>>;
/** The `slots` option, where the type of a class depends on it. Otherwise a declaration file would repeat it for nothing. */
type WrittenFor<Native, Meta, Written> = keyof TakesValues extends keyof Native | keyof InstanceOf<Meta> ? Written : unknown;
/** The type of the class that `defclass` makes from a native class. `Written` is its `slots` option. */
type DefinedClass<Native extends AnyConstructor, Meta, Slots = unknown, Written = unknown> = (InstanceOf<Native> extends ClassMembers ? Native & MakesClasses<InstanceOf<Native> & Slots, OptionsOf<Native>> : InstanceClass<Native, InstanceOf<Meta>, Callable<InstanceOf<Native>> & Slots & MetaclassMark<InstanceOf<Meta>>, Written>) & FromMetaclass<Meta>;
type AllInstances<Bases> = Bases extends readonly [infer First, ...infer Rest] ? InstanceOf<First> & AddedTo<First> & AllInstances<Rest> : ObjMembers;
type AllStatics<Bases> = Bases extends readonly [infer First, ...infer Rest] ? Statics<First> & AllStatics<Rest> : unknown;
/** Spells out each object of options, as a declaration file cannot name one that its module keeps to itself. */
type Nameable<Args extends unknown[]> = {
    [Index in keyof Args]: SpeltOut<Args[Index]>;
};
type SpeltOut<T> = T extends object ? (object extends T ? {
    [K in keyof T]: T[K];
} : T) : T;
/** A base with no parameters may pass them on, so the first one that has any decides. */
type FirstParameters<Bases> = Bases extends readonly [
    abstract new (...args: infer Args) => unknown,
    ...infer Rest
] ? Args extends [] ? FirstParameters<Rest> : Args : [];
type OptionsOfAll<List> = List extends readonly [infer First, ...infer Rest] ? Partial<OptionsOf<First>> & OptionsOfAll<Rest> : unknown;
/** Metaclasses all get the same options, so a list of them takes those of each. */
type BaseParameters<List> = List extends readonly [
    AnyConstructor<ClassMembers>,
    unknown,
    ...unknown[]
] ? FirstParameters<List> extends [
    ...infer Start extends [unknown, unknown, unknown],
    (infer Options)?
] ? [...Start, options?: SpeltOut<NonNullable<Options> & OptionsOfAll<List>>] : Nameable<FirstParameters<List>> : Nameable<FirstParameters<List>>;
/** The type of `bases(…)`. */
type Bases<List> = (new (...args: BaseParameters<List>) => AllInstances<List>) & AllStatics<List> & StandardSteps;
type InheritedByAll<List> = List extends readonly [infer First, ...infer Rest] ? InheritedOptions<First> & InheritedByAll<Rest> : unknown;
/** The options of `bases(…)`: the standard ones, and those of the metaclasses. */
type DeclarationOptions<List, Meta, Slots> = {
    name?: string;
    metaclass?: Meta;
    slots?: Slots;
} & NoInfer<OptionsOf<Meta> & Partial<InheritedByAll<List>>>;
type OwnStatics<List> = List extends readonly [infer First, ...infer Rest] ? Statics<First, keyof ClassMembers | '~standard'> & OwnStatics<Rest> : unknown;
type HasNamedValues<List, Members> = keyof TakesValues extends keyof Members ? true : List extends readonly [infer First, ...infer Rest] ? HasNamedValues<Rest, First> : false;
type DeclaredInstance<List, Members, Slots> = AllInstances<List> & Slots & MetaclassMark<Members>;
type DeclaredConstructor<List, Instance, Values> = unknown extends Values ? new (...args: FirstParameters<List>) => Instance : ValuesConstructor<Instance, Values, ValueParameters<FirstParameters<List>, Values>>;
interface ValuesConstructor<Instance, Values, Args extends unknown[]> {
    new (...args: Args): Instance & HasValues<Values>;
    readonly '~standard': StandardOf<NonNullable<Args[0]> | Instance, Instance>;
}
/**
 * The type of `bases(…, options)`. `Members` are those of the metaclass, `Slots` are the properties
 * that the slots give, and `Values` are their named values, or `unknown` where the class takes none.
 */
type DeclaredBase<List, Members, Slots, Values> = DeclaredConstructor<List, DeclaredInstance<List, Members, Slots>, Values> & OwnStatics<List> & Members;
/** `DeclaredBase`, worked out from the options as they are written. A declaration file has only what this works out. */
type DeclaredFrom<List, Meta, Slots, Written> = (HasNamedValues<List, InstanceOf<Meta>> extends true ? NamedValues<Written, keyof Written extends keyof Slots ? Slots : AllInstances<List> & Slots> : unknown) extends infer Values ? DeclaredBase<List, FromMetaclass<Meta>, Slots, unknown extends Values ? unknown : {
    [K in keyof Values]: Values[K];
}> : never;
/** A class from data takes any names, as far as the types go. */
type DataValues<List, Meta> = HasNamedValues<List, Meta> extends true ? ValueParameters<FirstParameters<List>, Record<string, any>> : Nameable<FirstParameters<List>>;
/** `copy` takes any names too, where a base would limit it to its own. */
type AnyChanges<Inherited> = keyof HasValues<unknown> extends keyof Inherited ? HasValues<Record<Key, unknown>> : unknown;
type DataParameters<List, Members, Meta> = 'constructor' extends keyof Members ? Members['constructor'] extends (...args: infer Args) => unknown ? Args : DataValues<List, Meta> : DataValues<List, Meta>;
/** The compiler takes a method of an object literal to give the very text or number that it gives now, and a patch need not. */
type Patchable<Member> = Member extends (...args: infer Args) => infer Result ? [Result] extends [string | number | boolean] ? (...args: Args) => any : Member : Member;
/** A program may add any member to the prototype of a class from data. */
type DataPrototype<Members> = {
    [K in keyof Members]: Patchable<Members[K]>;
} & Record<Key, any>;
type DataConstructor<List, Members, Meta> = (new (...args: DataParameters<List, Members, Meta>) => Members & AllInstances<List>) & {
    readonly prototype: DataPrototype<Members> & AllInstances<List>;
} & AllStatics<List>;
/** The call signature of a metaclass. */
interface MakesClasses<Meta, Options> {
    /** Makes a class from data. A `constructor` member runs after those of the bases. */
    <const List extends readonly AnyClass[] = [], Members extends object = object, Defaults = object, Computed = object, Checked = object, Fixed = object>(name: string, bases?: List, members?: Members & ThisType<Members & AllInstances<List> & Defaults>, options?: Omit<ClassOptions, 'slots'> & Options & {
        slots?: SlotDeclarations<AllInstances<List>, Defaults, Computed, Checked, Fixed>;
    }): NoInfer<OrdinaryClass<DataConstructor<List, Members, Meta>, Callable<Members & AllInstances<List>> & SlotValues<Defaults, Computed, Checked, Fixed, AllInstances<List>> & AnyChanges<AllInstances<List>>>> & Meta;
}
/**
 * What lets a metaclass say `new this()`. With `any[]` and `{}`, the compiler drops this signature
 * from each class that has one of its own.
 */
type MakesInstances = new (...args: any[]) => {};
/** The type of `Class`. */
interface RootMetaclass extends MakesClasses<ClassMark, unknown>, ClassMark {
    new (name: string, bases: readonly AnyClass[], members: Record<Key, unknown>, options?: ClassOptions): ClassMembers & MakesInstances;
    readonly prototype: ClassMembers;
}
/** The type of `Obj`. */
interface RootClass extends ClassMark {
    new (): ObjMembers;
    (): ObjMembers;
    readonly prototype: ObjMembers;
}

/** The root class. Every class extends it. */
declare const Obj: RootClass;
/** An instance of any class. */
type Obj = ObjMembers;
/** The root metaclass, and its own class. Call it to make a class from data; extend it for a metaclass. */
declare const Class: RootMetaclass;
/** A class, seen as an instance of its metaclass. */
type Class = ClassMembers;
/** As a decorator: `@defclass class Point extends Obj {}`. */
declare function defclass<Native extends AnyConstructor>(native: Native, context: ClassDecoratorContext): Native;
/** Makes a class from a native class, by calling its metaclass. Use the result from then on. */
declare function defclass<Native extends AnyConstructor, Meta extends AnyConstructor<ClassMembers> = RootMetaclass, Defaults = object, Computed = object, Checked = object, Fixed = object, Written = unknown>(native: Native, options?: DefineOptions<Native, Meta, SlotDeclarations<InstanceType<Native>, Defaults, Computed, Checked, Fixed, Written> & Written>): DefinedClass<Native, Meta, SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Native>, Written>, WrittenFor<Native, Meta, Written>>;
/** Makes a class whose name no bundler changes. With no inner name, the outer one serves in its body. */
declare function defclass<Native extends AnyConstructor, Meta extends AnyConstructor<ClassMembers> = RootMetaclass, Defaults = object, Computed = object, Checked = object, Fixed = object, Written = unknown>(name: string, native: Native, options?: DefineOptions<Native, Meta, SlotDeclarations<InstanceType<Native>, Defaults, Computed, Checked, Fixed, Written> & Written> & {
    name?: never;
}): DefinedClass<Native, Meta, SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Native>, Written>, WrittenFor<Native, Meta, Written>>;
/** As a decorator with options: `@defclass({ metaclass })`. */
declare function defclass(options: ClassOptions & Record<string, unknown>): <Native extends AnyConstructor>(native: Native, context?: ClassDecoratorContext) => Native;
/**
 * Defines a declared class now, and not at its first use. Gives that very class. As a decorator, it
 * waits for the decorators of the members and for the static fields.
 */
declare function define<Type extends AnyConstructor>(type: Type, context?: ClassDecoratorContext): Type;
/** Several bases, most important first: `class D extends bases(B, C)`. */
declare function bases<const List extends readonly AnyConstructor[]>(...list: List): Bases<List>;
/** Bases and then the options of `defclass`, for a class declaration: `class User extends bases(Row, { metaclass: Model })`. */
declare function bases<const List extends readonly AnyConstructor[], Meta extends AnyConstructor<ClassMembers> = RootMetaclass, Defaults = object, Computed = object, Checked = object, Fixed = object, Written = unknown>(...list: [
    ...List,
    DeclarationOptions<List, Meta, SlotDeclarations<AllInstances<List>, Defaults, Computed, Checked, Fixed, Written> & Written>
]): DeclaredFrom<List, Meta, SlotValues<Defaults, Computed, Checked, Fixed, AllInstances<List>, Written>, Written>;

/** A class that reflection gives, whose instances have a given type. */
type ClassOf<Instance = object> = ClassMembers & (new (...args: unknown[]) => Instance);
type MetaclassMembers<Value> = typeof MetaobjectType.metaclass extends keyof Value ? NonNullable<Value[typeof MetaobjectType.metaclass]> : unknown;
/** The class of a class is a metaclass, so that it can be compared with one. */
type AsMetaclass<Value> = 0 extends 1 & Value ? unknown : Value extends ClassMark ? RootMetaclass : unknown;
/** A subclass has at least the metaclass and the instance members of its base. */
type SubclassOf<Type> = Type extends AnyConstructor<infer Instance> ? ClassOf<Instance & object> & MetaclassMembers<Instance> : ClassOf;
/** The class of any value. For an ordinary value, that is a class which stands for its constructor. */
declare function classOf<Value>(value: Value): ClassOf<Value> & MetaclassMembers<Value> & AsMetaclass<Value>;
/** The classes that a lookup goes through, from the class itself to `Obj`. */
declare function precedenceOf(type: AnyClass): ClassOf[];
/** The direct superclasses, in the order given. */
declare function basesOf(type: AnyClass): ClassOf[];
/** The direct subclasses that have not been collected, oldest first. */
declare function subclassesOf<Type extends AnyClass>(type: Type): SubclassOf<Type>[];
/** The effective slots, inherited ones included. Changing the result changes nothing. */
declare function slotsOf(type: AnyClass): Map<Key, SlotOptions>;
/** The methods that instances have, inherited ones included, as they were written. Hooks are left out. */
declare function methodsOf(type: AnyClass): Map<Key, Method>;

/** The instances of its classes are ordinary objects, as fast as native ones. It allows no step that sees each access. */
declare const Direct: RootMetaclass;

/** A place that has a key. */
interface Source {
    kind: 'own property' | 'method' | 'accessor' | 'value' | 'descriptor' | 'slot' | 'static' | 'built-in' | 'hook.missing';
    /** The class that has it. Unset for an own property and for a built-in. */
    owner: ClassOf | undefined;
}
/** What `explain` gives. It prints as a few lines of text. */
interface Explanation {
    key: Key;
    /** Where the standard read finds its answer. Unset if it finds none. */
    source: Source | undefined;
    /** The other places that have the key, nearest first. */
    shadows: Source[];
    /** The advice that a call would run, outermost first. */
    advice: {
        name: string | undefined;
        owner: ClassOf;
    }[];
    /** The metaclass whose `mop.read` sees the read first, and may answer otherwise. */
    interceptedBy: ClassOf | undefined;
    /** `'direct'` needs no lookup. `'cold'` and `'uncached'` need a search, and for `'uncached'` no trap would tell of a change. */
    cache: 'direct' | 'monomorphic' | 'table' | 'cold' | 'uncached' | 'off';
    toString(): string;
}
/** Tells where a read of a key would be answered from. It runs no getter, hook or advice. */
declare function explain(value: unknown, property: PropertyKey): Explanation;

/** Matches one value. */
interface Eql<Value = unknown> {
    readonly eql: Value;
}
/** Matches the values of a class that pass a test. */
interface Where<Value = unknown> {
    readonly where: Specializer;
    test(value: Value): unknown;
}
/** The type of `Any`. */
interface AnySpecializer {
    readonly name: 'Any';
    readonly matchesAnything: true;
}
/** What a method asks of one argument. */
type Specializer = AnyConstructor | ClassMembers | SymbolConstructor | BigIntConstructor | Eql | Where<any> | AnySpecializer;
/** The type of the values that a specialiser matches. */
type Matched<S> = S extends AnySpecializer ? unknown : S extends NumberConstructor ? number : S extends StringConstructor ? string : S extends BooleanConstructor ? boolean : S extends BigIntConstructor ? bigint : S extends SymbolConstructor ? symbol : S extends ObjectConstructor ? object : S extends ArrayConstructor ? unknown[] : S extends AnyConstructor<infer Instance> ? Instance : S extends Eql<infer Value> ? Value : S extends Where<infer Value> ? Value : object;
type Arguments<List extends readonly Specializer[]> = [
    ...{
        -readonly [K in keyof List]: Matched<List[K]>;
    },
    ...any[]
];
/** Runs the next method: with the current arguments if it is given none. */
interface NextMethod<Result> {
    (...args: unknown[]): Result;
    /** Whether there is a next method. */
    readonly exists: boolean;
}
/** The role of a method. `method` and `override` both add a `'primary'` one. */
type Qualifier = 'primary' | 'before' | 'after' | 'around';
/** A method of a generic function, as listings give it. */
interface GenericMethod {
    readonly qualifier: Qualifier;
    readonly specializers: readonly Specializer[];
    readonly body: Method;
    /** Whether the body gets `next` before the arguments. */
    readonly takesNext?: boolean;
}
/** A built-in way to combine the primary methods. */
type Combination = 'standard' | 'list' | 'append' | 'sum' | 'min' | 'max' | 'and' | 'or' | 'progn';
/** The options of `generic`, apart from its combination. */
interface GenericOptions {
    /** The positions of the arguments, in the order in which they decide. The default is from the left. */
    argumentOrder?: readonly number[];
    /** Awaits each method before the next runs, or its result is combined. */
    async?: boolean;
    /** A subclass of `GenericFunction`, whose steps choose and combine the methods. */
    class?: abstract new (...args: any[]) => object;
}
/** What the methods return: as declared, or else as the methods of this chain do. */
type Each<Declared, Seen> = unknown extends Declared ? [Seen] extends [never] ? unknown : Seen : Declared;
type Outcome<Declared, Seen, Combined> = Combined extends {
    result: infer Result;
} ? Result : Combined extends 'list' ? Each<Declared, Seen>[] : Each<Declared, Seen>;
/** A function that chooses its methods by the classes of its arguments. */
interface Generic<Declared = unknown, Seen = never, Combined = 'standard'> extends GenericOperations<Declared, Seen, Combined> {
    (...args: unknown[]): Outcome<Declared, Seen, Combined>;
}
/** What can be done with the methods of a generic function. */
interface GenericOperations<Declared = unknown, Seen = never, Combined = 'standard'> {
    /** Adds a primary method. */
    method<const List extends readonly Specializer[], Result extends Declared>(specializers: List, body: (...args: Arguments<List>) => Result): Generic<Declared, Seen | Result, Combined>;
    /** Adds a primary method that can run the next one. */
    override<const List extends readonly Specializer[], Result extends Declared>(specializers: List, body: (next: NextMethod<Each<Declared, Seen>>, ...args: Arguments<List>) => Result): Generic<Declared, Seen | Result, Combined>;
    /** Adds a method that runs before the primary ones, most specific first. */
    before<const List extends readonly Specializer[]>(specializers: List, body: (...args: Arguments<List>) => unknown): this;
    /** Adds a method that runs after the primary ones, least specific first. */
    after<const List extends readonly Specializer[]>(specializers: List, body: (...args: Arguments<List>) => unknown): this;
    /** Adds a method that encloses all the others, most specific outermost. */
    around<const List extends readonly Specializer[]>(specializers: List, body: (next: NextMethod<Outcome<Declared, Seen, Combined>>, ...args: Arguments<List>) => Outcome<Declared, Seen, Combined>): this;
    /** All the methods, oldest first. */
    methods(): GenericMethod[];
    /** The methods that apply to these arguments, in the order in which a call would reach them. */
    applicable(...args: unknown[]): GenericMethod[];
    /** Removes a method from a listing, and tells whether it was there. */
    remove(method: GenericMethod): boolean;
    /** Removes the method with these specialisers, the primary one by default, and tells whether there was one. */
    remove(specializers: readonly Specializer[], qualifier?: Qualifier): boolean;
}

type GenericFunctionClass = new (name: string, options?: GenericOptions & {
    combination?: unknown;
}) => GenericFunction;
/** A generic function, as its own steps see it. */
interface GenericFunction {
    readonly name: string;
    /** All the methods, oldest first. */
    methods(): GenericMethod[];
    [MetaobjectStep.applicableMethods](args: any[]): readonly GenericMethod[];
    [MetaobjectStep.combineMethods](methods: readonly GenericMethod[]): Method;
    [MetaobjectStep.noMethod](args: any[]): unknown;
}
/** Extend it to change how methods are chosen and combined, and pass the subclass to `generic` as `class`. */
declare const GenericFunction: GenericFunctionClass;

/** The members that a `class` option gives a generic function. */
type Extras<Type> = Type extends abstract new (...args: never) => infer Instance ? Omit<Instance, keyof GenericOperations> : unknown;
type Options<Type> = Omit<GenericOptions, 'class'> & {
    class?: Type & GenericOptions['class'];
};
type Eventual<Result> = Result | PromiseLike<Result>;
/** Makes a generic function that awaits each method, and gives the list of the primary ones' results. */
declare function generic<Result = unknown>(name: string, options: GenericOptions & {
    async: true;
    combination: 'list';
}): Generic<Eventual<Result>, never, {
    result: Promise<Result[]>;
}>;
/** Makes a generic function that awaits each method, and combines the primary ones' results. */
declare function generic<Each, Result>(name: string, options: GenericOptions & {
    async: true;
    combination: (results: Each[]) => Result;
}): Generic<Eventual<Each>, never, {
    result: Promise<Awaited<Result>>;
}>;
/** Makes a generic function that awaits each method before the next runs. */
declare function generic<Result = unknown>(name: string, options: GenericOptions & {
    async: true;
    combination?: Combination;
}): Generic<Eventual<Result>, never, {
    result: Promise<Result>;
}>;
/** Makes a generic function whose result is the list of its primary methods' results. */
declare function generic<Result = unknown>(name: string, options: GenericOptions & {
    combination: 'list';
}): Generic<Result, never, 'list'>;
/** Makes a generic function whose result `combination` makes from those of its primary methods, most specific first. */
declare function generic<Each, Result>(name: string, options: GenericOptions & {
    combination: (results: Each[]) => Result;
}): Generic<Each, never, {
    result: Result;
}>;
/** Makes a function that chooses its methods by the classes of its arguments. */
declare function generic<Result = unknown, Type = unknown>(name: string, options?: Options<Type> & {
    combination?: Combination;
}): Generic<Result> & Extras<Type>;

/** A specialiser that matches one value, compared as a Map compares its keys. */
declare function eql<const Value>(value: Value): Eql<Value>;
/** The specialiser that matches every value, and is the least specific. */
declare const Any: AnySpecializer;
/** A specialiser for the values of a class that pass a test. It ranks just before that class. */
declare function where<const Type extends Specializer>(type: Type, test: (value: Matched<Type>) => unknown): Where<Matched<Type>>;

/** Throws a TypeError whose stack starts at the line that called the library, or that made the access. */
declare function fail(message: string, options?: ErrorOptions): never;

/** Leaves a class to the first signature of `redefine`, whose errors say more. */
interface NoFunction {
    [Symbol.hasInstance]?: never;
}
/**
 * Gives a class new bases, members and slots under the same identity. Subclasses follow at once,
 * and each instance migrates when it is next touched. Returns the class, typed as it now is.
 */
declare function redefine<Body extends AnyConstructor, Meta extends AnyConstructor<ClassMembers> = RootMetaclass, Defaults = object, Computed = object, Checked = object, Fixed = object>(type: AnyConstructor | ClassMembers, native: Body, options?: {
    name?: string;
    metaclass?: Meta;
    slots?: SlotDeclarations<InstanceType<Body>, Defaults, Computed, Checked, Fixed>;
    /** The metaclass's own options, which are checked when the class is redefined. */
    [option: string]: unknown;
}): DefinedClass<Body, Meta, SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Body>>>;
/** With an object of members, as a call of a metaclass takes. The bases stay. */
declare function redefine<Type extends AnyConstructor | ClassMembers, Members extends object, Defaults = object, Computed = object, Checked = object, Fixed = object>(type: Type, members: Members & NoFunction & ThisType<Members & InstanceOf<Type> & Defaults>, options?: Omit<ClassOptions, 'slots'> & {
    slots?: SlotDeclarations<InstanceOf<Type>, Defaults, Computed, Checked, Fixed>;
    [option: string]: unknown;
}): Type & Adding<Members & SlotValues<Defaults, Computed, Checked, Fixed, InstanceOf<Type>>>;

/** Gives one object methods and hooks of its own, in which `super` reaches its class's. Returns the object. */
declare function specialize<Target extends object, Members extends object>(object: Target, members: Members & ThisType<Target & Members>): Callable<Members> & Members & Target;
/** Puts the same object under another class, and runs that class's `hook.migrate`. A class is built again by its new metaclass. Returns the object. */
declare function changeClass<Target>(object: object, type: abstract new (...args: never) => Target): Target;
declare function changeClass(object: object, type: ClassMembers): object;

/** The original behind a wrapper, or behind a method that was read from one. Any other value comes back as it is. */
declare function unwrap<Value>(value: Value): Value;
/** Marks an object that no deep wrapper wraps or walks. Returns the object. */
declare function opaque<Value>(value: Value): Value;

/** The type of a snapshot: the data of a value, without its methods. */
type Snapshot<Value> = Value extends Date | RegExp | Error | ArrayBuffer | ArrayBufferView ? Value : Value extends ReadonlyMap<infer K, infer V> ? Map<Snapshot<K>, Snapshot<V>> : Value extends ReadonlySet<infer V> ? Set<Snapshot<V>> : Value extends readonly (infer Item)[] ? Item[] extends Value ? Snapshot<Item>[] : {
    -readonly [K in keyof Value]: Snapshot<Value[K]>;
} : Value extends object ? {
    -readonly [K in keyof Value as K extends symbol ? never : Value[K] extends (...args: never) => unknown ? never : K]: Snapshot<Value[K]>;
} : Value;
/** Gives a deep copy with no Proxy in it, which `structuredClone` and `postMessage` accept. */
declare function snapshot<Value>(value: Value): Snapshot<Value>;

/** The options of `wrap`. */
interface WrapOptions {
    /** Decides each operation on the wrapper. The default is `Class`. */
    metaclass?: AnyConstructor<ClassMembers>;
    /** Also wraps each object that is reached through the wrapper, when it is reached. */
    deep?: boolean;
    /** Makes a deep wrapper that functions cross too: they come out wrapped, and a callback is given wrappers. */
    membrane?: boolean;
    /** With `false`, what a call gives comes out as itself if it is only data, as rows are. It needs `deep` or `membrane`. */
    wrapData?: boolean;
    /** What methods and accessors get as `this`. The default is the wrapper for arrays, and outside a membrane for plain objects. A Map, Date or other built-in always gets itself. */
    receiver?: 'wrapper' | 'original';
    /** Any object, such as the user of a request. `contextOf` gives it for this wrapper, and for each that is reached through it. */
    context?: object;
}
/** The options of `wrapLazy`. */
interface LazyOptions extends WrapOptions {
    /** With `false`, the function is called at each use, and the wrapper stands for what it gives then. */
    remember?: boolean;
}
/**
 * Gives a live view of any object, whose metaclass sees each operation. The same value and options
 * give the same wrapper, and a primitive comes back as it is.
 */
declare function wrap<Value>(value: Value, options?: WrapOptions): Value;
/** Gives a wrapper whose original is made at its first use. If `make` throws, the next use tries again. */
declare function wrapLazy<Value extends object>(make: () => Value, options?: LazyOptions): Value;
/** The `context` that a wrapper was made with. Any other value has none. */
declare function contextOf(wrapper: unknown): object | undefined;
/** The keys by which a wrapper of a membrane was first reached from the root. Any other value has none. */
declare function pathOf(wrapper: unknown): Key[];

export { Any, Class, Direct, GenericFunction, Obj, adviceOf, advise, advised, bases, basesOf, cache, changeClass, classOf, contextOf, defclass, define, eql, explain, follow, generic, hook, methodsOf, mop, opaque, pathOf, precedenceOf, redefine, fail as refuse, slotsOf, snapshot, specialize, subclassesOf, unwrap, where, wrap, wrapLazy };
export type { Advice, AdviceHandle, AnyClass, AnySpecializer, Bases, Cache, CacheCounts, CacheMode, Callable, ClassMark, ClassMembers, ClassOf, ClassOptions, Combination, DeclaredBase, DefinedClass, Eql, Explanation, Followers, Generic, GenericMethod, GenericOperations, GenericOptions, HasMetaclass, HasValues, Hooks, Key, MakesClasses, Method, Next, NextMethod, ObjMembers, Protocol, Qualifier, RootClass, RootMetaclass, SlotOptions, Snapshot, Source, Specializer, TakesOptions, TakesValues, Where, WrapOptions };
