import { asOurClass } from '../class-api/class-of.js';
import type { Key } from '../class-api/types.js';
import { checkOptions } from '../class-api/validation.js';
import { fail, show, showMember } from '../internals/base/errors.js';
import { hasOwn, isFunction, ownKeys } from '../internals/base/language.js';
import { Kind, Side, type ClassInfo } from '../internals/base/model.js';
import { prototypes } from '../internals/base/registry.js';
import { Step } from '../internals/base/symbols.js';
import { attempt } from '../internals/base/transaction.js';
import { setLayout } from '../internals/classes/migration.js';
import { ownClassOf } from '../internals/classes/own-class.js';
import { memberHook, find, isMethod } from '../internals/dispatch/lookup.js';
import type { Instance } from '../internals/objects/instance.js';
import { Wrapper } from '../wrap/wrapper.js';
import { attach, handlesOf, type Advice, type AdviceHandle, type Steps } from './advice-chain.js';
import { requireObject } from './specialize.js';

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

function hasMethod(info: ClassInfo, side: Side, key: Key): boolean {
  const entry = find(info.order, 0, key, side);
  return (
    !!(entry.method ?? memberHook(entry, Step.bind)) ||
    (!entry.owner && !side && isMethod(key, Reflect.get(Object.prototype, key)))
  );
}

function objectHasMethod(state: Instance, key: Key): boolean {
  if (state instanceof Wrapper) return isMethod(key, state.read(key, state.self));
  const own = state.own(key);
  return own ? isMethod(key, own.value) : hasMethod(state.layout.info, Side.instance, key);
}

function checkSteps(label: string, advice: Steps): void {
  const kinds = ['before', 'after', 'around'] as const;
  checkOptions(`the advice on ${label}`, advice, ['name', ...kinds]);
  const given = kinds.filter((kind) => advice[kind] !== undefined);
  const bad = given.find((kind) => !isFunction(advice[kind]));
  if (bad) fail(`The advice on ${label} has ${show(advice[bad])} for ${bad}. Give a function.`);
  if (!given[0]) fail(`The advice on ${label} has no step. Give before, after or around.`);
  if (advice.name !== undefined && typeof advice.name !== 'string') {
    fail(`The advice on ${label} is named ${show(advice.name)}. Give a string.`);
  }
}

type MethodKeys<Target> = {
  [K in keyof Target]-?: NonNullable<Target[K]> extends (...args: never) => unknown ? K : never;
}[keyof Target];

type AdviceFor<Target, Method> = Method extends (...args: infer Args) => infer Result
  ? Advice<Target, Args, Result>
  : never;

/**
 * Adds steps before, after or around a method. The target is a class's prototype, a class (for its
 * statics), an instance or a wrapper. The newest advice is outermost.
 */
export function advise<Target extends object, K extends MethodKeys<Target>>(
  target: Target,
  key: K,
  advice: NoInfer<AdviceFor<Target, NonNullable<Target[K]>>>,
): AdviceHandle;
export function advise(target: object, given: PropertyKey, advice: Steps): AdviceHandle {
  const key = typeof given === 'symbol' ? given : String(given);
  const ofPrototype = classOfOurPrototype(target);
  const ofStatics = asOurClass(target);
  const state = ofPrototype ? undefined : requireObject(target, 'advise');
  const label = showMember(ofPrototype ?? ofStatics ?? state!.touch().info, key);
  checkSteps(label, advice);
  const steps = { ...advice };
  if (ofPrototype && hasMethod(ofPrototype, Side.instance, key)) {
    return attach(ofPrototype, Side.instance, key, steps);
  }
  if (ofStatics && hasMethod(ofStatics, Side.static, key)) {
    return attach(ofStatics, Side.static, key, steps);
  }
  if (!state || !objectHasMethod(state, key)) {
    fail(
      `${label} is not a method, so it cannot be advised. Check the name${ofStatics ? `, or advise ${ofStatics.name}.prototype` : ''}.`,
    );
  }
  const own = attempt((undo) => ownClassOf(state, undo));
  return attach(own, Side.instance, key, steps, () => {
    // An object whose own class was only there for advice gets its old class and speed back.
    const isIdle = state.layout === own.layout && !ownKeys(own.members).length;
    if (isIdle) setLayout(state, own.named.layout, []);
  });
}

/** The advice that was put on a target, for one key or for all, outermost first. */
export function adviceOf(target: object, key?: Key): AdviceHandle[] {
  const ofPrototype = classOfOurPrototype(target);
  const info = ofPrototype ?? requireObject(target, 'adviceOf').layout.info;
  const tables = [
    asOurClass(target)?.filters[Side.static],
    (ofPrototype || info.kind === Kind.own) && info.filters[Side.instance],
  ];
  return tables
    .flatMap((filters) => (filters ? [...filters.values()] : []))
    .flatMap(handlesOf)
    .filter((handle) => key === undefined || handle.key === key);
}
