import type { ObjectState } from '../internals/base/model.js';
import { applyTraps, bareMethods } from '../internals/base/registry.js';
import type { WrapperStorage } from '../internals/base/storage.js';
import { noteAnswer } from '../internals/dispatch/effective-methods.js';
import { Takes, builtInMethod } from '../support/built-in-methods.js';
import { apply, memo, withCallTrap, type Fn, type Key } from '../support/language.js';
import { copyMetadata } from '../support/metadata.js';
import { isClass } from '../support/prototypes.js';
import { isBuiltIn, usesReceiver } from '../support/source/guesses.js';
import { wrapperOf } from './originals.js';

/** A program's own method is trusted to be like a built-in's only where a collection or a thenable would mean the same by its name. */
function takenBy(key: Key, isNative: boolean): Takes {
  const { takes } = builtInMethod(key);
  const isTrusted =
    isNative ||
    key === 'forEach' ||
    key === 'then' ||
    takes === Takes.contents ||
    takes === Takes.element;
  return isTrusted ? takes : Takes.anything;
}

/** A function as a wrapper's method under one key, worked out once. */
export interface AdaptedMethod {
  fn: Fn;
  key: Key;
  takes: Takes;
  /** A class is a value to hand over, and never a method. */
  isClass: boolean;
  isNative: boolean;
  /** If this is wrongly true, the function only reads as another one that does the same. */
  mayUseReceiver: boolean;
  /** The function, changed so that a wrapper as `this` decides what it runs on. */
  adapter: Fn;
}

/** The method that each adapter stands for. */
export const adapted = new WeakMap<object, AdaptedMethod>();

/** What a wrapper's storage must do for its methods. */
export interface Forwarding extends WrapperStorage {
  run(state: ObjectState, method: AdaptedMethod, args: unknown[]): unknown;
}

function examine(fn: Fn, key: Key, known: Map<Key, AdaptedMethod>): AdaptedMethod {
  const isNative = isBuiltIn(fn);
  const takes = takenBy(key, isNative);
  const method: AdaptedMethod = {
    fn,
    key,
    takes,
    isClass: isClass(fn),
    isNative,
    // A bound function has no source to show, and no use for a receiver.
    mayUseReceiver: isNative ? !/^bound /.test(fn.name) : usesReceiver(fn),
    adapter: fn,
  };
  // Aliases such as `on` and `addListener` stay one function.
  const alias = [...known.values()].find(
    (other) => other.takes === takes && (other.key === 'forEach') === (key === 'forEach'),
  );
  if (alias && key !== Symbol.toPrimitive) return alias;
  const call = (_: Fn, receiver: unknown, args: unknown[]): unknown => {
    const state = wrapperOf(receiver);
    return state
      ? (state.storage as Forwarding).run(state, method, args)
      : apply(fn, receiver, args);
  };
  method.adapter = withCallTrap(fn, call);
  applyTraps.set(copyMetadata(fn, method.adapter), call);
  adapted.set(method.adapter, method);
  bareMethods.set(method.adapter, fn);
  return method;
}

const methods = new WeakMap<Fn, Map<Key, AdaptedMethod>>();

/** One function may be read under any number of keys, as a listener in a table is. */
const MOST_KEYS = 16;

export function methodFor(fn: Fn, key: Key): AdaptedMethod {
  const known = methods.get(fn) ?? memo(methods, fn, () => new Map());
  let method = known.get(key);
  if (!method) {
    method = examine(fn, key, known);
    if (method.key === key || known.size < MOST_KEYS) known.set(key, method);
  }
  return method;
}

const tiedMethods = new WeakMap<ObjectState, WeakMap<Fn, Fn>>();

/**
 * Has a function from an own property of an original remember the wrapper that it was read from. An arrow
 * method is called with no `this`, and `mop.callMethod` has to know whose it is.
 */
export const tiedTo = (state: ObjectState, key: Key, method: Fn, effective: Fn): Fn =>
  memo(
    memo(tiedMethods, state, () => new WeakMap()),
    effective,
    () => {
      const tied = withCallTrap(effective, (_, receiver, args) =>
        apply(effective, receiver ?? state.self, args),
      );
      noteAnswer(state.layout.info.named, key, method, tied);
      bareMethods.set(tied, effective);
      return tied;
    },
  );
