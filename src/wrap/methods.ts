import { builtInKind } from '../internals/base/built-in-kinds.js';
import { applyTraps, bareMethods } from '../internals/base/registry.js';
import { builtInMethod, Takes } from '../support/built-in-methods.js';
import {
  apply,
  memo,
  ownNameOf,
  setRecent,
  withCallTrap,
  type Fn,
  type Key,
} from '../support/language.js';
import { copyMetadata } from '../support/metadata.js';
import { isClass } from '../support/prototypes.js';
import { isBuiltIn, keepsOwnReceiver, usesReceiver } from '../support/source/guesses.js';
import { adapted, type AdaptedMethod } from './adapted.js';
import { runMethod } from './calls.js';
import { unwrap, wrapperOf } from './originals.js';
import { WrapperHandler, type Wrapper } from './wrapper.js';

/** A program's own method is trusted to be like a built-in's only where a collection or a thenable would mean the same by its name. */
function takenBy(key: Key, isNative: boolean): Takes {
  const { takes } = builtInMethod(key);
  const isTrusted =
    isNative ||
    key === 'forEach' ||
    takes === Takes.followers ||
    takes === Takes.contents ||
    takes === Takes.element;
  return isTrusted ? takes : Takes.anything;
}

function examine(fn: Fn, key: Key): AdaptedMethod {
  // What an inner wrapper gives is a Proxy, which shows no source.
  const written = unwrap(fn);
  const isNative = isBuiltIn(written);
  const name = isNative && ownNameOf(written);
  const isBound = typeof name === 'string' && name.startsWith('bound ');
  const usesThis = isNative ? !isBound : usesReceiver(written);
  const call = (_: Fn, receiver: unknown, args: unknown[]): unknown => {
    const state = wrapperOf(receiver);
    return state ? runMethod(state as WrapperHandler, method, args) : apply(fn, receiver, args);
  };
  const method: AdaptedMethod = {
    fn,
    key,
    takes: takenBy(key, isNative),
    isClass: isClass(fn),
    isNative,
    isAsync: builtInKind(written) === 'AsyncFunction',
    mayUseReceiver: usesThis || written !== fn,
    ignoresReceiver: !usesThis || keepsOwnReceiver(written),
    adapter: copyMetadata(fn, withCallTrap(fn, call)),
    shadow: undefined,
  };
  applyTraps.set(method.adapter, call);
  adapted.set(method.adapter, method);
  bareMethods.set(method.adapter, fn);
  return method;
}

/** Aliases such as `on` and `addListener` stay one function. */
function aliasIn(known: Map<Key, AdaptedMethod>, key: Key): AdaptedMethod | undefined {
  if (key === Symbol.toPrimitive) return;
  return [...known.values()].find(
    (other) =>
      other.takes === takenBy(key, other.isNative) &&
      (other.key === 'forEach') === (key === 'forEach'),
  );
}

const methods = new WeakMap<Fn, Map<Key, AdaptedMethod>>();
/** A membrane shares nothing between aliases, as a method's key is in the path of its results. */
const methodsOfMembranes = new WeakMap<Fn, Map<Key, AdaptedMethod>>();

/** One function may be read under any number of keys, as a listener in a table is. */
const MOST_ALIASES = 16;

export function methodFor(state: Wrapper, fn: Fn, key: Key): AdaptedMethod {
  const { membrane } = state.policy.options;
  const table = membrane ? methodsOfMembranes : methods;
  const known = table.get(fn) ?? memo(table, fn, () => new Map());
  let method = known.get(key);
  if (!method) {
    method = (!membrane && aliasIn(known, key)) || examine(fn, key);
    if (method.key === key || known.size < MOST_ALIASES) setRecent(known, key, method);
  }
  return method;
}
