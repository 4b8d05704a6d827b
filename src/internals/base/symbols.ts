/** The keys of hooks: methods of a class that say how its instances behave. */
export interface Hooks {
  /** `[hook.call](...args)` runs for `x(...args)`. */
  readonly call: unique symbol;
  /** `[hook.apply](receiver, ...args)` runs for `host.x(...args)`. The default runs `hook.call`. */
  readonly apply: unique symbol;
  /** `[hook.construct](...args)` runs for `new x(...args)`. */
  readonly construct: unique symbol;
  /** `[hook.created]()` runs after all constructors and fields. */
  readonly created: unique symbol;
  /** `[hook.missing](key)` answers a read of a string key that finds nothing. */
  readonly missing: unique symbol;
  /** `[hook.bind](object, owner)` answers a read of the class member that is `x`. */
  readonly bind: unique symbol;
  /** `[hook.assign](object, value)` takes a write to the class member that is `x`. */
  readonly assign: unique symbol;
  /** `[hook.attach](owner, key)` runs when `x` becomes a member of a class. */
  readonly attach: unique symbol;
  /** `[hook.migrate](oldState)` runs in `changeClass`, and at the first touch after `redefine`. */
  readonly migrate: unique symbol;
}

/** The keys of the protocol: methods of a metaclass, which run with `this` the class. */
export interface Protocol {
  /** `[mop.precedence]()` gives the precedence list. */
  readonly precedence: unique symbol;
  /** `[mop.effectiveSlot](key, declarations)` merges a slot's declarations, most specific first. */
  readonly effectiveSlot: unique symbol;
  /** `[mop.effectiveMethod](key, method)` gives the function that a read of a method gives. */
  readonly effectiveMethod: unique symbol;
  /** `[mop.allocate]()` gives the object that holds a new instance's properties. */
  readonly allocate: unique symbol;
  /** `[mop.read](object, key)` answers each read. */
  readonly read: unique symbol;
  /** `[mop.write](object, key, value)` takes each write. Returning `false` refuses it. */
  readonly write: unique symbol;
  /** `[mop.remove](object, key)` takes each `delete`. Returning `false` refuses it. */
  readonly remove: unique symbol;
  /** `[mop.has](object, key)` answers `in`. */
  readonly has: unique symbol;
  /** `[mop.keys](object)` lists the own keys. */
  readonly keys: unique symbol;
  /** `[mop.invoke](object, receiver, args)` takes each call of an instance. */
  readonly invoke: unique symbol;
  /** `[mop.instantiate](object, args, newTarget)` takes each `new` of an instance. */
  readonly instantiate: unique symbol;
  /** `[mop.define](object, key, descriptor)` takes each `defineProperty` and class field. Returning `false` refuses it. */
  readonly define: unique symbol;
  /** `[mop.describe](object, key)` gives an own descriptor. */
  readonly describe: unique symbol;
  /** `[mop.parent](object)` answers `getPrototypeOf`. */
  readonly parent: unique symbol;
  /** `[mop.reparent](object, prototype)` takes each `setPrototypeOf`. Returning `false` refuses it. */
  readonly reparent: unique symbol;
  /** `[mop.seal](object)` takes `preventExtensions`, and so `seal` and `freeze`. Returning `false` refuses it. */
  readonly seal: unique symbol;
  /** `[mop.redefine](name, bases, members, options)` takes each redefinition. Returning `false` refuses it. */
  readonly redefine: unique symbol;
  /** `[mop.migrate](object, oldState)` runs `hook.migrate` on an object that has just changed class. */
  readonly migrate: unique symbol;
  /** `[mop.reach](object, value, key)` tells whether a deep wrapper wraps an object that it reaches. */
  readonly reach: unique symbol;
  /** `[mop.receiver](object, key, member)` tells what a method or accessor of a wrapper's original runs on. */
  readonly receiver: unique symbol;
  /** `[mop.initialize](object)` fills the empty slots of an object that is new or has changed class. */
  readonly initialize: unique symbol;
  /** `[mop.firstValue](object, key, value)` takes the value of each `default`, `init` and `lazy`, and gives the one to store. */
  readonly firstValue: unique symbol;
  /** Of a `GenericFunction`: `[mop.applicableMethods](args)` gives the methods for a call, most specific first. */
  readonly applicableMethods: unique symbol;
  /** Of a `GenericFunction`: `[mop.combineMethods](methods)` gives the function that runs them. */
  readonly combineMethods: unique symbol;
  /** Of a `GenericFunction`: `[mop.noMethod](args)` takes a call that no primary method applies to. */
  readonly noMethod: unique symbol;
  /** Of an effective slot: `[mop.convert](value)` changes each value of the slot, before its check. */
  readonly convert: unique symbol;
}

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
  key === Symbol.hasInstance || stepKeys.includes(key);
