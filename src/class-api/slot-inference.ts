/* eslint-disable @typescript-eslint/no-explicit-any -- `any` lets a callback type its own parameter. */

// The types that are worked out from the `slots` option.

type Known<First, Second> = unknown extends First ? Second : First;
type At<T, K> = K extends keyof T ? T[K] : unknown;

/** The properties whose types a class states. An index signature states none. */
type Declared<Self> = {
  [
    K in keyof Self as Record<never, 0> extends Record<K, 0>
      ? never
      : unknown extends Self[K]
        ? never
        : K
  ]: Self[K];
};

/** A name with two neighbours swapped, or with a letter left out. */
type Slips<Name, Start extends string = ''> = Name extends `${infer A}${infer B}${infer Rest}`
  ? `${Start}${B}${A}${Rest}` | `${Start}${A}${Rest}` | Slips<`${B}${Rest}`, `${Start}${A}`>
  : never;

/** Any other option may be for a metaclass that the types cannot see, and is checked at run time. */
type Misspelt =
  | Exclude<
      Slips<'default' | 'check' | 'shared' | 'readonly' | 'required' | 'coerce'>,
      'share' | 'require'
    >
  | 'readOnly'
  | 'lzay'
  | 'layz'
  | 'inti'
  | 'iint';

/** Any value. A union with it still types a callback's parameter, and keeps `true` from widening. */
type Anything = NonNullable<unknown> | null;

/** Self as `init` and `lazy` see it. What the class declares comes before the type of a default. */
type WithDefaults<Self, Defaults> = Self & Omit<Defaults, keyof Declared<Self>>;

/**
 * The `slots` option. Each part is inferred from a pass of its own, so that `check` and `lazy`
 * can be typed from the defaults beside them.
 */
export type SlotDeclarations<Self, Defaults, Computed, Checked, Fixed> = {
  [K in keyof Defaults]: {
    default?: Defaults[K];
    shared?: boolean;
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
    check?: (
      value: Known<NoInfer<Known<At<Declared<Self>, K>, At<Defaults, K>>>, Checked[K]>,
    ) => unknown;
  };
} & { [K in keyof Fixed]: { readonly?: Fixed[K] & boolean } } & NoInfer<{
    [K in keyof Defaults]: { [Name in Misspelt]?: never } & {
      default?: At<Declared<Self>, K>;
      init?: (self: never) => At<Declared<Self>, K>;
      lazy?: (self: never) => At<Declared<Self>, K>;
    };
  }>;

type Coerced<Options> = Options extends { coerce(value: any): infer Value } ? Value : unknown;

type ValueOf<K, Defaults, Computed, Checked, Written> = Known<
  Coerced<At<Written, K>>,
  Known<At<Defaults, K>, Known<At<Computed, K>, At<Checked, K>>>
>;

/** The properties that slot declarations give an instance, beyond those that its class declares. */
export type SlotValues<Defaults, Computed, Checked, Fixed, Self = unknown, Written = unknown> = [
  Exclude<keyof Defaults, keyof Declared<Self>>,
] extends [never]
  ? unknown
  : {
      -readonly [
        K in keyof Defaults as At<Fixed, K> extends true ? never : Exclude<K, keyof Declared<Self>>
      ]: ValueOf<K, Defaults, Computed, Checked, Written>;
    } & {
      readonly [
        K in keyof Defaults as At<Fixed, K> extends true ? Exclude<K, keyof Declared<Self>> : never
      ]: ValueOf<K, Defaults, Computed, Checked, Written>;
    };

type Accepted<Options, Value> = Options extends { coerce(value: infer Given): unknown }
  ? Given
  : Value;

/** The slots, as they are written, as named values for an instance's constructor. */
export type NamedValues<Written, Instance> = {
  [K in keyof Written as Written[K] extends { required: true } ? K : never]: Accepted<
    Written[K],
    At<Instance, K>
  >;
} & {
  [K in keyof Written as Written[K] extends { required: true } ? never : K]?: Accepted<
    Written[K],
    At<Instance, K>
  >;
};
