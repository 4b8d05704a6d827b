import {
  apply,
  dataProperty,
  defineProperty,
  deleteProperty,
  isFunction,
  ownKeys,
  rename,
  setPrototypeOf,
  type Constructor,
  type Fn,
  type Table,
} from '../base/language.js';
import type { ClassInfo } from '../base/model.js';
import { stateOf } from '../base/registry.js';
import { INSPECT } from '../base/symbols.js';
import { Instance } from './instance.js';

/** One copy for the whole of a printout, so that the console can tell a cycle. */
const copies = new WeakMap<Instance, WeakRef<object>>();

/** Node prints a Proxy's target and runs no trap, but it does call this, with the Proxy as `this`. */
function inspect(this: object, ...args: unknown[]): unknown {
  const state = (stateOf(this) as Instance | undefined) ?? (this instanceof Instance && this);
  if (!state) return this;
  const { info } = state.touch();
  const custom = state.read(INSPECT, state.self);
  const printed = isFunction(custom) ? apply(custom, state.self, args) : state.self;
  if (printed !== state.self) return printed;
  const original = state.printable();
  if (original) return original;
  const copy = copies.get(state)?.deref() ?? {};
  copies.set(state, new WeakRef(copy));
  setPrototypeOf(copy, storageOf(info).prototype);
  for (const key of ownKeys(copy)) deleteProperty(copy, key);
  for (const key of state.onKeys()) {
    const descriptor = state.onDescribe(key, copy);
    if (descriptor) defineProperty(copy, key, { ...descriptor, configurable: true });
  }
  return copy;
}

/** What every target inherits. It has no prototype, so a target has no keys but its own and these. */
export const printing: Table = Object.create(null, { [INSPECT]: dataProperty(inspect, false) });

// The REPL shows a Proxy's handler too.
defineProperty(Instance.prototype, INSPECT, dataProperty(inspect, false));

/** A constructor for each class, so that the engine sizes each store for that class's properties. */
export function storageOf({ named }: ClassInfo): Constructor {
  if (!named.Storage) {
    const Storage = rename(function (): void {}, named.name);
    Storage.prototype = Object.create(printing, { constructor: dataProperty(Storage, false) });
    named.Storage = Storage as never;
  }
  return named.Storage;
}

const template: Fn = Object.setPrototypeOf(function (): void {}, printing);

/** A bound function can be called and constructed, and has no property that a Proxy must keep. */
export const callableTarget = (from: Fn = template): Fn => Function.prototype.bind.call(from, null);
