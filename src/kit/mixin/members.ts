import { refuse, unwrap, type Key, type Method } from '../../index.js';
import { dataProperty } from '../../support/language.js';
import { showMember } from '../../support/naming.js';
import { describeUnhardened } from '../../support/prototypes.js';
import {
  isBuiltIn,
  isClassSyntax,
  keysOfSuper,
  mayTouchKeys,
  namesPrivateState,
  readsOthersPrivateState,
  readsOwnPrivateState,
  usesWeakMap,
} from '../../support/source/guesses.js';
import type { Ordinary } from './inner.js';
import { instanceFor, type Pair } from './pair.js';

/** For each key whose `super` would skip another mixin: the function that refuses that. */
export type Skips = Map<string, () => never>;

/** One ordinary class, as a base. Its superclass is the mixin for the ordinary superclass. */
export interface Mixin {
  /** The base that stands for the ordinary class. */
  type: Ordinary;
  /** The ordinary class's prototype, and the class itself unless no constructor names that. */
  prototype: object;
  ordinary: Ordinary | undefined;
  /** By instance: the inner object that this class's own methods run on. */
  pairs: WeakMap<object, Pair>;
  skips: WeakMap<object, Skips>;
  /** The mixins for its superclasses. */
  ancestors: Mixin[];
}

const innerArguments = ({ pairs }: Mixin, args: unknown[]): unknown[] =>
  args.map((arg) => pairs.get(arg as object)?.inner ?? arg);

/** A method or accessor of the ordinary class. It runs on the inner object only if that may hold state. `current` gives it, so that a later patch shows. */
function forwarder(
  mixin: Mixin,
  key: Key,
  written: Method,
  current = (): Method => written,
): Method {
  const [touchesKeys, needsInners] = [mayTouchKeys(written), readsOthersPrivateState(written)];
  const isAsync = Object.prototype.toString.call(written) === '[object AsyncFunction]';
  const superKeys = keysOfSuper(written);
  function run(_: unknown, receiver: object, args: unknown[]): unknown {
    const instance = instanceFor(receiver) as object;
    for (const each of superKeys) mixin.skips.get(unwrap(instance))?.get(each)?.();
    const pair = mixin.pairs.get(instance);
    if (!pair && (isBuiltIn(written) || namesPrivateState(written) || usesWeakMap(written))) {
      refuse(
        `${showMember(mixin.type, key)} needs an object that its mixin has constructed. Call it on such an instance, and not on a view or a copy of one.`,
      );
    }
    if (!pair?.needs.holdsState) return Reflect.apply(current(), instance, args);
    const finish = (result: unknown): unknown => {
      if (touchesKeys) pair.copyToInstance();
      return instanceFor(result);
    };
    if (touchesKeys) pair.copyToInner();
    const result = Reflect.apply(
      current(),
      pair.inner,
      needsInners ? innerArguments(mixin, args) : args,
    );
    return isAsync && result instanceof Promise ? finish(result.then(finish)) : finish(result);
  }
  return new Proxy<Method>(written, { apply: run });
}

export function copyMembers(mixin: Mixin, prototype: object): void {
  for (const key of Reflect.ownKeys(prototype)) {
    if (key === 'constructor') continue;
    const member = { ...describeUnhardened(prototype, key), configurable: true };
    // A tag that cannot be written is how a built-in is known, and the instance is none.
    if (key === Symbol.toStringTag && 'value' in member) member.writable = true;
    if (member.get) member.get = forwarder(mixin, key, member.get);
    if (member.set) member.set = forwarder(mixin, key, member.set);
    if (typeof member.value === 'function' && !isClassSyntax(member.value)) {
      member.value = forwarder(mixin, key, member.value, () => Reflect.get(prototype, key));
    }
    Object.defineProperty(mixin.type.prototype, key, member);
  }
}

/** What each function has, and what would give the ordinary class in place of ours. */
const UNSHARED: Key[] = [
  'name',
  'length',
  'prototype',
  'arguments',
  'caller',
  Symbol.species,
  Symbol.hasInstance,
];

/** For a static method that uses private state. Any other runs on the class that it is called on, so that `new this()` makes ours. */
function withPrivateState(mixin: Mixin, ordinary: Ordinary, method: Method): Method | undefined {
  if (isClassSyntax(method) || !namesPrivateState(method)) return;
  const needsOrdinary = readsOwnPrivateState(method);
  return new Proxy(method, {
    apply: (_, receiver, args) =>
      instanceFor(
        Reflect.apply(method, needsOrdinary ? ordinary : receiver, innerArguments(mixin, args)),
      ),
  });
}

export function copyStatics(mixin: Mixin, ordinary: Ordinary): void {
  for (const key of Reflect.ownKeys(ordinary).filter((each) => !UNSHARED.includes(each))) {
    const { value, get, set, enumerable } = Reflect.getOwnPropertyDescriptor(ordinary, key)!;
    const method = typeof value === 'function' && withPrivateState(mixin, ordinary, value);
    const needsOrdinary = [get, set].some((part) => isBuiltIn(part) || readsOwnPrivateState(part));
    Object.defineProperty(mixin.type, key, {
      get(): unknown {
        return method || Reflect.get(ordinary, key, needsOrdinary ? ordinary : this);
      },
      set(next: unknown): void {
        if (set && !needsOrdinary) set.call(this, next);
        else if (get || set || this === mixin.type) Object.assign(ordinary, { [key]: next });
        else Object.defineProperty(this, key, dataProperty(next));
      },
      enumerable,
      configurable: true,
    });
  }
}
