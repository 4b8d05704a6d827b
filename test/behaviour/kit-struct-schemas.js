import { Class, Direct, Obj, bases, changeClass, defclass, redefine } from 'metaobject';
import { Struct, copy, later, listOf, nullish } from 'metaobject/kit';
import { equal, is, ok, refuses, tests } from '../helpers.js';

const schemaOf = (validate, json) => ({
  '~standard': {
    version: 1,
    vendor: 'test',
    validate,
    jsonSchema: json && { input: () => json, output: () => json },
  },
});
const text = schemaOf(
  (value) => (typeof value === 'string' ? { value } : { issues: [{ message: 'no text' }] }),
  { type: 'string' },
);
const textOr = (fallback) =>
  schemaOf((value = fallback) => text['~standard'].validate(value), { type: 'string' });
const pathsOf = (action) => refuses(action).issues.map(({ path }) => path.join('.'));

for (const metaclass of [Struct, Class('DirectStruct', [Struct, Direct])]) {
  class Tree extends bases({
    metaclass,
    slots: {
      name: { schema: textOr('leaf') },
      next: { schema: nullish(later(() => Tree)) },
      kids: { schema: listOf(later(() => Tree)), init: () => [] },
    },
  }) {}

  tests(`Structs that hold Structs, under ${metaclass.name}`, {
    'a list, an optional part and a tree become instances, and go to JSON and back'() {
      const kid = new Tree({ name: 'kid' });
      const tree = new Tree({ next: null, kids: [kid, { next: {} }] });
      ok(
        tree.kids[0] === kid &&
          tree.kids[1].next instanceof Tree &&
          tree.next === null &&
          !('next' in { ...kid }),
      );
      is(JSON.stringify(new Tree(JSON.parse(JSON.stringify(tree)))), JSON.stringify(tree));
      tree.kids = [{}];
      ok(tree.kids[0] instanceof Tree && copy(tree, { name: 'b' }).kids[0] === tree.kids[0]);
    },

    'each bad item is an issue, with its index'() {
      equal(
        pathsOf(
          () =>
            new Tree({
              kids: [{ name: 1 }, {}, { kids: [null, { nmae: '' }] }],
              next: { kids: 'none' },
            }),
        ),
        ['next.kids', 'kids.0.name', 'kids.2.kids.0', 'kids.2.kids.1.nmae'],
      );
      refuses(() => new Tree({ kids: [{ name: 1 }] }), /^Tree\.kids\[0\]\.name: no text$/);
    },

    'a cycle is refused, however many ways lead into it'() {
      const all = Array.from({ length: 30 }, () => ({}));
      for (const each of all) Object.assign(each, { next: each, kids: all });
      ok(refuses(() => new Tree(all[0]), /holds itself/).issues.length < 100);
      const shared = {};
      is(new Tree({ next: shared, kids: [shared, shared] }).kids.length, 2);
    },

    'nesting that is too deep is refused, and the next call works'() {
      let values = {};
      for (let depth = 0; depth < 50_000; depth++) {
        values = { next: values, kids: [values, values] };
      }
      refuses(() => new Tree(values), /nested too deeply/);
      const lists = listOf(later(() => lists));
      const loop = [];
      loop.push(loop);
      is(lists['~standard'].validate(loop).issues.length, 1);
      ok(new Tree({ next: {} }).next instanceof Tree);
    },

    'the JSON Schema has each slot, and refers to a class that holds itself'() {
      const { jsonSchema } = Tree['~standard'];
      const properties = {
        name: { type: 'string' },
        next: { anyOf: [{ $ref: '#' }, { type: 'null' }] },
        kids: { type: 'array', items: { $ref: '#' } },
      };
      equal(jsonSchema.input({ target: 'draft-07' }), {
        $schema: 'http://json-schema.org/draft-07/schema#',
        type: 'object',
        properties,
        additionalProperties: false,
      });
      equal(jsonSchema.output({ target: 'draft-2020-12' }).required, ['name', 'kids']);
      class Forest extends bases({
        metaclass,
        unknown: 'ignore',
        slots: { 'a/b': { schema: listOf(Tree) }, note: {}, key: { transient: true } },
      }) {}
      const forest = Forest['~standard'].jsonSchema.input({ target: 'openapi-3.0' });
      equal(
        [Object.keys(forest), forest.required, forest.properties.note],
        [['type', 'properties', 'required'], ['a/b'], {}],
      );
      equal(forest.properties['a/b'].items.properties.next, {
        anyOf: [
          { $ref: '#/properties/a~1b/items' },
          { type: 'string', nullable: true, enum: [null] },
        ],
      });
      ok(!('key' in Forest['~standard'].jsonSchema.output({ target: 'draft-07' }).properties));
    },
  });
}

const struct = (name, slots) => defclass(name, class extends Obj {}, { metaclass: Struct, slots });

tests('the schema of a slot', {
  'what is no schema, or has no JSON Schema, is named'() {
    refuses(() => listOf(undefined), /listOf was given undefined.*later\(/);
    refuses(() => nullish(String), /nullish was given String/);
    refuses(() => later(struct('Row', {})), /later was given Row/);
    refuses(
      () => struct('Row', { part: { schema: later(() => 5) } })({ part: 1 }),
      /Row\.part.*later gave 5/,
    );
    const Row = struct('Row', { cells: { schema: listOf(schemaOf((value) => ({ value }))) } });
    refuses(
      () => Row['~standard'].jsonSchema.input({ target: 'draft-07' }),
      /Row\.cells has no JSON Schema: A schema of test/,
    );
    refuses(() => Row['~standard'].jsonSchema.input({ target: 'draft-01' }), /target "draft-01"/);
  },

  'its default reaches an instance that no call has made, once'() {
    const doubling = schemaOf((value = 1) => ({ value: value * 2 }));
    const slots = { role: { schema: textOr('member') }, size: { schema: doubling } };
    const User = struct('User', {});
    const [user, other] = [User(), struct('Guest', { role: { default: 'guest' } })()];
    redefine(User, class extends Obj {}, { metaclass: Struct, slots });
    for (const each of [user, Reflect.construct(Obj, [], User)]) {
      equal({ ...each }, { role: 'member', size: 2 });
    }
    equal({ ...changeClass(other, User) }, { role: 'guest', size: 2 });
  },

  'one that refuses undefined keeps its slot from being deleted'() {
    const user = struct('User', { name: { schema: text }, note: { schema: nullish(text) } })({
      name: 'a',
      note: 'b',
    });
    refuses(() => delete user.name, /User\.name is required, so it cannot be deleted/);
    ok(delete user.note);
  },

  'a change that is undefined counts as left out of a copy'() {
    const task = struct('Task', { status: { default: 'open' } })({ status: 'done' });
    is(copy(task, { status: undefined }).status, 'done');
  },
});

const model = (slots, Base = Obj) => Struct('Model', [Base], {}, { slots });

tests('Struct schemas, at the edges', {
  'a part that is too deep and is replaced leaves the checks of the rest on'() {
    const Note = model({ reply: { schema: nullish(later(() => Note)) } });
    const Item = model({
      note: { coerce: (given) => Note['~standard'].validate(given).value ?? null },
      name: { schema: text },
      parts: { schema: listOf(later(() => Item)), init: () => [] },
    });
    const note = Array.from({ length: 101 }).reduce((reply) => ({ reply }), {});
    const parts = [{ name: 'b', note, parts: [{ name: 1 }] }];
    equal(
      pathsOf(() => new Item({ name: 'a', parts })),
      ['parts.0.parts.0.name'],
    );
  },

  'copy keeps a slot that was set to undefined'() {
    const task = new (model({ owner: { default: 'me' }, title: {} }))();
    task.owner = undefined;
    is(copy(task, { title: 'x' }).owner, undefined);
  },

  'an error whose message has no text gives an issue'() {
    const Failure = model({ message: { schema: text } }, Error);
    equal(
      pathsOf(() => new Failure({ message: { toString: 1 } })),
      ['message'],
    );
  },

  'an item that fails with no issues fails its list'() {
    const { issues } = listOf(schemaOf(() => ({ issues: [] })))['~standard'].validate([1]);
    equal(issues[0].path, [0]);
  },

  'the options of a validation reach the schemas inside, and only those'() {
    const seen = [];
    const Inner = model({
      a: { schema: schemaOf((value, options) => (seen.push(options), { value })) },
    });
    const options = { libraryOptions: { locale: 'de' } };
    nullish(listOf(later(() => Inner)))['~standard'].validate([{ a: 1 }], options);
    new Inner({ a: 1 });
    equal(seen, [options, undefined]);
  },

  'validate refuses an instance that is older than a required slot'() {
    const User = model({ name: {} });
    const user = new User({ name: 'a' });
    redefine(User, class extends Obj {}, { slots: { name: {}, email: { required: true } } });
    equal(User['~standard'].validate(user).issues[0].path, ['email']);
    user.email = 'a@example.org';
    is(User['~standard'].validate(user).value, user);
  },
});
