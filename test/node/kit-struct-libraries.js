import { sValidator } from '@hono/standard-validator';
import Ajv from 'ajv';
import { Hono } from 'hono';
import * as v from 'valibot';
import { z } from 'zod';
import { Class, Direct, bases } from 'metaobject';
import { Struct, copy, later, listOf, nullish } from 'metaobject/kit';
import { equal, is, ok, refuses, tests } from '../helpers.js';

const LIBRARIES = {
  Zod: {
    born: z.string().transform((text) => new Date(text)),
    tags: z.array(z.string()).default([]),
    note: z.string().optional(),
    slow: z.string().refine(async () => true),
  },
  Valibot: {
    born: v.pipe(
      v.string(),
      v.transform((text) => new Date(text)),
    ),
    tags: v.optional(v.array(v.string()), () => []),
    note: v.optional(v.string()),
    slow: v.pipeAsync(
      v.string(),
      v.checkAsync(async () => true),
    ),
  },
};

const withSchemas = (Meta, schemas) =>
  Meta(
    'User',
    [],
    {},
    {
      slots: Object.fromEntries(Object.entries(schemas).map(([key, schema]) => [key, { schema }])),
    },
  );

for (const [library, { slow, ...schemas }] of Object.entries(LIBRARIES)) {
  for (const Meta of [Struct, Class('DirectStruct', [Struct, Direct])]) {
    const User = withSchemas(Meta, schemas);

    tests(`${Meta.name} with ${library}`, {
      'outputs and defaults are stored, and a copy parses only its changes'() {
        const user = User({ born: '2000-01-01' });
        equal(
          { ...copy(user, { note: 'a' }) },
          { born: new Date('2000-01-01'), tags: [], note: 'a' },
        );
        ok(!Object.hasOwn(user, 'note'));
      },

      'each issue has its whole path, and an async schema is refused'() {
        const { issues } = refuses(() => User({ tags: ['a', 1], note: 2 }));
        equal(
          issues.map(({ path }) => path),
          [['born'], ['tags', 1], ['note']],
        );
        refuses(() => withSchemas(Meta, { slow })({ slow: 'a' }), /schema is async/);
      },

      async "Hono's validator takes the class"() {
        const app = new Hono().post('/', sValidator('json', User), (context) => {
          const user = context.req.valid('json');
          return context.json([user instanceof User, user.born.getUTCFullYear()]);
        });
        const post = (body) =>
          app.request('/', {
            method: 'POST',
            headers: { 'content-type': 'application/json' },
            body: JSON.stringify(body),
          });
        equal(await (await post({ born: '2000-01-01' })).json(), [true, 2000]);
        const refusal = await post({ born: 5 });
        is(refusal.status, 400);
        equal((await refusal.json()).error[0].path, ['born']);
      },
    });
  }
}

tests('Structs in and around other schemas', {
  'the JSON Schema agrees with the class, through the references of both libraries'() {
    const Tag = z.object({
      name: z.string(),
      get parent() {
        return Tag.optional();
      },
    });
    class Line extends bases({
      metaclass: Struct,
      slots: { count: { schema: z.int().default(1) }, tag: { schema: Tag } },
    }) {}
    class Order extends bases({
      metaclass: Struct,
      slots: { lines: { schema: listOf(Line) }, replaces: { schema: nullish(later(() => Order)) } },
    }) {}
    const fits = new Ajv().compile(Order['~standard'].jsonSchema.input({ target: 'draft-07' }));
    const tag = { name: 'a', parent: { name: 'b' } };
    const inputs = [
      { lines: [{ tag }], replaces: { lines: [], replaces: null } },
      { lines: [{ tag: { name: 'a', parent: { name: 1 } } }] },
      { lines: [], replaces: { lines: [{ tag, count: 'x' }] } },
      { lines: [{ tag, other: 1 }] },
      {},
    ];
    for (const accepts of [fits, (input) => !Order['~standard'].validate(input).issues]) {
      equal(
        inputs.map((input) => accepts(input)),
        [true, false, false, false, false],
      );
    }
  },

  'an error inside a Zod schema is not put down to its being async alone'() {
    const Line = Struct('Line');
    const slots = {
      data: {
        schema: z
          .string()
          .transform((text) => JSON.parse(text))
          .optional(),
      },
      lines: { schema: z.array(Line).optional() },
    };
    const Row = Struct('Row', [], {}, { slots });
    refuses(() => Row({ data: '{' }), /Row\.data.*or code in it has thrown/);
    refuses(() => Row({ lines: [{}] }), /Row\.lines.*put it in listOf/);
  },

  'the issues of a Valibot set or map keep their paths in a nested Struct'() {
    const slots = {
      ids: { schema: v.set(v.number()) },
      byKey: { schema: v.map(v.any(), v.number()) },
    };
    const Outer = Struct(
      'Outer',
      [],
      {},
      { slots: { inner: { schema: Struct('Inner', [], {}, { slots }) } } },
    );
    const { issues } = Outer['~standard'].validate({
      inner: { ids: new Set(['x']), byKey: new Map([[{}, 'x']]) },
    });
    equal(
      issues.map(({ path }) => path),
      [
        ['inner', 'ids'],
        ['inner', 'byKey', 'an object'],
      ],
    );
  },
});
