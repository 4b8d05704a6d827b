/* eslint-disable @typescript-eslint/no-explicit-any -- A method may type its further arguments. */
import type { ClassMembers, AnyConstructor, Method } from '../internals/base/protocol-types.js';

/** Matches one value. */
export interface Eql<Value = unknown> {
  readonly eql: Value;
}

/** Matches the values of a class that pass a test. */
export interface Where<Value = unknown> {
  readonly where: Specializer;
  test(value: Value): unknown;
}

/** The type of `Any`. */
export interface AnySpecializer {
  readonly name: 'Any';
  readonly matchesAnything: true;
}

/** What a method asks of one argument. */
export type Specializer =
  | AnyConstructor
  | ClassMembers
  | SymbolConstructor
  | BigIntConstructor
  | Eql
  | Where<any>
  | AnySpecializer;

/** The type of the values that a specialiser matches. */
export type Matched<S> = S extends AnySpecializer
  ? unknown
  : S extends NumberConstructor
    ? number
    : S extends StringConstructor
      ? string
      : S extends BooleanConstructor
        ? boolean
        : S extends BigIntConstructor
          ? bigint
          : S extends SymbolConstructor
            ? symbol
            : S extends ObjectConstructor
              ? object
              : S extends ArrayConstructor
                ? unknown[]
                : S extends AnyConstructor<infer Instance>
                  ? Instance
                  : S extends Eql<infer Value>
                    ? Value
                    : S extends Where<infer Value>
                      ? Value
                      : object;

type Arguments<List extends readonly Specializer[]> = [
  ...{ -readonly [K in keyof List]: Matched<List[K]> },
  ...any[],
];

/** Runs the next method: with the current arguments if it is given none. */
export interface NextMethod<Result> {
  (...args: unknown[]): Result;
  /** Whether there is a next method. */
  readonly exists: boolean;
}

/** The role of a method. `method` and `override` both add a `'primary'` one. */
export type Qualifier = 'primary' | 'before' | 'after' | 'around';

/** A method of a generic function, as listings give it. */
export interface GenericMethod {
  readonly qualifier: Qualifier;
  readonly specializers: readonly Specializer[];
  readonly body: Method;
  /** Whether the body gets `next` before the arguments. */
  readonly takesNext?: boolean;
}

/** A built-in way to combine the primary methods. */
export type Combination =
  'standard' | 'list' | 'append' | 'sum' | 'min' | 'max' | 'and' | 'or' | 'progn';

/** The options of `generic`, apart from its combination. */
export interface GenericOptions {
  /** The positions of the arguments, in the order in which they decide. The default is from the left. */
  argumentOrder?: readonly number[];
  /** Awaits each method before the next runs, or its result is combined. */
  async?: boolean;
  /** A subclass of `GenericFunction`, whose steps choose and combine the methods. */
  class?: abstract new (...args: any[]) => object;
}

/** What the methods return: as declared, or else as the methods of this chain do. */
type Each<Declared, Seen> = unknown extends Declared
  ? [Seen] extends [never]
    ? unknown
    : Seen
  : Declared;

type Outcome<Declared, Seen, Combined> = Combined extends { result: infer Result }
  ? Result
  : Combined extends 'list'
    ? Each<Declared, Seen>[]
    : Each<Declared, Seen>;

/** A function that chooses its methods by the classes of its arguments. */
export interface Generic<
  Declared = unknown,
  Seen = never,
  Combined = 'standard',
> extends GenericOperations<Declared, Seen, Combined> {
  (...args: unknown[]): Outcome<Declared, Seen, Combined>;
}

/** What can be done with the methods of a generic function. */
export interface GenericOperations<Declared = unknown, Seen = never, Combined = 'standard'> {
  /** Adds a primary method. */
  method<const List extends readonly Specializer[], Result extends Declared>(
    specializers: List,
    body: (...args: Arguments<List>) => Result,
  ): Generic<Declared, Seen | Result, Combined>;
  /** Adds a primary method that can run the next one. */
  override<const List extends readonly Specializer[], Result extends Declared>(
    specializers: List,
    body: (next: NextMethod<Each<Declared, Seen>>, ...args: Arguments<List>) => Result,
  ): Generic<Declared, Seen | Result, Combined>;
  /** Adds a method that runs before the primary ones, most specific first. */
  before<const List extends readonly Specializer[]>(
    specializers: List,
    body: (...args: Arguments<List>) => unknown,
  ): this;
  /** Adds a method that runs after the primary ones, least specific first. */
  after<const List extends readonly Specializer[]>(
    specializers: List,
    body: (...args: Arguments<List>) => unknown,
  ): this;
  /** Adds a method that encloses all the others, most specific outermost. */
  around<const List extends readonly Specializer[]>(
    specializers: List,
    body: (
      next: NextMethod<Outcome<Declared, Seen, Combined>>,
      ...args: Arguments<List>
    ) => Outcome<Declared, Seen, Combined>,
  ): this;
  /** All the methods, oldest first. */
  methods(): GenericMethod[];
  /** The methods that apply to these arguments, in the order in which a call would reach them. */
  applicable(...args: unknown[]): GenericMethod[];
  /** Removes a method from a listing, and tells whether it was there. */
  remove(method: GenericMethod): boolean;
  /** Removes the method with these specialisers, the primary one by default, and tells whether there was one. */
  remove(specializers: readonly Specializer[], qualifier?: Qualifier): boolean;
}
