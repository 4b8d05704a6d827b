import type { Hooks, Protocol } from './keys.js';

/** Positions in `stepKeys`, so that the hot paths find a hook in an array and not by key. */
export const enum Step {
  call,
  apply,
  construct,
  created,
  missing,
  bind,
  assign,
  attach,
  migrate,
  precedence,
  effectiveSlot,
  effectiveMethod,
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
  /** From here on, the steps are not those of a metaclass. */
  applicableMethods,
}

export const stepKeys: PropertyKey[] = [];

function declareKeys<Keys>(group: string, names: string): Keys {
  const keys: Record<string, symbol> = {};
  for (const name of names.split(' ')) stepKeys.push((keys[name] = Symbol(`${group}.${name}`)));
  return Object.freeze(keys) as Keys;
}

/** Keys for the methods of a class that say how its instances are called, made and read. */
export const hook: Hooks = declareKeys(
  'hook',
  'call apply construct created missing bind assign attach migrate',
);

/** Keys for the methods of a metaclass that decide what its classes and their instances do. */
export const mop: Protocol = declareKeys(
  'mop',
  'precedence effectiveSlot effectiveMethod allocate read write remove has keys invoke instantiate define describe parent reparent seal redefine migrate reach receiver initialize firstValue applicableMethods combineMethods noMethod convert',
);

/** `await` and `JSON.stringify` ask every object for these two, and call whatever they get. */
export const reachesMissing = (key: PropertyKey): boolean =>
  typeof key === 'string' && key !== 'then' && key !== 'toJSON';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');

/** The keys of the protocol's own methods, which are no class's methods to list or to change. */
export const isProtocolKey = (key: PropertyKey): boolean =>
  typeof key === 'symbol' && (key === Symbol.hasInstance || stepKeys.includes(key));

/** The key of a hook or a step, or the one that a misspelt name of one gives. */
export const isHookKey = (key: PropertyKey): boolean =>
  stepKeys.includes(key) || key === 'undefined';
