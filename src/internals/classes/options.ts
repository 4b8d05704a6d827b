import { fail, show } from '../base/errors.js';
import {
  defineProperty,
  describeOwn,
  isObject,
  ownKeys,
  type Key,
  type Table,
} from '../base/language.js';

/** Options whose unknown keys a metaclass claims by reading them. */
export interface Claims {
  options: Table;
  /** Notes what reached the standard method. A key that was only copied along is not claimed. */
  arrived(options: object): void;
  /** Throws for a key that nobody claimed. */
  settle(): void;
}

export function trackClaims(given: unknown, known: string[], subject: string): Claims {
  if (!isObject(given) || typeof given === 'function' || Array.isArray(given)) {
    fail(
      `The options of ${subject} are ${show(given)}. Give an object with any of: ${known.join(', ')}.`,
    );
  }
  const options = { ...given };
  const reads = new Map<Key, number>();
  const count = (key: Key, by: number): unknown => reads.set(key, (reads.get(key) ?? 0) + by);
  for (const key of ownKeys(options)) {
    let value = options[key];
    if (known.includes(key as string)) continue;
    count(key, 0);
    defineProperty(options, key, {
      get: () => (count(key, 1), value),
      set: (next) => (value = next),
    });
  }
  return {
    options,
    arrived(passed): void {
      for (const key of reads.keys()) if (describeOwn(passed, key)?.writable) count(key, -1);
    },
    settle(): void {
      for (const [key, times] of reads) {
        if (times < 1) {
          fail(
            `${subject} has the unknown option ${show(key)}. Use ${known.join(', ')}, or one that its metaclass reads.`,
          );
        }
      }
    },
  };
}
