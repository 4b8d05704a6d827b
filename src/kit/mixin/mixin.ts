import { Class, defclass, Obj, precedenceOf, refuse } from '../../index.js';
import { asConstructor, isFunction, isObject, memo } from '../../support/language.js';
import { nameOf } from '../../support/naming.js';
import { kindOfPrototype } from '../../support/prototypes.js';
import { mayKeepStateByIdentity, mayTouchKeys } from '../../support/source/guesses.js';
import { findSkips, haveCommonSuperclass, keepingValues } from './common-superclass.js';
import { innerMaker, type Ordinary } from './inner.js';
import { copyMembers, copyStatics, type Mixin, type Skips } from './members.js';

/** Each mixin, under its ordinary class (or the prototype that has none) and under the base that stands for it. */
const mixins = new WeakMap<object, Mixin>();

type Construct = (instance: object, args: unknown[]) => void;

/** What the constructor of a mixin has to do for the instances of a host with this precedence list. */
function planConstruction(mixin: Mixin, host: Ordinary, order: object[]): Construct {
  const all = order.flatMap((each) => mixins.get(each) ?? []);
  // The inner object of an ordinary subclass serves its superclasses too.
  const leaves = all.filter((each) => !all.some(({ ancestors }) => ancestors.includes(each)));
  if (!leaves.includes(mixin)) return () => {};
  const line = [mixin, ...mixin.ancestors];
  // A class of the platform may be written in JavaScript, and check what its `this` inherits from.
  const holdsState = line.some(
    ({ ordinary, prototype }) =>
      !ordinary || kindOfPrototype(prototype) || mayKeepStateByIdentity(ordinary),
  );
  const showsKeys = holdsState || line.some(({ ordinary }) => mayTouchKeys(ordinary));
  const makeInner = innerMaker(mixin.ordinary!, host, { holdsState, showsKeys }, (pair) => {
    for (const { pairs } of holdsState ? line : []) {
      if (!pairs.has(pair.instance)) pairs.set(pair.instance, pair);
    }
  });
  const construct: Construct = (instance, args) => makeInner(instance, args).copyToInstance();
  const later = leaves
    .slice(leaves.indexOf(mixin) + 1)
    .filter((each) => haveCommonSuperclass(mixin, each));
  if (!later.length) return construct;
  const skips: Skips = new Map();
  for (const other of later) findSkips(host, mixin, other, skips);
  const own = line.filter((each) => later.some((other) => !other.ancestors.includes(each)));
  return (instance, args) => {
    for (const each of skips.size ? own : []) each.skips.set(instance, skips);
    keepingValues(instance, mixin, later, () => construct(instance, args));
  };
}

function createMixin(prototype: object, ordinary: Ordinary | undefined): Mixin {
  const parent = Object.getPrototypeOf(prototype);
  const base = parent && Object.getPrototypeOf(parent) ? mixinFor(parent) : undefined;
  const plans = new WeakMap<object, { order: object[]; construct: Construct }>();
  const type: Ordinary = defclass(
    ordinary?.name ?? '',
    class extends (base?.type ?? (Obj as Ordinary)) {
      constructor(...args: unknown[]) {
        super(...args);
        // A redefinition may have given the host other bases.
        const order = precedenceOf(new.target);
        let plan = plans.get(new.target);
        if (
          plan?.order.length !== order.length ||
          plan.order.some((each, at) => each !== order[at])
        ) {
          plan = { order, construct: planConstruction(mixin, new.target, order) };
          plans.set(new.target, plan);
        }
        plan.construct(this, args);
      }
    },
  );
  const ancestors = base ? [base, ...base.ancestors] : [];
  const mixin: Mixin = {
    type,
    prototype,
    ordinary,
    pairs: new WeakMap(),
    skips: new WeakMap(),
    ancestors,
  };
  mixins.set(type, mixin);
  copyMembers(mixin, prototype);
  if (ordinary) copyStatics(mixin, ordinary);
  return mixin;
}

function mixinFor(prototype: object, given?: Ordinary): Mixin {
  const { constructor } = prototype as { constructor?: Ordinary };
  const ordinary = given ?? (constructor?.prototype === prototype ? constructor : undefined);
  return memo(mixins, ordinary ?? prototype, () => createMixin(prototype, ordinary));
}

/** For arrays and functions, the engine keeps the elements or the code inside the very object, so an inner object cannot serve for it. */
const isExotic = (prototype: object): boolean =>
  [Array, Function, Object.getPrototypeOf(Uint8Array)].some(
    (type) => Object.create(prototype) instanceof type,
  );

/** A base that stands for an ordinary class, so that a class can have any number of them. */
export function mixin<Type extends abstract new (...args: never) => object>(ordinary: Type): Type;
export function mixin(ordinary: unknown): unknown {
  if (!isFunction(ordinary) || !isObject(ordinary.prototype)) {
    refuse('mixin needs a class. Give the class itself, as in mixin(Map).');
  }
  if (ordinary === Object) return Obj;
  if (ordinary instanceof Class) return ordinary;
  if (isExotic(ordinary.prototype)) {
    refuse(
      `${nameOf(ordinary)} makes arrays or functions, so it cannot be a mixin. List it in bases as it is.`,
    );
  }
  return mixinFor(ordinary.prototype, asConstructor(ordinary)).type;
}
