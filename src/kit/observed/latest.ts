import {
  Class,
  classOf,
  mop,
  refuse,
  snapshot,
  unwrap,
  type Method,
  type Snapshot,
} from '../../index.js';
import {
  dataProperty,
  defineProperty,
  isRecord,
  memo,
  type Table,
} from '../../support/language.js';
import { nameOf, show } from '../../support/naming.js';
import { kindOf } from '../../support/prototypes.js';
import { entriesOf } from './contents.js';
import { isLinked, isObservable, link, track } from './graph.js';
import { knownNodeOf, nodeOf, THROUGH_ACCESSOR, type Node } from './nodes.js';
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

/** Copies what has state of the engine's own, such as a Date, as `snapshot` does. */
function copyWhole(original: object, key: unknown): object {
  try {
    return snapshot(original);
  } catch (cause) {
    refuse(
      `latest cannot copy the ${kindOf(original)} under ${show(key)}. Pass it to opaque, or replace it with plain data.`,
      { cause },
    );
  }
}

/** An empty copy to fill, unless the original has to be copied whole. */
function blankFor({ kind }: Node, original: object): object | undefined {
  if (kind === 'Array') return new Array((original as unknown[]).length);
  if (kind === 'Map') return new Map();
  if (kind === 'Set') return new Set();
  return kind === 'Object' || kind === 'Function' ? {} : undefined;
}

/** One call of `latest`. It goes through a list, so that data of any depth fits on the stack. */
class Copying {
  /** The copies that this call has begun. They count only once all are finished. */
  begun = new Map<object, object>();
  unfilled: [Node, original: object, copy: object][] = [];

  begin(original: object, key: unknown): object {
    const node = nodeOf(original);
    track(node, original);
    const blank = blankFor(node, original);
    const copy = blank ?? copyWhole(original, key);
    if (blank) this.unfilled.push([node, original, blank]);
    this.begun.set(original, copy);
    return copy;
  }

  /** The copy of what a holder has under a key. */
  copyOf(holder: Node, object: object, value: unknown, key: unknown): unknown {
    if (!isRecord(value)) return value;
    const known = knownNodeOf(value);
    if (known?.hasCopy && known.edge?.holder === holder) return copies.get(value);
    const original = unwrap(value);
    if (!isObservable(original)) {
      // Changes to binary data go unseen, so its first copy is kept.
      const isBinary = ArrayBuffer.isView(original) || original instanceof ArrayBuffer;
      return isBinary ? memo(copies, original, () => copyWhole(original, key)) : value;
    }
    if (original instanceof Promise) return original;
    // A getter gave it, or it was put there unseen. A change to it must still reach the holder.
    if (!isLinked(holder, original)) link(holder, object, original, key, THROUGH_ACCESSOR);
    if (nodeOf(original).hasCopy) return copies.get(original);
    return this.begun.get(original) ?? this.begin(original, key);
  }

  fill(node: Node, original: object, copy: object): void {
    const { kind } = node;
    if (kind === 'Map' || kind === 'Set') {
      for (const [key, value] of entriesOf(kind, original)) {
        const [keyCopy, valueCopy] = [key, value].map((each) =>
          this.copyOf(node, original, each, key),
        );
        if (copy instanceof Map) copy.set(keyCopy, valueCopy);
        else (copy as Set<unknown>).add(keyCopy);
      }
    }
    for (const key of Object.keys(original)) {
      const item = this.copyOf(node, original, (original as Table)[key], key);
      // Assignment is far quicker, and safe where nothing inherited could catch it.
      if (key in copy) defineProperty(copy, key, dataProperty(item));
      else (copy as Table)[key] = item;
    }
  }

  run(root: object): void {
    this.begin(root, 'the root');
    for (const [node, original, copy] of this.unfilled) this.fill(node, original, copy);
    for (const [original, copy] of this.begun) {
      const node = nodeOf(original);
      freeze(copy, node.kind);
      copies.set(original, copy);
      node.hasCopy = node.isTracked;
    }
  }
}

/** Copies are kept for each original, so they cannot differ from one wrapper to another. */
function checkShowsAll(wrapper: object): void {
  const type = classOf(wrapper);
  if (classOf(type) === (Observed as object)) return;
  if (type[mop.keys] !== Class.prototype[mop.keys] || type[mop.has] !== Class.prototype[mop.has]) {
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
  if (!node.hasCopy) new Copying().run(original);
  return copies.get(original);
}
