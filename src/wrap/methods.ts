import { apply, memo, type Fn } from '../internals/base/language.js';
import { isBuiltIn, isClassLike, mentionsReceiver } from './kinds.js';
import { originals } from './originals.js';

/** What a wrapper needs to know of a function that it reads, worked out once for each. */
export interface MethodFacts {
  isClass: boolean;
  isBuiltIn: boolean;
  usesReceiver: boolean;
  /** `call`, `apply` or `bind`. */
  callsReceiver: boolean;
  /** Hands what its receiver holds to a callback, which it does not keep for identity. */
  callsBack: boolean;
  /** Compares its argument with elements by identity. */
  searches: boolean;
  /** The function, changed so that a wrapper as `this` decides what it runs on. */
  adapter: Fn;
}

const CALLS_BACK = /^(then|(flatM|m)ap|filter|find.*|some|every|reduce.*|sort|toSorted)$/;

const known = new WeakMap<Fn, MethodFacts>();

const forwarding: ProxyHandler<Fn> = {
  apply(method, receiver, args): unknown {
    const origin = originals.get(receiver);
    return origin?.forward ? origin.forward(method, args) : apply(method, receiver, args);
  },
};

function examine(fn: Fn): MethodFacts {
  const builtIn = isBuiltIn(fn);
  const isNamed = (...names: string[]): boolean => builtIn && names.includes(fn.name);
  const adapter = new Proxy(fn, forwarding);
  originals.set(adapter, { store: fn });
  return {
    isClass: isClassLike(fn),
    isBuiltIn: builtIn,
    // A bound function has no source to show, and no use for a receiver.
    usesReceiver: builtIn ? !/^bound /.test(fn.name) : mentionsReceiver(fn),
    callsReceiver: isNamed('call', 'apply', 'bind'),
    callsBack: builtIn && CALLS_BACK.test(fn.name),
    searches: isNamed('includes', 'indexOf', 'lastIndexOf'),
    adapter,
  };
}

export const factsOf = (fn: Fn): MethodFacts => memo(known, fn, examine);
