/* eslint-disable @typescript-eslint/no-explicit-any -- `any` lets a callback type its own parameter. */

// The types that are worked out from the `slots` option.

type Known<First, Second> = unknown extends First ? Second : First;
type At<T, K> = K extends keyof T ? T[K] : unknown;

/** A class's properties, without its index signatures. */
type WithoutIndexSignatures<Self> = string extends keyof Self
  ? { [K in keyof Self as Record<never, 0> extends Record<K, 0> ? never : K]: Self[K] }
  : Self;

/** The type that a class states for a property, or `unknown`. */
type Stated<Self, K> = At<WithoutIndexSignatures<Self>, K>;

/** Those of some keys whose types a class states. */
type StatedKeys<Self, Keys> = Keys extends keyof WithoutIndexSignatures<Self>
  ? unknown extends WithoutIndexSignatures<Self>[Keys]
    ? never
    : Keys
  : never;

/** A name with two neighbours swapped, or with a letter left out. */
type Slips<Name, Start extends string = ''> = Name extends `${infer A}${infer B}${infer Rest}`
  ? `${Start}${B}${A}${Rest}` | `${Start}${A}${Rest}` | Slips<`${B}${Rest}`, `${Start}${A}`>
  : never;

/** A misspelt option gets this type, so that the compiler's message names the right one. */
interface DidYouMean<Name> {
  readonly didYouMean: Name;
}

/** Any other option may be for a metaclass that the types cannot see, and is checked at run time. */
type Misspellings = {
  [
    Name in 'default' | 'check' | 'shared' | 'readonly' | 'required' | 'coerce' as Exclude<
      Slips<Name>,
      'share' | 'require'
    >
  ]?: DidYouMean<Name>;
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
export type SlotDeclarations<Self, Defaults, Computed, Checked, Fixed, Written = NotInferred> = {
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
} & { [K in keyof Fixed]: { readonly?: Fixed[K] & boolean } } & NoInfer<{
    [K in keyof Defaults]: Spelling<Written, K> &
      (unknown extends Stated<Self, K> ? unknown : Fitting<Stated<Self, K>>);
  }>;

/** In place of the `slots` option as it is written, for a function that has no use for that. */
type NotInferred = null;

/** The long list of misspellings is left out where it is known not to apply, as it slows the compiler. */
type Spelling<Written, K> = Written extends NotInferred
  ? Misspellings
  : [keyof At<Written, K> & keyof Misspellings] extends [never]
    ? unknown
    : Misspellings;

/** The first value of a slot must fit the type that its class declares for it. */
interface Fitting<Value> {
  default?: Value;
  init?: (self: never) => Value;
  lazy?: (self: never) => Value;
}

/** The input and the output of a slot's Standard Schema, if it has one. */
type SchemaTypes<Options> = Options extends { schema: { '~standard': { types?: infer Types } } }
  ? Options extends { schema: abstract new (...args: any[]) => infer Instance }
    ? // The `~standard` of a declared class is typed before its own members are known.
      { input: At<NonNullable<Types>, 'input'>; output: Instance }
    : NonNullable<Types>
  : unknown;

type Coerced<Options> = Options extends { coerce(value: any): infer Value } ? Value : unknown;

/** The type that a schema or `coerce` gives a slot's values. */
type Converted<Options> = [keyof Options & ('schema' | 'coerce')] extends [never]
  ? unknown
  : Known<At<SchemaTypes<Options>, 'output'>, Coerced<Options>>;

type ValueOf<K, Defaults, Computed, Checked, Written> = Known<
  Converted<At<Written, K>>,
  Known<At<Defaults, K>, Known<At<Computed, K>, At<Checked, K>>>
>;

/** The properties that slot declarations give an instance, beyond those that its class declares. */
export type SlotValues<Defaults, Computed, Checked, Fixed, Self = unknown, Written = unknown> = [
  Exclude<keyof Defaults, StatedKeys<Self, keyof Defaults>>,
] extends [never]
  ? unknown
  : true extends { [K in keyof Fixed]: Fixed[K] extends true ? true : never }[keyof Fixed]
    ? {
        -readonly [
          K in keyof Defaults as At<Fixed, K> extends true ? never : Exclude<K, StatedKeys<Self, K>>
        ]: ValueOf<K, Defaults, Computed, Checked, Written>;
      } & {
        readonly [
          K in keyof Defaults as At<Fixed, K> extends true ? Exclude<K, StatedKeys<Self, K>> : never
        ]: ValueOf<K, Defaults, Computed, Checked, Written>;
      }
    : {
        -readonly [K in keyof Defaults as Exclude<K, StatedKeys<Self, K>>]: ValueOf<
          K,
          Defaults,
          Computed,
          Checked,
          Written
        >;
      };

type Accepted<Options, Value> = Options extends { coerce(value: infer Given): unknown }
  ? Given
  : Options extends { schema: object }
    ? At<SchemaTypes<Options>, 'input'>
    : Value;

/** Whether a value has to be given: it is required, or its schema refuses `undefined` and nothing fills it. */
type IsNeeded<Options> = Options extends { required: true }
  ? true
  : Options extends { default: unknown } | { init: unknown } | { lazy: unknown }
    ? false
    : undefined extends At<SchemaTypes<Options>, 'input'>
      ? false
      : true;

/** The slots, as they are written, as named values for an instance's constructor. */
export type NamedValues<Written, Instance> = {
  [K in keyof Written as IsNeeded<Written[K]> extends true ? K : never]: Accepted<
    Written[K],
    At<Instance, K>
  >;
} & {
  [K in keyof Written as IsNeeded<Written[K]> extends true ? never : K]?: Accepted<
    Written[K],
    At<Instance, K>
  >;
};
