import { Any, generic, unwrap, type GenericOperations } from './index.js';

/**
 * An arithmetic operator. With an object on either side, the result is typed as that object. Where
 * it is something else, say so: `mul<number>(vector, vector)`.
 */
export interface Arithmetic extends GenericOperations {
  (a: number, b: number): number;
  (a: bigint, b: bigint): bigint;
  <Value extends object>(a: Value, b: unknown): Value;
  <Value extends object>(a: unknown, b: Value): Value;
  <Result = unknown>(a: unknown, b: unknown): Result;
}

/** The type of `neg`. */
export interface Negation extends GenericOperations {
  (a: number): number;
  (a: bigint): bigint;
  <Value extends object>(a: Value): Value;
}

/** The type of `equals` and `compare`. */
export interface Comparison<Result> extends GenericOperations<Result, Result> {
  (a: unknown, b: unknown): Result;
}

/** The operation is written once, as JavaScript's own serves numbers and bigints alike. */
function arithmetic(name: string, operation: (a: number, b: number) => number): Arithmetic {
  return generic(name)
    .method([Number, Number], operation)
    .method([BigInt, BigInt], operation as never) as unknown as Arithmetic;
}

function addition(): typeof add {
  return arithmetic('add', (a, b) => a + b).method([String, String], (a, b) => a + b) as never;
}

function negation(): Negation {
  return generic('neg')
    .method([Number], (a) => -a)
    .method([BigInt], (a) => -a) as unknown as Negation;
}

function equality(): Comparison<boolean> {
  return generic<boolean>('equals').method([Any, Any], (a, b) => [unwrap(a)].includes(unwrap(b)));
}

function comparison(): Comparison<number> {
  type Ordered = number | bigint | string | boolean;
  // `<=` and `>=` together are equality between a number and a bigint too, and false for NaN.
  const order = (a: Ordered, b: Ordered): number => (a < b ? -1 : a > b ? 1 : a <= b ? 0 : NaN);
  return generic<number>('compare')
    .method([Number, Number], order)
    .method([Number, BigInt], order)
    .method([BigInt, Number], order)
    .method([BigInt, BigInt], order)
    .method([String, String], order)
    .method([Boolean, Boolean], order);
}

/** `a + b`, for two numbers, two bigints or two strings. */
export const add: ((a: string, b: string) => string) & Arithmetic = /* @__PURE__ */ addition();

/** `a - b`, for two numbers or two bigints. */
export const sub: Arithmetic = /* @__PURE__ */ arithmetic('sub', (a, b) => a - b);

/** `a * b`, for two numbers or two bigints. */
export const mul: Arithmetic = /* @__PURE__ */ arithmetic('mul', (a, b) => a * b);

/** `a / b`, for two numbers or two bigints. */
export const div: Arithmetic = /* @__PURE__ */ arithmetic('div', (a, b) => a / b);

/** `-a`, for a number or a bigint. */
export const neg: Negation = /* @__PURE__ */ negation();

/** Whether two values are equal. With no method of yours, as a Map compares keys, through wrappers. */
export const equals: Comparison<boolean> = /* @__PURE__ */ equality();

/** -1, 0 or 1 as `a` is less than, equal to or more than `b`; NaN if they have no order. */
export const compare: Comparison<number> = /* @__PURE__ */ comparison();
