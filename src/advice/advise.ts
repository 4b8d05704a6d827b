import { asOurClass, findState } from '../class-api/class-of.js';
import { fail } from '../internals/base/errors.js';
import {
  Flag,
  Kind,
  metaOf,
  Side,
  type ClassInfo,
  type ObjectState,
} from '../internals/base/model.js';
import type { Key } from '../internals/base/protocol-types.js';
import { classes, prototypes, stopDepending } from '../internals/base/registry.js';
import { writtenKeys } from '../internals/base/stand-ins.js';
import { Step } from '../internals/base/symbols.js';
import { attempt } from '../internals/base/transaction.js';
import { setLayout } from '../internals/classes/migration.js';
import { ownClassOf } from '../internals/classes/own-class.js';
import { find, isMethod, memberHook } from '../internals/dispatch/lookup.js';
import { touch } from '../internals/steps/asking.js';
import { read } from '../internals/steps/reading.js';
import { hasOwn, isAccessor } from '../support/language.js';
import { showMember } from '../support/naming.js';
import {
  checkAdvice,
  refuseMember,
  type Advice,
  type AdviceHandle,
  type CheckedAdvice,
} from './chain.js';
import { attach, handlesOf } from './filter.js';
import { adviseInPlace, handlesInPlace } from './in-place.js';

/** The class whose prototype a value is, if it is one of ours. */
function classOfOurPrototype(target: unknown): ClassInfo | undefined {
  const known = prototypes.get(target as object);
  const info =
    known ??
    (hasOwn(Object(target), 'constructor')
      ? asOurClass((target as object).constructor)
      : undefined);
  return info && info.kind !== Kind.ordinary && (known || info.prototype === target)
    ? info
    : undefined;
}

/** Whether a class has the method, or the half of an accessor, that some advice is for. */
function hasMember(info: ClassInfo, side: Side, key: Key, { accessor }: CheckedAdvice): boolean {
  const entry = find(info.order, 0, key, side);
  if (accessor) return !!entry.descriptor?.[accessor];
  return (
    !!(entry.method ?? memberHook(entry, Step.bind)) ||
    (!entry.owner && !side && isMethod(key, Reflect.get(Object.prototype, key)))
  );
}

function objectHasMember(state: ObjectState, key: Key, steps: CheckedAdvice): boolean {
  if (state.flags & Flag.wrapper) return isMethod(key, read(state, key, state.self));
  const own = state.storage.describe(state, key);
  return own
    ? !steps.accessor && isMethod(key, own.value)
    : hasMember(state.layout.info, Side.instance, key, steps);
}

/** Whether reads of a method pass none of our code, so that only a patch can put advice around it. */
function isOutOfSight(
  ofPrototype: ClassInfo | undefined,
  state: ObjectState | undefined,
  key: Key,
): boolean {
  if (ofPrototype) return false;
  if (!state) return true;
  if (classes.has(state.self)) return false;
  const isOwnAccessor =
    !(state.flags & Flag.wrapper) && isAccessor(state.storage.describe(state, key) ?? {});
  return isOwnAccessor || (!!(state.flags & Flag.noProxy) && state.storage.holds(state, key));
}

type MethodKeys<Target> = {
  [K in keyof Target]-?: NonNullable<Target[K]> extends (...args: never) => unknown ? K : never;
}[keyof Target];

type AdviceFor<Target, Method> = Method extends (...args: infer Args) => infer Result
  ? Advice<Target, Args, Result>
  : never;

/**
 * Adds steps before, after or around a method. The target is a class's prototype, a class (for its
 * statics), an instance or a wrapper. Any other object is patched in place. The newest advice is outermost.
 */
export function advise<Target extends object, K extends MethodKeys<Target>>(
  target: Target,
  key: K,
  advice: NoInfer<AdviceFor<Target, NonNullable<Target[K]>>>,
): AdviceHandle;
/** Advises a getter, as if it were a method with no arguments. */
export function advise<Target extends object, K extends keyof Target>(
  target: Target,
  key: K,
  advice: NoInfer<Advice<Target, [], Target[K]>> & { accessor: 'get' },
): AdviceHandle;
/** Advises a setter, as if it were a method that takes the value. */
export function advise<Target extends object, K extends keyof Target>(
  target: Target,
  key: K,
  advice: NoInfer<Advice<Target, [value: Target[K]], void>> & { accessor: 'set' },
): AdviceHandle;
/** For a key that is known only at run time, such as one from `methodsOf`. */
export function advise<Target extends object, K extends Key>(
  target: Target,
  key: K & (string extends K ? unknown : never),
  advice: NoInfer<Advice<Target, unknown[], unknown>>,
): AdviceHandle;
export function advise(target: object, given: PropertyKey, advice: unknown): AdviceHandle {
  const key = typeof given === 'symbol' ? given : String(given);
  const ofPrototype = classOfOurPrototype(target);
  const ofStatics = asOurClass(target);
  const state = ofPrototype ? undefined : findState(target);
  if (isOutOfSight(ofPrototype, state, key)) return adviseInPlace(target, key, advice);
  const info = ofPrototype ?? ofStatics ?? touch(state!).info;
  const label = showMember(info, key);
  const steps = checkAdvice(label, advice);
  const place = { info, key, built: ofPrototype ?? ofStatics };
  if (ofPrototype && hasMember(ofPrototype, Side.instance, key, steps)) {
    return attach({ ...place, side: Side.instance }, steps);
  }
  if (ofStatics && hasMember(ofStatics, Side.static, key, steps)) {
    return attach({ ...place, side: Side.static }, steps);
  }
  if (state && state.flags & Flag.wrapper && steps.accessor) {
    fail(
      `${label} is read through a wrapper, whose accessors cannot be advised. Advise unwrap(wrapper).`,
    );
  }
  if (!state || !objectHasMember(state, key, steps)) {
    const { descriptor } = find(info.order, 0, key, ofStatics ? Side.static : Side.instance);
    refuseMember(label, steps, descriptor, ofStatics?.name);
  }
  const own = attempt((undo) => ownClassOf(state, undo));
  const onEmpty = (): void => {
    // An object whose own class was only there for advice gets its old class and speed back.
    if (state.layout !== own.layout || writtenKeys(own.members).length) return;
    attempt((undo) => setLayout(state, own.named.layout, undo));
    for (const source of [own.named, metaOf(own)]) stopDepending(own, source);
  };
  return attach({ ...place, info: own, side: Side.instance, onEmpty }, steps);
}

/** The advice that was put on a target, for one key or for all, outermost first. */
export function adviceOf(target: object, key?: Key): AdviceHandle[] {
  const ofPrototype = classOfOurPrototype(target);
  const info = ofPrototype ?? findState(target)?.layout.info;
  const tables = [
    asOurClass(target)?.filters[Side.static],
    (ofPrototype || info?.kind === Kind.own) && info!.filters[Side.instance],
  ];
  const handles = [
    ...handlesInPlace(target),
    ...tables.flatMap((filters) => (filters ? [...filters.values()] : [])).flatMap(handlesOf),
  ];
  return handles.filter((handle) => key === undefined || handle.key === key);
}
