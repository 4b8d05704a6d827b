// Each place where the library saves a value of its own around a call, and puts it back: nested, and with a throw.
import {
  Class,
  Obj,
  advise,
  adviceOf,
  bases,
  defclass,
  hook,
  mop,
  redefine,
  wrap,
} from 'metaobject';
import { Observed, Strict, Struct, batch, later, mixin, subscribe } from 'metaobject/kit';
import { equal, is, metaclass, ok, refuses, tests, thrownBy } from '../helpers.js';

const fail = () => {
  throw new RangeError('inner');
};

/** Makes two tests of one. Its argument is called within the inner call, and the second time throws. */
const nestedAndThrown = (cases) =>
  Object.fromEntries(
    Object.entries(cases).flatMap(([name, test]) => [
      [name, () => test(() => {})],
      [`${name}, past a throw`, () => test(fail)],
    ]),
  );

function ignoring(action) {
  try {
    action();
  } catch (error) {
    if (!/inner/.test(error.message)) throw error;
  }
}

const pathsOf = (state) => {
  const paths = [];
  subscribe(state, ({ path }) => paths.push(path.join('.')));
  return paths;
};

tests(
  'what an outer call has saved outlasts an inner one',
  nestedAndThrown({
    'the receiver and the descriptor of a step'(within) {
      const other = metaclass({ [mop.read]: within })('Other')();
      const Busy = metaclass({
        [mop.read](object, key) {
          ignoring(() => other.x);
          return super[mop.read](object, key);
        },
        [mop.write](object, key, value) {
          ignoring(() => other.x);
          return super[mop.write](object, key, value);
        },
      });
      const object = Busy('Box', [], {
        get self() {
          return this;
        },
      })();
      const heir = Object.create(object);
      Object.defineProperty(object, 'hidden', { value: 1 });
      ok(heir.self === heir && !Object.keys(object).length);
    },

    'the construction, whose read-only slots are open'(within) {
      const Node = defclass(
        class extends Obj {
          constructor(isOuter) {
            if (isOuter) ignoring(() => new new.target());
            else within();
            super();
            this.id = 2;
          }
        },
        { slots: { id: { default: 1, readonly: true } } },
      );
      is(new Node(true).id, 2);
    },

    'the arguments for an ordinary base'(within) {
      let depth = 0;
      const Nesting = metaclass({
        [mop.allocate]() {
          if (depth++) within();
          else ignoring(() => new this([['inner', 1]]));
          return super[mop.allocate]();
        },
      });
      ok(new (Nesting('Table', [Map]))([['outer', 1]]).has('outer'));
    },

    'the rest of a native new'(within) {
      const Nesting = metaclass({
        [hook.construct](label) {
          if (label === 'outer') ignoring(() => new this('inner'));
          else within();
          return super[hook.construct](label);
        },
      });
      let runs = 0;
      const Base = Class('Base', [], {
        constructor(label) {
          runs += label === 'outer';
          this.label = label;
        },
      });
      class Node extends bases(Base, { metaclass: Nesting }) {}
      equal([new Node('outer').label, runs], ['outer', 1]);
    },

    'the inits that have yet to run'(within) {
      const Inner = Class('Inner', [], {}, { slots: { x: { init: within } } });
      const slots = {
        first: { init: (self) => (ignoring(Inner), self.second) },
        second: { init: () => 2 },
      };
      is(Class('Outer', [], {}, { slots })().first, 2);
    },

    'the descriptor that is being assigned to'(within) {
      const Storing = Class('Storing', [], {
        [hook.assign](object, value) {
          if (value === 'outer') ignoring(() => (object.x = 'inner'));
          else within();
          Object.defineProperty(object, 'x', {
            value,
            writable: true,
            enumerable: true,
            configurable: true,
          });
        },
      });
      is(Object.assign(Class('Box', [], { x: Storing() })(), { x: 'outer' }).x, 'outer');
    },

    'the advice that a build has to take off'(within) {
      const Advising = metaclass({
        [mop.build]({ isOuter }) {
          if (!isOuter) return void within();
          ignoring(() => Advising('Inner'));
          advise(this.prototype, 'toString', { before() {} });
        },
      });
      const Box = Advising('Box', [], {}, { isOuter: true });
      redefine(Box, class extends Obj {}, { isOuter: true });
      is(adviceOf(Box.prototype).length, 1);
    },

    'the named values of a Struct, and those that a schema has made'(within) {
      const Inner = Struct('Inner', [], {}, { slots: { x: { coerce: (x) => (within(), x) } } });
      const doubling = { '~standard': { validate: (value = 1) => ({ value: value * 2 }) } };
      const slots = {
        first: { coerce: (first) => (ignoring(() => Inner({ x: 1 })), first) },
        size: { schema: doubling },
      };
      const Outer = defclass(
        class extends Obj {
          constructor() {
            ignoring(() => Inner({ x: 1 }));
            super();
          }
        },
        { metaclass: Struct, slots },
      );
      equal({ ...Outer({ first: 'a' }) }, { first: 'a', size: 2 });
    },

    'the depth of nested values'(within) {
      const schema = later(() => ({ '~standard': { validate: (value) => (within(), { value }) } }));
      const Row = Struct('Row', [], {}, { slots: { x: { schema } } });
      const values = { x: {} };
      for (let round = 0; round < 150; round++) ignoring(() => Row(values));
      refuses(
        () => Row({ ...values, other: 1 }),
        within === fail ? /inner/ : /^Row has no slot "other"[^\n]*$/,
      );
    },

    'the objects that are being made, under Strict'(within) {
      const Inner = Strict('Inner', [], { constructor: within });
      const outer = Strict('Outer', [], {
        constructor() {
          ignoring(Inner);
          this.late = 1;
        },
      })();
      is(outer.late, 1);
      refuses(() => Reflect.construct(Obj, [], Inner).other, /has no "other"/);
    },

    'the instance that a mixin is constructing'(within) {
      class Named {
        constructor(name) {
          if (name === 'outer') ignoring(() => Host('inner'));
          else within();
          this.name = name;
        }
      }
      const Host = Class('Host', [mixin(Named)]);
      is(Host('outer').name, 'outer');
    },

    'the operation and the call that Observed is in'(within) {
      class Inner {
        run() {
          within();
        }
      }
      class Outer {
        #step = 1;
        count = 0;
        add(first) {
          ignoring(first);
          this.count += this.#step;
        }
      }
      const state = wrap(
        { inner: new Inner(), outer: new Outer() },
        { metaclass: Observed, deep: true },
      );
      const paths = pathsOf(state);
      batch(() => {
        state.outer.add(() => state.inner.run());
        is(paths.length, 0);
      });
      equal(paths, ['outer.count']);
    },

    'the array whose method is running'(within) {
      const state = wrap({ outer: [2, 1], inner: [2, 1] }, { metaclass: Observed, deep: true });
      const changes = [];
      subscribe(state.outer, (all) => changes.push(...all.map(({ type }) => type)), {
        batch: true,
      });
      pathsOf(state);
      state.outer.sort((a, b) => (ignoring(() => state.inner.sort(() => (within(), 0))), a - b));
      state.outer[0] = 5;
      equal(changes, ['splice', 'set']);
    },

    'the property that two observed wrappers are watching'(within) {
      const other = wrap(
        {
          set x(_) {
            within();
          },
        },
        { metaclass: Observed },
      );
      pathsOf(other);
      const Between = metaclass({
        [mop.write](object, key, value) {
          ignoring(() => (other.x = 1));
          return super[mop.write](object, key, value);
        },
      });
      const state = wrap(wrap(wrap({ n: 0 }, { metaclass: Observed }), { metaclass: Between }), {
        metaclass: Observed,
        deep: true,
      });
      const paths = pathsOf(state);
      state.n = 1;
      equal(paths, ['n']);
    },

    'the method that is looking for a function'(within) {
      class Bus {
        has(listener) {
          seen.self = this;
          within();
          return listener === seen.other;
        }
      }
      const state = wrap(new Bus(), { metaclass: Observed, deep: true });
      const seen = {};
      ignoring(() => state.has(() => {}));
      ignoring(() => state.has(1));
      is(seen.self, state);
    },
  }),
);

tests('what a failed call has saved is dropped', {
  'a JSON Schema that is refused leaves no class marked as being described'() {
    let json;
    const schema = {
      '~standard': {
        validate: (value) => ({ value }),
        jsonSchema: { input: () => json ?? fail() },
      },
    };
    const describe = () => Row['~standard'].jsonSchema.input({ target: 'draft-07' });
    const Row = Struct('Row', [], {}, { slots: { x: { schema } } });
    thrownBy(describe);
    json = {};
    is(describe().type, 'object');
  },
});
