import { isOpaque } from '../internals/base/built-in-kinds.js';
import { bareMethods, classes, stateOf } from '../internals/base/registry.js';
import {
  apply,
  construct,
  defineProperty,
  deleteProperty,
  describeOwn,
  getPrototypeOf,
  hasOwn,
  ignore,
  isExtensible,
  isFunction,
  isObject,
  isRecord,
  keysOf,
  memo,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';
import { copyMetadata } from '../support/metadata.js';
import { isClass, kindOfPrototype } from '../support/prototypes.js';
import { kindToWalk } from './containers.js';
import { outcome, peel } from './crossing.js';
import { isData } from './data.js';
import type { Entrance, Wrapper } from './wrapper.js';

/*
 * The way into a membrane. Code inside it meets no wrapper, and a callback meets nothing else:
 *
 *   db.transaction((trx) => trx.run({ on: table }));   // `trx` comes out wrapped, and `table` goes in unwrapped
 */

/** Whether a function is there to be constructed or compared, as `Error`, `String` and an ES5 class are. */
function isType(fn: Fn): boolean {
  if (classes.has(fn) || isClass(fn)) return true;
  const prototype = describeOwn(fn, 'prototype')?.value;
  return isRecord(prototype) && keysOf(prototype).length > 1;
}

/** The handler of the Proxy that goes in for a function, and so has its length and its kind. */
class Callback implements ProxyHandler<Fn> {
  self: Fn;
  /** The wrapper and the method that it was last given to. */
  declare holder: Wrapper;
  declare via: Key | undefined;
  /** Which of its third and later arguments are only data. `forEach` and its like give the whole list there for each item. */
  verdicts: WeakMap<object, boolean> | undefined;

  constructor(
    readonly membrane: Membrane,
    fn: Fn,
  ) {
    this.self = new Proxy(fn, this);
  }

  apply(fn: Fn, receiver: unknown, args: unknown[]): unknown {
    const { holder, via, membrane } = this;
    const isStillData = (value: object): boolean =>
      memo((this.verdicts ??= new WeakMap()), value, isData);
    const given = args.map((arg, index) =>
      outcome(holder, arg, via, index > 1 ? isStillData : isData),
    );
    const result = apply(fn, outcome(holder, receiver, via), given);
    if (!isObject(result)) return result;
    // To walk an accumulator again at each step would be quadratic.
    const position = given.indexOf(result);
    if (position >= 0 && given[position] === args[position]) return result;
    if (stateOf(result) || kindToWalk(result) !== 'Promise') {
      return membrane.carryIn(holder, result, via);
    }
    // The `then` of a subclass may start work, and its other methods would be lost.
    if (!kindOfPrototype(getPrototypeOf(result)!)) return membrane.pair(result, result);
    const followed = (result as object as Promise<unknown>).then((value) =>
      membrane.carryIn(holder, value, via),
    );
    return membrane.pair(result, followed);
  }

  construct(fn: Fn, args: unknown[], newTarget: object): object {
    const given = args.map((arg) => outcome(this.holder, arg, this.via));
    return construct(fn, given, newTarget === this.self ? fn : (newTarget as Fn));
  }

  get(fn: Fn, key: Key): unknown {
    const value = (fn as object as Table)[key];
    // Some libraries send the source of a callback elsewhere, and a Proxy shows none.
    return value === Function.prototype.toString ? (): string => fn.toString() : value;
  }
}

/** What has gone into the membrane of one context. */
export class Membrane implements Entrance {
  /** The caller's own objects and functions, under what went in for them. */
  outside: WeakMap<object, object> | undefined = undefined;
  callbacks: WeakMap<Fn, Callback> | undefined = undefined;
  /** The copy that went in for a container, which goes in again so that it can serve as a key. */
  copies: WeakMap<object, object> | undefined = undefined;

  outsideOf(value: object): object | undefined {
    const own = this.outside?.get(value);
    // The caller is about to handle its own promise, and cannot handle the one that follows it.
    if (own && own !== value && value instanceof Promise) value.catch(ignore);
    return own;
  }

  pair(outside: object, inside: object): object {
    (this.outside ??= new WeakMap()).set(inside, outside);
    return inside;
  }

  carryIn(holder: Wrapper, value: unknown, via?: Key): unknown {
    return isObject(value)
      ? (this.whole(holder, value, via) ?? this.walk(holder, value, via))
      : value;
  }

  /** What goes in for an object, unless it is an array or a plain object. */
  whole(holder: Wrapper, value: object, via: Key | undefined): object | undefined {
    const peeled = peel(holder, value);
    if (peeled && peeled !== value) return peeled;
    if (!isFunction(value)) {
      return peeled || kindToWalk(value) !== 'plain' ? this.pair(value, value) : undefined;
    }
    let callback = this.callbacks?.get(value);
    if (!callback) {
      if (isOpaque(value) || isType(value)) return this.pair(value, value);
      (this.callbacks ??= new WeakMap()).set(value, (callback = new Callback(this, value)));
      bareMethods.set(this.pair(value, copyMetadata(value, callback.self)), value);
    }
    callback.holder = holder;
    callback.via = via;
    callback.verdicts = undefined;
    return callback.self;
  }

  /** Copies each container that leads to something which has to be replaced. */
  walk(holder: Wrapper, root: object, via: Key | undefined): object {
    const holdersOf = new Map<object, object[]>().set(root, []);
    let replaced: Map<object, object> | undefined;
    const changed: object[] = [];
    for (const container of holdersOf.keys()) {
      this.pair(container, container);
      for (const key of keysOf(container)) {
        const item = describeOwn(container, key)?.value;
        if (!isObject(item)) continue;
        const inner = this.whole(holder, item, via);
        if (!inner) memo(holdersOf, item, (): object[] => []).push(container);
        else if (inner !== item) {
          (replaced ??= new Map()).set(item, inner);
          changed.push(container);
        }
      }
    }
    if (!replaced) return root;
    const copied = new Set(changed);
    for (const container of copied) {
      replaced.set(container, this.copyFor(container));
      for (const each of holdersOf.get(container)!) copied.add(each);
    }
    for (const container of copied) fill(replaced.get(container)!, container, replaced);
    return replaced.get(root)!;
  }

  copyFor(container: object): object {
    let copy = this.copies?.get(container);
    if (!copy || !isExtensible(copy)) {
      copy = Object.setPrototypeOf(
        Array.isArray(container) ? [] : {},
        getPrototypeOf(container),
      ) as object;
      (this.copies ??= new WeakMap()).set(container, this.pair(container, copy));
    }
    return copy;
  }
}

function fill(copy: object, container: object, replaced: Map<object, object>): void {
  for (const key of keysOf(copy)) if (!hasOwn(container, key)) deleteProperty(copy, key);
  for (const key of keysOf(container)) {
    const descriptor = describeOwn(container, key)!;
    if ('value' in descriptor) {
      descriptor.value = replaced.get(descriptor.value) ?? descriptor.value;
    }
    defineProperty(copy, key, descriptor);
  }
  if (Object.isFrozen(container)) Object.freeze(copy);
}
