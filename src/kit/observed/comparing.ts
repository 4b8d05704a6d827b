import { follow, unwrap, type Key } from '../../index.js';
import { aroundEachStep, isGenerator } from '../../support/generators.js';
import { hasOwn, isRecord } from '../../support/language.js';
import { runBuiltIn } from '../helpers/built-ins.js';
import { entriesOf, forEachStored } from './contents.js';
import { Audience, operate, report, reportKey } from './delivery.js';
import { ABSENT, replaceHeld } from './graph.js';
import type { Comparison, Node } from './nodes.js';

/*
 * Some code changes an object with no write that a trap could see: the methods of a Map, and those
 * that need the original for their `this`. The object is then compared before and after:
 *
 *   class Clock { #ticks = 0; time = 0; tick() { this.time = ++this.#ticks; } }
 *   state.clock.tick();   // reports `time`
 */

type Contents = Map<unknown, unknown>;

const at = (contents: Contents, key: unknown): unknown =>
  contents.has(key) ? contents.get(key) : ABSENT;

/** One part of an object, as it was last seen: its properties, or its entries. */
class Part implements Comparison {
  node: Node;
  original: object;
  isEntry: boolean;
  /** The entries to look at, where the others cannot change. */
  keys: unknown[] | undefined;
  seen: Contents;

  constructor(node: Node, original: object, isEntry: boolean, keys?: unknown[]) {
    this.node = node;
    this.original = original;
    this.isEntry = isEntry;
    this.keys = keys;
    this.seen = this.read();
    (node.comparisons ??= new Set()).add(this);
  }

  read(): Contents {
    const { original, keys } = this;
    const kind = this.node.kind as 'Map' | 'Set';
    if (this.isEntry && !keys) return entriesOf(kind, original);
    const contents: Contents = new Map();
    if (!keys) forEachStored(original, (value, key) => contents.set(key, value));
    // An array grows with its elements, and that is no change of its own.
    if (Array.isArray(original)) contents.delete('length');
    for (const key of keys?.filter((each) => runBuiltIn(kind, original, 'has', each)) ?? []) {
      contents.set(key, kind === 'Map' ? runBuiltIn(kind, original, 'get', key) : key);
    }
    return contents;
  }

  /** A change that was seen by other means must not be reported twice. */
  note(key: unknown, value: unknown, isEntry: boolean): void {
    if (isEntry !== this.isEntry || (this.keys && !this.keys.includes(key))) return;
    // What an accessor gives is not stored under its key.
    const isStored = isEntry || this.seen.has(key) || hasOwn(this.original, key as Key);
    if (value === ABSENT) this.seen.delete(key);
    else if (isStored) this.seen.set(key, value);
  }

  /** Reports what has changed since the part was last seen. */
  catchUp(): void {
    const { node, original, seen, isEntry } = this;
    const now = this.read();
    for (const key of new Set([...seen.keys(), ...now.keys()])) {
      const [before, after] = [at(seen, key), at(now, key)];
      const isAccessor = !isEntry && after === ABSENT && hasOwn(original, key as Key);
      if (Object.is(before, after) || isAccessor) continue;
      replaceHeld(node, original, key, before, after);
      if (isEntry && node.kind === 'Map' && isRecord(key)) {
        replaceHeld(node, original, key, before !== ABSENT && key, after !== ABSENT && key);
      }
      reportKey(node, original, key, before, after, Audience.all, isEntry);
    }
  }

  end(): void {
    const { node } = this;
    node.comparisons!.delete(this);
    if (!node.comparisons!.size) node.comparisons = undefined;
  }
}

/** A method may give the same promise to each caller, and then they all get the same one to follow it. */
const followers = new WeakMap<object, { original: object; promise: unknown }>();

/** Gives a promise that follows another, and compares some parts once more before it settles. */
function comparingWhenSettled(parts: Part[], promise: Promise<unknown>): unknown {
  const [{ original }] = parts;
  const known = followers.get(promise);
  if (known?.original === original) {
    parts.forEach((part) => part.end());
    return known.promise;
  }
  function settle(): void {
    try {
      operate(() => parts.forEach((part) => part.catchUp()));
    } finally {
      parts.forEach((part) => part.end());
    }
  }
  const follower = follow(promise, {
    resolved(value): unknown {
      settle();
      return value;
    },
    rejected(error): never {
      settle();
      throw error;
    },
  });
  followers.set(promise, { original, promise: follower });
  return follower;
}

/** Runs some code, and reports how some parts differ when it returns, and again when its promise settles. */
function comparing(parts: Part[], run: () => unknown, isAsync = false): unknown {
  let result;
  try {
    result = run();
  } finally {
    parts.forEach((part) => part.catchUp());
    if (!isAsync || !(result instanceof Promise)) parts.forEach((part) => part.end());
  }
  return isAsync && result instanceof Promise ? comparingWhenSettled(parts, result) : result;
}

const watchedGenerators = new WeakSet<object>();

/**
 * Has each step of a generator report the properties that it has changed. Elements and entries are
 * left out, as comparing them at each step would make a loop over a collection quadratic.
 */
export function watchIfGenerator(node: Node, original: object, result: unknown): unknown {
  const generator = unwrap(result);
  if (!isGenerator(generator) || watchedGenerators.has(generator)) return result;
  watchedGenerators.add(generator);
  aroundEachStep(generator, (step) =>
    node.isTracked
      ? operate(() => comparing([new Part(node, original, false)], step, true))
      : step(),
  );
  return result;
}

/** For a built-in method of a Map or Set that changes no entries but those under `keys`. */
export const comparingEntries = <Result>(
  node: Node,
  original: object,
  keys: unknown[],
  run: () => Result,
): Result => comparing([new Part(node, original, true, keys)], run) as Result;

function comparingTime<Result>(node: Node, date: object, run: () => Result): Result {
  const before = runBuiltIn('Date', date, 'getTime') as number;
  try {
    return whileMutating(date, undefined, run);
  } finally {
    const after = runBuiltIn('Date', date, 'getTime') as number;
    const [oldValue, newValue] = [new Date(before), new Date(after)];
    if (!Object.is(before, after)) {
      report(node, date, { type: 'set', path: [], oldValue, newValue });
    }
  }
}

/** For code that could do anything to an object. */
export function comparingAll<Result>(
  node: Node,
  original: object,
  run: () => Result,
  isAsync?: boolean,
): Result {
  const parts = [new Part(node, original, false)];
  if (node.kind === 'Map' || node.kind === 'Set') parts.push(new Part(node, original, true));
  return comparing(
    parts,
    node.kind === 'Date' ? () => comparingTime(node, original, run) : run,
    isAsync,
  ) as Result;
}

/** The array or Date whose method is running, and who is to hear of the writes to its elements meanwhile. */
export const mutating: { original?: object; audience?: Audience } = {};

/** Runs a method of an array or Date. With no audience, writes to its elements are left to the caller to report. */
export function whileMutating<Result>(
  original: object,
  audience: Audience | undefined,
  run: () => Result,
): Result {
  const { original: outerOriginal, audience: outerAudience } = mutating;
  mutating.original = original;
  mutating.audience = audience;
  try {
    return run();
  } finally {
    mutating.original = outerOriginal;
    mutating.audience = outerAudience;
  }
}
