import {
  apply,
  dataProperty,
  defineProperty,
  deleteProperty,
  describeAll,
  describeOwn,
  getPrototypeOf,
  isFunction,
  ownKeys,
  rename,
  setPrototypeOf,
  type Table,
} from '../../support/language.js';
import { showNames } from '../../support/naming.js';
import { Flag, type ClassInfo, type ObjectState } from '../base/model.js';
import { anyStateOf, classes, trueParent } from '../base/registry.js';
import { INSPECT } from '../base/symbols.js';
import { touch } from '../steps/asking.js';
import { askDescribe, askKeys, decidesListing, read } from '../steps/reading.js';
import { ORIGINAL, storeClassOf, targetPrototype } from '../storage/targets.js';
import { Handler } from './handler.js';

/** One copy for the whole of a printout, so that the console can tell a cycle. */
const printedCopies = new WeakMap<ObjectState, WeakRef<object>>();

/** An object with no properties that a console prints as it would this one. */
function blankLike(inner: object): object {
  if (Array.isArray(inner)) return [];
  if (inner instanceof Map) return new Map(Map.prototype.entries.call(inner));
  if (inner instanceof Set) return new Set(Set.prototype.values.call(inner));
  if (inner instanceof Date) return new Date(Date.prototype.getTime.call(inner));
  return isFunction(inner) ? (): void => {} : {};
}

/** Node tells a class by its source, which `extends bases(…)` defeats, and names one base: the parent. */
const namedAfterBases = ({ bases }: ClassInfo): object => rename(class {}, showNames(bases));

/** Bun shows what an object inherits too, and takes the name of a class from its source text or its `displayName`. */
const prototypeNamed = (name: string): object =>
  Object.assign(rename(class {}, name), { displayName: name }).prototype;

/** Bun gives the hook the Proxy's target, from which there is no way to its metaclass. */
function printedTarget(target: Table): unknown {
  if (ORIGINAL in target) return target[ORIGINAL];
  const isStore = getPrototypeOf(Object(getPrototypeOf(target))) === targetPrototype;
  return isStore
    ? Object.create(prototypeNamed(getPrototypeOf(target)!.constructor.name), describeAll(target))
    : target;
}

/** A copy that has what the metaclass lists, and none of our own workings. */
export function printedCopy(state: ObjectState, inner: object | undefined): object {
  const earlier = printedCopies.get(state)?.deref();
  const hasContents = inner instanceof Map || inner instanceof Set || inner instanceof Date;
  const asClass = classes.get(state.self);
  const copy = (!hasContents && earlier) || (asClass ? class {} : blankLike(inner ?? {}));
  printedCopies.set(state, new WeakRef(copy));
  const parent = inner ? trueParent(inner) : prototypeNamed(storeClassOf(state.layout.info).name);
  setPrototypeOf(copy, asClass ? namedAfterBases(asClass) : parent);
  for (const key of ownKeys(copy)) deleteProperty(copy, key);
  for (const key of askKeys(state)) {
    const descriptor = askDescribe(state, key);
    const configurable = describeOwn(copy, key)?.configurable ?? true;
    if (descriptor) defineProperty(copy, key, { ...descriptor, configurable });
  }
  // In later engines, the stack of an error is an accessor that works on that error alone.
  if (inner instanceof Error) defineProperty(copy, 'stack', dataProperty(inner.stack, false));
  // The copy inherits the hook that led here, or one that needs private state.
  if (inner) defineProperty(copy, INSPECT, dataProperty(undefined, false));
  return copy;
}

/** Whether an inner object would show more, or other, than its instance has. */
export const needsCopy = ({ layout, flags }: ObjectState): boolean =>
  decidesListing(layout) ||
  (!(flags & Flag.wrapper) && (layout.slots.size > 0 || layout.info.isMeta));

/** Node prints a Proxy's target and runs no trap, but it does call this, with the Proxy as `this`. */
export function inspect(this: object, ...args: unknown[]): unknown {
  const state = anyStateOf(this) ?? classes.get(this)?.state ?? (this instanceof Handler && this);
  if (!state) return printedTarget(this as Table);
  touch(state);
  const custom = read(state, INSPECT, state.self);
  const printed = isFunction(custom) ? apply(custom, state.self, args) : state.self;
  if (printed !== state.self) return printed;
  const inner = state.storage.inner(state);
  return inner && !needsCopy(state) ? inner : printedCopy(state, inner);
}

// The REPL shows a Proxy's handler too.
for (const holder of [targetPrototype, Handler.prototype]) {
  defineProperty(holder, INSPECT, dataProperty(inspect, false));
}
