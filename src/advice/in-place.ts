import { classInfoOf } from '../class-api/class-of.js';
import { fail } from '../internals/base/errors.js';
import type { Half } from '../internals/base/model.js';
import { nearestClass } from '../internals/base/registry.js';
import {
  apply,
  defineProperty,
  deleteProperty,
  describeOwn,
  findDescriptor,
  getPrototypeOf,
  hasOwn,
  isFunction,
  isObject,
  memo,
  tagOf,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';
import { show, showMember } from '../support/naming.js';
import { constructorOf } from '../support/prototypes.js';
import { advisedFunction, refuseClass, copyFunctionProperties } from './advised.js';
import {
  Chain,
  checkAdvice,
  refuseMember,
  replaces,
  type AdviceHandle,
  type CheckedAdvice,
} from './chain.js';
import type { Callee } from './stages.js';

/** One function of ours on an ordinary object, with all the advice that it runs. */
interface Patch {
  chain: Chain;
  isOfAccessor: boolean;
  /** Whether it is what the object has now, and not covered by somebody else's patch. */
  isOnTop(): boolean;
}

/** The patches on each object, oldest first. A patch that others have covered stays listed, as they may uncover it again. */
const patches = new WeakMap<object, Set<Patch>>();

function labelOf(target: object, key: Key): string {
  const type = isFunction(target) ? target : constructorOf(target);
  return showMember(type ? { name: show(type) } : classInfoOf(target), key);
}

function refusePatch(target: object, label: string): never {
  fail(
    tagOf(target) === 'Module'
      ? `${label} belongs to a module namespace, which cannot be patched. Advise the module's default export, or use advised(fn, advice).`
      : `${label} is frozen or read-only, so it cannot be patched. Advise wrap(object), or use advised(fn, advice).`,
  );
}

/** The parts of a descriptor that a patch puts in, and how to advise a function for it. */
type Patched = Partial<Record<'value' | Half, Fn>>;
type AdviseFunction = (callee: Callee, half?: Half) => Fn;

function refuseIn(
  target: object,
  label: string,
  steps: CheckedAdvice,
  found?: PropertyDescriptor,
): never {
  refuseMember(label, steps, found, isFunction(target) ? show(target) : undefined);
}

function patchedMethod(
  target: object,
  key: Key,
  label: string,
  steps: CheckedAdvice,
  advise: AdviseFunction,
): Patched {
  const own = describeOwn(target, key);
  const found = own ?? findDescriptor(target, key);
  // A getter that is the object's own is how bundlers export a function. Any other may need an instance.
  const isExport = own?.get && !constructorOf(target);
  // A Direct class serves some of its methods through accessors.
  const served = !own && found?.get && nearestClass(target)?.layout.lookup(key).method;
  const method = isExport ? (target as Table)[key] : served || found?.value;
  if (!isFunction(method) || key === 'constructor') refuseIn(target, label, steps, found);
  refuseClass(method, label);
  const find = (receiver: unknown): Fn => Reflect.get(getPrototypeOf(target)!, key, receiver);
  const advised = advise(own ? { method } : { method, find });
  if (!isExport) return { value: advised };
  return {
    get(): unknown {
      const now = apply(own.get!, target, []);
      return now === method ? advised : now;
    },
  };
}

/** Both halves are patched at once, so that their advice can come and go in any order. */
function patchedAccessor(target: object, key: Key, advise: AdviseFunction): Patched {
  const found = findDescriptor(target, key)!;
  const isInherited = !hasOwn(target, key);
  const patched: Patched = {};
  for (const half of ['get', 'set'] as const) {
    const method = found[half] as Fn | undefined;
    const find = (): Fn => findDescriptor(getPrototypeOf(target), key)?.[half] as Fn;
    if (method) patched[half] = advise(isInherited ? { method, find } : { method }, half);
  }
  return patched;
}

function createPatch(target: object, key: Key, label: string, steps: CheckedAdvice): Patch {
  const own = describeOwn(target, key);
  const chain = new Chain(key, () => {
    if (chain.pieces.length || !patch.isOnTop()) return;
    if (own ? defineProperty(target, key, own) : deleteProperty(target, key)) {
      patches.get(target)!.delete(patch);
    }
  });
  const advise: AdviseFunction = (callee, half) =>
    copyFunctionProperties(
      advisedFunction(callee.method, chain.following(callee, half)),
      callee.method,
      (method) => advise({ method }),
    );
  const patched = steps.accessor
    ? patchedAccessor(target, key, advise)
    : patchedMethod(target, key, label, steps, advise);
  const patch: Patch = {
    chain,
    isOfAccessor: !!steps.accessor,
    isOnTop(): boolean {
      const now = describeOwn(target, key) as Table | undefined;
      return Object.entries(patched).every(([part, fn]) => now?.[part] === fn);
    },
  };
  const attributes = own ? {} : { configurable: true, ...(patched.value && { writable: true }) };
  if (!defineProperty(target, key, { ...patched, ...attributes })) refusePatch(target, label);
  memo(patches, target, () => new Set()).add(patch);
  return patch;
}

function patchesOf(target: unknown, caller: string): Patch[] {
  if (!isObject(target)) {
    fail(
      `${caller} needs an object, a prototype or a class, not ${show(target)}. Give the one that has the method.`,
    );
  }
  return [...(patches.get(target) ?? [])];
}

/** Advises a method of an ordinary prototype, class, object or module, by patching it. */
export function adviseInPlace(target: object, key: Key, advice: unknown): AdviceHandle {
  const earlier = patchesOf(target, 'advise').filter(({ chain }) => chain.key === key);
  const label = labelOf(target, key);
  const steps = checkAdvice(label, advice);
  const { accessor } = steps;
  if (accessor && !findDescriptor(target, key)?.[accessor]) refuseIn(target, label, steps);
  const onTop = earlier.find((patch) => patch.isOnTop() && patch.isOfAccessor === !!accessor);
  const handle = (onTop ?? createPatch(target, key, label, steps)).chain.add(steps);
  for (const other of earlier.flatMap((patch) => patch.chain.handles)) {
    if (replaces(handle, other)) other.remove();
  }
  return handle;
}

export const handlesInPlace = (target: object): AdviceHandle[] =>
  patchesOf(target, 'adviceOf')
    .flatMap(({ chain }) => chain.handles)
    .reverse();
