import { isFunction, isObject } from '../../support/language.js';
import { issuesOf, silence, type ForeignIssue } from '../../support/refusals.js';

/*
 * The Standard Schema interface (https://standardschema.dev), which Zod, Valibot and others share.
 */

export type Result<Output = unknown> =
  | { readonly value: Output; readonly issues?: undefined }
  | { readonly issues: readonly ForeignIssue[] };

export type JsonSchema = Record<string, unknown>;

export interface JsonOptions {
  readonly target: string;
  readonly libraryOptions?: Record<string, unknown> | undefined;
}

/** Which of a schema's two kinds of value is meant: what it takes, or what it gives. */
export type Direction = 'input' | 'output';

export type JsonConverter = Record<Direction, (options: JsonOptions) => JsonSchema>;

export interface Standard {
  readonly version: 1;
  readonly vendor: string;
  readonly validate: (value: unknown, options?: object) => Result | Promise<Result>;
  readonly jsonSchema?: JsonConverter;
}

/** A Standard Schema of ours, which is also a Standard JSON Schema. */
export interface Schema<Input = unknown, Output = Input> {
  readonly '~standard': {
    readonly version: 1;
    readonly vendor: string;
    readonly validate: (value: unknown) => Result<Output>;
    readonly jsonSchema: JsonConverter;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

/** The options of the validation in progress, for the schemas inside. A constructor has no argument to carry them. */
let currentOptions: object | undefined;

export const createStandard = (
  validate: (value: unknown) => Result,
  describe: (direction: Direction, options: JsonOptions) => JsonSchema,
): Schema['~standard'] =>
  Object.freeze({
    version: 1,
    vendor: 'metaobject',
    validate(value: unknown, options?: object): Result {
      const outer = currentOptions;
      currentOptions = options;
      try {
        return validate(value);
      } finally {
        currentOptions = outer;
      }
    },
    jsonSchema: {
      input: (options: JsonOptions) => describe('input', options),
      output: (options: JsonOptions) => describe('output', options),
    },
  });

/** The `~standard` of a schema, if a value is one. */
export function standardOf(schema: unknown): Standard | undefined {
  const standard = isObject(schema) ? schema['~standard'] : undefined;
  return isObject(standard) && isFunction(standard.validate)
    ? (standard as unknown as Standard)
    : undefined;
}

export function validateNow(standard: Standard, value: unknown): Result {
  const result = standard.validate(value, currentOptions);
  if (!('then' in result)) return result;
  silence(result);
  // Zod answers with a promise for any error too, so the two cannot be told apart.
  throw new TypeError(
    'its schema gave a promise, which nothing can wait for. Either the schema is async, or code in it has thrown. ' +
      'A Struct throws inside a Zod schema, so put it in listOf or nullish instead.',
  );
}

/** Gives the output of a schema, or throws its issues. */
export function parse(standard: Standard, value: unknown): unknown {
  const result = validateNow(standard, value);
  if (result.issues) throw issuesOf(result.issues);
  return result.value;
}

/** What a slot's schema makes of a value that was left out. */
export const whenLeftOut = (schema: unknown): Result => validateNow(standardOf(schema)!, undefined);
