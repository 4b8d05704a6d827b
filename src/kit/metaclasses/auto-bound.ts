import {
  Class,
  classOf,
  defclass,
  mop,
  unwrap,
  type Key,
  type Method,
  type RootMetaclass,
} from '../../index.js';
import { memo } from '../../support/language.js';
import { copyMetadata } from '../../support/metadata.js';
import { generationOf } from '../helpers/generation.js';

const methodKeys = new WeakMap<object, Set<Key>>();

/** One bound method. It outlasts advice and redefinition, so that a listener can still be removed, and follows them. */
interface Binding {
  bound: Method;
  /** The method as it was written, and as it was read. */
  written: unknown;
  method: Method;
  generation: unknown;
}

/** For each object: its bindings, by the method as it was written and as it was read, and the last one for each key. */
const bindings = new WeakMap<
  object,
  { byMethod: WeakMap<object, Binding>; byKey: Map<Key, Binding> }
>();

/** The method as it was written, before any advice or metaclass. */
function writtenMethod(object: object, key: Key): unknown {
  const original = unwrap(object);
  const holder = original === object ? classOf(object).prototype : original;
  return unwrap(Reflect.get(holder, key));
}

function bind(type: Class, object: object, key: Key, method: Method): Method {
  const { byMethod, byKey } = memo(bindings, object, () => ({
    byMethod: new WeakMap(),
    byKey: new Map(),
  }));
  const known = byMethod.get(method);
  if (known) return known.bound;
  const written = writtenMethod(object, key);
  const original = unwrap(object);
  // What `specialize` gave a wrapper is not on its original.
  const isSameMethod =
    typeof written === 'function' && (original === object || classOf(object) === type);
  const isBehind = (each: Binding): boolean => each.generation !== generationOf(original);
  function current(): Method {
    const now = Class.prototype[mop.read].call(type, object, key) as Method;
    if (typeof now === 'function' && byKey.get(key) === binding && isBehind(binding)) {
      bind(type, object, key, now);
    }
    const isReplaced =
      !isSameMethod || writtenMethod(object, key) !== binding.written || isField(object, key, now);
    return now !== binding.method && isReplaced ? binding.method : now;
  }
  const last = byKey.get(key);
  const earlier = isSameMethod && (last && isBehind(last) ? last : byMethod.get(written));
  // Unlike `bind`, a Proxy keeps the method's name and properties.
  const binding: Binding = earlier || {
    bound: copyMetadata(
      method,
      new Proxy(method, { apply: (_, __, args) => Reflect.apply(current(), object, args) }),
    ),
  };
  if (!earlier || isBehind(earlier)) {
    Object.assign(binding, { written, method, generation: generationOf(original) });
  }
  for (const each of [method, binding.bound, ...(isSameMethod ? [written] : [])]) {
    byMethod.set(each, binding);
  }
  byKey.set(key, binding);
  return binding.bound;
}

/** On a wrapper, own functions are methods too, but for a stub, which reads as itself. */
function isField(object: object, key: Key, value: unknown): boolean {
  const original = unwrap(object);
  const own = Reflect.getOwnPropertyDescriptor(original, key);
  return !!own && (original === object || own.value === value);
}

/** Binds each method to the object that it is read from, and gives the same function each time. */
export const AutoBound: RootMetaclass = /* @__PURE__ */ defclass(
  'AutoBound',
  class extends Class {
    // This step tells a method from a function that a getter or a field holds.
    [mop.effectiveMethod](key: Key, method: Method): Method {
      memo(methodKeys, this, () => new Set<Key>()).add(key);
      return new Proxy(super[mop.effectiveMethod](key, method), {});
    }

    [mop.read](object: object, key: Key): unknown {
      const value = super[mop.read](object, key);
      const isMethod = typeof value === 'function' && methodKeys.get(this)?.has(key);
      return isMethod && !isField(object, key, value)
        ? bind(this, object, key, value as Method)
        : value;
    }
  },
);
