import {
  describeOwn,
  hasOwn,
  isObject,
  ownKeys,
  type Key,
  type Table,
} from '../../support/language.js';
import { show } from '../../support/naming.js';
import { fail } from './errors.js';
import { Carried } from './per-class.js';

/*
 * Refuses a misspelt option, though a metaclass never lists the options that it takes. It claims
 * one by reading it:
 *
 *   constructor(name, bases, members, options) { super(name, bases, members, { ...options }); use(options.table); }
 *   defclass('User', class extends Obj {}, { metaclass: Model, tabel: 'users' });   // throws
 *
 * The spread in that constructor reads `tabel` too, and must not count. So the reads of a spread
 * are counted apart, and each copy that is passed on to `super` takes one such read back. A copy
 * that the metaclass keeps for itself claims all that is in it.
 */

export function checkIsOptions(
  given: unknown,
  known: Key[],
  subject: string,
): asserts given is Table {
  if (!isObject(given) || typeof given === 'function' || Array.isArray(given)) {
    fail(
      `The options of ${subject} are ${show(given)}. Give an object with any of: ${known.map(String).join(', ')}.`,
    );
  }
}

/** The options of one class or slot, with a count of the reads of each key that the library does not know. */
export class Claims {
  known: Key[];
  subject: string;
  reads = new Map<Key, number>();
  /** The object behind each watcher. */
  watched = new Map<unknown, object>();

  constructor(given: unknown, known: Key[], subject: string) {
    checkIsOptions(given, known, subject);
    this.known = known;
    this.subject = subject;
    for (const key of ownKeys({ ...given })) {
      if (!known.includes(key)) this.reads.set(key, 0);
    }
  }

  count(key: Key, by: number): void {
    if (this.reads.has(key)) this.reads.set(key, this.reads.get(key)! + by);
  }

  watch<Options extends object>(options: Options): Options {
    if (!this.reads.size) return options;
    // A spread lists the keys, and then describes each just before it reads it.
    let isListed = false;
    let beingCopied: Key | undefined;
    const watcher = new Proxy(options, {
      ownKeys: (target) => ((isListed = true), ownKeys(target)),
      getOwnPropertyDescriptor(target, key): PropertyDescriptor | undefined {
        if (isListed) beingCopied = key;
        return describeOwn(target, key);
      },
      get: (target, key): unknown => {
        this.count(key, key === beingCopied ? 1 : Infinity);
        beingCopied = undefined;
        return (target as Table)[key];
      },
    });
    this.watched.set(watcher, options);
    return watcher;
  }

  /** Takes the options as one metaclass passes them to the next. */
  receive<Options>(passed: Options): Options {
    if (!isObject(passed) || this.watched.has(passed)) return passed;
    for (const key of this.reads.keys()) if (hasOwn(passed, key)) this.count(key, -1);
    return this.watch(passed);
  }

  /** Throws for a key that nobody claimed. */
  settle(): void {
    for (const [key, times] of this.reads) {
      if (times < 1) {
        fail(
          `${this.subject} has the unknown option ${show(key)}. Use ${this.known.filter((each) => typeof each === 'string').join(', ')}, or one that its metaclass reads.`,
        );
      }
    }
  }
}

/** The options of the slot that a class's `mop.effectiveSlot` is merging. */
export const slotClaims = new Carried<Claims>();
