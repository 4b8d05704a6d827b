import { fail, show } from '../internals/base/errors.js';
import {
  dataProperty,
  defineProperty,
  hasOwn,
  isObject,
  tagOf,
  type Constructor,
  type Table,
} from '../internals/base/language.js';
import { Flag } from '../internals/base/model.js';
import { classes, stateOf } from '../internals/base/registry.js';
import { isMap, isPlain, isSet } from './kinds.js';
import { unwrap } from './originals.js';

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

const LONGEST_SHOWN_PATH = 40;

function showPath(path: Path | undefined): string {
  const steps: string[] = [];
  for (; path; path = path.parent) steps.push(path.step);
  steps
    .reverse()
    .splice(
      LONGEST_SHOWN_PATH / 2,
      steps.length - LONGEST_SHOWN_PATH,
      ...(steps.length > LONGEST_SHOWN_PATH ? ['…'] : []),
    );
  return steps.join('');
}

function stepFor(key: string): string {
  if (/^[A-Za-z_$][\w$]*$/.test(key)) return `.${key}`;
  return /^\d+$/.test(key) ? `[${key}]` : `[${show(key)}]`;
}

function refuse(what: string, path: Path, cause?: unknown): never {
  fail(
    `snapshot cannot copy ${what} at ${showPath(path)}. Remove it, or replace it with plain data.`,
    { cause },
  );
}

const builtIn = (name: string): Constructor | undefined =>
  (globalThis as unknown as Table<Constructor>)[name];

function emptyError(error: Error): Error {
  const name = /^(Eval|Range|Reference|Syntax|Type|URI)Error$/.test(error.name)
    ? error.name
    : 'Error';
  const copy = new (builtIn(name)!)(error.message) as Error;
  defineProperty(copy, 'stack', dataProperty(error.stack, false));
  if (error.name !== name) defineProperty(copy, 'name', dataProperty(error.name, false));
  return copy;
}

/** Leaves an object with hidden state, such as a Date or a Blob, to the platform. */
function cloneOpaque(source: object, path: Path): object | undefined {
  const hasProperties = Object.keys(source).length > 0;
  try {
    const clone = structuredClone(source);
    if (tagOf(clone) !== 'Object') return clone;
  } catch (cause) {
    if (!hasProperties) refuse(`a ${tagOf(source)}`, path, cause);
  }
  // It is an ordinary object with a tag of its own, unless a copy would come out empty.
  return hasProperties ? undefined : refuse(`a ${tagOf(source)}`, path);
}

/** The object that has the internal state: the store, for an instance of a class that extends Map. */
function innerOf(source: object): object {
  const state = isPlain(source) ? undefined : stateOf(source);
  return state && state.flags & Flag.foreign ? state.store : source;
}

/** Gives a deep copy with no Proxy in it, which `structuredClone` and `postMessage` accept. */
export function snapshot<Value>(value: Value): Snapshot<Value> {
  const copies = new Map<object, object>();
  const pending: [source: object, copy: object, path: Path][] = [];

  function copyOf(given: unknown, parent: Path | undefined, step: () => string): unknown {
    const source = unwrap(given);
    if (!isObject(source) && typeof source !== 'symbol') return source;
    let copy = copies.get(source as object);
    if (copy) return copy;
    const path = { parent, step: step() };
    if (typeof source === 'symbol' || (typeof source === 'function' && !stateOf(source))) {
      refuse(`a ${typeof source}`, path);
    }
    try {
      Array.isArray(source);
    } catch (cause) {
      refuse('a revoked Proxy', path, cause);
    }
    copies.set(source, (copy = begin(source, path)));
    return copy;
  }

  function begin(outer: object, path: Path): object {
    const tag = tagOf(outer);
    const source = innerOf(outer);
    if (ArrayBuffer.isView(source)) {
      const buffer = copyOf(source.buffer, path, () => '.buffer');
      return new (builtIn(tag)!)(
        buffer,
        source.byteOffset,
        'length' in source ? source.length : source.byteLength,
      );
    }
    let copy: object = {};
    if (Array.isArray(source)) copy = new Array(source.length);
    else if (isMap(source)) copy = new Map();
    else if (isSet(source)) copy = new Set();
    else if (tag === 'Error') copy = emptyError(source as Error);
    else if (tag === 'Function' && classes.has(source)) refuse('a class', path);
    else if (tag !== 'Object' && tag !== 'Function') {
      const clone = cloneOpaque(source, path);
      if (clone) return clone;
    }
    pending.push([source, copy, path]);
    return copy;
  }

  const result = copyOf(value, undefined, () => 'value');
  for (let next; (next = pending.pop());) {
    const [source, copy, path] = next;
    if (copy instanceof Map) {
      for (const [key, item] of source as Map<unknown, unknown>) {
        copy.set(
          copyOf(key, path, () => `.keys()[${copy.size}]`),
          copyOf(item, path, () => `.get(${show(key)})`),
        );
      }
    } else if (copy instanceof Set) {
      for (const item of source as Set<unknown>) {
        copy.add(copyOf(item, path, () => `.values()[${copy.size}]`));
      }
    } else if (copy instanceof Error && hasOwn(source, 'cause')) {
      defineProperty(
        copy,
        'cause',
        dataProperty(
          copyOf((source as Error).cause, path, () => '.cause'),
          false,
        ),
      );
    }
    for (const key of Object.keys(source)) {
      const item = copyOf((source as Table)[key], path, () => stepFor(key));
      // Assignment is far quicker, and safe where nothing inherited could catch it.
      if (key in copy) defineProperty(copy, key, dataProperty(item));
      else (copy as Table)[key] = item;
    }
  }
  return result as Snapshot<Value>;
}
