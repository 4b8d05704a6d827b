// For each export: a program that imports nothing else, and gives a value that shows it has worked.
const named = (name) => `${name}('Box', [], { side() { return 2; } })`;
const refusal = (code) => `(() => { try { ${code}; } catch (error) { return error.message; } })()`;
const metaclasses = (...names) =>
  Object.fromEntries(names.map((name) => [name, `new (${named(name)})().side()`]));
const NUMBER = `{ '~standard': { version: 1, validate: (value) => ({ value: +value }) } }`;

export const PROGRAMS = {
  metaobject: {
    ...metaclasses('Class', 'Direct'),
    Obj: 'new (class Box extends Obj { side = 1; })()',
    bases: 'new (class Box extends bases(Map, { slots: { side: { default: 1 } } }) {})().side',
    defclass: refusal('defclass(class Box extends Map {})'),
    define: refusal('define(Map)'),
    hook: 'hook.call',
    mop: 'mop.read',
    refuse: refusal("refuse('no')"),
    classOf: '[classOf(new Map()).name, classOf(null).name, classOf(Map).name]',
    precedenceOf: 'precedenceOf(RangeError).map(({ name }) => name)',
    basesOf: 'basesOf(RangeError).map(({ name }) => name)',
    subclassesOf: 'subclassesOf(Map)',
    slotsOf: 'slotsOf(Map)',
    methodsOf: "methodsOf(Map).has('get')",
    cache: "[(cache.mode = 'off'), cache.reset(), cache.counts()]",
    explain: refusal("explain({}, 'side')"),
    advise: '((box) => [advise(box, "side", { around: () => 3 }).key, box.side()])({ side() {} })',
    adviceOf: 'adviceOf({})',
    advised: 'await advised(async (side) => side, { around: (next) => next(2), finally() {} })()',
    follow: 'await follow(Promise.resolve(1), { resolved: (side) => side + 1 })',
    generic:
      "generic('kind').method([Number], () => 'number').method([Map], () => 'map')(new Map())",
    GenericFunction: "new GenericFunction('kind').method([Number], () => 'number')(1)",
    Any: 'Any',
    eql: 'eql(1)',
    where: 'Object.keys(where(Number, Number.isInteger))',
    redefine: refusal('redefine(Map, {})'),
    changeClass: refusal('changeClass({}, Map)'),
    specialize: refusal('specialize({}, {})'),
    wrap: '((box) => [box, box.map.get(1)])(wrap({ map: new Map([[1, {}]]) }, { deep: true }))',
    wrapLazy: 'wrapLazy(() => new Map([[1, 2]])).get(1)',
    unwrap: 'unwrap({ side: 1 })',
    opaque: 'opaque({ side: 1 })',
    contextOf: 'contextOf({})',
    pathOf: 'pathOf({})',
    snapshot: 'snapshot({ at: new Date(0), all: new Set([new Uint8Array(1)]) })',
  },
  'metaobject/kit': {
    ...metaclasses('Abstract', 'AutoBound', 'Observed', 'ReadOnly', 'Singleton', 'Strict'),
    ...metaclasses('Struct', 'Traced'),
    batch: 'batch(() => 1)',
    subscribe: refusal('subscribe({}, () => {})'),
    latest: refusal('latest({})'),
    traceOf: refusal('traceOf({})'),
    copy: refusal('copy({})'),
    listOf: `listOf(${NUMBER})['~standard'].validate(['1'])`,
    nullish: `nullish(${NUMBER})['~standard'].validate('1')`,
    later: `later(() => (${NUMBER}))['~standard'].validate('1')`,
    isProbe: "isProbe('then')",
    memoize: 'Object.keys(memoize())',
    retry: 'Object.keys(retry())',
    mixin: 'new (class Box extends mixin(Map) {})([[1, 2]]).get(1)',
    role: refusal("role('Sized', class {})"),
  },
  'metaobject/operators': {
    ...Object.fromEntries(
      ['add', 'sub', 'mul', 'div', 'equals', 'compare'].map((name) => [name, `${name}(6, 3)`]),
    ),
    neg: 'neg(1)',
  },
};
