import { AnyClass, Key, RootMetaclass, DefinedClass, ClassOptions, Next, Method, Snapshot, Class, TakesValues } from './index.cjs';

/** The constructor of a metaclass that has these options, and gives its classes these members. */
type Signature<Options, Members = unknown> = new (name: string, bases: readonly AnyClass[], members: Record<Key, unknown>, options?: Options) => InstanceType<RootMetaclass> & Members;

/** The options of a class whose metaclass is `Abstract`. */
interface AbstractOptions extends ClassOptions {
    /** The methods, accessors or slots that a class must have before it can make instances. */
    abstract?: readonly Key[];
}
/** Refuses to make an instance of a class that lacks a member named in an `abstract` option. */
declare const Abstract: DefinedClass<Signature<AbstractOptions>, RootMetaclass>;

/** Binds each method to the object that it is read from, and gives the same function each time. */
declare const AutoBound: RootMetaclass;

/** Advice that fits any method of a `This`. */
interface AroundAdvice<This = unknown> {
    name: string;
    around<Args extends unknown[], Result>(this: This, next: Next<Args, Result>, ...args: Args): Result;
}

/** The options of `memoize`. */
interface MemoizeOptions {
    /** Gives the one value that identifies a call. The default compares all the arguments. */
    key?: (...args: never[]) => unknown;
}
/**
 * Advice that remembers each result for each receiver and arguments. It forgets a thrown error and
 * a rejected promise, and never keeps an iterator, or a query builder that a caller has changed.
 */
declare function memoize(options?: MemoizeOptions): AroundAdvice;

/** A base that stands for an ordinary class, so that a class can have any number of them. */
declare function mixin<Type extends abstract new (...args: never) => object>(ordinary: Type): Type;

interface Located {
    /** The keys from the subscribed object to what changed. A member of a Set is its own key. */
    path: unknown[];
    /** One such path through each holder of the changed object. It is worked out when it is read. */
    readonly paths?: unknown[][];
}
/** One change. Its values are never wrappers. */
interface Change extends Located {
    type: 'set' | 'delete';
    oldValue: unknown;
    newValue: unknown;
}
/** What an array method did, in a batch. Its path leads to the array. */
interface Splice extends Located {
    type: 'splice';
    index: number;
    removed: unknown[];
    added: unknown[];
}

/** Runs a function as one operation, so that listeners hear of all its changes when it has ended. Gives its result. */
declare function batch<Result>(run: () => Result): Result;

/** The type of `latest`: what `snapshot` would give, with its functions, and read-only throughout. */
type Latest<Value> = Value extends Date | RegExp | Error | ArrayBuffer | ArrayBufferView | Method | Promise<unknown> ? Value : Value extends ReadonlyMap<infer K, infer V> ? ReadonlyMap<Latest<K>, Latest<V>> : Value extends ReadonlySet<infer V> ? ReadonlySet<Latest<V>> : Value extends readonly unknown[] ? {
    readonly [K in keyof Value]: Latest<Value[K]>;
} : Value extends Record<string, unknown> ? {
    readonly [K in keyof Value as Exclude<K, symbol>]: Latest<Value[K]>;
} : Value extends object ? {
    readonly [K in keyof Value as K & keyof Snapshot<Value>]: Latest<Value[K]>;
} : Value;
/**
 * Gives a frozen deep copy of observed state. It is the same object until something in it changes,
 * and then shares every part that did not.
 */
declare function latest<Value extends object>(state: Value): Latest<Value>;

/** The options of a class whose metaclass is `Observed`. */
interface ObservedOptions extends ClassOptions {
    /** Has what an instance holds report its changes too. Subclasses inherit it. */
    deep?: boolean;
}
/** Tells `subscribe` and `latest` of each change: writes, deletions, and what methods do. */
declare const Observed: RootMetaclass & DefinedClass<Signature<ObservedOptions>, RootMetaclass>;

/** Calls a listener with all the changes of each operation, in which an array method is one splice. */
declare function subscribe(object: object, listener: (changes: Required<Change | Splice>[]) => void, options: {
    batch: true;
}): () => void;
/**
 * Calls a listener after each change to an `Observed` object, or to one that it holds at any depth.
 * Returns the function that ends the subscription.
 */
declare function subscribe(object: object, listener: (change: Required<Change>) => void, options?: {
    batch?: false;
}): () => void;

/** Whether a key is one that tools such as Jest, Vitest, Vue and React read from objects that they know nothing of. */
declare const isProbe: (key: string | symbol) => boolean;

/** Through it nothing changes the object. It guards against mistakes: `unwrap` still gives the original. */
declare const ReadOnly: RootMetaclass;

/** The options of `retry`. */
interface RetryOptions<This = unknown> {
    /** The most tries, the first included. The default is 3. */
    attempts?: number;
    /** Milliseconds to wait after the first rejection. The default is 0. A synchronous method cannot wait. */
    delay?: number;
    /** What each wait is multiplied by for the next. The default is 2. */
    factor?: number;
    /** Whether an error is worth another try. By default each is. */
    when?: (this: This, error: unknown) => unknown;
    /** Runs before each new try, such as to reconnect. A promise that it returns is waited for. */
    recover?: (this: This, error: unknown, attempt: number) => unknown;
}
/** Advice that calls a method again when it throws or rejects. The last error passes through. */
declare function retry<This = unknown>(options?: RetryOptions<This>): AroundAdvice<This>;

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

/** The options of `role`. */
interface RoleOptions {
    /** The methods, accessors or slots that each class with the role must have. */
    requires?: readonly Key[];
    /** The slots that the role brings, as for `defclass`. */
    slots?: ClassOptions['slots'];
    /** A metaclass that the role brings, such as `Struct` for slots that are `required`. */
    metaclass?: ClassOptions['metaclass'];
}
type Native = abstract new (...args: any[]) => object;
type Metaclass = NonNullable<ClassOptions['metaclass']>;
/** Makes a class to list in `bases(…)`, which has no instances, may require members, and may not clash with another role. */
declare function role<Body extends Native, Meta extends Metaclass = RootMetaclass, Defaults = object, Computed = object, Checked = object, Fixed = object, Written = unknown>(name: string, native: Body, options?: Pick<RoleOptions, 'requires'> & {
    metaclass?: Meta;
    slots?: SlotDeclarations<InstanceType<Body>, Defaults, Computed, Checked, Fixed, Written> & Written;
}): DefinedClass<Body, Meta, SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Body>, Written>, Written>;
declare function role<Body extends Native, Meta extends Metaclass = RootMetaclass, Defaults = object, Computed = object, Checked = object, Fixed = object, Written = unknown>(native: Body, options?: Pick<RoleOptions, 'requires'> & {
    metaclass?: Meta;
    slots?: SlotDeclarations<InstanceType<Body>, Defaults, Computed, Checked, Fixed, Written> & Written;
}): DefinedClass<Body, Meta, SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Body>, Written>, Written>;
declare function role<Body extends Native>(name: string, native: Body, options?: RoleOptions): DefinedClass<Body, RootMetaclass>;
declare function role<Body extends Native>(native: Body, options?: RoleOptions): DefinedClass<Body, RootMetaclass>;

/** Gives each of its classes one instance, made from the arguments of the first call. */
declare const Singleton: RootMetaclass;

/** Throws on a read or write of a key that the object lacks, once it is made, and suggests the nearest name. */
declare const Strict: RootMetaclass;

/** Any of the named values of an instance's class. A class that was made from data takes any names. */
type Changes<Instance> = typeof MetaobjectType.values extends keyof Instance ? Partial<NonNullable<Instance[typeof MetaobjectType.values]>> : Partial<Instance>;
/** Gives a new instance of a `Struct` class, with the values of this one and these changes. Lazy slots are computed afresh. */
declare function copy<Instance extends object>(instance: Instance, changes?: NoInfer<Changes<Instance>>): Instance;

/** An issue as a Standard Schema gives it. */
type ForeignIssue = {
    readonly message: string;
    readonly path?: readonly (PropertyKey | {
        readonly key: PropertyKey;
    })[] | undefined;
};

type Result<Output = unknown> = {
    readonly value: Output;
    readonly issues?: undefined;
} | {
    readonly issues: readonly ForeignIssue[];
};
type JsonSchema = Record<string, unknown>;
interface JsonOptions {
    readonly target: string;
    readonly libraryOptions?: Record<string, unknown> | undefined;
}
/** Which of a schema's two kinds of value is meant: what it takes, or what it gives. */
type Direction = 'input' | 'output';
type JsonConverter = Record<Direction, (options: JsonOptions) => JsonSchema>;
/** A Standard Schema of ours, which is also a Standard JSON Schema. */
interface Schema<Input = unknown, Output = Input> {
    readonly '~standard': {
        readonly version: 1;
        readonly vendor: string;
        readonly validate: (value: unknown) => Result<Output>;
        readonly jsonSchema: JsonConverter;
        readonly types?: {
            readonly input: Input;
            readonly output: Output;
        } | undefined;
    };
}

interface Typed<Input, Output> {
    readonly '~standard': {
        readonly version: 1;
        readonly types?: {
            readonly input: Input;
            readonly output: Output;
        } | undefined;
    };
}
type InputOf<Given> = Given extends Typed<infer Input, unknown> ? Input : unknown;
/** The `~standard` of a declared class is typed before its own members are known, so its instances say more. */
type OutputOf<Given> = Given extends abstract new (...args: any[]) => infer Instance ? Instance : Given extends Typed<unknown, infer Output> ? Output : unknown;
/** A schema for an array of items. Each bad item is an issue, with its index in the path. */
declare function listOf<Item extends Typed<unknown, unknown>>(item: Item): Schema<readonly InputOf<Item>[], OutputOf<Item>[]>;
/** A schema that lets `null` and `undefined` through as they are, and gives any other value to `schema`. */
declare function nullish<Given extends Typed<unknown, unknown>>(schema: Given): Schema<InputOf<Given> | null | undefined, OutputOf<Given> | null | undefined>;
/** A schema that is asked for at its first use, so that a class can hold one that is defined further on. */
declare function later<Input, Given extends Typed<Input, unknown>>(get: () => Given): Schema<InputOf<Given>, OutputOf<Given>>;
/** For a class that holds itself, TypeScript needs its name: `later<Tree>(() => Tree)`. */
declare function later<Output>(get: () => any): Schema<Output | object, Output>;

type Values = Record<Key, unknown>;

/** The options of a class whose metaclass is `Struct`. */
interface StructOptions extends ClassOptions {
    /** What becomes of a name that is no slot. The default is `'refuse'`, and subclasses inherit it. */
    unknown?: 'ignore' | 'refuse';
}
/** A class that is made from data takes any names, as far as the types go. */
type FromData = (name: string, bases?: readonly AnyClass[], members?: object, options?: StructOptions) => ((values?: Values) => Values) & (new (values?: Values) => Values) & Class & Schema<Values>;
/** Makes instances from named values for their slots, which may be `required`, may `coerce` and may have a `schema`. */
declare const Struct: FromData & DefinedClass<Signature<StructOptions, TakesValues>, RootMetaclass>;

/** One operation. `key` is unset for a call of the object itself. */
type TraceEntry = {
    type: 'read';
    object: object;
    key: Key;
} | {
    type: 'write';
    object: object;
    key: Key;
    value: unknown;
} | {
    type: 'call';
    object: object;
    key: Key | undefined;
    args: unknown[];
};
/** What was done to an object, and to the wrappers that were first reached through it. */
interface Trace {
    /** How many operations there were of each type. */
    readonly counts: Record<TraceEntry['type'], number>;
    /** The last 1,000 operations, oldest first. */
    readonly log: TraceEntry[];
    /** Empties the log, and sets the counts to 0. */
    clear(): void;
}
/** The live trace of an instance or wrapper whose metaclass is `Traced`. */
declare function traceOf(object: object): Trace;
/** Counts and logs reads, writes and calls. `traceOf` gives the result. */
declare const Traced: RootMetaclass;

export { Abstract, AutoBound, Observed, ReadOnly, Singleton, Strict, Struct, Traced, batch, copy, isProbe, later, latest, listOf, memoize, mixin, nullish, retry, role, subscribe, traceOf };
export type { AbstractOptions, AroundAdvice, Change, Latest, MemoizeOptions, ObservedOptions, RetryOptions, RoleOptions, Schema, Splice, StructOptions, Trace, TraceEntry };
