// Random programs, written as text and run natively, on Proxies and under Direct.
import assert from 'node:assert/strict';
import { compileFunction } from 'node:vm';
import fc from 'fast-check';
import * as library from 'metaobject';
import { tests } from '../helpers.js';
import { check } from './support/property.js';

const { Class, Direct, Obj, bases, defclass } = library;

// Each kind of member draws on the same few keys, so that they meet.
const KEYS = ['a', 'b', 'c', 'd'];
const text = (make, ...parts) => fc.tuple(...parts).map((given) => make(...given));
const key = fc.noBias(fc.constantFrom(...KEYS));
const number = fc.noBias(fc.integer({ min: -1, max: 9 }));
const tag = fc.noBias(fc.nat(99)).map((n) => `'t${n}'`);
const type = fc.noBias(fc.nat(11)).map((n) => `type(${n})`);
const object = fc.noBias(fc.nat(5)).map((n) => `object(${n})`);
const prototype = type.map((each) => `${each}.prototype`);
const anything = fc.oneof(object, object, type);

const method = text((k, t) => `${k}() { return ${t} + use(super.${k}, this); }`, key, tag);
const callable = fc.oneof(
  method,
  method,
  text((k, t) => `get ${k}() { return ${t} + use(super.${k}, this); }`, key, tag),
  text(
    (k, t) => `get ${k}() { return ${t} + this._${k}; } set ${k}(v) { this._${k} = v; }`,
    key,
    tag,
  ),
  text((k) => `get ${k}() { return super.${k}; } set ${k}(v) { super.${k} = v; }`, key),
);
const field = text((k, n) => `${k} = ${n};`, key, number);
const member = fc.oneof(
  { weight: 6, arbitrary: callable },
  { weight: 1, arbitrary: field },
  { weight: 2, arbitrary: method.map((each) => `static ${each}`) },
  { weight: 1, arbitrary: field.map((each) => `static ${each}`) },
  {
    weight: 1,
    arbitrary: text(
      (k) => `static get ${k}() { return this._${k}; } static set ${k}(v) { this._${k} = v; }`,
      key,
    ),
  },
);
const constructor = fc.oneof(
  { weight: 3, arbitrary: fc.constant('') },
  {
    weight: 1,
    arbitrary: text((k, n) => `constructor() { super(); this.${k} = ${n}; }`, key, number),
  },
);
const body = text(
  (first, rest) => `{ ${first} ${rest.join(' ')} }`,
  constructor,
  fc.array(member, { maxLength: 3 }),
);

const SLOTS = [
  '{}',
  '{ default: 1 }',
  '{ default: 2, check: (n) => !(n < 0) }',
  '{ default: 3, coerce: (n) => Number(n) || 0 }',
  '{ lazy: () => 4 }',
  '{ init: () => 5 }',
  '{ default: 6, shared: true }',
];
const slots = fc.oneof(
  fc.constant('{}'),
  text(
    (k, options) => `{ slots: { ${k}: ${options} } }`,
    key,
    fc.noBias(fc.constantFrom(...SLOTS)),
  ),
);

const patch = text((t) => `function () { return ${t}; }`, tag);
const NATIVE_STATEMENTS = [
  text((base, b) => `add(define(class extends ${base} ${b}))`, type, body),
  text((base, b) => `add(class extends ${base} ${b})`, type, body),
  text((c) => `keep(new (${c})())`, type),
  text((c) => `keep(new (${c})())`, type),
  text((o, k) => `use(${o}.${k}, ${o})`, anything, key),
  text((o, k, n) => `${o}.${k} = ${n}`, anything, key, number),
  text((o, k) => `delete ${o}.${k}`, anything, key),
  text(
    (o, k, f) => `void (${o}.${k} = ${f})`,
    fc.oneof(prototype, prototype, anything),
    key,
    patch,
  ),
  text((p, k) => `delete ${p}.${k}`, prototype, key),
  text(
    (p, k, f) => `void Object.defineProperty(${p}, '${k}', { get: ${f}, configurable: true })`,
    prototype,
    key,
    patch,
  ),
  fc.constant('everything()'),
];
const around = text((t) => `{ around: (next) => ${t} + next() }`, tag);
const LIBRARY_STATEMENTS = [
  text(
    (base, b, options) => `add(define(class extends ${base} ${b}, ${options}))`,
    type,
    body,
    slots,
  ),
  text(
    (one, other, b) => `add(define(class extends declare(${one}, ${other}) ${b}))`,
    type,
    type,
    body,
  ),
  text(
    (base, b, options) => `add(class extends declare(${base}, ${options}) ${b})`,
    type,
    body,
    slots,
  ),
  text(
    (on, k, advice) => `void undoes.push(advise(${on}, '${k}', ${advice}))`,
    fc.oneof(prototype, anything),
    key,
    around,
  ),
  fc.constant('void undoes.pop()?.()'),
  text((o, m) => `void specialize(${o}, { ${m} })`, object, method),
  text((o, c) => `void changeClass(${o}, ${c})`, object, type),
  text(
    (c, b, options) => `void redefine(${c}, class extends baseOf(${c}) ${b}, ${options})`,
    type,
    body,
    slots,
  ),
];

const programOf = (statements) =>
  text(
    (root, rest) => [
      `add(define(class extends Root ${root}, rootOptions))`,
      'keep(new (type(0))())',
      ...rest,
      'everything()',
    ],
    body,
    fc.array(fc.noBias(fc.oneof(...statements)), { minLength: 1, maxLength: 20, size: 'max' }),
  );

const use = (value, self) => String(typeof value === 'function' ? value.call(self) : value);

function attempt(action) {
  try {
    return { value: action() };
  } catch (error) {
    return { error };
  }
}

const shown = ({ value, error }) => (error ? error.name : value);

/** Gives a function that runs one statement of a program, in one form. */
function interpreter(form) {
  const [types, objects, parents] = [[], [], new Map()];
  const valuesOf = (each) => KEYS.map((k) => shown(attempt(() => use(each[k], each)))).join();
  const scope = {
    ...library,
    ...form,
    use,
    undoes: [],
    type: (n) => types[n % types.length],
    object: (n) => objects[n % objects.length],
    baseOf: (each) => parents.get(each),
    add(each) {
      parents.set(
        each,
        types.length ? types.findLast((other) => each.prototype instanceof other) : form.Root,
      );
      types.push(each);
    },
    keep: (each) => void objects.push(each),
    everything: () => [
      ...types.map(valuesOf),
      ...objects.map((each) =>
        [
          valuesOf(each),
          Object.keys(each).sort().join(),
          types.indexOf(each.constructor),
          types.map((other) => Number(each instanceof other)).join(''),
        ].join(' | '),
      ),
    ],
  };
  return (statement) => {
    const run = compileFunction(`'use strict'; return ${statement}`, Object.keys(scope));
    return attempt(() => run(...Object.values(scope)));
  };
}

const NATIVE = { Root: class {}, rootOptions: {}, define: (each) => each };
const PROXIES = { Root: Obj, rootOptions: { metaclass: Class }, define: defclass, declare: bases };
const DIRECT = { ...PROXIES, rootOptions: { metaclass: Direct } };

/** Runs a program in two forms, until one of them gives a `refusal`. Tells whether it ran to its end. */
function agree(program, expected, actual, refusal) {
  const [first, second] = [interpreter(expected), interpreter(actual)];
  for (const [at, statement] of program.entries()) {
    const [wanted, got] = [first(statement), second(statement)];
    const isRefused =
      !wanted.error !== !got.error && refusal?.test((wanted.error ?? got.error).message);
    if (isRefused) return false;
    assert.deepEqual(
      shown(got),
      shown(wanted),
      `${program.slice(0, at + 1).join('\n')}\nwanted ${wanted.error?.message ?? JSON.stringify(wanted.value)}\ngot    ${got.error?.message ?? JSON.stringify(got.value)}`,
    );
  }
  return true;
}

const SLOT = /slots: { (\w)/g;

/** What the manual lists among the differences of Direct: two things that a program does with one key. */
const LISTED_DIFFERENCES = [
  [SLOT, /(?<!advise.*)prototype\W+(\w)/g],
  [SLOT, / set (\w)\(/g],
  [SLOT, /^delete object\(\d\)\.(\w)/g],
  [
    /advise\(\S+ '(\w)/g,
    /^(?:delete|void Object.defineProperty).*?(?:prototype|\)(?!.prototype))\W+(\w)/g,
  ],
  [/advise\(object\S+ '(\w)/g, /object\(\d\)\.(\w) = function/g],
];

const keysIn = (source, pattern) => [...source.matchAll(pattern)].map(([, each]) => each);

/** Leaves out each statement that does the second of two such things. */
function withoutListedDifferences(program) {
  const isListed = (statement) =>
    LISTED_DIFFERENCES.some(([first, second]) =>
      keysIn(statement, second).some((each) => keysIn(program.join(), first).includes(each)),
    );
  return program.filter((statement, at) => !at || !isListed(statement));
}

tests('random class programs', {
  'on Proxies they give the native results'() {
    check(programOf(NATIVE_STATEMENTS), (program) => assert.ok(agree(program, NATIVE, PROXIES)));
  },
  'under Direct they give the native results'() {
    check(programOf(NATIVE_STATEMENTS), (program) => assert.ok(agree(program, NATIVE, DIRECT)));
  },
  'with slots, advice and changes of class, Direct agrees with Proxies or refuses'() {
    let [ended, all] = [0, 0];
    check(programOf([...NATIVE_STATEMENTS, ...LIBRARY_STATEMENTS]), (program) => {
      all++;
      ended += agree(withoutListedDifferences(program), PROXIES, DIRECT, /Direct|not extensible/);
    });
    assert.ok(ended > all / 2, `only ${ended} of ${all} programs ran to their end`);
  },
});
