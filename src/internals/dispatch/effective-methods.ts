import {
  apply,
  isFunction,
  memo,
  setRecent,
  withCallTrap,
  type Fn,
  type Key,
} from '../../support/language.js';
import { copyMetadata } from '../../support/metadata.js';
import { show, showMember } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { metaOf, selfOf, type ClassInfo, type ClassLayout } from '../base/model.js';
import { applyTraps, bareMethods, type CallTrap } from '../base/registry.js';
import { stepResults } from '../base/step-results.js';
import { isProtocolKey, Step } from '../base/symbols.js';

/*
 * What a read of a method gives, under a metaclass that has `mop.effectiveMethod` or `mop.callMethod`.
 * A program can tell one function from another, so these are kept apart from the cache, and last
 * until the metaclass changes.
 */

/** The functions that one class has given, by method and key, and the steps that they were made for. */
interface Answers {
  decide: Fn | false;
  isIntercepted: boolean;
  byMethod: WeakMap<Fn, Map<Key, Fn>>;
}

const answers = new WeakMap<ClassInfo, Answers>();

/** For each function that a read gives in a method's place: the class, key and method that it was made for. */
const questions = new WeakMap<Fn, [key: Key, method: Fn, of: WeakRef<ClassInfo>]>();

export function noteAnswer(info: ClassInfo, key: Key, method: Fn, effective: Fn): void {
  if (effective === method) return;
  questions.set(copyMetadata(method, effective), [key, method, new WeakRef(info)]);
}

/** The method for which a class's metaclass gave `effective` under this key, or else `effective`. */
export function methodBehind(info: ClassInfo, key: Key, effective: Fn): Fn {
  const [askedKey, method, of] = questions.get(effective) ?? [];
  return askedKey === key && of!.deref() === info.named ? method! : effective;
}

/** The method for which the wrappers of a metaclass gave `effective`, under any key, or else `effective`. */
export function methodBehindWrappers(meta: ClassInfo, effective: Fn): Fn {
  const [, method, of] = questions.get(effective) ?? [];
  const info = of?.deref();
  return info?.implicit && metaOf(info).named === meta ? method! : effective;
}

export const forgetEffectiveMethods = (info: ClassInfo): boolean => answers.delete(info);

/** Whether a read of a method may give some other function than the method. */
export const changesMethods = (layout: ClassLayout): boolean =>
  !!(layout.step(Step.effectiveMethod) || layout.step(Step.callMethod));

/** The method, changed to run on `receiver` when it is called on `layer`. */
function redirected(method: Fn, layer: object, receiver: unknown): Fn {
  const made = withCallTrap(method, (_, object, args) =>
    apply(method, object === layer ? receiver : object, args),
  );
  bareMethods.set(made, method);
  return made;
}

/** Has each call of a method go through `mop.callMethod`. */
function intercepted(info: ClassInfo, key: Key, method: Fn): Fn {
  const call: CallTrap = (_, object, args, layer) => {
    const step = info.layout.step(Step.callMethod);
    if (!step) return apply(method, object, args);
    const outer = stepResults.last;
    stepResults.last = null;
    try {
      return layer === undefined
        ? step.call(selfOf(info), object, key, method, args)
        : step.call(selfOf(info), layer, key, redirected(method, layer, object), args);
    } finally {
      stepResults.last = outer;
    }
  };
  const made = withCallTrap(method, call);
  applyTraps.set(made, call);
  return made;
}

function askAfresh(info: ClassInfo, { decide, isIntercepted }: Answers, key: Key, method: Fn): Fn {
  // A program may store a function that it has read back under the same key. That one is not wrapped a second time.
  if (isProtocolKey(key) || methodBehind(info, key, method) !== method) return method;
  const decided = decide ? decide.call(selfOf(info), key, method) : method;
  if (!isFunction(decided)) {
    fail(
      `mop.effectiveMethod gave ${show(decided)} for ${showMember(info, key)}. Return a function.`,
    );
  }
  const effective = isIntercepted ? intercepted(info, key, decided) : decided;
  if (isIntercepted) bareMethods.set(effective, decided);
  noteAnswer(info, key, method, effective);
  return effective;
}

export function askEffectiveMethod(info: ClassInfo, key: Key, method: Fn): Fn {
  const decide = info.layout.step(Step.effectiveMethod);
  const isIntercepted = !!info.layout.step(Step.callMethod);
  if (!decide && !isIntercepted) return method;
  let known = answers.get(info);
  if (known?.decide !== decide || known.isIntercepted !== isIntercepted) {
    answers.set(info, (known = { decide, isIntercepted, byMethod: new WeakMap() }));
  }
  let effective = known.byMethod.get(method)?.get(key);
  if (!effective) {
    effective = askAfresh(info, known, key, method);
    setRecent(
      memo(known.byMethod, method, () => new Map()),
      key,
      effective,
    );
  }
  return effective;
}
