import {
  adviceOf,
  Obj,
  precedenceOf,
  unwrap,
  type Class,
  type Key,
  type Method,
} from '../../index.js';
import { builtInMethod, Changes } from '../../support/built-in-methods.js';
import { describeOwn, hasOwn, isFunction, isObject, isRecord } from '../../support/language.js';
import { isPlainData } from '../../support/prototypes.js';
import {
  comparedParameters,
  handsThisOn,
  isBuiltIn,
  keepsOwnReceiver,
  nameOfBuiltIn,
  namesPrivateState,
  usesReceiver,
} from '../../support/source/guesses.js';
import {
  isArrayMutator,
  isBuiltInMember,
  isKnownReader,
  runUnoverridden,
} from '../helpers/built-ins.js';
import { isDeep, unwrapOpened, wrapLike } from '../helpers/wrappers.js';
import { mutateDirectly, mutating, watchWrites, whileMutating } from './arrays.js';
import { watchCall, WatchedCall } from './calls.js';
import { catchUpWithLength, reportEntry } from './comparing.js';
import { operate } from './delivery.js';
import { isObservable, ownersOf } from './graph.js';
import { NO_VALUE, trackedNodeOf, type GraphNode } from './nodes.js';
import { searchingOriginal, worksOnWrapper } from './receivers.js';

/** Whether the calls of a method have to be watched, as each is one operation or may change more than the traps show. */
export function needsWatching(type: Class, key: Key, method: Method): boolean {
  const written = unwrap(method);
  const isOfPlainData = precedenceOf(type).length <= 3 && /^(Object|Array)$/.test(type.name);
  // The method of a wrapper comes as an adapter wherever it may run on the original.
  if (isOfPlainData && !isBuiltIn(written)) return method !== written;
  if (nameOfBuiltIn(written)) {
    return (
      !isKnownReader(key) && !(key in Object.prototype) && (!isOfPlainData || isArrayMutator(key))
    );
  }
  // Through a shallow wrapper, a function that has no use for its object reads as itself.
  return (
    method !== written || isBuiltIn(written) || keepsOwnReceiver(written) || usesReceiver(written)
  );
}

/** Runs a built-in method of a Map or Set that changes no entry but the one under its first argument. */
function watchEntry(
  node: GraphNode,
  collection: object,
  given: unknown,
  run: () => unknown,
): unknown {
  const kind = node.kind as 'Map' | 'Set';
  const valueAt = (key: unknown): unknown => {
    if (!runUnoverridden(kind, collection, 'has', key)) return NO_VALUE;
    return kind === 'Map' ? runUnoverridden(kind, collection, 'get', key) : key;
  };
  const keys = [...new Set([given, unwrapOpened(given)])];
  const before = keys.map(valueAt);
  try {
    return run();
  } finally {
    keys.forEach((key, index) => reportEntry(node, collection, key, before[index], valueAt(key)));
  }
}

/** A method on a deep wrapper finds wrappers in its object, so what it compares with them must be wrappers too. */
function asSeenFrom(
  object: object,
  original: object,
  args: unknown[],
  compared: boolean[],
): unknown[] {
  const needsWrapping = (arg: unknown, index: number): boolean =>
    compared[index] && isRecord(arg) && unwrapOpened(arg) === arg && isObservable(arg);
  if (!args.some(needsWrapping) || !isDeep(object) || wrapLike(object, original) !== object) {
    return args;
  }
  return args.map((arg, index) =>
    needsWrapping(arg, index) ? wrapLike(object, arg as object) : arg,
  );
}

/** What `watched` has to know of the other metaclasses that `Observed` is combined with. */
export interface OtherMetaclasses {
  /** There is none. */
  isAlone: boolean;
  /** One of them has the last word on what a method runs on. */
  decidesReceiver: boolean;
}

/** Has a method report what it does to the object that it is called on. */
export function watched(
  type: Class,
  key: Key,
  method: Method,
  effective: Method,
  { isAlone, decidesReceiver }: OtherMetaclasses,
): Method {
  const written = unwrap(method);
  const mayBeBuiltIn = isBuiltIn(written);
  const isMutator = mayBeBuiltIn && isArrayMutator(key);
  const compared = comparedParameters(written);
  const hasOrdinaryBase = precedenceOf(type).some(
    (each) => !(each.prototype instanceof Obj) && each !== (Obj as object),
  );
  // The methods of an ordinary base run on the object behind the Proxy, and `super` leads to those.
  const mayLeaveProxy =
    hasOrdinaryBase && (method !== written || handsThisOn(written) || namesPrivateState(written));

  /** Gives the way to run a method of a built-in whose changes are known, if this is one. */
  function builtInWay(
    node: GraphNode,
    object: object,
    original: object,
    args: unknown[],
    run: () => unknown,
  ): (() => unknown) | undefined {
    const array = original as unknown[];
    if (isMutator && Array.isArray(original)) catchUpWithLength(node, array);
    // The methods of a plain array have no adapter around them, unless they are advised.
    if (isMutator && method === written && object !== original) {
      return isAlone && effective === method
        ? (): unknown => mutateDirectly(type, node, object, array, key, args, run)
        : (): unknown => watchWrites(node, array, key, args, run);
    }
    if (!isBuiltInMember(original, key) || adviceOf(object, key).length) return;
    if (isKnownReader(key)) return run;
    const isKeyed = node.kind === 'Map' || node.kind === 'Set';
    if (isKeyed && builtInMethod(key).changes === Changes.oneEntry) {
      return () => watchEntry(node, original, args[0], run);
    }
    if (!isMutator || !isAlone || !Array.isArray(original)) return;
    return () => watchWrites(node, array, key, args, () => Reflect.apply(written, object, args));
  }

  function call(object: object, original: unknown, args: unknown[]): unknown {
    const run = (): unknown => Reflect.apply(effective, object, args);
    // A method that another calls on the same array or Date is part of that one's change.
    if (original && mutating.original === original) return run();
    const node = isObject(original) ? trackedNodeOf(original) : undefined;
    const known = node && mayBeBuiltIn && builtInWay(node, object, original as object, args, run);
    if (known) return operate(known);
    if (!node && nameOfBuiltIn(written)) return run();
    const made = new WatchedCall(original, key, written, args);
    const isInstance = isObject(original) && !isPlainData(original);
    // An own function may be a closure over the original, or over another instance that has it.
    const isUnseen =
      object === original
        ? mayBeBuiltIn || mayLeaveProxy
        : isInstance && (decidesReceiver || hasOwn(original, key));
    if (isUnseen && isObject(original)) {
      made.willRunUnseen(
        original,
        (describeOwn(original, key)?.value as Method | undefined) ?? written,
      );
    }
    const others = ownersOf(written).filter((owner) => owner !== original);
    if (others.length) made.addRoots(others);
    const isWhole = node && (node.kind === 'Array' || node.kind === 'Date');
    if (isWhole) made.addRoots([original as object]);
    const runWhole = isWhole
      ? (): unknown => whileMutating(original as object, undefined, run)
      : run;
    return watchCall(made, runWhole, isInstance || isWhole);
  }

  return new Proxy(effective, {
    apply(_, object: object, args: unknown[]): unknown {
      const original = unwrap(object);
      if (mayBeBuiltIn || original === object || isPlainData(original)) {
        return call(object, original, args);
      }
      if (args.some((arg, index) => compared[index] && isFunction(arg))) {
        const bare = args.map((arg) => (isFunction(arg) ? unwrap(arg) : arg));
        return searchingOriginal(written, () => call(object, original, bare));
      }
      const isOnWrapper = compared.includes(true) && worksOnWrapper(original, written);
      return call(
        object,
        original,
        isOnWrapper ? asSeenFrom(object, original, args, compared) : args,
      );
    },
  });
}
