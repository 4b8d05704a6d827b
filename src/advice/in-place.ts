import { classInfoOf } from '../class-api/class-of.js';
import { fail } from '../internals/base/errors.js';
import { nearestClass } from '../internals/base/registry.js';
import {
  apply,
  dataProperty,
  defineProperty,
  deleteProperty,
  describeOwn,
  findDescriptor,
  getPrototypeOf,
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
import { advisedFunction, refuseClass, standIn } from './advised.js';
import { Chain, checkedSteps, compose, type AdviceHandle } from './chain.js';

/** One function of ours on an ordinary object, with all the advice that it runs. */
interface Patch {
  chain: Chain;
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

function createPatch(target: object, key: Key, label: string): Patch {
  const own = describeOwn(target, key);
  const found = own ?? findDescriptor(target, key);
  // A getter that is the object's own is how bundlers export a function. Any other may need an instance.
  const isExport = own?.get && !constructorOf(target);
  // A Direct class serves some of its methods through accessors.
  const served = !own && found?.get && nearestClass(target)?.layout.lookup(key).method;
  const method = isExport ? (target as Table)[key] : served || found?.value;
  if (!isFunction(method) || key === 'constructor') {
    fail(
      `${label} is not a method, so it cannot be advised. Check the name${isFunction(target) ? `, or advise ${show(target)}.prototype` : ''}.`,
    );
  }
  refuseClass(method, label);
  function inherited(this: unknown, ...args: unknown[]): unknown {
    return apply(Reflect.get(getPrototypeOf(target)!, key, this) as Fn, this, args);
  }

  const rebuilds: (() => void)[] = [];
  const adviseFunction = (fn: Fn, call = fn): Fn => {
    const current = { run: compose([], fn, call) };
    rebuilds.push(() => (current.run = compose(chain.pieces, fn, call)));
    return standIn(advisedFunction(fn, current), fn, adviseFunction);
  };
  const advised = adviseFunction(method, own ? method : inherited);
  const get = (): unknown => {
    const now = apply(own!.get!, target, []);
    return now === method ? advised : now;
  };
  const patch: Patch = {
    isOnTop(): boolean {
      const now = describeOwn(target, key);
      return now?.value === advised || now?.get === get;
    },
    chain: new Chain(key, () => {
      for (const rebuild of rebuilds) rebuild();
      if (chain.pieces.length || !patch.isOnTop()) return;
      if (own ? defineProperty(target, key, own) : deleteProperty(target, key)) {
        patches.get(target)!.delete(patch);
      }
    }),
  };
  const { chain } = patch;
  const descriptor = own ? (isExport ? { get } : { value: advised }) : dataProperty(advised, false);
  if (!defineProperty(target, key, descriptor)) refusePatch(target, label);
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
  const steps = checkedSteps(label, advice);
  const { chain } = earlier.find((patch) => patch.isOnTop()) ?? createPatch(target, key, label);
  const handle = chain.add(steps);
  for (const other of earlier.flatMap((patch) => patch.chain.handles)) {
    if (other !== handle && other.name !== undefined && other.name === steps.name) other.remove();
  }
  return handle;
}

export const handlesInPlace = (target: object): AdviceHandle[] =>
  patchesOf(target, 'adviceOf')
    .flatMap(({ chain }) => chain.handles)
    .reverse();
