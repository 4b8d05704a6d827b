import { adviceOf, precedenceOf, unwrap, type Class, type Key, type Method } from '../../index.js';
import { isObject } from '../../support/language.js';
import { isBuiltIn } from '../../support/source/guesses.js';
import { isBuiltInMember } from '../helpers/built-ins.js';
import { ARRAY_MUTATORS, mutateDirectly, watchWholeArray, watchWrites } from './arrays.js';
import { KEYED_MUTATORS, watchDate, watchKeyed } from './collections.js';
import { operate } from './delivery.js';
import { nodeOf } from './nodes.js';
import { mutating, whileMutating } from './properties.js';

const COLLECTIONS = /* @__PURE__ */ new Set(['Array', 'Map', 'Set', 'Date']);

const isMutatorKey = (key: Key): boolean =>
  typeof key === 'string' &&
  (KEYED_MUTATORS.test(key) || ARRAY_MUTATORS.test(key) || /^set[A-Z]/.test(key));

/** Whether a method of a class can change a collection: a built-in mutator, or any method of a subclass. */
export function mayMutate(type: Class, key: Key, method: Method): boolean {
  const names = precedenceOf(type).map(({ name }) => name);
  if (names.some((name) => COLLECTIONS.has(name))) {
    return isMutatorKey(key) || (!COLLECTIONS.has(type.name) && !isBuiltIn(unwrap(method)));
  }
  // The class of a wrapper around one of our instances tells nothing of that instance's bases.
  return names.length === 2 && type.name !== 'Object' && isMutatorKey(key);
}

/** Has a method report what it does to the collection that it is called on. */
export function watched(
  type: Class,
  key: Key,
  method: Method,
  effective: Method,
  isAlone: boolean,
): Method {
  const written = unwrap(method);
  const isArrayBuiltIn = isBuiltIn(written) && typeof key === 'string' && ARRAY_MUTATORS.test(key);
  // A plain array's methods come to us bare, unless they are advised.
  const isBare = isArrayBuiltIn && method === written;

  function watch(object: object, original: object, kind: string, args: unknown[]): unknown {
    const run = (): unknown => Reflect.apply(effective, object, args);
    if (Array.isArray(original)) {
      if (isBare && object !== original) {
        return isAlone && effective === method
          ? mutateDirectly(type, object, original, key, args, run)
          : watchWrites(original, key, args, run);
      }
      const canRunOnWrapper =
        isArrayBuiltIn &&
        isAlone &&
        isBuiltInMember(original, key) &&
        !adviceOf(object, key).length;
      return canRunOnWrapper
        ? watchWrites(original, key, args, () => Reflect.apply(written, object, args))
        : watchWholeArray(original, run);
    }
    const runQuietly = (): unknown => whileMutating(original, undefined, run);
    if (kind === 'Date') return watchDate(original, runQuietly);
    const touchesOneKey =
      key !== 'clear' && isBuiltInMember(original, key) && !adviceOf(object, key).length;
    return watchKeyed(
      kind as 'Map' | 'Set',
      original,
      touchesOneKey ? [args[0], unwrap(args[0])] : undefined,
      runQuietly,
    );
  }

  return new Proxy(effective, {
    apply(_, object: object, args: unknown[]): unknown {
      const original = unwrap(object);
      const kind = isObject(original) ? nodeOf(original)?.kind : undefined;
      // A method that another calls on the same collection is part of that one's change.
      return kind && COLLECTIONS.has(kind) && mutating.original !== original
        ? operate(() => watch(object, original, kind, args))
        : Reflect.apply(effective, object, args);
    },
  });
}
