import { refuse } from '../../index.js';
import { isRecord } from '../../support/language.js';
import { show } from '../../support/naming.js';
import { isPlainData } from '../../support/prototypes.js';
import type { Direction, JsonOptions, JsonSchema, Standard } from './standard-schema.js';

/*
 * Puts JSON Schemas together. Each is made as a document of its own, whose references start at its
 * root, so they are moved along when it becomes a part of another.
 */

const DIALECTS = /* @__PURE__ */ new Map([
  ['draft-2020-12', 'https://json-schema.org/draft/2020-12/schema'],
  ['draft-07', 'http://json-schema.org/draft-07/schema#'],
  ['openapi-3.0', undefined],
]);

function withReferences(json: unknown, change: (reference: string) => string): unknown {
  if (Array.isArray(json)) return json.map((each) => withReferences(each, change));
  if (!isRecord(json) || !isPlainData(json)) return json;
  return Object.fromEntries(
    Object.entries(json).map(([key, value]) => [
      key,
      key === '$ref' && typeof value === 'string' ? change(value) : withReferences(value, change),
    ]),
  );
}

/** The JSON Schema of a schema, to stand under these keys of another. */
export function partAt(
  keys: string[],
  standard: Standard,
  direction: Direction,
  options: JsonOptions,
): JsonSchema {
  if (!standard.jsonSchema) {
    refuse(`A schema of ${standard.vendor} gives no Standard JSON Schema. Use one that does.`);
  }
  const { $schema: _, ...json } = standard.jsonSchema[direction](options);
  const pointer = keys
    .map((key) => `/${encodeURIComponent(key.replaceAll('~', '~0').replaceAll('/', '~1'))}`)
    .join('');
  return withReferences(json, (reference) =>
    reference.replace(/^#(?=\/|$)/, () => `#${pointer}`),
  ) as JsonSchema;
}

/** The schemas that are being described, outermost first. One that comes again is referred to by its place here. */
const describing: object[] = [];

/** Makes the document for a schema, which may hold itself. */
export function documentFor(
  schema: object,
  options: JsonOptions,
  describe: () => JsonSchema,
): JsonSchema {
  if (!DIALECTS.has(options?.target)) {
    refuse(
      `There is no JSON Schema for the target ${show(options?.target)}. Use ${[...DIALECTS.keys()].join(', ')}.`,
    );
  }
  const mark = (): string => `metaobject:${describing.indexOf(schema)}`;
  if (describing.includes(schema)) return { $ref: mark() };
  describing.push(schema);
  try {
    const json = withReferences(describe(), (reference) =>
      reference === mark() ? '#' : reference,
    );
    const $schema = DIALECTS.get(options.target);
    return { ...($schema && { $schema }), ...(json as JsonSchema) };
  } finally {
    describing.pop();
  }
}
