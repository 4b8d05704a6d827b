import type { ClassMembers, Constructor } from '../internals/base/protocol-types.js';
import { checkOptions } from '../class-api/validation.js';
import { fail } from '../internals/base/errors.js';
import type { ClassInfo } from '../internals/base/model.js';
import { resolveMetaclass } from '../internals/classes/resolution.js';
import { isObject, memo } from '../support/language.js';
import { show } from '../support/naming.js';
import { wrapperOf } from './originals.js';
import { Policy } from './policy.js';

/** The options of `wrap`. */
export interface WrapOptions {
  /** Decides each operation on the wrapper. The default is `Class`. */
  metaclass?: Constructor<ClassMembers>;
  /** Also wraps each object that is reached through the wrapper, when it is reached. */
  deep?: boolean;
  /** What methods and accessors get as `this`. The default is the wrapper for plain objects and arrays. A Map, Date or other built-in always gets itself. */
  receiver?: 'wrapper' | 'original';
}

const policies = new WeakMap<ClassInfo, Policy[]>();
const OPTIONS = ['metaclass', 'deep', 'receiver'];
const RECEIVERS = [undefined, 'wrapper', 'original'];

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
export function wrap<Value>(value: Value, options?: WrapOptions): Value {
  if (options !== undefined) checkOptions('wrap', options, OPTIONS);
  const { metaclass, deep = false, receiver } = options ?? {};
  if (typeof deep !== 'boolean') {
    fail(`The option deep of wrap is ${show(deep)}. Use true or false.`);
  }
  if (receiver !== undefined && !RECEIVERS.includes(receiver)) {
    fail(`The option receiver of wrap is ${show(receiver)}. Use "wrapper" or "original".`);
  }
  const meta = resolveMetaclass('a wrapper', metaclass);
  const asksForNothing = metaclass === undefined && !deep && !receiver;
  if (!isObject(value) || (asksForNothing && wrapperOf(value))) return value;
  checkNotRevoked(value);
  const ofMeta = memo(policies, meta, (): Policy[] => []);
  const index = RECEIVERS.indexOf(receiver) * 2 + Number(deep);
  return (ofMeta[index] ??= new Policy(meta, deep, receiver)).wrap(value) as Value;
}
