import {
  apply,
  construct,
  dataProperty,
  defineProperty,
  describeOwn,
  getPrototypeOf,
  isAccessor,
  isFunction,
  setPrototypeOf,
  type Constructor,
  type Fn,
  type Key,
  type Table,
} from '../../support/language.js';
import { lacksHook } from '../base/errors.js';
import type { ClassInfo, ObjectState } from '../base/model.js';
import { innerObjects, prototypes, stateOf } from '../base/registry.js';
import { hasRules } from '../base/slot-options.js';
import { baseArguments } from '../dispatch/constructors.js';
import { shareTopPrototype, readsPrivateState } from '../dispatch/private-state.js';
import { exactPrimitive, mapArguments, outerOf, type InnerStorage } from '../dispatch/receivers.js';
import { PlainStorage } from './plain.js';

/** The getters that stand for slots with rules, so that the base's own writes obey the rules too. */
const slotGetters = new WeakSet<Fn>();

/** The accessors that were defined through an instance. The others were written for its inner object. */
const instanceAccessors = new WeakSet<Fn>();

/** Runs the constructor of a class's ordinary base. */
export const constructBase = (info: ClassInfo): object =>
  construct(
    info.ordinaryBase!.statics as Constructor,
    baseArguments.of(info) ?? [],
    info.publicClass,
  );

export function makeInner(info: ClassInfo): object {
  const inner = constructBase(info);
  // The base finds overrides through its own `this`, and must get them for the Proxy. An object
  // that its constructor returned in place of `this` is somebody else's, and stays as it is.
  if (getPrototypeOf(inner) === info.prototype) setPrototypeOf(inner, info.prototypeProxy);
  return inner;
}

/** The store is the inner object: the one that an ordinary base made, and that its methods run on. */
class OrdinaryBaseStorage extends PlainStorage implements InnerStorage {
  inner(state: ObjectState): object {
    return state.store;
  }

  root(state: ObjectState): object {
    return isFunction(state.store) ? Function.prototype : super.root(state);
  }

  get(state: ObjectState, key: Key, receiver: unknown): unknown {
    return outerOf(super.get(state, key, receiver));
  }

  receiverFor(state: ObjectState, accessor: Fn, receiver: unknown): unknown {
    return instanceAccessors.has(accessor) ? receiver : state.store;
  }

  describe(state: ObjectState, key: Key): PropertyDescriptor | undefined {
    const own = super.describe(state, key);
    return own?.get && slotGetters.has(own.get) ? dataProperty(own.get(), own.enumerable) : own;
  }

  define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
    const { store, layout, self } = state;
    const held = describeOwn(store, key);
    for (const part of ['get', 'set'] as const) {
      const accessor = descriptor[part];
      if (accessor && accessor !== held?.[part]) instanceAccessors.add(accessor);
    }
    const isGuarded = hasRules(layout.slots.get(key));
    if (isAccessor(descriptor) || !(isGuarded || slotGetters.has(held?.get as Fn))) {
      return defineProperty(store, key, descriptor);
    }
    const whole = { ...this.describe(state, key), ...descriptor };
    if (!isGuarded || !whole.writable || !whole.configurable) {
      return defineProperty(store, key, whole);
    }
    const get = (): unknown => whole.value;
    const set = (value: unknown): unknown => ((self as Table)[key] = value);
    slotGetters.add(get);
    return defineProperty(store, key, {
      get,
      set,
      enumerable: !!whole.enumerable,
      configurable: true,
    });
  }

  seal(state: ObjectState): boolean {
    // The inner object is the Proxy's target, whose prototype must be the one that we report.
    if (this.isOurs(state)) setPrototypeOf(state.store, this.parent(state));
    return super.seal(state);
  }

  reclassed(state: ObjectState): void {
    if (this.isOurs(state)) setPrototypeOf(state.store, state.layout.info.named.prototypeProxy);
  }

  isOurs({ store }: ObjectState): boolean {
    const parent = getPrototypeOf(store)!;
    return prototypes.get(parent)?.prototypeProxy === parent;
  }

  forward(state: ObjectState, method: Fn, args: unknown[], key: Key): unknown {
    const { store } = state;
    const inward = (arg: unknown, index: number): unknown => {
      if (!index && key === 'forEach') return mapArguments(arg, outerOf);
      const other = stateOf(arg);
      const needsInner =
        other &&
        innerObjects.has(other.store) &&
        shareTopPrototype(store, other.store) &&
        readsPrivateState(method, store, index);
      return needsInner ? other.store : arg;
    };
    const result = apply(method, store, args.map(inward));
    return key === Symbol.toPrimitive ? exactPrimitive(store, args[0], result) : outerOf(result);
  }

  call({ store, layout }: ObjectState, receiver: unknown, args: unknown[]): unknown {
    return isFunction(store)
      ? outerOf(apply(store, receiver, args))
      : lacksHook(layout.info, 'call');
  }
}

export const ordinaryBase = new OrdinaryBaseStorage();
