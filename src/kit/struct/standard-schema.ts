import type { Class } from '../../index.js';
import { asConstructor, isFunction, isObject } from '../../support/language.js';
import { issuesOf, silence, type ForeignIssue, type Issue } from '../../support/refusals.js';

/*
 * The Standard Schema interface (https://standardschema.dev), which Zod, Valibot and others share.
 */

type Result = { value: unknown; issues?: undefined } | { issues: readonly ForeignIssue[] };

export type Standard = {
  version: 1;
  vendor: string;
  validate(value: unknown): Result | Promise<Result>;
};

/** The `~standard` of a schema, if a value is one. */
export function standardOf(schema: unknown): Standard | undefined {
  const standard = isObject(schema) ? schema['~standard'] : undefined;
  return isObject(standard) && isFunction(standard.validate)
    ? (standard as unknown as Standard)
    : undefined;
}

/** Gives the output of a schema, or throws its issues. */
export function parse(standard: Standard, value: unknown): unknown {
  const result = standard.validate(value);
  if ('then' in result) {
    silence(result);
    throw new TypeError('its schema is async, which nothing can wait for. Use a synchronous one.');
  }
  if (result.issues) throw issuesOf(result.issues);
  return result.value;
}

/** A class as a schema whose output is an instance. */
export function standardFor(type: Class): Standard {
  function validate(value: unknown): Result {
    if (value instanceof type) return { value };
    try {
      // A call with nothing makes an instance from defaults, but a value that is missing is no instance.
      return { value: Reflect.construct(asConstructor(type), [value ?? null]) };
    } catch (error) {
      const issues = error instanceof TypeError && (error as { issues?: Issue[] }).issues;
      if (!issues) throw error;
      return { issues };
    }
  }
  return Object.freeze({ version: 1, vendor: 'metaobject', validate });
}
