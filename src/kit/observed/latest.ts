import {
  Class,
  classOf,
  mop,
  precedenceOf,
  refuse,
  snapshot,
  unwrap,
  type Key,
  type Method,
  type Snapshot,
} from '../../index.js';
import {
  addProperty,
  dataProperty,
  defineProperty,
  emptyError,
  getPrototypeOf,
  hasOwn,
  isRecord,
  memo,
  type Table,
} from '../../support/language.js';
import { nameOf } from '../../support/naming.js';
import { kindOfPrototype } from '../../support/prototypes.js';
import { generationOf } from '../helpers/generation.js';
import { HIDES_NOTHING, isUnopened } from '../helpers/wrappers.js';
import { timeOf } from './baselines.js';
import { entryMapOf, forEachHeld, walkFrom } from './contents.js';
import { addGetters, noteCopy } from './getters.js';
import { addHeld, holdBehindAccessor, isHeldBy, isObservable, track, trackAgain } from './graph.js';
import { knownNodeOf, nodeOf, THROUGH_ACCESSOR, type GraphNode } from './nodes.js';
import { Observed, requireObserved } from './observed.js';

/** The type of `latest`: what `snapshot` would give, with its functions, and read-only throughout. */
export type Latest<Value> = Value extends
  Date | RegExp | Error | ArrayBuffer | ArrayBufferView | Method | Promise<unknown>
  ? Value
  : Value extends ReadonlyMap<infer K, infer V>
    ? ReadonlyMap<Latest<K>, Latest<V>>
    : Value extends ReadonlySet<infer V>
      ? ReadonlySet<Latest<V>>
      : Value extends readonly unknown[]
        ? { readonly [K in keyof Value]: Latest<Value[K]> }
        : Value extends Record<string, unknown>
          ? { readonly [K in keyof Value as Exclude<K, symbol>]: Latest<Value[K]> }
          : Value extends object
            ? // The functions of a class are its methods, which a copy does not have.
              { readonly [K in keyof Value as K & keyof Snapshot<Value>]: Latest<Value[K]> }
            : Value;

/** The last copy of each original. Its node says whether that is still right. */
const copies = new WeakMap<object, object>();

const MUTATORS: Table<string[] | undefined> = {
  Map: ['set', 'delete', 'clear', 'getOrInsert', 'getOrInsertComputed'],
  Set: ['add', 'delete', 'clear'],
  Date: /* @__PURE__ */ Object.getOwnPropertyNames(Date.prototype).filter((key) =>
    key.startsWith('set'),
  ),
};

const REFUSAL = {
  value: (): never => refuse('What latest gives is frozen. Change the observed state instead.'),
};

/** `Object.freeze` does not reach the entries of a collection, so its mutators are covered too. */
function freeze(copy: object, kind: string): void {
  for (const key of MUTATORS[kind] ?? []) if (key in copy) defineProperty(copy, key, REFUSAL);
  // A global pattern writes `lastIndex` in each search.
  if (kind !== 'RegExp') Object.freeze(copy);
}

/** Copies what has state of the engine's own, such as a Date, as `snapshot` does. What cannot be copied stays itself. */
function copyWhole(original: object): object {
  try {
    return snapshot(original);
  } catch {
    return original;
  }
}

/** An empty copy to fill, unless the original has to be copied whole. */
function blankFor({ kind }: GraphNode, original: object): object | undefined {
  if (kind === 'Array') return new Array((original as unknown[]).length);
  if (kind === 'Map') return new Map();
  if (kind === 'Set') return new Set();
  if (kind === 'Object' || kind === 'Function') return {};
  if (kind.endsWith('Error')) return emptyError(original as Error);
  if (kind === 'Promise' || kindOfPrototype(getPrototypeOf(original)!)) return;
  // It is of a subclass, which has properties of its own.
  if (kind === 'Date') return new Date(timeOf(original));
  return kind === 'RegExp' ? new RegExp(original as RegExp) : {};
}

/** One call of `latest`. It goes through a list, so that data of any depth fits on the stack. */
class Copying {
  /** The copies that this call has begun. They count only once all are finished. */
  begun = new Map<object, object>();
  unfilled: [GraphNode, original: object, copy: object][] = [];

  begin(original: object): object {
    const node = nodeOf(original);
    track(node, original);
    const blank = blankFor(node, original);
    const copy = blank ?? copyWhole(original);
    if (blank) this.unfilled.push([node, original, blank]);
    this.begun.set(original, copy);
    return copy;
  }

  /** The copy of what a holder has under a key. */
  copyOf(holder: GraphNode, object: object, value: unknown, key: unknown): unknown {
    if (!isRecord(value)) return value;
    const known = knownNodeOf(value);
    if (known?.hasCopy && known.edge?.holder === holder) return copies.get(value);
    if (isUnopened(value)) return value;
    const original = unwrap(value);
    if (!isObservable(original)) {
      // Changes to binary data go unseen, so its first copy is kept.
      const isBinary = ArrayBuffer.isView(original) || original instanceof ArrayBuffer;
      return isBinary ? memo(copies, original, copyWhole) : value;
    }
    if (original instanceof Promise) return original;
    // A getter gave it, or it was put there unseen. A change to it must still reach the holder.
    if (!isHeldBy(holder, original)) addHeld(holder, object, original, key, THROUGH_ACCESSOR);
    if (nodeOf(original).hasCopy) return copies.get(original);
    return this.begun.get(original) ?? this.begin(original);
  }

  fill(node: GraphNode, original: object, copy: object): void {
    const { kind } = node;
    if (kind === 'Map' || kind === 'Set') {
      for (const [key, value] of entryMapOf(kind, original)) {
        const [keyCopy, valueCopy] = [key, value].map((each) =>
          this.copyOf(node, original, each, key),
        );
        if (copy instanceof Map) copy.set(keyCopy, valueCopy);
        else (copy as Set<unknown>).add(keyCopy);
      }
    }
    if (copy instanceof Error && hasOwn(original, 'cause')) {
      defineProperty(
        copy,
        'cause',
        dataProperty(this.copyOf(node, original, (original as Error).cause, 'cause'), false),
      );
    }
    for (const key of Object.keys(original)) {
      addProperty(copy, key, this.copyOf(node, original, (original as Table)[key], key));
    }
  }

  /** Fills and freezes the copies. Gives the getters that have to be read now, as they cannot run on a copy later. */
  finish(): (() => unknown)[] {
    const reads = [];
    for (const [node, original, copy] of this.unfilled) {
      const isInstance = !node.isPlain;
      if (isInstance) node.generation = generationOf(original);
      this.fill(node, original, copy);
      noteCopy(copy, isInstance ? getPrototypeOf(original) : null);
      if (!isInstance) continue;
      const isCurrent = (): boolean => node.hasCopy && copies.get(original) === copy;
      const keys = addGetters(node, original, copy, isCurrent, (value, key) =>
        copyOfResult(node, original, value, key),
      );
      for (const key of keys) reads.push(() => (copy as Table)[key]);
    }
    for (const [original, copy] of this.begun) {
      const node = nodeOf(original);
      if (copy !== original) freeze(copy, node.kind);
      copies.set(original, copy);
      node.hasCopy = node.isTracked;
    }
    return reads;
  }
}

/** The copy of what a getter has given. Its own getters are not read ahead, as each could give a new object in turn. */
function copyOfResult(holder: GraphNode, object: object, value: unknown, key: Key): unknown {
  const copying = new Copying();
  holdBehindAccessor(holder, object, key, value);
  const copy = copying.copyOf(holder, object, value, key);
  copying.finish();
  return copy;
}

function copyAfresh(root: object): void {
  const copying = new Copying();
  copying.begin(root);
  for (const read of copying.finish()) {
    try {
      read();
    } catch {
      // Whoever reads that getter from the copy gets its error.
    }
  }
}

/** A redefinition visits no instance, so nothing has told of what it changes in those. */
function followRedefinitions(root: GraphNode, original: object): void {
  const generation = generationOf();
  if (root.checkedAt === generation) return;
  const changed: [GraphNode, object][] = [];
  walkFrom([original], (node, each, add) => {
    if (node.checkedAt === generation) return;
    node.checkedAt = generation;
    if (node.generation) changed.push([node, each]);
    forEachHeld(node, each, add);
  });
  for (const [node, each] of changed) {
    if (node.generation !== generationOf(each)) trackAgain(node, each);
  }
}

/** Copies are kept for each original, so they cannot differ from one wrapper to another. */
function checkShowsAll(wrapper: object): void {
  const type = classOf(wrapper);
  if (classOf(type) === (Observed as object)) return;
  const mayHide = (metaclass: Class): boolean =>
    metaclass !== (Class as object) &&
    [mop.keys, mop.has, mop.describe].some((step) => hasOwn(metaclass.prototype, step)) &&
    !hasOwn(metaclass.prototype, HIDES_NOTHING);
  if (precedenceOf(classOf(type)).some(mayHide)) {
    refuse(`latest would show what the metaclass of this ${nameOf(type)} may hide. Use snapshot.`);
  }
}

/**
 * Gives a frozen deep copy of observed state. It is the same object until something in it changes,
 * and then shares every part that did not.
 */
export function latest<Value extends object>(state: Value): Latest<Value>;
export function latest(state: object): unknown {
  const original = requireObserved(state);
  const node = nodeOf(original);
  node.isCopyRoot = true;
  if (original !== state) checkShowsAll(state);
  followRedefinitions(node, original);
  if (!node.hasCopy) copyAfresh(original);
  return copies.get(original);
}
