import { DefinedClass, AnyClass, Key, ClassOptions, Class, RootMetaclass, Next } from './index.cjs';

/** The options of a class whose metaclass is `Abstract`. */
interface AbstractOptions extends ClassOptions {
    /** The methods, accessors or slots that a class must have before it can make instances. */
    abstract?: readonly Key[];
}
type Signature = new (name: string, bases: readonly AnyClass[], members: Record<Key, unknown>, options?: AbstractOptions) => Class;
/** Refuses to make an instance of a class that lacks a member named in an `abstract` option. */
declare const Abstract: DefinedClass<Signature, RootMetaclass>;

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
 * a rejected promise. Call it once for each method.
 */
declare function memoize(options?: MemoizeOptions): AroundAdvice;

/** One change. Its values are never wrappers. */
interface Change {
    type: 'set' | 'delete';
    /** The keys from the subscribed object to what changed. A member of a Set is its own key. */
    path: unknown[];
    oldValue: unknown;
    newValue: unknown;
}

/** Reports changes to `subscribe`: writes, deletions, and the mutators of Array, Map, Set and Date. */
declare const Observed: RootMetaclass;
/**
 * Calls a listener after each change to an `Observed` object, or to one that it holds at any depth.
 * Returns the function that ends the subscription.
 */
declare function subscribe(object: object, listener: (change: Change) => void): () => void;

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

/** Gives each of its classes one instance, made from the arguments of the first call. */
declare const Singleton: RootMetaclass;

/** Throws on a read or write of a key that the object lacks, once it is made, and suggests the nearest name. */
declare const Strict: RootMetaclass;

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

export { Abstract, AutoBound, Observed, Singleton, Strict, Traced, memoize, retry, subscribe, traceOf };
export type { AbstractOptions, AroundAdvice, Change, MemoizeOptions, RetryOptions, Trace, TraceEntry };
