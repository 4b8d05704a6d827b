import { builtInKind } from '../internals/base/built-in-kinds.js';
import { fail } from '../internals/base/errors.js';
import { classes, stateOf, trueParent } from '../internals/base/registry.js';
import { Step } from '../internals/base/symbols.js';
import { decidesListing } from '../internals/steps/reading.js';
import {
  addProperty,
  dataProperty,
  defineProperty,
  describeOwn,
  emptyError,
  hasOwn,
  isObject,
  tagOf,
  type Constructor,
  type Table,
} from '../support/language.js';
import { show, showPath } from '../support/naming.js';
import { outward } from './crossing.js';
import { entriesOf, hasInternalState, isPlain } from './kinds.js';
import { unwrap, wrapperOf } from './originals.js';

/** The type of a snapshot: the data of a value, without its methods. */
export type Snapshot<Value> = Value extends Date | RegExp | Error | ArrayBuffer | ArrayBufferView
  ? Value
  : Value extends ReadonlyMap<infer K, infer V>
    ? Map<Snapshot<K>, Snapshot<V>>
    : Value extends ReadonlySet<infer V>
      ? Set<Snapshot<V>>
      : Value extends readonly (infer Item)[]
        ? Item[] extends Value
          ? Snapshot<Item>[]
          : { -readonly [K in keyof Value]: Snapshot<Value[K]> }
        : Value extends object
          ? {
              -readonly [
                K in keyof Value as K extends symbol
                  ? never
                  : Value[K] extends (...args: never) => unknown
                    ? never
                    : K
              ]: Snapshot<Value[K]>;
            }
          : Value;

/** How a value was reached. Linked, so that a long list costs no more than its length. */
interface Path {
  parent: Path | undefined;
  step: string;
}

function stepFor(key: string): string {
  if (/^[A-Za-z_$][\w$]*$/.test(key)) return `.${key}`;
  return /^\d+$/.test(key) ? `[${key}]` : `[${show(key)}]`;
}

function refuseAt(what: string, path: Path, cause?: unknown): never {
  const steps: string[] = [];
  for (let at: Path | undefined = path; at; at = at.parent) steps.push(at.step);
  fail(
    `snapshot cannot copy ${what} at ${showPath(steps.reverse(), 40)}. Remove it, or replace it with plain data.`,
    { cause },
  );
}

type Resizable = ArrayBuffer & {
  resizable?: boolean;
  maxByteLength: number;
  resize(size: number): void;
};

const builtIn = (name: string): Constructor | undefined =>
  (globalThis as unknown as Table<Constructor>)[name];

/** Without a tag of its own, an object tells whether it is a real error or only inherits from one. */
const isError = (source: object, kind: string): boolean =>
  Symbol.toStringTag in source ? kind.endsWith('Error') : tagOf(source) === 'Error';

/** The prototypes of the platform's classes whose instances it clones as plain objects. */
const clonedAsPlain = new WeakSet<object>();

/** A test runner's `structuredClone` gives objects of another realm, or is missing. So it gets only what the language cannot copy. */
function cloneWhole(source: object, kind: string): object {
  if (kind === 'Date') return new Date(Date.prototype.getTime.call(source));
  if (kind === 'RegExp') return new RegExp(source as RegExp);
  if (/^(String|Number|Boolean|BigInt)$/.test(kind)) {
    return Object(builtIn(kind)!.prototype.valueOf.call(source));
  }
  if (kind !== 'ArrayBuffer' || (source as Resizable).resizable) return structuredClone(source);
  return new Uint8Array(source as ArrayBuffer).slice().buffer;
}

/** Copies an object with hidden state, such as a Date or a Blob. */
function cloneHidden(source: object, kind: string, path: Path): object | undefined {
  const hasProperties = Object.keys(source).length > 0;
  const prototype = trueParent(source)!;
  if (hasProperties && clonedAsPlain.has(prototype)) return;
  try {
    const clone = cloneWhole(source, kind);
    if (tagOf(clone) !== 'Object') return clone;
  } catch (cause) {
    if (!hasProperties) refuseAt(`a ${kind}`, path, cause);
  }
  // Its properties are all that there is to copy, unless a copy would come out empty.
  if (!hasProperties) refuseAt(`a ${kind}`, path);
  if (kind !== 'Date' && kind !== 'RegExp') clonedAsPlain.add(prototype);
}

const lengthOf = (view: ArrayBufferView): number => (view as Uint8Array).length ?? view.byteLength;

/** Whether a view grows with a resizable buffer. The language tells that only by trying it, here on a clone. */
function followsBuffer(view: ArrayBufferView): boolean {
  const { resizable, byteLength, maxByteLength } = view.buffer as Resizable;
  const unit = (view as Uint8Array).BYTES_PER_ELEMENT ?? 1;
  if (!resizable || byteLength - view.byteOffset - view.byteLength >= unit) return false;
  const clone = structuredClone(view);
  const step = byteLength + unit <= maxByteLength ? unit : -unit;
  try {
    (clone.buffer as Resizable).resize(byteLength + step);
    return clone.byteLength === view.byteLength + step;
  } catch {
    // A DataView of a fixed length throws once its buffer is too short.
    return false;
  }
}

/** The object that has the internal state: the inner one, for an instance of a class that extends Map. */
function innerOf(source: object): object {
  const state = isPlain(source) ? undefined : stateOf(source);
  const inner = state?.storage.inner(state);
  return inner ? innerOf(inner) : source;
}

/** The object to list: the original, unless a wrapper's metaclass has a say in what shows. */
function listedOf(value: unknown): unknown {
  for (let state; (state = wrapperOf(value)); value = state.store) {
    if (decidesListing(state.layout) || state.layout.step(Step.read)) break;
  }
  return value;
}

/** The enumerable properties. Where the metaclass describes one, its value is the one described. */
function propertiesOf(source: object): [string, unknown][] {
  if (!stateOf(source)?.layout.step(Step.describe)) return Object.entries(source);
  return Object.keys(source).map((key) => {
    const descriptor = describeOwn(source, key);
    return [key, descriptor && 'value' in descriptor ? descriptor.value : (source as Table)[key]];
  });
}

/** What a Map or Set holds, as it would come out of the wrapper around it. */
function outwardEntriesOf(source: object): unknown[][] {
  const state = wrapperOf(source);
  if (!state) return entriesOf(innerOf(source));
  return outwardEntriesOf(state.store).map((entry) => entry.map((item) => outward(state, item)));
}

/** Gives a deep copy with no Proxy in it, which `structuredClone` and `postMessage` accept. */
export function snapshot<Value>(value: Value): Snapshot<Value> {
  const copies = new Map<object, object>();
  const pending: [source: object, copy: object, path: Path][] = [];

  function copyOf(given: unknown, parent: Path | undefined, step: () => string): unknown {
    const source = listedOf(given);
    if (!isObject(source) && typeof source !== 'symbol') return source;
    let copy = copies.get(source as object);
    if (copy) return copy;
    const path = { parent, step: step() };
    if (typeof source === 'symbol' || (typeof source === 'function' && !stateOf(unwrap(source)))) {
      refuseAt(`a ${typeof source}`, path);
    }
    try {
      Array.isArray(source);
    } catch (cause) {
      refuseAt('a revoked Proxy', path, cause);
    }
    copies.set(source, (copy = begin(source, path)));
    return copy;
  }

  function begin(outer: object, path: Path): object {
    const source = innerOf(outer);
    const kind = builtInKind(source);
    if (ArrayBuffer.isView(source)) {
      const buffer = copyOf(source.buffer, path, () => '.buffer');
      return new (builtIn(kind)!)(
        buffer,
        source.byteOffset,
        followsBuffer(source) ? undefined : lengthOf(source),
      );
    }
    if (classes.has(outer)) refuseAt('a class', path);
    let copy: object = {};
    if (Array.isArray(source)) copy = new Array(source.length);
    else if (kind === 'Map') copy = new Map();
    else if (kind === 'Set') copy = new Set();
    else if (isError(source, kind)) copy = emptyError(source as Error);
    else if (hasInternalState(source)) {
      const clone = cloneHidden(source, kind, path);
      if (clone) return clone;
    }
    pending.push([outer, copy, path]);
    return copy;
  }

  const result = copyOf(value, undefined, () => 'value');
  for (let next; (next = pending.pop());) {
    const [source, copy, path] = next;
    if (copy instanceof Map) {
      for (const [key, item] of outwardEntriesOf(source)) {
        copy.set(
          copyOf(key, path, () => `.keys()[${copy.size}]`),
          copyOf(item, path, () => `.get(${show(key)})`),
        );
      }
    } else if (copy instanceof Set) {
      for (const [item] of outwardEntriesOf(source)) {
        copy.add(copyOf(item, path, () => `.values()[${copy.size}]`));
      }
    } else if (copy instanceof Error && hasOwn(source, 'cause')) {
      const cause = copyOf((source as Error).cause, path, () => '.cause');
      defineProperty(copy, 'cause', dataProperty(cause, false));
    }
    for (const [key, held] of propertiesOf(source)) {
      const item = copyOf(held, path, () => stepFor(key));
      addProperty(copy, key, item);
    }
  }
  return result as Snapshot<Value>;
}
