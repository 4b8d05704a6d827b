import { AnyClass, Key, Class, Next, DefinedClass, ClassOptions, RootMetaclass, TakesValues } from './index.cjs';

/** Advice that fits any method of a `This`. */
interface AroundAdvice<This = unknown> {
    name: string;
    around<Args extends unknown[], Result>(this: This, next: Next<Args, Result>, ...args: Args): Result;
}
/** The constructor of a metaclass that has these options, and gives its classes these members. */
type Signature<Options, Members = unknown> = new (name: string, bases: readonly AnyClass[], members: Record<Key, unknown>, options?: Options) => Class & Members;

/** The options of a class whose metaclass is `Abstract`. */
interface AbstractOptions extends ClassOptions {
    /** The methods, accessors or slots that a class must have before it can make instances. */
    abstract?: readonly Key[];
}
/** Refuses to make an instance of a class that lacks a member named in an `abstract` option. */
declare const Abstract: DefinedClass<Signature<AbstractOptions>, RootMetaclass>;

/** Binds each method to the object that it is read from, and gives the same function each time. */
declare const AutoBound: RootMetaclass;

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

/** The options of a class whose metaclass is `Observed`. */
interface ObservedOptions extends ClassOptions {
    /** Has what an instance holds report its changes too. Subclasses inherit it. */
    deep?: boolean;
}
/** Reports changes to `subscribe`: writes, deletions, and the mutators of Array, Map, Set and Date. */
declare const Observed: DefinedClass<Signature<ObservedOptions>, RootMetaclass> & RootMetaclass;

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
declare const isProbe: (key: Key) => boolean;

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
/** Makes a class to list in `bases(…)`, which has no instances, may require members, and may not clash with another role. */
declare function role<Body extends Native>(name: string, native: Body, options?: RoleOptions): DefinedClass<Body, RootMetaclass>;
declare function role<Body extends Native>(native: Body, options?: RoleOptions): DefinedClass<Body, RootMetaclass>;

/** Gives each of its classes one instance, made from the arguments of the first call. */
declare const Singleton: RootMetaclass;

/** Throws on a read or write of a key that the object lacks, once it is made, and suggests the nearest name. */
declare const Strict: RootMetaclass;

type Values = Record<Key, unknown>;
/** A class that is made from data takes any names, as far as the types go. */
type FromData = (name: string, bases?: readonly AnyClass[], members?: object, options?: ClassOptions) => ((values?: Values) => Values) & (new (values?: Values) => Values) & Class;
/** Makes instances from named values for their slots, which may be `required` and may `coerce`. */
declare const Struct: FromData & DefinedClass<Signature<ClassOptions, TakesValues>, RootMetaclass>;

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

export { Abstract, AutoBound, Observed, ReadOnly, Singleton, Strict, Struct, Traced, isProbe, memoize, mixin, retry, role, subscribe, traceOf };
export type { AbstractOptions, AroundAdvice, Change, MemoizeOptions, ObservedOptions, RetryOptions, RoleOptions, Splice, Trace, TraceEntry };
