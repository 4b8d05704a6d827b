import { refuse } from '../../index.js';
import { isRecord } from '../../support/language.js';
import { show } from '../../support/naming.js';
import { isPlainData } from '../../support/prototypes.js';
import type { Direction, JsonOptions, JsonSchema, Standard } from './standard-schema.js';

/*
 * Puts JSON Schemas together. Each is made as a document of its own, whose references start at its
 * root, so they are moved along when it becomes a part of another. A schema that comes again is
 * referred to by a mark, which becomes a pointer once the whole document is there.
 */

const DIALECTS = /* @__PURE__ */ new Map([
  ['draft-2020-12', 'https://json-schema.org/draft/2020-12/schema'],
  ['draft-07', 'http://json-schema.org/draft-07/schema#'],
  ['openapi-3.0', undefined],
]);

/** The keywords whose values are data, and those whose keys are names. */
const DATA = ['default', 'const', 'enum', 'example', 'examples'];
const NAMED = [
  'properties',
  'patternProperties',
  'dependentSchemas',
  'dependencies',
  '$defs',
  'definitions',
];

const MARK = 'metaobject:';

/** A schema that comes again is written out again if its JSON is no longer than this. */
const LONGEST_REPEAT = 500;

const pointerTo = (keys: string[]): string =>
  keys
    .map((key) => `/${encodeURIComponent(key.replaceAll('~', '~0').replaceAll('/', '~1'))}`)
    .join('');

/** Copies a document, with `change` applied to each schema in it. Where that gives nothing, the schema stays as it is, with all its parts. */
function mapSchemas(
  json: unknown,
  change: (schema: JsonSchema, keys: string[]) => JsonSchema | undefined,
  keys: string[] = [],
  hasNames = false,
): unknown {
  if (Array.isArray(json)) {
    return json.map((each, index) => mapSchemas(each, change, [...keys, String(index)]));
  }
  if (!isRecord(json) || !isPlainData(json)) return json;
  const changed = hasNames ? json : change(json as JsonSchema, keys);
  if (!changed) return json;
  return Object.fromEntries(
    Object.entries(changed).map(([key, value]) => [
      key,
      !hasNames && DATA.includes(key)
        ? value
        : mapSchemas(value, change, [...keys, key], !hasNames && NAMED.includes(key)),
    ]),
  );
}

const withReference = (schema: JsonSchema, change: (reference: string) => string): JsonSchema =>
  typeof schema.$ref === 'string' ? { ...schema, $ref: change(schema.$ref) } : schema;

/** The document in progress: the mark of each schema that it has, and each `$id`. */
let current: { marks: Map<object, string>; ids: Set<unknown>; count: number } | undefined;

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
  const { $schema: _, $id, ...json } = standard.jsonSchema[direction](options);
  const own = typeof $id === 'string' ? $id.replace(/#$/, '') : '';
  let hasReferences = false;
  function moved(reference: string): string {
    const local =
      own && reference.split('#')[0] === own ? reference.slice(own.length) || '#' : reference;
    hasReferences = true;
    return local.replace(/^#(?=\/|$)/, () => `#${pointerTo(keys)}`);
  }
  // The references under an `$id` start there. The one at the top goes if it is in their way, or if the document has it already.
  const part = mapSchemas(json, (schema) =>
    schema.$id ? undefined : withReference(schema, moved),
  ) as JsonSchema;
  if (!$id || hasReferences || current!.ids.has($id)) return part;
  current!.ids.add($id);
  return { $id, ...part };
}

function withPointers(json: JsonSchema): JsonSchema {
  const pointers = new Map<string, string>();
  const unmarked = mapSchemas(json, (schema, keys) => {
    const marks = Object.keys(schema).filter((key) => key.startsWith(MARK));
    for (const mark of marks) pointers.set(mark, `#${pointerTo(keys)}`);
    return Object.fromEntries(Object.entries(schema).filter(([key]) => !marks.includes(key)));
  });
  return mapSchemas(unmarked, (schema) =>
    withReference(schema, (reference) => pointers.get(reference) ?? reference),
  ) as JsonSchema;
}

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
  const outer = current;
  const { marks } = (current ??= { marks: new Map(), ids: new Set(), count: 0 });
  if (marks.has(schema)) return { $ref: marks.get(schema) };
  const mark = MARK + current.count++;
  marks.set(schema, mark);
  try {
    const json = { ...describe(), [mark]: true };
    if (outer && JSON.stringify(json).length <= LONGEST_REPEAT) marks.delete(schema);
    const $schema = DIALECTS.get(options.target);
    return { ...($schema && { $schema }), ...(outer ? json : withPointers(json)) };
  } finally {
    current = outer;
  }
}
