import { getPrototypeOf, isObject, memo } from './language.js';
import { Kind, type ClassInfo, type ObjectState } from './model.js';

/** By a class's Proxy, and by each native class that it was made from. */
export const classes = new WeakMap<object, ClassInfo>();
export const prototypes = new WeakMap<object, ClassInfo>();
/** By the store that an ordinary class made, which its methods see as `this`. */
export const foreignStores = new WeakMap<object, ObjectState>();

/** Counts the changes to existing precedence lists, for caches that are kept outside a class. */
export const hierarchy = { revision: 0 };

/** Shared with the `getPrototypeOf` trap, which answers when it is the one asked about. */
export const question: { about: unknown; answer: unknown } = { about: null, answer: undefined };

/**
 * Finds the handler of one of our Proxies. A WeakMap entry per instance would cost many times what
 * the instance does. This costs nothing until it is asked, shows a foreign Proxy only an ordinary
 * `getPrototypeOf`, and is not answered by an object that merely inherits from ours.
 */
export function stateOf(value: unknown): ObjectState | undefined {
  if (!isObject(value)) return;
  question.about = value;
  try {
    getPrototypeOf(value);
  } catch {
    // A revoked Proxy, or a foreign trap that throws: either way, not ours.
  }
  const answer = question.answer as ObjectState | undefined;
  question.about = question.answer = undefined;
  return answer;
}

/** The first of our classes whose prototype is in a chain that starts at `object`. */
export function nearestClass(object: object | null): ClassInfo | undefined {
  for (; object; object = getPrototypeOf(object)) {
    const info = prototypes.get(object);
    if (info && info.kind !== Kind.ordinary) return info;
  }
}

const references = new WeakMap<ClassInfo, WeakRef<ClassInfo>>();
const sweeper = new FinalizationRegistry<[Set<unknown>, unknown]>(([set, reference]) =>
  set.delete(reference),
);

/** Has changes to `source` reach `dependent`. Returns the step that takes this back. */
export function depend(dependent: ClassInfo, { dependents }: ClassInfo): () => unknown {
  const reference = memo(references, dependent, () => new WeakRef(dependent));
  const isNew = !dependents.has(reference);
  if (isNew) sweeper.register(dependent, [dependents.add(reference), reference]);
  return () => isNew && dependents.delete(reference);
}

export const dependentsOf = (info: ClassInfo): ClassInfo[] =>
  [...info.dependents].flatMap((reference) => reference.deref() ?? []);

/** A class and all that depend on it, at any depth. */
export function reachedFrom(info: ClassInfo): Set<ClassInfo> {
  const reached = new Set([info]);
  for (const each of reached) for (const dependent of dependentsOf(each)) reached.add(dependent);
  return reached;
}
