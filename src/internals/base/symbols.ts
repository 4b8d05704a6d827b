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
  'precedence effectiveSlot effectiveMethod allocate read write remove has keys invoke',
);

/** `await` and `JSON.stringify` ask every object for these two, and call whatever they get. */
export const reachesMissing = (key: PropertyKey): boolean =>
  typeof key === 'string' && key !== 'then' && key !== 'toJSON';

export const INSPECT = Symbol.for('nodejs.util.inspect.custom');
