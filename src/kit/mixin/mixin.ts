import { Class, defclass, Obj, precedenceOf, refuse, type Key, type Method } from '../../index.js';
import { describeUnhardened } from '../../support/prototypes.js';
import {
  isClassSyntax,
  mayTouchKeys,
  namesPrivateState,
  readsOthersPrivateState,
  readsOwnPrivateState,
} from '../../support/source/guesses.js';
import { entryIn, isObject, nameOf, showKey } from '../options.js';
import { innerMaker, outerOf, type Pair } from './inner.js';

type Ordinary = (new (...args: unknown[]) => object) & { prototype: object };

/** One ordinary class, as a base. Its superclass is the mixin for the ordinary superclass. */
interface Mixin {
  type: Ordinary;
  /** By instance: the inner object that this class's own methods run on. */
  pairs: WeakMap<object, Pair>;
  /** The mixins for its superclasses. */
  ancestors: Mixin[];
}

/** By the ordinary class, or the prototype that has none, and by the base that stands for it. */
const mixins = new WeakMap<object, Mixin>();

const innerArguments = ({ pairs }: Mixin, args: unknown[]): unknown[] =>
  args.map((arg) => pairs.get(arg as object)?.inner ?? arg);

/** A method or accessor that runs on the inner object. `current` gives it, so that a later patch shows. */
function forwarder(
  mixin: Mixin,
  key: Key,
  written: Method,
  current = (): Method => written,
): Method {
  const [syncs, needsInners] = [mayTouchKeys(written), readsOthersPrivateState(written)];
  const isAsync = Object.prototype.toString.call(written) === '[object AsyncFunction]';
  function run(_: unknown, receiver: object, args: unknown[]): unknown {
    const pair =
      mixin.pairs.get(outerOf(receiver) as object) ??
      refuse(
        `${showKey(mixin.type, key)} needs an object that its mixin has constructed. Call it on such an instance, and not on a view or a copy of one.`,
      );
    const finish = (result: unknown): unknown => {
      if (syncs) pair.push();
      return outerOf(result);
    };
    if (syncs) pair.pull();
    const result = Reflect.apply(
      current(),
      pair.inner,
      needsInners ? innerArguments(mixin, args) : args,
    );
    return isAsync && result instanceof Promise ? finish(result.then(finish)) : finish(result);
  }
  return new Proxy<Method>(written, { apply: run });
}

function copyMembers(mixin: Mixin, prototype: object): void {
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
      outerOf(
        Reflect.apply(method, needsOrdinary ? ordinary : receiver, innerArguments(mixin, args)),
      ),
  });
}

function copyStatics(mixin: Mixin, ordinary: Ordinary): void {
  for (const key of Reflect.ownKeys(ordinary).filter((each) => !UNSHARED.includes(each))) {
    const { value, set, enumerable } = Reflect.getOwnPropertyDescriptor(ordinary, key)!;
    const method = typeof value === 'function' && withPrivateState(mixin, ordinary, value);
    Object.defineProperty(mixin.type, key, {
      get: () => method || Reflect.get(ordinary, key),
      set(next: unknown): void {
        if (set || this === mixin.type) Object.assign(ordinary, { [key]: next });
        else {
          Object.defineProperty(this, key, {
            value: next,
            writable: true,
            enumerable: true,
            configurable: true,
          });
        }
      },
      enumerable,
      configurable: true,
    });
  }
}

function createMixin(prototype: object, ordinary: Ordinary | undefined): Mixin {
  const parent = Object.getPrototypeOf(prototype);
  const base = parent && Object.getPrototypeOf(parent) ? mixinFor(parent) : undefined;
  const Base = base?.type ?? (Obj as Ordinary);
  const makeInner =
    ordinary &&
    innerMaker(ordinary, (pair) => {
      for (const { pairs } of [mixin, ...mixin.ancestors]) {
        if (!pairs.has(pair.instance)) pairs.set(pair.instance, pair);
      }
    });
  const type: Ordinary = defclass(
    ordinary?.name ?? '',
    class extends Base {
      constructor(...args: unknown[]) {
        super(...args);
        // The inner object of an ordinary subclass serves its superclasses too.
        const isCovered = precedenceOf(new.target).some((each) =>
          mixins.get(each)?.ancestors.includes(mixin),
        );
        if (!isCovered) makeInner!(this, new.target, args).pull();
      }
    },
  );
  const mixin: Mixin = {
    type,
    pairs: new WeakMap(),
    ancestors: base ? [base, ...base.ancestors] : [],
  };
  mixins.set(type, mixin);
  copyMembers(mixin, prototype);
  if (ordinary) copyStatics(mixin, ordinary);
  return mixin;
}

function mixinFor(prototype: object, given?: Ordinary): Mixin {
  const { constructor } = prototype as { constructor?: Ordinary };
  const ordinary = given ?? (constructor?.prototype === prototype ? constructor : undefined);
  return entryIn(mixins, ordinary ?? prototype, () => createMixin(prototype, ordinary));
}

/** The engine keeps their elements or their code where no other object can stand in. */
const isExotic = (prototype: object): boolean =>
  [Array, Function, Object.getPrototypeOf(Uint8Array)].some(
    (type) => Object.create(prototype) instanceof type,
  );

/** A base that stands for an ordinary class, so that a class can have any number of them. */
export function mixin<Type extends abstract new (...args: never) => object>(ordinary: Type): Type {
  if (typeof ordinary !== 'function' || !isObject(ordinary.prototype)) {
    refuse('mixin needs a class. Give the class itself, as in mixin(Map).');
  }
  if ((ordinary as unknown) === Object) return Obj as never;
  if (ordinary instanceof Class) return ordinary;
  const { prototype } = ordinary as unknown as Ordinary;
  if (isExotic(prototype)) {
    refuse(
      `${nameOf(ordinary)} makes arrays or functions, so it cannot be a mixin. List it in bases as it is.`,
    );
  }
  return mixinFor(prototype, ordinary as never).type as never;
}
