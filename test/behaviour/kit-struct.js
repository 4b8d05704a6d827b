import { Class, Direct, Obj, changeClass, defclass, hook, mop, redefine } from 'metaobject';
import { AutoBound, Observed, Singleton, Strict, Struct, Traced, copy } from 'metaobject/kit';
import {
  emptyClass,
  equal,
  is,
  metaclass,
  notNegative,
  ok,
  refuses,
  spy,
  tests,
} from '../helpers.js';

function circleClass(metaclass, log = []) {
  return emptyClass('Circle', Obj, {
    metaclass,
    slots: {
      label: { default: 'none' },
      radius: { required: true, coerce: Number, check: (radius) => radius > 0 },
      diameter: { init: (self) => log.push('init') && self.radius * 2 },
      id: { readonly: true },
    },
  });
}

const withStruct = [Direct, Strict, Observed, Traced, AutoBound].flatMap((Other) => [
  Class(`Struct, ${Other.name}`, [Struct, Other]),
  Class(`${Other.name}, Struct`, [Other, Struct]),
]);

tests('Struct', {
  ...Object.fromEntries(
    [Struct, ...withStruct].map((Meta) => [
      `values are stored before init, and coerced before each check: ${Meta.name}`,
      () => {
        const log = [];
        const Circle = circleClass(Meta, log);
        is(JSON.stringify(Circle({ radius: '2' })), '{"label":"none","radius":2,"diameter":4}');
        const circle = new Circle({ id: 7, diameter: 1, radius: 3, label: undefined });
        equal([{ ...circle }, log], [{ label: 'none', radius: 3, diameter: 1, id: 7 }, ['init']]);
        circle.radius = '5';
        refuses(() => (circle.radius = '-1'), /Circle\.radius refuses -1/);
        refuses(() => (circle.id = 8), /read-only/);
        refuses(() => Circle({ radius: '0' }), /Circle\.radius refuses 0/);
        is(circle.radius, 5);
      },
    ]),
  ),

  'bad values are refused with the fix'() {
    const Circle = circleClass(Struct);
    refuses(() => Circle({ raduis: 2 }), /Circle has no slot "raduis"\. Did you mean "radius"\?/);
    refuses(
      () => Circle(JSON.parse('{"__proto__": {}}')),
      /no slot "__proto__"\. Use label, radius/,
    );
    refuses(() => Circle(), /Circle requires radius/);
    refuses(() => Circle({ radius: undefined }), /Circle requires radius/);
    refuses(() => Circle(2), /Circle takes named values/);
    refuses(() => Struct('Empty')({ a: 1 }), /Declare it in slots/);
    const declaring = (Meta, size) => () => Meta('Box', [], {}, { slots: { size } });
    refuses(declaring(Struct, { required: 'yes' }), /required of Box\.size must be true or false/);
    refuses(declaring(Struct, { coerce: 5 }), /coerce of Box\.size must be a function/);
    refuses(declaring(Class, { required: true }), /unknown option "required"/);
  },

  'a subclass adds slots, and its default meets a requirement'() {
    const Ring = emptyClass('Ring', circleClass(Struct), {
      slots: { radius: { default: '9' }, hole: notNegative },
    });
    equal({ ...Ring({ hole: 1 }) }, { label: 'none', radius: 9, hole: 1, diameter: 18 });
  },

  'constructors get the arguments, and each of two nested calls keeps its own values'() {
    const Node = defclass(
      'Node',
      class extends Obj {
        constructor({ depth }, tag) {
          const child = depth ? Node({ depth: depth - 1 }) : undefined;
          super();
          Object.assign(this, { child, tag });
        }
      },
      { metaclass: Struct, slots: { depth: {} } },
    );
    const node = Node({ depth: 2 }, 'top');
    equal([node.depth, node.child.depth, node.child.child.depth, node.tag], [2, 1, 0, 'top']);
  },

  'a given value goes to a setter that takes the place of its slot, and beats a lazy one'() {
    const Base = Struct(
      'Base',
      [],
      {},
      { slots: { size: { coerce: Number }, area: { lazy: () => 0 } } },
    );
    const Sub = Class('Sub', [Base], {
      set size(size) {
        this.stored = size;
      },
    });
    equal({ ...Sub({ size: '2', area: 4 }) }, { stored: 2, area: 4 });
  },

  'the values of a call that made no object reach no later one'() {
    const Only = Class('Once', [Struct, Singleton])(
      'Only',
      [],
      {},
      { slots: { size: notNegative } },
    );
    equal([Only({ size: 1 }).size, Only({ size: 2 }).size], [1, 1]);
    is(changeClass(Obj(), Only).size, 0);
  },

  'it keeps working after a redefinition'() {
    const Circle = circleClass(Struct);
    const circle = Circle({ radius: 1 });
    redefine(Circle, class extends Obj {}, {
      slots: { radius: { coerce: Math.round }, z: notNegative },
    });
    equal(
      [{ ...circle }, { ...Circle({ radius: 1.6 }) }],
      [
        { radius: 1, z: 0 },
        { radius: 2, z: 0 },
      ],
    );
  },

  'mop.firstValue sees each first value, and mop.write none of them'() {
    const { Spy, log } = spy(['write']);
    const firsts = [];
    const Noting = metaclass({
      [mop.firstValue](object, key, value) {
        firsts.push(`${key} ${value}`);
        return super[mop.firstValue](object, key, key === 'd' ? value - 10 : value);
      },
    });
    const Box = Class('Meta', [Noting, Struct, Spy])(
      'Box',
      [],
      {
        [hook.created]() {
          this.a = 5;
        },
      },
      {
        slots: {
          a: { default: 1 },
          b: { init: () => 2 },
          c: { lazy: () => 3 },
          d: { check: (d) => d >= 0 },
        },
      },
    );
    const box = Box({ d: 14 });
    equal([box.c, box.d, firsts, log], [3, 4, ['a 1', 'd 14', 'b 2', 'c 3'], ['write a']]);
    refuses(() => Box({ d: 9 }), /Box\.d refuses -1/);
  },
});

/** A Standard Schema from a function that gives a result. */
const schemaOf = (validate) => ({ '~standard': { version: 1, vendor: 'test', validate } });
const aNumber = schemaOf((value) =>
  Number.isNaN(+value) ? { issues: [{ message: 'no number' }] } : { value: +value },
);
const pathsOf = (action) => refuses(action).issues.map(({ path }) => path.join('.'));

for (const Meta of [Struct, Class('DirectStruct', [Struct, Direct])]) {
  const struct = (name, slots, Base = Obj, options) =>
    defclass(name, class extends Base {}, { metaclass: Meta, slots, ...options });

  tests(`real data under ${Meta.name}`, {
    'one error has each bad, missing and unknown value, nested ones too'() {
      const Place = struct('Place', {
        zip: { required: true },
        floor: { schema: aNumber, default: 0 },
      });
      const Order = struct('Order', {
        id: { required: true },
        mail: { check: (mail) => mail.includes('@') },
        total: { coerce: BigInt },
        billing: { schema: Place },
        shipping: { coerce: Place },
      });
      const values = { mail: null, total: 'lots', billing: { floor: 'x' }, shipping: {} };
      const bad = ['mail', 'total', 'billing.zip', 'billing.floor', 'shipping.zip'];
      equal(
        pathsOf(() => Order({ ...values, id: 1 })),
        bad,
      );
      equal(
        pathsOf(() => Order({ ...values, extra: 1 })),
        ['extra', 'id', ...bad],
      );
      refuses(
        () => Order({ ...values, id: 1 }),
        /Order\.mail refuses null[^]*Order\.billing\.floor: no number/,
      );
    },

    "a schema's output is stored once, and a refused write changes nothing"() {
      const box = struct('Box', {
        size: {
          schema: schemaOf((n) =>
            n > 0 ? { value: n * 2 } : { issues: [{ message: 'small', path: [{ key: 0 }] }] },
          ),
        },
      })({ size: 1 });
      is(box.size, 2);
      box.size = 2;
      equal([pathsOf(() => (box.size = 0)), box.size], [['size.0'], 4]);
      refuses(
        () => struct('Box', { size: { schema: {} } }),
        /schema of Box\.size must be a Standard Schema/,
      );
    },

    'a schema is asked about a value that is left out, unless the slot fills itself'() {
      const Row = struct('Row', {
        filled: { schema: schemaOf((value = 1) => ({ value: value + 1 })) },
        optional: { schema: schemaOf((value) => ({ value })) },
        own: { schema: aNumber, init: () => '3' },
      });
      equal({ ...Row() }, { filled: 2, own: 3 });
      equal(
        pathsOf(() => struct('Row', { n: { schema: aNumber } })()),
        ['n'],
      );
    },

    'a check or a schema that gives a promise is refused'() {
      const rejecting = () => Promise.reject(new Error('unseen'));
      const Loose = struct('Form', { age: { check: rejecting } });
      refuses(() => Loose({ age: 1 }), /Form\.age has a check that gives a promise/);
      refuses(
        () => (struct('Form', { age: { check: () => true } }, Loose)().age = 1),
        /gives a promise/,
      );
      refuses(
        () => struct('Form', { age: { schema: schemaOf(rejecting) } })({ age: 1 }),
        /age.*schema is async/,
      );
    },

    'a refusal writes no shared slot, and runs no init or constructor'() {
      const log = [];
      const slots = {
        rate: { shared: true, default: 1 },
        id: { init: () => log.push('init') },
        size: notNegative,
      };
      const Box = defclass(
        class extends Obj {
          made = log.push('field');
        },
        { metaclass: Meta, slots },
      );
      refuses(() => Box({ rate: 2, size: -1 }));
      equal([log.length, Box().rate], [0, 1]);
    },

    'the class is a Standard Schema, and an instance passes as itself'() {
      const Box = struct('Box', { size: notNegative });
      const { validate, version } = Box['~standard'];
      const { value } = validate({ size: 2 });
      ok(version === 1 && value instanceof Box && validate(value).value === value);
      equal(
        [{ size: -1 }, undefined, 5].map((bad) => validate(bad).issues[0].path),
        [['size'], [], []],
      );
      ok(emptyClass('Sub', Box)['~standard'].validate({}).value.constructor.name === 'Sub');
    },

    'unknown names can be dropped, __proto__ among them, also in a subclass'() {
      const Sub = emptyClass('Sub', struct('Row', { id: {} }, Obj, { unknown: 'ignore' }));
      const row = Sub(JSON.parse('{"id": 1, "extra": 2, "__proto__": {"admin": true}}'));
      equal([Reflect.ownKeys(row), row.admin], [['id'], undefined]);
      refuses(
        () => emptyClass('Tight', Sub, { unknown: 'refuse' })({ extra: 1 }),
        /no slot "extra"/,
      );
      refuses(() => struct('Row', {}, Obj, { unknown: true }), /"ignore" or "refuse"/);
    },

    'a transient slot is never enumerable, however it gets its value'() {
      const slots = Object.fromEntries(
        ['given', 'written', 'field'].map((key) => [key, { transient: true }]),
      );
      Object.assign(slots, { plain: { default: 1 }, cache: { lazy: () => 2, transient: true } });
      const row = defclass(
        class extends Obj {
          field = 3;
        },
        { metaclass: Meta, slots },
      )({ given: 1 });
      row.written = row.given = 4;
      equal(
        [row.cache, row.field, row.written, copy(row).given, JSON.stringify(row)],
        [2, 3, 4, 4, '{"plain":1}'],
      );
    },

    'copy checks its changes, converts nothing twice, and computes lazy slots afresh'() {
      const Box = struct('Box', {
        cents: { coerce: (euros) => euros * 100, readonly: true },
        size: notNegative,
        twice: { lazy: (self) => self.size * 2 },
      });
      const box = Box({ cents: 1, size: 1 });
      const other = copy(box, { size: box.twice });
      equal(
        [other.cents, other.size, other.twice, box.size, copy(box, { cents: 2 }).cents],
        [100, 2, 4, 1, 200],
      );
      equal(
        pathsOf(() => copy(box, { size: -1, sise: 1 })),
        ['sise', 'size'],
      );
      refuses(() => copy({}), /metaclass Struct/);
    },

    'a cycle, and nesting that is too deep, get a clear error'() {
      const Link = struct('Link', { next: { coerce: (next) => Link(next) } });
      const ring = {};
      ring.next = ring;
      refuses(() => Link(ring), /hold themselves/);
      let chain = {};
      for (let depth = 0; depth < 50_000; depth++) chain = { next: chain };
      refuses(() => Link(chain), /nested too deeply/);
      ok(Link({ next: {} }).next instanceof Link);
    },

    "a subclass can require what its base fills, and a required slot can't be deleted"() {
      const Tight = struct(
        'Tight',
        { host: { required: true } },
        struct('Loose', { host: { default: 'here' } }),
      );
      refuses(() => Tight({}), /Tight requires host/);
      refuses(() => delete Tight({ host: 'a' }).host, /host/);
    },

    'an init can read a later one, and keys have one order whatever was given'() {
      const Row = struct('Row', {
        label: { init: (self) => `row ${self.id}` },
        id: { init: () => 7, check: Number.isInteger },
        name: {},
      });
      const texts = [{}, { id: 7 }, { label: 'row 7' }].map((more) =>
        JSON.stringify(Row({ ...more, name: 'n' })),
      );
      equal(texts, Array(3).fill('{"name":"n","label":"row 7","id":7}'));
    },

    'values are read from getters and from entries, and any other container is refused'() {
      const Page = struct('Page', { size: { default: 1, coerce: Number } });
      const sources = [
        new (class {
          get size() {
            return 5;
          }
        })(),
        new URLSearchParams('size=5'),
        new Map([['size', 5]]),
      ];
      equal(
        sources.map((source) => Page(source).size),
        [5, 5, 5],
      );
      refuses(() => Page(new URLSearchParams('size=1&size=2')), /"size" twice/);
      for (const other of [Promise.resolve({}), new Set(), new Date()]) {
        refuses(() => Page(other), /takes named values/);
      }
    },

    'an error has the message that it was given, or that its slot computes'() {
      const Failure = struct('Failure', { code: {}, message: {} }, Error);
      const Coded = struct(
        'Coded',
        { code: {}, message: { init: (self) => `code ${self.code}` } },
        Error,
      );
      const headings = [Failure({ message: 'no file' }), Coded({ code: 1 })].map(
        ({ stack }) => stack.split('\n')[0],
      );
      equal([headings, Failure({ code: 1 }).message], [['Error: no file', 'Error: code 1'], '']);
    },

    'a named value goes to a descriptor that takes writes'() {
      const values = new WeakMap();
      const Field = Class('Field', [], {
        [hook.bind]: (row) => values.get(row),
        [hook.assign]: (row, value) => void values.set(row, value.trim()),
      });
      const User = Meta('User', [], { email: Field() });
      equal([User({ email: ' x ' }).email, copy(User({ email: 'y' })).email], ['x', 'y']);
      equal(
        pathsOf(() => User({ email: null })),
        ['email'],
      );
    },
  });
}
