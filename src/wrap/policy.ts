import { classOfOrdinary } from '../class-api/class-of.js';
import { isOpaque, isReached, reachability } from '../internals/base/built-in-kinds.js';
import { fail } from '../internals/base/errors.js';
import {
  Flag,
  Kind,
  selfOf,
  type ClassInfo,
  type ClassLayout,
  type ObjectState,
} from '../internals/base/model.js';
import { nearestClass, stateOf, trueParent } from '../internals/base/registry.js';
import type { Storage } from '../internals/base/storage.js';
import { Step } from '../internals/base/symbols.js';
import { roots } from '../internals/classes/hierarchy.js';
import { classFor } from '../internals/classes/resolution.js';
import { HandlerWithStorage } from '../internals/proxy/handler.js';
import { ask } from '../internals/steps/asking.js';
import {
  callableTarget,
  ORIGINAL,
  shadowTarget,
  targetPrototype,
} from '../internals/storage/targets.js';
import {
  describeOwn,
  isFunction,
  memo,
  type Fn,
  type Key,
  type Table,
} from '../support/language.js';
import type { WrapperPolicy } from './crossing.js';
import { hasInternalState, isConstructor, isPlain } from './kinds.js';
import { OriginalStorage, type WithLastRead } from './original-storage.js';

/** The handler of a wrapper, which also remembers that `mop.reach` has let it be reached. */
export class WrapperHandler extends HandlerWithStorage implements WithLastRead {
  declare lastRead: WithLastRead['lastRead'];
  /** Stands for this wrapper as a holder, without keeping it alive. */
  declare token: ReachToken | undefined;
  /** The token of the holder for which `mop.reach` last said yes to this original. */
  declare reachedFrom: ReachToken | undefined;

  constructor(layout: ClassLayout, target: object, original: object, storage: Storage) {
    super(layout, target, original, Flag.wrapper, storage);
    this.token = this.reachedFrom = this.lastRead = undefined;
  }
}

/** The step and the revision under which a holder asked `mop.reach`. Its answers hold while those are the same. */
interface ReachToken {
  step: Fn | false;
  revision: number;
}

const arrowTemplate: Fn = /* @__PURE__ */ Object.setPrototypeOf(() => {}, targetPrototype);

/** A target of the original's kind, as `typeof`, `new` and `Array.isArray` look at the target alone. */
function shadowFor(original: object): object {
  const shadow = isFunction(original)
    ? callableTarget(isConstructor(original) ? undefined : arrowTemplate)
    : shadowTarget(original);
  (shadow as Table)[ORIGINAL] = original;
  return shadow;
}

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

export type Receiver = 'wrapper' | 'original';

/** What all the originals with one prototype have in common. */
interface Family {
  info: ClassInfo;
  runsOnOriginal: boolean;
}

/** One set of options, with the wrappers that it has made. */
export class Policy implements WrapperPolicy {
  meta: ClassInfo;
  deep: boolean;
  receiver: Receiver | undefined;
  context: object | undefined;
  wrappers = new WeakMap<object, WrapperHandler>();
  /** Shared by the policies that differ only in their context. */
  families: WeakMap<object, Family>;
  /** By whether methods run on the original. */
  storages: Storage[] = [];
  byContext: WeakMap<object, Policy> | undefined = undefined;

  constructor(
    meta: ClassInfo,
    deep: boolean,
    receiver: Receiver | undefined,
    context?: object,
    families = new WeakMap(),
  ) {
    this.meta = meta;
    this.deep = deep;
    this.receiver = receiver;
    this.context = context;
    this.families = families;
  }

  withContext(context: object): Policy {
    const { meta, deep, receiver, families } = this;
    return memo(
      (this.byContext ??= new WeakMap()),
      context,
      () => new Policy(meta, deep, receiver, context, families),
    );
  }

  familyOf(original: object): Family {
    const prototype =
      typeof original === 'object' && !Array.isArray(original) && trueParent(original);
    let family = prototype ? this.families.get(prototype) : undefined;
    if (!family) {
      const { receiver } = this;
      const runsOnOriginal = receiver
        ? receiver === 'original' || hasInternalState(original)
        : !isPlain(original);
      family = {
        info: wrapperClassFor(this.meta, classOfOrdinary(original).named),
        runsOnOriginal,
      };
      // The class of an instance can change under its prototype, as when `defclass` meets it.
      if (prototype && !nearestClass(prototype)) this.families.set(prototype, family);
    }
    return family;
  }

  storageFor({ runsOnOriginal }: Family): Storage {
    return (this.storages[+runsOnOriginal] ??= new OriginalStorage(this, runsOnOriginal));
  }

  layoutFor(original: object): ClassLayout {
    return this.familyOf(original).info.layout;
  }

  owns(state: ObjectState): boolean {
    return (state.storage as OriginalStorage).policy === this;
  }

  create(original: object): WrapperHandler {
    const inner = stateOf(original);
    if (inner && this.owns(inner)) return inner as WrapperHandler;
    const family = this.familyOf(original);
    const state = new WrapperHandler(
      family.info.layout,
      shadowFor(original),
      original,
      this.storageFor(family),
    );
    if (inner || isFunction(original)) state.flags |= Flag.stacked;
    this.wrappers.set(original, state);
    return state;
  }

  wrap(original: object): object {
    return (this.wrappers.get(original) ?? this.create(original)).self;
  }

  reach(state: ObjectState, value: object, key?: Key): object {
    const holder = state as WrapperHandler;
    const step = holder.layout.step(Step.reach);
    let wrapper = this.wrappers.get(value);
    let { token } = holder;
    if (token === undefined || token.step !== step || token.revision !== reachability.revision) {
      token = holder.token = { step, revision: reachability.revision };
    } else if (wrapper !== undefined && wrapper.reachedFrom === token) return wrapper.self;
    const isWanted = step
      ? !isOpaque(value) && ask(holder, step, undefined, value, key)
      : isReached(value);
    if (!isWanted) return value;
    wrapper = this.wrappers.get(value) ?? this.create(value);
    if (!step || (key !== undefined && describeOwn(holder.store, key)?.value === value)) {
      wrapper.reachedFrom = token;
    }
    return wrapper.self;
  }
}
