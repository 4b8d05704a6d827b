import {
  adviceOf,
  classOf,
  contextOf,
  precedenceOf,
  unwrap,
  wrap,
  type Class,
  type ClassOf,
  type Key,
  type Method,
} from '../../index.js';
import { hasOwn, isFunction, isObject, isRecord } from '../../support/language.js';
import {
  comparedParameters,
  goesOnLater,
  isBuiltIn,
  nameOfBuiltIn,
  usesSuper,
} from '../../support/source/guesses.js';
import { isBuiltInMember, isKnownReader } from '../helpers/built-ins.js';
import { isArrayMutator, mutateDirectly, watchWholeArray, watchWrites } from './arrays.js';
import { comparingAll, comparingEntries, mutating, watchIfGenerator } from './comparing.js';
import { operate } from './delivery.js';
import { isObservable } from './graph.js';
import { trackedNodeOf, type Node } from './nodes.js';
import { freeWrappers, searchingOriginal, worksOnWrapper } from './receivers.js';

const COLLECTIONS = /* @__PURE__ */ new Set(['Array', 'Map', 'Set', 'Date']);

/** The built-in methods of Map and Set that change no entry but the one that they are given. */
const ONE_KEY_MUTATORS = /^(set|add|delete|getOrInsert(Computed)?)$/;

/** Whether a method of a class has to be watched, as it may change more than the traps show. */
export function needsWatching(type: Class, key: Key, method: Method): boolean {
  const written = unwrap(method);
  const names = precedenceOf(type).map(({ name }) => name);
  const isOfPlainData = names.length <= 3 && /^(Object|Array)$/.test(type.name);
  if (isOfPlainData) return type.name === 'Array' && isArrayMutator(key);
  if (nameOfBuiltIn(written)) return !isKnownReader(key) && !(key in Object.prototype);
  // A wrapper's method comes as an adapter, and one that an instance inherits as a Proxy.
  return method !== written || isBuiltIn(written) || names.some((name) => COLLECTIONS.has(name));
}

/** A method on a deep wrapper finds wrappers in its object, so what it compares with them must be wrappers too. */
function asSeenFrom(
  type: Class,
  object: object,
  original: object,
  args: unknown[],
  compared: boolean[],
): unknown[] {
  const options = {
    metaclass: classOf(type) as ClassOf<Class>,
    deep: true,
    context: contextOf(object),
  };
  const isBare = (arg: unknown, index: number): boolean =>
    compared[index] && isRecord(arg) && unwrap(arg) === arg && isObservable(arg);
  if (!args.some(isBare) || wrap(original, options) !== object) return args;
  return args.map((arg, index) => (isBare(arg, index) ? wrap(arg, options) : arg));
}

/** Has a method report what it does to the object that it is called on. `isAlone` says that no other metaclass has a say. */
export function watched(
  type: Class,
  key: Key,
  method: Method,
  effective: Method,
  isAlone: boolean,
): Method {
  const written = unwrap(method);
  const mayBeBuiltIn = isBuiltIn(written);
  const isMutator = mayBeBuiltIn && isArrayMutator(key);
  const isAsync = goesOnLater(written);
  const callsSuper = usesSuper(written);
  const compared = comparedParameters(written);

  /** Whether the traps see all that a call does. */
  function isSeen(object: object, original: object): boolean {
    if (object === original) return !mayBeBuiltIn && !callsSuper;
    // An own function may be a closure over the original.
    return freeWrappers.has(object) && worksOnWrapper(original, written) && !hasOwn(original, key);
  }

  function watch(
    node: Node,
    object: object,
    original: object,
    args: unknown[],
    isSearch: boolean,
  ): unknown {
    const run = (): unknown => Reflect.apply(effective, object, args);
    // The methods of a plain array come to us bare, unless they are advised.
    if (isMutator && method === written && object !== original) {
      return isAlone && effective === method
        ? mutateDirectly(type, node, object, original as unknown[], key, args, run)
        : watchWrites(node, original as unknown[], key, args, run);
    }
    const { kind } = node;
    const isStandard =
      mayBeBuiltIn && isBuiltInMember(original, key) && !adviceOf(object, key).length;
    if (isStandard && isKnownReader(key)) return run();
    if (isStandard && (kind === 'Map' || kind === 'Set') && ONE_KEY_MUTATORS.test(String(key))) {
      return comparingEntries(node, original, [args[0], unwrap(args[0])], run);
    }
    if (!Array.isArray(original)) {
      return !isSearch && isSeen(object, original)
        ? run()
        : watchIfGenerator(node, original, comparingAll(node, original, run, isAsync));
    }
    if (isStandard && isMutator && isAlone) {
      return watchWrites(node, original, key, args, () => Reflect.apply(written, object, args));
    }
    return comparingAll(node, original, () => watchWholeArray(node, original, run), isAsync);
  }

  function call(object: object, original: unknown, args: unknown[], isSearch: boolean): unknown {
    const node = isObject(original) && trackedNodeOf(original);
    // A method that another calls on the same array or Date is part of that one's change.
    return node && mutating.original !== original
      ? operate(() => watch(node, object, original, args, isSearch))
      : Reflect.apply(effective, object, args);
  }

  return new Proxy(effective, {
    apply(_, object: object, args: unknown[]): unknown {
      const original = unwrap(object);
      if (mayBeBuiltIn || original === object) return call(object, original, args, false);
      if (args.some((arg, index) => compared[index] && isFunction(arg))) {
        const bare = args.map((arg) => (isFunction(arg) ? unwrap(arg) : arg));
        return searchingOriginal(written, () => call(object, original, bare, true));
      }
      const isOnWrapper = compared.includes(true) && worksOnWrapper(original, written);
      return call(
        object,
        original,
        isOnWrapper ? asSeenFrom(type, object, original, args, compared) : args,
        false,
      );
    },
  });
}
