import type { Hooks, Protocol } from './protocol-types.js';

/** The key of each hook and step. The hot paths find one by its position here, which `Step` gives. */
export const stepKeys: PropertyKey[] = [];

export const enum Step {
  // Hooks
  call,
  apply,
  construct,
  created,
  missing,
  bind,
  assign,
  attach,
  migrate,
  // Steps of a metaclass. `precedence` is the first.
  precedence,
  effectiveSlot,
  effectiveMethod,
  callMethod,
  allocate,
  read,
  write,
  remove,
  has,
  keys,
  invoke,
  instantiate,
  define,
  describe,
  parent,
  reparent,
  seal,
  redefine,
  migrateObject,
  reach,
  receiver,
  initialize,
  firstValue,
  build,
  // Other keys of `mop`. `applicableMethods` is the first.
  applicableMethods,
  combineMethods,
  noMethod,
  convert,
}

/** The steps that only a Proxy can ask, as they decide each access to an object. */
export const ACCESS_STEPS = [
  Step.read,
  Step.write,
  Step.remove,
  Step.has,
  Step.keys,
  Step.define,
  Step.describe,
  Step.parent,
  Step.reparent,
  Step.seal,
];

/** `Keys` makes the compiler ask for each name that `protocol-types.ts` declares. */
function declareKeys<Keys>(group: string, steps: Record<keyof Keys, Step>): Keys {
  const entries = Object.entries<Step>(steps).map(([name, step]) => [
    name,
    (stepKeys[step] = Symbol(`${group}.${name}`)),
  ]);
  return Object.freeze(Object.fromEntries(entries));
}

/** Keys for the methods of a class that say how its instances are called, made and read. */
export const hook: Hooks = declareKeys<Hooks>('hook', {
  call: Step.call,
  apply: Step.apply,
  construct: Step.construct,
  created: Step.created,
  missing: Step.missing,
  bind: Step.bind,
  assign: Step.assign,
  attach: Step.attach,
  migrate: Step.migrate,
});

/** Keys for the methods of a metaclass that decide what its classes and their instances do. */
export const mop: Protocol = declareKeys<Protocol>('mop', {
  precedence: Step.precedence,
  effectiveSlot: Step.effectiveSlot,
  effectiveMethod: Step.effectiveMethod,
  callMethod: Step.callMethod,
  allocate: Step.allocate,
  read: Step.read,
  write: Step.write,
  remove: Step.remove,
  has: Step.has,
  keys: Step.keys,
  invoke: Step.invoke,
  instantiate: Step.instantiate,
  define: Step.define,
  describe: Step.describe,
  parent: Step.parent,
  reparent: Step.reparent,
  seal: Step.seal,
  redefine: Step.redefine,
  migrate: Step.migrateObject,
  reach: Step.reach,
  receiver: Step.receiver,
  initialize: Step.initialize,
  firstValue: Step.firstValue,
  build: Step.build,
  applicableMethods: Step.applicableMethods,
  combineMethods: Step.combineMethods,
  noMethod: Step.noMethod,
  convert: Step.convert,
});

/** `await` and `JSON.stringify` ask every object for these two, and call whatever they get. */
export const reachesMissing = (key: PropertyKey): boolean =>
  typeof key === 'string' && key !== 'then' && key !== 'toJSON';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The keys of the protocol's own methods, which are no class's methods to list or to change. */
export const isProtocolKey = (key: PropertyKey): boolean =>
  typeof key === 'symbol' && (key === Symbol.hasInstance || stepKeys.includes(key));

const stepNames = new Set(stepKeys.map(String));

/** The key of a hook or a step, in this copy of the library or in any other. */
export const isAnyStepKey = (key: PropertyKey): boolean =>
  typeof key === 'symbol' && stepNames.has(String(key));

/** Such a key, or the one that a misspelt name of one gives. */
export const isHookKey = (key: PropertyKey): boolean => isAnyStepKey(key) || key === 'undefined';
