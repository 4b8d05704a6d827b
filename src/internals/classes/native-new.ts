import { fail } from '../base/errors.js';
import { describeOwn, memo, ownKeys, sourceOf, type Constructor } from '../base/language.js';
import { Kind, metaOf, upcalls, type ClassInfo } from '../base/model.js';
import { Step } from '../base/symbols.js';
import { constructFrom } from '../dispatch/links.js';
import { build, runCreated } from './construction.js';

/*
 * A `new` on a native class, that is on a plain subclass or an inner name, passes no trap of its
 * own. We first see it at a `super(…)`, and never see it end.
 */

const passive = new WeakMap<ClassInfo, boolean>();

/** Whether a class surely has no constructor and no field: without its methods, its source is empty. */
function isPassive({ native }: ClassInfo): boolean {
  let rest = sourceOf(native);
  for (const holder of [native, native.prototype]) {
    for (const key of ownKeys(holder)) {
      const parts = key === 'constructor' ? [] : Object.values(describeOwn(holder, key)!);
      for (const part of parts) rest = rest.replace(sourceOf(part), '');
    }
  }
  return /^class[^{]*\{(\s|;|static|\/\/.*\n|\/\*([^*]|\*(?!\/))*\*\/)*\}$/.test(rest);
}

/** The first class whose construction we see from start to end. */
const firstSeen = ({ order }: ClassInfo): number =>
  order.findIndex((each) => each.kind !== Kind.plain);

/** Refuses a native `new` that would skip `hook.construct`, or run `hook.created` too early. */
export function checkNativeNew(info: ClassInfo): void {
  const endsUnseen = (): boolean =>
    info.kind !== Kind.plain ||
    !info.order.slice(0, firstSeen(info)).every((each) => memo(passive, each, isPassive));
  const skipped = metaOf(info).layout.step(Step.construct)
    ? 'construct'
    : info.layout.step(Step.created) && endsUnseen() && 'created';
  if (skipped) {
    fail(
      `new ${info.name}() on the native class would skip hook.${skipped}. Use the class that defclass returns; inside its body, this.constructor.`,
    );
  }
}

/** The `super(…)` of a plain subclass, which goes on from `skip` places after `info`. */
export function constructForPlain(
  info: ClassInfo,
  skip: number,
  args: unknown[],
  newTarget: Constructor,
): object {
  const run = (): object => {
    const made = constructFrom(info, skip, args, newTarget);
    const target = upcalls.classFor(newTarget)!;
    const isOutermost = target.order.indexOf(info) + skip === firstSeen(target);
    return isOutermost ? runCreated(target, made) : made;
  };
  return build(run, undefined, undefined);
}
