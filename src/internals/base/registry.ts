import {
  getPrototypeOf,
  isObject,
  memo,
  type Constructor,
  type Fn,
  type Table,
} from '../../support/language.js';
import { Flag, Kind, type ClassInfo, type ObjectState } from './model.js';
import { perClass } from './per-class.js';
import type { Undo } from './transaction.js';

/** The record of each class, under its Proxy and under each native class that has been its body. */
export const classes = new WeakMap<object, ClassInfo>();
/** The record of each class, under each object that is one of its prototypes: the Proxy and the native one. */
export const prototypes = new WeakMap<object, ClassInfo>();
/** The state of an instance, under its inner object: the store that an ordinary base made, which its methods see as `this`. */
export const innerObjects = new WeakMap<object, ObjectState>();

/** The function behind each method that the library gave in its place. `unwrap` follows these. */
export const bareMethods = new WeakMap<object, Fn>();

/** Makes a call. Where the receiver is a wrapper around others, `layer` is the one whose metaclass is asked. */
export type CallTrap = (target: Fn, receiver: unknown, args: unknown[], layer?: object) => unknown;

/** The `apply` trap of each method that is adapted or intercepted. Calling it saves the way through the Proxy. */
export const applyTraps = new WeakMap<Fn, CallTrap>();

/** The options that `bases(…)` was given, for each class that extends its result. */
export const baseOptions = new WeakMap<ClassInfo, Table>();

/** Counts the changes to existing precedence lists, for caches that are kept outside a class. */
export const hierarchy = { revision: 0 };

export function reviseHierarchy(undo: Undo): void {
  hierarchy.revision++;
  undo.push(() => hierarchy.revision++);
}

/**
 * The only calls from a lower layer to a higher one, filled in by the bootstrap. JavaScript gives no
 * sign of a plain `class … extends`, so a trap can be the first to meet a class, and must define it.
 */
export const definer = {} as {
  classFor(value: unknown): ClassInfo | undefined;
  /** `classFor` for a `new.target`, which has shown that it extends one of our classes. */
  classForNewTarget(newTarget: Constructor): ClassInfo | undefined;
  defineNative(native: Constructor, kind: Kind): Constructor;
};

/**
 * Shared with the `getPrototypeOf` trap, which answers when it is the one asked about. A WeakMap
 * entry for each instance would make `new` several times slower. This costs nothing until it is
 * asked, shows a foreign Proxy only an ordinary `getPrototypeOf`, and is not answered by an object
 * that merely inherits from ours.
 */
export const probe: { about: unknown; answer: ObjectState | undefined } = {
  about: undefined,
  answer: undefined,
};

/** The state of one of our Proxies. */
export function stateOf(value: unknown): ObjectState | undefined {
  if (!isObject(value)) return;
  probe.about = value;
  try {
    getPrototypeOf(value);
  } catch {
    // A revoked Proxy, or a foreign trap that throws: either way, not ours.
  }
  const { answer } = probe;
  probe.about = probe.answer = undefined;
  return answer;
}

/** Runs a program's own code, which must not take itself for a part of a probe that is under way. */
export function outsideProbe<Result>(run: () => Result): Result {
  const { about, answer } = probe;
  probe.about = probe.answer = undefined;
  try {
    return run();
  } finally {
    Object.assign(probe, { about, answer });
  }
}

/** Finds the state of an object that is no Proxy. It is set with the first class that has such objects. */
export const nonProxies: { stateOf?(value: object): ObjectState | undefined } = {};

/** The state of one of our objects, whether it is a Proxy or not. */
export function anyStateOf(value: unknown): ObjectState | undefined {
  if (!isObject(value)) return;
  const ofClass = typeof value === 'function' ? classes.get(value)?.state : undefined;
  return ofClass?.self === value ? ofClass : (stateOf(value) ?? nonProxies.stateOf?.(value));
}

/** An object's prototype, whatever `mop.parent` would say. */
export function trueParent(object: object): object | null {
  probe.about = object;
  try {
    const parent = getPrototypeOf(object);
    const state = probe.answer;
    return state ? state.storage.parent(state) : parent;
  } finally {
    probe.about = probe.answer = undefined;
  }
}

/** Whether any metaclass has been seen to have a `mop.parent`. */
export const parents = { areDecided: false };

/** Gives what `trueParent` gives, but with no probe until some metaclass has a `mop.parent`. That saves a generic function a tenth of its call. */
export function quickParent(object: object): object | null {
  if (parents.areDecided) return trueParent(object);
  const parent = getPrototypeOf(object);
  // A step that was patched onto a declared class shows only when it is asked.
  return parents.areDecided ? trueParent(object) : parent;
}

/**
 * Leads from any receiver to the object that it stands for: from a Proxy, an inner object or a
 * native class, and through each wrapper that is not itself an instance of `wanted`.
 */
export function stateBehind(receiver: unknown, wanted?: ClassInfo): ObjectState | undefined {
  const state =
    stateOf(receiver) ??
    innerObjects.get(receiver as object) ??
    classes.get(receiver as object)?.state;
  const isInTheWay = wanted && state && state.flags & Flag.wrapper;
  return isInTheWay && !state.layout.info.order.includes(wanted)
    ? stateBehind(state.store, wanted)
    : state;
}

/** The first of our classes whose prototype is in a chain that starts at `object`. */
export function nearestClass(object: object | null): ClassInfo | undefined {
  for (; object; object = trueParent(object)) {
    const info = prototypes.get(object);
    if (info && info.kind !== Kind.ordinary) return info;
  }
}

/** A class's subclasses, and a metaclass's classes. They are held weakly, so that a dropped class is collected. */
export const dependentReferencesOf = perClass(() => new Set<WeakRef<ClassInfo>>());
const references = new WeakMap<ClassInfo, WeakRef<ClassInfo>>();
const sweeper = new FinalizationRegistry<[Set<unknown>, unknown]>(([set, reference]) =>
  set.delete(reference),
);

/** Has changes to `source` reach `dependent`. Returns the step that takes this back. */
export function depend(dependent: ClassInfo, source: ClassInfo): () => unknown {
  const dependents = dependentReferencesOf(source);
  const reference = memo(references, dependent, () => new WeakRef(dependent));
  const isNew = !dependents.has(reference);
  if (isNew) sweeper.register(dependent, [dependents.add(reference), reference]);
  return () => isNew && dependents.delete(reference);
}

export const stopDepending = (dependent: ClassInfo, source: ClassInfo): boolean =>
  dependentReferencesOf(source).delete(references.get(dependent)!);

export const dependentsOf = (info: ClassInfo): ClassInfo[] =>
  [...dependentReferencesOf(info)].flatMap((reference) => reference.deref() ?? []);

/** A class and all that depend on it, at any depth. */
export function reachedFrom(info: ClassInfo): Set<ClassInfo> {
  const reached = new Set([info]);
  for (const each of reached) for (const dependent of dependentsOf(each)) reached.add(dependent);
  return reached;
}

/** Gives a class that is being defined its representation. `asDeclared` is its earlier record, if it was used before `defclass` got it. */
export type Represent = (info: ClassInfo, undo: Undo, asDeclared?: ClassInfo) => void;

/** The metaclasses whose classes keep their instances in some other way than as Proxies. */
export const representers = new WeakMap<ClassInfo, Represent>();

export const representerOf = ({ order }: ClassInfo): Represent | undefined =>
  representers.get(order.find((each) => representers.has(each))!);
