import Ajv from 'ajv';
import Ajv2020 from 'ajv/dist/2020.js';
import { z } from 'zod';
import { Struct, later, listOf, nullish } from 'metaobject/kit';
import { equal, ok, tests } from '../helpers.js';

const struct = (slots) => Struct('Model', [], {}, { slots });

/** The fields of a Schema Object in OpenAPI 3.0.3, which takes no others. */
const OPENAPI_FIELDS = `title multipleOf maximum exclusiveMaximum minimum exclusiveMinimum maxLength
  minLength pattern maxItems minItems uniqueItems maxProperties minProperties required enum type allOf
  oneOf anyOf not items properties additionalProperties description format default nullable
  discriminator readOnly writeOnly xml externalDocs example deprecated`.split(/\s+/);

function checkOpenApi(schema) {
  const keys = Object.keys(schema);
  if (keys.includes('$ref')) return equal(keys, ['$ref']);
  equal(
    keys.filter((key) => !OPENAPI_FIELDS.includes(key)),
    [],
  );
  ok(schema.type !== 'null' && !Array.isArray(schema.type) && (schema.type || !schema.nullable));
  const { properties = {}, anyOf = [], items = [] } = schema;
  [Object.values(properties), anyOf, items].flat().forEach(checkOpenApi);
}

const Tag = struct({ name: { schema: z.string() }, parent: { schema: nullish(later(() => Tag)) } });

const linked = Array.from({ length: 8 }, () =>
  struct(
    Object.fromEntries(
      Array.from({ length: 8 }, (_, at) => [
        `to${at}`,
        { schema: nullish(later(() => linked[at])) },
      ]),
    ),
  ),
);

const tree = z
  .object({
    n: z.number(),
    get parts() {
      return z.array(tree).optional();
    },
  })
  .meta({ $id: 'urn:example:tree' });

/** Each has a class, an input that it takes, and one that it refuses. */
const MODELS = {
  'a part that may be null': [
    struct({ a: { schema: nullish(z.string()) } }),
    { a: null },
    { a: 1 },
  ],
  'a class that holds itself, under two odd keys': [
    struct({ 'a/b': { schema: listOf(Tag) }, default: { schema: Tag } }),
    { 'a/b': [{ name: 'a', parent: null }], default: { name: 'b', parent: { name: 'c' } } },
    { 'a/b': [], default: { name: 'b', parent: { name: 1 } } },
  ],
  'classes that all hold each other': [
    linked[0],
    { to3: { to7: { to0: null } } },
    { to3: { to7: 1 } },
  ],
  'a default of undefined': [
    struct({ a: { default: undefined, schema: z.string().optional() } }),
    {},
    { a: 1 },
  ],
  'a slot that coerces': [struct({ a: { coerce: Number, schema: z.number() } }), { a: '2' }, {}],
};

const WITH_ID = {
  'a recursive schema with an $id, twice': [
    struct({ a: { schema: tree }, b: { schema: tree } }),
    { a: { n: 1 }, b: { n: 1, parts: [{ n: 2 }] } },
    { a: { n: 1 }, b: { n: 1, parts: [{ n: 'x' }] } },
  ],
};

for (const [target, Validator, models] of [
  ['draft-07', Ajv, { ...MODELS, ...WITH_ID }],
  ['draft-2020-12', Ajv2020, { ...MODELS, ...WITH_ID }],
  ['openapi-3.0', Ajv, MODELS],
]) {
  function compile(Model, direction) {
    const json = Model['~standard'].jsonSchema[direction]({ target });
    ok(JSON.stringify(json).length < 20_000);
    if (target === 'openapi-3.0') checkOpenApi(json);
    return new Validator().compile(json);
  }
  const agrees = ([Model, good, bad]) => {
    const takes = (input) => !Model['~standard'].validate(input).issues;
    const fits = compile(Model, 'input');
    equal([takes(good), fits(good), takes(bad), fits(bad)], [true, true, false, false]);
    ok(compile(Model, 'output')(JSON.parse(JSON.stringify(new Model(good)))));
  };
  tests(`JSON Schema for ${target}, as Ajv reads it`, {
    ...Object.fromEntries(
      Object.entries(models).map(([name, model]) => [name, () => agrees(model)]),
    ),

    'a $ref in a default is data'() {
      const schema = z.object({ $ref: z.string() }).default({ $ref: '#/home' });
      const json = struct({ link: { schema } })['~standard'].jsonSchema.input({ target });
      equal(json.properties.link.default, { $ref: '#/home' });
    },
  });
}
