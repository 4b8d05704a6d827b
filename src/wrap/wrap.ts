import { fail } from '../internals/base/errors.js';
import type { ClassInfo } from '../internals/base/model.js';
import type { AnyConstructor, ClassMembers, Key } from '../internals/base/protocol-types.js';
import { resolveMetaclass } from '../internals/classes/resolution.js';
import { describeOwn, isFunction, isObject, isRecord, memo, type Fn } from '../support/language.js';
import { show } from '../support/naming.js';
import { checkOptions } from '../support/options.js';
import { CHECK_WRAP_OPTIONS } from '../support/private-keys.js';
import { isClassSyntax } from '../support/source/guesses.js';
import { CurrentHandler, LazyHandler } from './lazy.js';
import { wrapperOf } from './originals.js';
import { keysOfPath } from './paths.js';
import { Policy } from './policy.js';
import type { Options } from './wrapper.js';

/** The options of `wrap`. */
export interface WrapOptions {
  /** Decides each operation on the wrapper. The default is `Class`. */
  metaclass?: AnyConstructor<ClassMembers>;
  /** Also wraps each object that is reached through the wrapper, when it is reached. */
  deep?: boolean;
  /** Makes a deep wrapper that functions cross too: they come out wrapped, and a callback is given wrappers. */
  membrane?: boolean;
  /** With `false`, what a call gives comes out as itself if it is only data, as rows are. It needs `deep` or `membrane`. */
  wrapData?: boolean;
  /** What methods and accessors get as `this`. The default is the wrapper for arrays, and outside a membrane for plain objects. A Map, Date or other built-in always gets itself. */
  receiver?: 'wrapper' | 'original';
  /** Any object, such as the user of a request. `contextOf` gives it for this wrapper, and for each that is reached through it. */
  context?: object;
}

/** The options of `wrapLazy`. */
interface LazyOptions extends WrapOptions {
  /** With `false`, the function is called at each use, and the wrapper stands for what it gives then. */
  remember?: boolean;
}

const policies = new WeakMap<ClassInfo, Policy[]>();
const OPTIONS = ['metaclass', 'deep', 'membrane', 'wrapData', 'receiver', 'context'];
const LAZY_OPTIONS = /* @__PURE__ */ OPTIONS.concat('remember');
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

function checkBoolean(caller: string, name: string, value: unknown): void {
  if (typeof value !== 'boolean') {
    fail(`The option ${name} of ${caller} is ${show(value)}. Use true or false.`);
  }
}

/** The policy with no context for some options. */
function sharedPolicy(options: Options): Policy {
  const { meta } = options;
  const ofMeta = memo(policies, meta, (): Policy[] => []);
  for (const policy of ofMeta) {
    const { deep, membrane, wrapData, receiver } = policy.options;
    const isSame =
      deep === options.deep && membrane === options.membrane && wrapData === options.wrapData;
    if (isSame && receiver === options.receiver) return policy;
  }
  for (const { members } of meta.order) {
    (describeOwn(members, CHECK_WRAP_OPTIONS)?.value as Fn | undefined)?.(options);
  }
  return (ofMeta[ofMeta.length] = new Policy(options, undefined));
}

function policyFor(caller: string, options: WrapOptions | undefined, names: string[]): Policy {
  if (options !== undefined) checkOptions(fail, caller, options, names);
  const {
    metaclass,
    membrane = false,
    deep = membrane,
    wrapData = true,
    receiver,
    context,
  } = options ?? {};
  checkBoolean(caller, 'membrane', membrane);
  checkBoolean(caller, 'deep', deep);
  checkBoolean(caller, 'wrapData', wrapData);
  if (!deep && membrane) {
    fail(
      `${caller} was given membrane: true and deep: false, but a membrane is deep. Leave deep out.`,
    );
  }
  if (!deep && !wrapData) {
    fail(
      `${caller} was given wrapData: false, which needs deep: true or membrane: true. Add one of them.`,
    );
  }
  if (receiver !== undefined && !RECEIVERS.includes(receiver)) {
    fail(`The option receiver of ${caller} is ${show(receiver)}. Use "wrapper" or "original".`);
  }
  if (context !== undefined && !isObject(context)) {
    fail(`The option context of ${caller} is ${show(context)}. Give an object, such as { user }.`);
  }
  const meta = resolveMetaclass('a wrapper', metaclass);
  const policy = sharedPolicy({ meta, deep, membrane, wrapData, receiver });
  return context ? policy.withContext(context) : policy;
}

/**
 * Gives a live view of any object, whose metaclass sees each operation. The same value and options
 * give the same wrapper, and a primitive comes back as it is.
 */
export function wrap<Value>(value: Value, options?: WrapOptions): Value {
  const policy = policyFor('wrap', options, OPTIONS);
  const asksForNothing =
    !options?.metaclass && !policy.options.deep && !policy.options.receiver && !policy.context;
  if (!isObject(value) || (asksForNothing && wrapperOf(value))) return value;
  checkNotRevoked(value, 'wrap');
  return policy.wrapperFor(value).self as Value;
}

/** Gives a wrapper whose original is made at its first use. If `make` throws, the next use tries again. */
export function wrapLazy<Value extends object>(make: () => Value, options?: LazyOptions): Value {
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
  const policy = policyFor('wrapLazy', options, LAZY_OPTIONS);
  const { remember = true } = options ?? {};
  checkBoolean('wrapLazy', 'remember', remember);
  return new (remember ? LazyHandler : CurrentHandler)(policy, makeChecked).self as Value;
}

/** The `context` that a wrapper was made with. Any other value has none. */
export function contextOf(wrapper: unknown): object | undefined {
  return wrapperOf(wrapper)?.policy.context;
}

/** The keys by which a wrapper of a membrane was first reached from the root. Any other value has none. */
export function pathOf(wrapper: unknown): Key[] {
  return keysOfPath(wrapperOf(wrapper)?.path);
}
