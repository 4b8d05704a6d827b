import { classOfOrdinary } from '../class-api/class-of.js';
import { isHandle, isOpaque, isReached, reachability } from '../internals/base/built-in-kinds.js';
import { fail } from '../internals/base/errors.js';
import { Flag, Kind, selfOf, type ClassInfo, type ClassLayout } from '../internals/base/model.js';
import { nearestClass, stateOf, trueParent } from '../internals/base/registry.js';
import type { Storage } from '../internals/base/storage.js';
import { Step } from '../internals/base/symbols.js';
import { roots } from '../internals/classes/hierarchy.js';
import { classFor } from '../internals/classes/resolution.js';
import { ask } from '../internals/steps/asking.js';
import {
  describeOwn,
  ignore,
  isFunction,
  isRecord,
  memo,
  Stamp,
  type Key,
} from '../support/language.js';
import { hasInternalState, isError, isPlain, shadowFor } from './kinds.js';
import { Membrane } from './membrane.js';
import { runningOnOriginal, runningOnWrapper } from './original-storage.js';
import { layerBelow, wrapperOf } from './originals.js';
import { extendPath } from './paths.js';
import {
  isUnopened,
  WrapperHandler,
  type Options,
  type Unopened,
  type Wrapper,
  type WrapperPolicy,
} from './wrapper.js';

const wrapperClasses = new WeakMap<ClassInfo, WeakMap<ClassInfo, ClassInfo>>();

/** The class of wrappers: made by the metaclass, once for each class of original. */
function wrapperClassFor(meta: ClassInfo, of: ClassInfo): ClassInfo {
  const isOrdinary = of.kind === Kind.ordinary;
  if (isOrdinary && meta === roots.meta) return of;
  return memo(
    memo(wrapperClasses, meta, () => new WeakMap()),
    of,
    () => {
      // One of our own instances runs its hooks and slots itself, so the wrapper must not inherit them.
      const info = classFor(
        new (selfOf(meta))(of.name, isOrdinary ? [of.publicClass] : [], {}, {}),
      );
      if (!info) {
        fail(`${meta.name} made no class for wrappers of ${of.name}. Have it return a class.`);
      }
      info.implicit = true;
      return info;
    },
  );
}

/** What all the originals with one prototype have in common. */
interface Family {
  info: ClassInfo;
  storage: Storage;
}

function runsOnOriginal(
  { receiver, membrane }: Options,
  original: object,
  inner: Wrapper | undefined,
): boolean {
  if (receiver) return receiver === 'original' || hasInternalState(original);
  const isInMembrane = membrane || !!inner?.policy.entrance;
  return !isPlain(original) || (isInMembrane && !Array.isArray(original));
}

/**
 * Keeps a context's first policy in a private field of the context. From a WeakMap that lives on, V8 takes
 * a request's wrappers only in a full collection, which doubles the cost of the request.
 */
class OnContext extends Stamp {
  #policy: Policy | undefined;

  static policyOf(context: object): Policy | undefined {
    return #policy in context ? context.#policy : undefined;
  }

  /** Tells whether it could, as an engine may refuse a private field to a frozen object. */
  static put(context: object, policy: Policy): boolean {
    try {
      new OnContext(context).#policy = policy;
      return true;
    } catch {
      return false;
    }
  }
}

/** One set of options and one context, with the wrappers that it has made. */
export class Policy implements WrapperPolicy {
  entrance: Membrane | undefined;
  wrappers = new WeakMap<object, Wrapper>();
  byContext: WeakMap<object, Policy> | undefined = undefined;

  constructor(
    readonly options: Options,
    readonly context: object | undefined,
    /** Shared by the policies that differ only in their context. */
    readonly families = new WeakMap<object, Family>(),
  ) {
    this.entrance = options.membrane ? new Membrane() : undefined;
  }

  withContext(context: object): Policy {
    const first = OnContext.policyOf(context);
    if (first?.options === this.options) return first;
    const known = this.byContext?.get(context);
    if (known) return known;
    const policy = new Policy(this.options, context, this.families);
    if (first || !OnContext.put(context, policy)) {
      (this.byContext ??= new WeakMap()).set(context, policy);
    }
    return policy;
  }

  /** `inner` is the state of the original, if that is a wrapper too. */
  familyOf(original: object, inner: Wrapper | undefined): Family {
    const isShared =
      typeof original === 'object' && !Array.isArray(original) && !inner?.policy.entrance;
    const prototype = isShared && trueParent(original);
    let family = prototype ? this.families.get(prototype) : undefined;
    if (!family) {
      const storage = runsOnOriginal(this.options, original, inner)
        ? runningOnOriginal
        : runningOnWrapper;
      family = {
        info: wrapperClassFor(this.options.meta, classOfOrdinary(original).named),
        storage,
      };
      // The class of an instance can change under its prototype, as when `defclass` meets it.
      if (prototype && !nearestClass(prototype)) this.families.set(prototype, family);
    }
    return family;
  }

  layoutFor(original: object): ClassLayout {
    return this.familyOf(original, wrapperOf(original)).info.layout;
  }

  create(original: object, inner: Wrapper | undefined, holder?: Wrapper, key?: Key): Wrapper {
    const { info, storage } = this.familyOf(original, inner);
    const state = new WrapperHandler(this, info.layout, shadowFor(original), original, storage);
    if (inner || isFunction(original) || stateOf(original)) state.flags |= Flag.stacked;
    if (holder && this.entrance) {
      state.path = key === undefined ? holder.path : extendPath(holder.path, key);
    }
    this.wrappers.set(original, state);
    return state;
  }

  wrapperFor(original: object, holder?: Wrapper, key?: Key): Wrapper {
    const known = this.wrappers.get(original);
    if (known) return known;
    const inner = wrapperOf(original);
    if (inner?.policy === this) return inner;
    return inner && isUnopened(inner)
      ? this.around(inner, ignore)
      : this.create(original, inner, holder, key);
  }

  around(inner: Unopened, onUse: (inner: object) => unknown): Wrapper {
    return memo(this.wrappers, inner.self, () => inner.under(this, onUse));
  }

  isWanted(holder: Wrapper, value: object, key?: Key): boolean {
    if (isHandle(value, key) || (this.entrance && isRecord(value) && isError(value))) return false;
    const step = holder.layout.step(Step.reach);
    return step ? !isOpaque(value) && !!ask(holder, step, undefined, value, key) : isReached(value);
  }

  reach(holder: WrapperHandler, value: object, key?: Key, via?: Key): object {
    const step = holder.layout.step(Step.reach);
    let wrapper = this.wrappers.get(value) as WrapperHandler | undefined;
    let { token } = holder;
    if (token === undefined || token.step !== step || token.revision !== reachability.revision) {
      token = holder.token = { step, revision: reachability.revision };
    } else if (wrapper !== undefined && wrapper.reachedFrom === token) return wrapper.self;
    const inner = wrapperOf(value);
    for (let layer = inner; layer; layer = layerBelow(layer)) {
      if (layer.policy === this) return value;
    }
    if (inner && isUnopened(inner)) {
      return this.around(inner, (opened) => this.isWanted(holder, opened, key)).self;
    }
    if (!this.isWanted(holder, value, key)) return value;
    wrapper = (this.wrappers.get(value) ??
      this.create(value, inner, holder, key ?? via)) as WrapperHandler;
    if (!step || (key !== undefined && describeOwn(holder.store, key)?.value === value)) {
      wrapper.reachedFrom = token;
    }
    return wrapper.self;
  }
}
