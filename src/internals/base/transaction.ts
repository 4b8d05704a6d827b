import {
  defineProperty,
  deleteProperty,
  describeAll,
  getPrototypeOf,
  ownKeys,
  setPrototypeOf,
  type Table,
} from './language.js';

/** The steps that take a change back, oldest first. */
export type Undo = (() => unknown)[];

/** Runs a change, and takes back all that it recorded if it throws. */
export function attempt<Result>(change: (undo: Undo) => Result): Result {
  const undo: Undo = [];
  try {
    return change(undo);
  } catch (error) {
    for (const step of undo.reverse()) step();
    throw error;
  }
}

/** Records an object's prototype and own properties, with their order. */
export function remember(undo: Undo, object: object): void {
  const saved = describeAll(object) as Table<PropertyDescriptor>;
  const parent = getPrototypeOf(object);
  undo.push(() => {
    for (const key of ownKeys(object)) deleteProperty(object, key);
    for (const key of ownKeys(saved)) defineProperty(object, key, saved[key]);
    setPrototypeOf(object, parent);
  });
}

export function assign<T, K extends keyof T>(undo: Undo, record: T, key: K, value: T[K]): void {
  const before = record[key];
  undo.push(() => (record[key] = before));
  record[key] = value;
}
