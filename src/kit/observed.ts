import {
  Class,
  classOf,
  defclass,
  mop,
  slotsOf,
  unwrap,
  type Key,
  type Method,
  type RootMetaclass,
} from '../index.js';
import { isA, isTracked, track } from './object-graph.js';
import { addListener, publish, type Change } from './subscriptions.js';

/** The entries that an operation may change, by key. A key that is absent has no entry. */
type Look = () => Map<unknown, unknown>;

/** Runs an operation, and reports how the entries differ afterwards. */
function watch<Result>(original: object, look: Look, operation: () => Result): Result {
  const before = look();
  const result = operation();
  const after = look();
  for (const key of new Set([...before.keys(), ...after.keys()])) {
    const [oldValue, newValue] = [unwrap(before.get(key)), unwrap(after.get(key))];
    if (before.has(key) === after.has(key) && Object.is(oldValue, newValue)) continue;
    track(newValue, original, key);
    publish(original, { type: after.has(key) ? 'set' : 'delete', path: [key], oldValue, newValue });
  }
  return result;
}

function watchProperty<Result>(
  type: Class,
  object: object,
  key: Key,
  value: unknown,
  operation: () => Result,
): Result {
  const original = unwrap(object);
  if (!isTracked(original)) return operation();
  const keys = [key];
  if (Array.isArray(original) && key === 'length') {
    // A shorter length drops elements with no `delete`.
    keys.unshift(
      ...Object.keys(original.slice(Number(value))).map((index) =>
        String(Number(index) + Number(value)),
      ),
    );
  }
  const entry = (each: Key): [Key, unknown][] => {
    const own = Reflect.getOwnPropertyDescriptor(original, each);
    if (own && 'value' in own) return [[each, own.value]];
    // Looking must not be what computes a lazy slot.
    const slot = slotsOf(type).get(each);
    return each in original && (!slot?.lazy || slot.shared)
      ? [[each, Reflect.get(original, each)]]
      : [];
  };
  return watch(original, () => new Map(keys.flatMap(entry)), operation);
}

/** Built-in collections and dates change their state with no write that a trap could see. */
function watchMutator(
  original: object,
  name: string,
  [key]: unknown[],
  operation: () => unknown,
): unknown {
  if (isA(Date, original)) {
    const before = original.getTime();
    const result = operation();
    const after = original.getTime();
    if (!Object.is(before, after)) {
      publish(original, {
        type: 'set',
        path: [],
        oldValue: new Date(before),
        newValue: new Date(after),
      });
    }
    return result;
  }
  if (!isA(Map, original) && !isA(Set, original)) return operation();
  const entry = (each: unknown): [unknown, unknown][] =>
    original.has(each) ? [[each, isA(Map, original) ? original.get(each) : each]] : [];
  return watch(
    original,
    () => new Map(name === 'clear' ? original.entries() : [key, unwrap(key)].flatMap(entry)),
    operation,
  );
}

/** Reports changes to `subscribe`: writes, deletions, and the mutators of Array, Map, Set and Date. */
export const Observed: RootMetaclass = /* @__PURE__ */ defclass(
  class extends Class {
    [mop.read](object: object, key: Key): unknown {
      const value = super[mop.read](object, key);
      // It may be new to us: a getter's result, or put there directly on the original.
      if (typeof value === 'object' && unwrap(value) !== value && isTracked(unwrap(object))) {
        track(value, unwrap(object), key);
      }
      return value;
    }

    [mop.write](object: object, key: Key, value: unknown): boolean | void {
      return watchProperty(this, object, key, value, () => super[mop.write](object, key, value));
    }

    [mop.remove](object: object, key: Key): boolean | void {
      return watchProperty(this, object, key, Infinity, () => super[mop.remove](object, key));
    }

    [mop.effectiveMethod](key: Key, method: Method): Method {
      const effective = super[mop.effectiveMethod](key, method);
      if (typeof key !== 'string' || !/^(set|add$|delete$|clear$|getOrInsert)/.test(key)) {
        return effective;
      }
      return new Proxy(effective, {
        apply(_, object: object, args: unknown[]): unknown {
          const call = (): unknown => Reflect.apply(effective, object, [...args]);
          return isTracked(unwrap(object)) ? watchMutator(unwrap(object), key, args, call) : call();
        },
      });
    }
  },
  { name: 'Observed' },
);

/**
 * Calls a listener after each change to an `Observed` object, or to one that it holds at any depth.
 * Returns the function that ends the subscription.
 */
export function subscribe(object: object, listener: (change: Change) => void): () => void {
  const type = classOf(object);
  const { name } = type;
  if (!(type instanceof Observed)) {
    throw new TypeError(
      `This ${name} is not observed. Give its class or wrap() the metaclass Observed.`,
    );
  }
  if (typeof listener !== 'function') {
    throw new TypeError(`The listener for this ${name} must be a function.`);
  }
  return addListener(object, listener);
}
