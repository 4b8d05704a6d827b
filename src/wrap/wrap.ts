import { fail } from '../internals/base/errors.js';
import type { ClassInfo } from '../internals/base/model.js';
import type { AnyConstructor, ClassMembers } from '../internals/base/protocol-types.js';
import { resolveMetaclass } from '../internals/classes/resolution.js';
import { isFunction, isObject, isRecord, memo } from '../support/language.js';
import { show } from '../support/naming.js';
import { checkOptions } from '../support/options.js';
import { isClassSyntax } from '../support/source/guesses.js';
import { LazyHandler } from './lazy.js';
import { OriginalStorage } from './original-storage.js';
import { wrapperOf } from './originals.js';
import { Policy } from './policy.js';

/** The options of `wrap`. */
export interface WrapOptions {
  /** Decides each operation on the wrapper. The default is `Class`. */
  metaclass?: AnyConstructor<ClassMembers>;
  /** Also wraps each object that is reached through the wrapper, when it is reached. */
  deep?: boolean;
  /** What methods and accessors get as `this`. The default is the wrapper for plain objects and arrays. A Map, Date or other built-in always gets itself. */
  receiver?: 'wrapper' | 'original';
  /** Any object, such as the user of a request. `contextOf` gives it for this wrapper, and for each that is reached through it. */
  context?: object;
}

const policies = new WeakMap<ClassInfo, Policy[]>();
const OPTIONS = ['metaclass', 'deep', 'receiver', 'context'];
const RECEIVERS = [undefined, 'wrapper', 'original'];

function checkNotRevoked(value: object, caller: string): void {
  try {
    Array.isArray(value);
  } catch (cause) {
    fail(
      `${caller} was given a revoked Proxy, which allows no operation. Wrap it before it is revoked.`,
      { cause },
    );
  }
}

function policyFor(caller: string, options: WrapOptions | undefined): Policy {
  if (options !== undefined) checkOptions(fail, caller, options, OPTIONS);
  const { metaclass, deep = false, receiver, context } = options ?? {};
  if (typeof deep !== 'boolean') {
    fail(`The option deep of ${caller} is ${show(deep)}. Use true or false.`);
  }
  if (receiver !== undefined && !RECEIVERS.includes(receiver)) {
    fail(`The option receiver of ${caller} is ${show(receiver)}. Use "wrapper" or "original".`);
  }
  if (context !== undefined && !isObject(context)) {
    fail(`The option context of ${caller} is ${show(context)}. Give an object, such as { user }.`);
  }
  const meta = resolveMetaclass('a wrapper', metaclass);
  const ofMeta = memo(policies, meta, (): Policy[] => []);
  const index = (receiver ? RECEIVERS.indexOf(receiver) * 2 : 0) + Number(deep);
  const policy = (ofMeta[index] ??= new Policy(meta, deep, receiver));
  return context ? policy.withContext(context) : policy;
}

/**
 * Gives a live view of any object, whose metaclass sees each operation. The same value and options
 * give the same wrapper, and a primitive comes back as it is.
 */
export function wrap<Value>(value: Value, options?: WrapOptions): Value {
  const policy = policyFor('wrap', options);
  const asksForNothing = !options?.metaclass && !policy.deep && !policy.receiver && !policy.context;
  if (!isObject(value) || (asksForNothing && wrapperOf(value))) return value;
  checkNotRevoked(value, 'wrap');
  return policy.wrap(value) as Value;
}

/** Gives a wrapper whose original is made at its first use. If `make` throws, the next use tries again. */
export function wrapLazy<Value extends object>(make: () => Value, options?: WrapOptions): Value {
  if (!isFunction(make) || isClassSyntax(make)) {
    fail(
      `wrapLazy was given ${show(make)}. Give a function that makes the object, such as () => new Client().`,
    );
  }
  const makeChecked = (): object => {
    const original: unknown = make();
    if (isObject(original)) checkNotRevoked(original, 'wrapLazy');
    if (isRecord(original) && !Array.isArray(original)) return original;
    const kind = isFunction(original)
      ? 'a function'
      : Array.isArray(original)
        ? 'an array'
        : show(original);
    const fix = isObject(original)
      ? 'JavaScript fixes that kind when a wrapper is made, so return it in an object'
      : 'Return an object';
    fail(`The function of wrapLazy gave ${kind}. ${fix}.`);
  };
  return new LazyHandler(policyFor('wrapLazy', options), makeChecked).self as Value;
}

/** The `context` that a wrapper was made with. Any other value has none. */
export function contextOf(wrapper: unknown): object | undefined {
  const state = wrapperOf(wrapper);
  if (!state) return;
  const { context } =
    state instanceof LazyHandler ? state.policy : (state.storage as OriginalStorage).policy;
  return context;
}
