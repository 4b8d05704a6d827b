import { cache, eql, generic } from 'metaobject';
import { growth } from './support/contenders.js';
import { BATCH } from './support/workloads.js';

const types = [class A {}, class B {}, class C {}, class D {}];
const methods = types.flatMap((Left, row) =>
  types.map((Right, column) => ({ Left, Right, body: () => row * 4 + column })),
);

function ours(mode) {
  cache.mode = mode;
  const collide = generic('collide');
  for (const { Left, Right, body } of methods) collide.method([Left, Right], body);
  return collide;
}

async function typedFunction() {
  const typed = (await import('typed-function')).default.create();
  for (const Type of types) typed.addType({ name: Type.name, test: (x) => x instanceof Type });
  return typed;
}

/** Each peer dispatches in the way that its own documentation shows for classes. */
const dispatchers = {
  native() {
    // Double dispatch by hand.
    for (const { Left, Right, body } of methods) Right.prototype[`with${Left.name}`] = body;
    const [A, B, C, D] = types;
    A.prototype.collide = (other) => other.withA();
    B.prototype.collide = (other) => other.withB();
    C.prototype.collide = (other) => other.withC();
    D.prototype.collide = (other) => other.withD();
    return (a, b) => a.collide(b);
  },
  metaobject: () => ours('on'),
  'table alone': () => ours('table'),
  'cache off': () => ours('off'),
  async 'typed-function'() {
    return (await typedFunction())(
      Object.fromEntries(
        methods.map(({ Left, Right, body }) => [`${Left.name}, ${Right.name}`, body]),
      ),
    );
  },
  async '@thi.ng/defmulti'() {
    const { defmulti } = await import('@thi.ng/defmulti');
    const collide = defmulti((a, b) => `${a.constructor.name}-${b.constructor.name}`);
    for (const { Left, Right, body } of methods) collide.add(`${Left.name}-${Right.name}`, body);
    return collide;
  },
  async '@arrows/multimethod'() {
    const { multi, method } = await import('@arrows/multimethod');
    return multi(...methods.map(({ Left, Right, body }) => method([Left, Right], body)));
  },
};

const onDispatchers = (pairAt) =>
  Object.fromEntries(
    Object.entries(dispatchers).map(([name, make]) => [
      name,
      async () => {
        const collide = await make();
        const lefts = Array.from({ length: 64 }, (_, index) => new (pairAt(index).Left)());
        const rights = Array.from({ length: 64 }, (_, index) => new (pairAt(index).Right)());
        return () => {
          let sum = 0;
          for (let index = 0; index < BATCH; index++) {
            sum += collide(lefts[index & 63], rights[index & 63]);
          }
          return sum;
        };
      },
    ]),
  );

function callingWith(make, fn) {
  const values = Array.from({ length: 64 }, (_, index) => make(index));
  return () => {
    let sum = 0;
    for (let index = 0; index < BATCH; index++) sum += fn(values[index & 63], values[0]);
    return sum;
  };
}

const makeB = () => new types[1]();

/** Two methods, of which the calls always reach the second. */
const twoMethods = [
  [
    'generic-two-primitives',
    'generic function, two methods, always numbers',
    {
      metaobject: () =>
        callingWith(
          Number,
          generic('meet')
            .method([String, String], () => 0)
            .method([Number, Number], () => 1),
        ),
      'typed-function': async () =>
        callingWith(
          Number,
          (await typedFunction())({ 'string, string': () => 0, 'number, number': () => 1 }),
        ),
    },
  ],
  [
    'generic-two-classes',
    'generic function, two methods, always one class',
    {
      metaobject: () =>
        callingWith(
          makeB,
          generic('meet')
            .method([types[0], types[0]], () => 0)
            .method([types[1], types[1]], () => 1),
        ),
      'typed-function': async () =>
        callingWith(makeB, (await typedFunction())({ 'A, A': () => 0, 'B, B': () => 1 })),
    },
  ],
].map(([id, title, contenders]) => ({
  id,
  title,
  expected: BATCH,
  against: ['typed-function'],
  target: 3,
  contenders,
}));

const manyValues = growth(
  { id: 'generic-eql', title: 'adding and calling eql methods, for each' },
  [300, 3000],
  (count) => () => {
    const run = generic('run');
    let sum = 0;
    for (let code = 0; code < count; code++) run.method([eql(code)], () => 1);
    for (let code = 0; code < count; code++) sum += run(code);
    return sum;
  },
);

const against = ['typed-function', '@thi.ng/defmulti', '@arrows/multimethod'];

export default [
  {
    id: 'generic',
    title: 'generic function, 16 methods, rotating classes',
    expected: BATCH * 7.5,
    against,
    target: 0.33,
    contenders: onDispatchers((index) => methods[index % 16]),
  },
  {
    id: 'generic-monomorphic',
    title: 'generic function, always the same classes',
    expected: BATCH * 6,
    against,
    contenders: onDispatchers(() => methods[6]),
  },
  ...twoMethods,
  manyValues,
];
