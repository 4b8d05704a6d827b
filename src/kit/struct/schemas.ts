import { refuse } from '../../index.js';
import { isFunction, isRecord, memo } from '../../support/language.js';
import { show } from '../../support/naming.js';
import { keysOfPath, type ForeignIssue } from '../../support/refusals.js';
import { documentFor, partAt } from './json-schema.js';
import {
  createStandard,
  standardOf,
  validateNow,
  type Direction,
  type JsonOptions,
  type JsonSchema,
  type Result,
  type Schema,
  type Standard,
} from './standard-schema.js';
import { BREAK_CYCLE } from './values.js';

/* eslint-disable @typescript-eslint/no-explicit-any -- Only `any` matches every parameter list, and keeps the compiler from looking at a result. */

/*
 * The schemas that put Structs inside each other. Other libraries accept only their own schemas as parts.
 */

interface Typed<Input, Output> {
  readonly '~standard': {
    readonly version: 1;
    readonly types?: { readonly input: Input; readonly output: Output } | undefined;
  };
}

type InputOf<Given> = Given extends Typed<infer Input, unknown> ? Input : unknown;

/** The `~standard` of a declared class is typed before its own members are known, so its instances say more. */
type OutputOf<Given> = Given extends abstract new (...args: any[]) => infer Instance
  ? Instance
  : Given extends Typed<unknown, infer Output>
    ? Output
    : unknown;

const requireSchema = (schema: unknown, subject: string): Standard =>
  standardOf(schema) ??
  refuse(
    `${subject} ${show(schema)}. Give a Standard Schema, such as a Struct. For one that is defined further on, write later(() => schema).`,
  );

/** A schema for an array of items. Each bad item is an issue, with its index in the path. */
export function listOf<Item extends Typed<unknown, unknown>>(
  item: Item,
): Schema<readonly InputOf<Item>[], OutputOf<Item>[]>;
export function listOf(item: unknown): Schema {
  const standard = requireSchema(item, 'listOf was given');
  function validate(list: unknown): Result {
    if (!Array.isArray(list)) {
      return { issues: [{ message: `${show(list)} is no list. Give an array.` }] };
    }
    const issues: ForeignIssue[] = [];
    const value = Array.from(list, (each, index) => {
      const result = validateNow(standard, each);
      if (!result.issues) return result.value;
      const found = result.issues.length ? result.issues : [{ message: 'its schema refuses it.' }];
      for (const { message, path = [] } of found) {
        issues.push({ message, path: [index, ...keysOfPath(path)] });
      }
    });
    return issues.length ? { issues } : { value };
  }
  const describe = (direction: Direction, options: JsonOptions): JsonSchema =>
    documentFor(validate, options, () => ({
      type: 'array',
      items: partAt(['items'], standard, direction, options),
    }));
  return { '~standard': createStandard(validate, describe) };
}

/** A schema that lets `null` and `undefined` through as they are, and gives any other value to `schema`. */
export function nullish<Given extends Typed<unknown, unknown>>(
  schema: Given,
): Schema<InputOf<Given> | null | undefined, OutputOf<Given> | null | undefined>;
export function nullish(schema: unknown): Schema {
  const standard = requireSchema(schema, 'nullish was given');
  const validate = (value: unknown): Result =>
    value === null || value === undefined ? { value } : validateNow(standard, value);
  const describe = (direction: Direction, options: JsonOptions): JsonSchema =>
    documentFor(validate, options, () => {
      // OpenAPI 3.0 has no type for null, and its `nullable` counts only beside a type.
      const onlyNull =
        options.target === 'openapi-3.0'
          ? { type: 'string', nullable: true, enum: [null] }
          : { type: 'null' };
      return { anyOf: [partAt(['anyOf', '0'], standard, direction, options), onlyNull] };
    });
  return { '~standard': createStandard(validate, describe) };
}

/** How many values are on their way through a `later`, and how often one has turned out to have no end. */
const descent = { depth: 0, refusals: 0 };

/**
 * Until the descent ends: the values that have failed for having no end, by their schema. Each is tried
 * once, as there can be any number of ways into one cycle.
 */
const endless = new Map<unknown, Map<unknown, string>>();

/** The stack has room for about half as many again. V8 can end the process if a schema first uses a pattern with the stack nearly full. */
const DEEPEST = 100;

const CYCLE = `it holds itself. ${BREAK_CYCLE}`;
const TOO_DEEP = `it is nested too deeply. Give data of at most ${DEEPEST} levels.`;

const isEndless = ({ message }: ForeignIssue): boolean =>
  message.endsWith(BREAK_CYCLE) || message === TOO_DEEP;

/** A schema that is asked for at its first use, so that a class can hold one that is defined further on. */
export function later<Input, Given extends Typed<Input, unknown>>(
  get: () => Given,
): Schema<InputOf<Given>, OutputOf<Given>>;
/** For a class that holds itself, TypeScript needs its name: `later<Tree>(() => Tree)`. */
export function later<Output>(get: () => any): Schema<Output | object, Output>;
export function later(get: unknown): Schema {
  if (!isFunction(get) || standardOf(get)) {
    refuse(`later was given ${show(get)}. Write later(() => schema).`);
  }
  let standard: Standard | undefined;
  const resolve = (): Standard => (standard ??= requireSchema(get(), 'The function of later gave'));
  const open = new Set<unknown>();
  function validate(value: unknown): Result {
    const message =
      isRecord(value) && open.has(value)
        ? CYCLE
        : descent.depth >= DEEPEST
          ? TOO_DEEP
          : endless.get(open)?.get(value);
    if (message) {
      descent.refusals++;
      return { issues: [{ message }] };
    }
    const { refusals } = descent;
    open.add(value);
    descent.depth++;
    try {
      const result = validateNow(resolve(), value);
      if (!result.issues || descent.refusals === refusals) return result;
      const first = result.issues.find(isEndless);
      if (isRecord(value)) {
        memo(endless, open, () => new Map()).set(value, first?.message ?? TOO_DEEP);
      }
      return { issues: result.issues.filter((issue) => issue === first || !isEndless(issue)) };
    } finally {
      if (--descent.depth === 0 && endless.size) endless.clear();
      open.delete(value);
    }
  }
  const describe = (direction: Direction, options: JsonOptions): JsonSchema =>
    documentFor(validate, options, () => partAt([], resolve(), direction, options));
  return { '~standard': createStandard(validate, describe) };
}
