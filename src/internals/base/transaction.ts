import {
  defineProperty,
  deleteProperty,
  describeOwn,
  getPrototypeOf,
  isExtensible,
  memo,
  ownKeys,
  setPrototypeOf,
  type Key,
} from '../../support/language.js';

/** The steps that take a change back, oldest first. */
export type Undo = (() => unknown)[];

const finalSteps = new WeakMap<Undo, (() => unknown)[]>();

/** Puts off a step that could not be taken back, until the whole change has succeeded. */
export function onSuccess(undo: Undo, step: () => unknown): void {
  memo(finalSteps, undo, () => []).push(step);
}

/** Runs a change, and takes back all that it recorded if it throws, or if `outer` fails later. */
export function attempt<Result>(change: (undo: Undo) => Result, outer?: Undo): Result {
  const undo: Undo = [];
  const takeBack = (): void => undo.toReversed().forEach((step) => step());
  let result;
  try {
    result = change(undo);
  } catch (error) {
    takeBack();
    throw error;
  }
  outer?.push(takeBack);
  for (const step of finalSteps.get(undo) ?? []) {
    if (outer) onSuccess(outer, step);
    else step();
  }
  return result;
}

/** Own properties, and the ways to change them that run no user's code. */
export interface Properties<Holder> {
  keys(holder: Holder): Key[];
  describe(holder: Holder, key: Key): PropertyDescriptor | undefined;
  define(holder: Holder, key: Key, descriptor: PropertyDescriptor): boolean;
  remove(holder: Holder, key: Key): boolean;
}

/** Records own properties. `canGrow` tells whether one that is removed can be put back. */
export function rememberProperties<Holder>(
  undo: Undo,
  properties: Properties<Holder>,
  holder: Holder,
  canGrow: () => boolean,
): void {
  const keys = properties.keys(holder);
  const saved = keys.map((key) => properties.describe(holder, key)!);
  undo.push(() => {
    // To restore the order, all that follows the first key out of place has to be added again.
    let isInPlace = true;
    properties.keys(holder).forEach((key, index) => {
      isInPlace &&= key === keys[index];
      if (!isInPlace && (canGrow() || !keys.includes(key))) properties.remove(holder, key);
    });
    keys.forEach((key, index) => properties.define(holder, key, saved[index]));
  });
}

const ORDINARY: Properties<object> = {
  keys: ownKeys,
  describe: describeOwn,
  define: defineProperty,
  remove: deleteProperty,
};

/** Records an ordinary object's prototype and own properties. */
export function remember(undo: Undo, object: object): void {
  const parent = getPrototypeOf(object);
  undo.push(() => setPrototypeOf(object, parent));
  rememberProperties(undo, ORDINARY, object, () => isExtensible(object));
}

export function assign<T, K extends keyof T>(undo: Undo, record: T, key: K, value: T[K]): void {
  const before = record[key];
  undo.push(() => (record[key] = before));
  record[key] = value;
}
