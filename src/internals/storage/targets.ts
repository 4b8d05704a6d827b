import {
  asConstructor,
  dataProperty,
  findDescriptor,
  isFunction,
  memo,
  ownKeys,
  rename,
  type Constructor,
  type Fn,
  type Key,
  type Table,
} from '../../support/language.js';
import { isBuiltIn } from '../../support/source/guesses.js';
import { Kind, Side, type ClassInfo } from '../base/model.js';
import { INSPECT } from '../base/symbols.js';
import { find } from '../dispatch/lookup.js';

/*
 * Consoles and debuggers look at a Proxy's target and run no trap. So each target inherits the
 * little that they ask for, and nothing else.
 */

/** On a wrapper's target: the original. */
export const ORIGINAL = Symbol('original');

/** Node's `%s` converts an object whose target has this, and inspects any other. */
const converting = (findMember: (target: Table, key: Key) => unknown): PropertyDescriptor => ({
  get(this: Table): unknown {
    return ['toString', Symbol.toPrimitive]
      .map((key) => findMember(this, key))
      .find((member) => isFunction(member) && !isBuiltIn(member));
  },
});

/** What every target inherits. The printing module gives it Node's inspect hook. */
export const targetPrototype: Table = Object.create(null, {
  [Symbol.toPrimitive]: converting(
    (target, key) => findDescriptor(target[ORIGINAL] as object, key)?.value,
  ),
});

/** The keys under which a store inherits a function that its instance does not have. */
export const isTargetKey = (key: Key): boolean =>
  key === 'constructor' || key === INSPECT || key === Symbol.toPrimitive;

const storeClasses = new WeakMap<ClassInfo, Constructor>();

function createStoreClass(info: ClassInfo): Constructor {
  const Store = rename(function (): void {}, info.name);
  Store.prototype = Object.create(targetPrototype, {
    constructor: dataProperty(Store, false),
    [Symbol.toPrimitive]: converting(
      (_, key) => find(info.order, 0, key, Side.instance).descriptor?.value,
    ),
  });
  return asConstructor(Store);
}

/** A constructor for each class, so that the engine sizes each store for that class's properties. */
export function storeClassOf(of: ClassInfo): Constructor {
  const info = of.kind === Kind.own && !ownKeys(of.members).length ? of.named : of;
  return memo(storeClasses, info, createStoreClass);
}

/** Consoles show an instance under the name of its store's constructor. */
export function renameStores(info: ClassInfo): void {
  const Store = storeClasses.get(info);
  if (Store) rename(Store, info.name);
}

const template: Fn = Object.setPrototypeOf(function (): void {}, targetPrototype);

/** A bound function can be called and constructed, and has no property that a Proxy must keep. */
export const callableTarget = (from: Fn = template): Fn => Function.prototype.bind.call(from, null);

/** An empty target of a store's kind, as `Array.isArray` looks at the target alone. */
export const shadowTarget = (store: object): object =>
  Array.isArray(store)
    ? Object.setPrototypeOf([], targetPrototype)
    : Object.create(targetPrototype);
