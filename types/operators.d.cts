import { GenericOperations } from './index.cjs';

/**
 * An arithmetic operator. With an object on either side, the result is typed as that object. Where
 * it is something else, say so: `mul<number>(vector, vector)`.
 */
interface Arithmetic extends GenericOperations {
    (a: number, b: number): number;
    (a: bigint, b: bigint): bigint;
    <Value extends object>(a: Value, b: unknown): Value;
    <Value extends object>(a: unknown, b: Value): Value;
    <Result = unknown>(a: unknown, b: unknown): Result;
}
/** The type of `neg`. */
interface Negation extends GenericOperations {
    (a: number): number;
    (a: bigint): bigint;
    <Value extends object>(a: Value): Value;
}
/** The type of `equals` and `compare`. */
interface Comparison<Result> extends GenericOperations<Result, Result> {
    (a: unknown, b: unknown): Result;
}
/** `a + b`, for two numbers, two bigints or two strings. */
declare const add: ((a: string, b: string) => string) & Arithmetic;
/** `a - b`, for two numbers or two bigints. */
declare const sub: Arithmetic;
/** `a * b`, for two numbers or two bigints. */
declare const mul: Arithmetic;
/** `a / b`, for two numbers or two bigints. */
declare const div: Arithmetic;
/** `-a`, for a number or a bigint. */
declare const neg: Negation;
/** Whether two values are equal. With no method of yours, as a Map compares keys, through wrappers. */
declare const equals: Comparison<boolean>;
/** -1, 0 or 1 as `a` is less than, equal to or more than `b`; NaN if they have no order. */
declare const compare: Comparison<number>;

export { add, compare, div, equals, mul, neg, sub };
export type { Arithmetic, Comparison, Negation };
