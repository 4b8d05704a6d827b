import { classOfOrdinary } from '../class-api/class-of.js';
import type { ClassMembers, Constructor } from '../class-api/types.js';
import { checkOptions } from '../class-api/validation.js';
import { fail, show } from '../internals/base/errors.js';
import { isFunction, isObject, memo, type Fn, type Table } from '../internals/base/language.js';
import { Kind, selfOf, type ClassInfo, type ClassLayout } from '../internals/base/model.js';
import { classFor, resolveMetaclass, roots } from '../internals/classes/hierarchy.js';
import { callableTarget, printing } from '../internals/objects/targets.js';
import { isConstructor, isPlain } from './kinds.js';
import { originals } from './originals.js';
import { Wrapper, type Policy } from './wrapper.js';

/** The options of `wrap`. */
export interface WrapOptions {
  /** Decides each operation on the wrapper. The default is `Class`. */
  metaclass?: Constructor<ClassMembers>;
  /** Also wraps each object that is reached through the wrapper, when it is reached. */
  deep?: boolean;
  /** What methods and accessors get as `this`. The default is the wrapper for plain objects and arrays. */
  receiver?: 'wrapper' | 'original';
}

/** Where a debugger or an assertion's message, which see only the target, find the original. */
const ORIGINAL = Symbol('original');

const arrowTemplate: Fn = /* @__PURE__ */ Object.setPrototypeOf(() => {}, printing);

/** A target of the original's kind, as `typeof`, `new` and `Array.isArray` look at the target alone. */
function shadowFor(original: object): object {
  let shadow: object;
  if (isFunction(original)) {
    shadow = isConstructor(original) ? callableTarget() : callableTarget(arrowTemplate);
  } else {
    shadow = Array.isArray(original)
      ? Object.setPrototypeOf([], printing)
      : Object.create(printing);
  }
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

function createPolicy(meta: ClassInfo, deep: boolean, receiver: WrapOptions['receiver']): Policy {
  const wrappers = new WeakMap<object, object>();
  const create = (original: object): object => {
    const inner = originals.get(original);
    if (inner instanceof Wrapper && inner.policy === policy) return original;
    const runsOnOriginal = receiver ? receiver === 'original' : !isPlain(original);
    const state = new Wrapper(policy, shadowFor(original), original, runsOnOriginal);
    originals.set(state.self, state);
    return state.self;
  };
  const policy: Policy = {
    deep,
    wrap: (original) => memo(wrappers, original, create),
    layoutFor: (original): ClassLayout =>
      wrapperClassFor(meta, classOfOrdinary(original).named).layout,
  };
  return policy;
}

const policies = new WeakMap<ClassInfo, Map<string, Policy>>();

function checkNotRevoked(value: object): void {
  try {
    Array.isArray(value);
  } catch (cause) {
    fail(
      'wrap was given a revoked Proxy, which allows no operation. Wrap it before it is revoked.',
      { cause },
    );
  }
}

/**
 * Gives a live view of any object, whose metaclass sees each operation. The same value and options
 * give the same wrapper, and a primitive comes back as it is.
 */
export function wrap<Value>(value: Value, options: WrapOptions = {}): Value {
  checkOptions('wrap', options, ['metaclass', 'deep', 'receiver']);
  const { metaclass, deep = false, receiver } = options;
  if (typeof deep !== 'boolean') {
    fail(`The option deep of wrap is ${show(deep)}. Use true or false.`);
  }
  if (receiver !== undefined && receiver !== 'wrapper' && receiver !== 'original') {
    fail(`The option receiver of wrap is ${show(receiver)}. Use "wrapper" or "original".`);
  }
  const meta = resolveMetaclass('a wrapper', metaclass);
  const asksForNothing = metaclass === undefined && !deep && !receiver;
  if (!isObject(value) || (asksForNothing && originals.get(value) instanceof Wrapper)) return value;
  checkNotRevoked(value);
  const policy = memo(
    memo(policies, meta, () => new Map()),
    `${deep} ${receiver}`,
    () => createPolicy(meta, deep, receiver),
  );
  return policy.wrap(value) as Value;
}
