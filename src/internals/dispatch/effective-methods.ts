import { isFunction, memo, type Fn, type Key } from '../../support/language.js';
import { show, showMember } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { selfOf, type ClassInfo } from '../base/model.js';
import { isProtocolKey } from '../base/symbols.js';

/*
 * The answers of `mop.effectiveMethod`. A program can tell one function from another, so they are
 * kept apart from the cache, and last until the metaclass changes.
 */

/** By class, then by the step that was asked, then by method and key. */
const answers = new WeakMap<ClassInfo, WeakMap<Fn, WeakMap<Fn, Map<Key, Fn>>>>();

/** For each answer of `mop.effectiveMethod`: the class, key and method that it was the answer for. */
const questions = new WeakMap<Fn, [key: Key, method: Fn, of: WeakRef<ClassInfo>]>();

/** The method for which a class's metaclass gave `effective` under this key, or else `effective`. */
export function methodBehind(info: ClassInfo, key: Key, effective: Fn): Fn {
  const [askedKey, method, of] = questions.get(effective) ?? [];
  return askedKey === key && of!.deref() === info.named ? method! : effective;
}

export const forgetEffectiveMethods = (info: ClassInfo): boolean => answers.delete(info);

export const askEffectiveMethod = (info: ClassInfo, decide: Fn, key: Key, method: Fn): Fn =>
  answers.get(info)?.get(decide)?.get(method)?.get(key) ?? askAfresh(info, decide, key, method);

function askAfresh(info: ClassInfo, decide: Fn, key: Key, method: Fn): Fn {
  // An answer that was put back as the method is not changed a second time.
  const isFinal = isProtocolKey(key) || methodBehind(info, key, method) !== method;
  const effective = isFinal ? method : decide.call(selfOf(info), key, method);
  if (!isFunction(effective)) {
    fail(
      `mop.effectiveMethod gave ${show(effective)} for ${showMember(info, key)}. Return a function.`,
    );
  }
  if (effective !== method) questions.set(effective, [key, method, new WeakRef(info)]);
  const byStep = memo(answers, info, () => new WeakMap());
  const byMethod = memo(byStep, decide, () => new WeakMap());
  memo(byMethod, method, () => new Map<Key, Fn>()).set(key, effective);
  return effective;
}
