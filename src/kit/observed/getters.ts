import {
  Class,
  classOf,
  defclass,
  mop,
  slotsOf,
  unwrap,
  wrap,
  type Key,
  type Method,
} from '../../index.js';
import {
  defineProperty,
  findDescriptor,
  getPrototypeOf,
  hasOwn,
  isRecord,
  memo,
  type Table,
} from '../../support/language.js';
import { isPlainData, kindOf, kindOfPrototype } from '../../support/prototypes.js';
import { usesHiddenState } from '../../support/source/guesses.js';
import { NO_VALUE, outdateCopies, type GraphNode } from './nodes.js';
import { mayHavePrivateState } from './receivers.js';

/*
 * A copy from `latest` has the getters of its instance's class. Each runs when it is first read, so
 * that one which nobody needs costs nothing, and keeps its value from then on.
 */

/** For each copy: the prototype of the object that it was made from. */
const copiedPrototypes = new WeakMap<object, object | null>();

export const noteCopy = (copy: object, prototype: object | null): unknown =>
  copiedPrototypes.set(copy, prototype);

export const isCopy = (object: object): boolean => copiedPrototypes.has(object);

/** For each instance: what its getters have given for its last copy. */
const lastValues = new WeakMap<object, Map<Key, unknown>>();

/** A getter may make a new array or object each time, of the same things. */
function isAlike(now: unknown, before: unknown): boolean {
  if (Object.is(now, before)) return true;
  if (![now, before].every((each) => isRecord(each) && isPlainData(each))) return false;
  const [items, earlier] = [now, before].map((each) => Object.entries(each as object).flat());
  return items.length === earlier.length && items.every((item, at) => Object.is(item, earlier[at]));
}

/** Has `latest` copy an object afresh if a getter gives another value now, as private state may have changed. */
export function checkGetters(node: GraphNode, original: object): void {
  if (!node.hasCopy || !node.hasReadGetters || !mayHavePrivateState(original)) return;
  try {
    if (
      [...lastValues.get(original)!].every(([key, value]) =>
        isAlike((original as Table)[key], value),
      )
    ) {
      return;
    }
  } catch {
    // A getter that throws now has changed too.
  }
  outdateCopies(node);
}

const getterLists = new WeakMap<object, Map<string, Method | undefined>>();

/** The getters that a class has, by key, without those of a built-in. A lazy slot counts as one. */
function gettersOf(
  original: object,
  prototype: object,
  generation: unknown,
): Map<string, Method | undefined> {
  return memo(getterLists, (generation as object | undefined) ?? prototype, () => {
    const found = new Map<string, Method | undefined>();
    for (
      let each: object | null = prototype;
      each && !kindOfPrototype(each);
      each = getPrototypeOf(each)
    ) {
      for (const key of Object.getOwnPropertyNames(each)) {
        const get = key !== 'constructor' && findDescriptor(prototype, key)!.get;
        if (get) found.set(key, get);
      }
    }
    for (const [key, { lazy }] of generation ? slotsOf(classOf(original)) : []) {
      if (lazy && typeof key === 'string') found.set(key, undefined);
    }
    return found;
  });
}

/** Lets a getter run on a copy whose original has changed since. The copies in it get their methods back. */
const Revived = /* @__PURE__ */ defclass(
  'Revived',
  class extends Class {
    [mop.read](object: object, key: Key): unknown {
      const copy = unwrap(object);
      const prototype =
        !hasOwn(copy, key) && kindOf(copy) === 'Object' && copiedPrototypes.get(copy);
      return prototype ? Reflect.get(prototype, key, object) : super[mop.read](object, key);
    }

    [mop.parent](object: object): object | null {
      return copiedPrototypes.get(unwrap(object)) ?? super[mop.parent](object);
    }
  },
);

function runOnCopy(copy: object, get: (self: object) => unknown): unknown {
  const box = wrap<{ copy: object; result?: unknown }>(
    { copy },
    { metaclass: Revived, deep: true },
  );
  // Storing the result takes the wrappers out of it.
  box.result = get(box.copy);
  return unwrap(box).result;
}

/** Gives the copy of an instance the getters of its class, and gives the keys of those that need the original. */
export function addGetters(
  node: GraphNode,
  original: object,
  copy: object,
  isCurrent: () => boolean,
  copyOf: (value: unknown, key: Key) => unknown,
): string[] {
  const prototype = getPrototypeOf(original)!;
  const values = new Map<Key, unknown>();
  const needingOriginal = [];
  node.hasReadGetters = false;
  for (const [key, getter] of gettersOf(original, prototype, node.generation)) {
    if (hasOwn(copy, key)) continue;
    function read(): unknown {
      if (!isCurrent()) {
        const lazy = getter ? undefined : slotsOf(classOf(original)).get(key)?.lazy;
        return runOnCopy(copy, (self) => (lazy ? lazy(self) : Reflect.get(prototype, key, self)));
      }
      if (!node.hasReadGetters) lastValues.set(original, new Map());
      node.hasReadGetters = true;
      // If the getter throws, `NO_VALUE` stays, and the next check takes it to have changed.
      const value = (lastValues.get(original)!.set(key, NO_VALUE), (original as Table)[key]);
      lastValues.get(original)!.set(key, value);
      return copyOf(value, key);
    }
    defineProperty(copy, key, {
      get: () => (values.has(key) ? values : values.set(key, read())).get(key),
    });
    if (getter && usesHiddenState(getter)) needingOriginal.push(key);
  }
  return needingOriginal;
}
