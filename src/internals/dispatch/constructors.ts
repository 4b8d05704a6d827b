import { construct, type Constructor } from '../../support/language.js';
import { show } from '../../support/naming.js';
import { constructsNothing } from '../../support/source/guesses.js';
import { fail } from '../base/errors.js';
import {
  Flag,
  Kind,
  metaOf,
  type ClassInfo,
  type Construction,
  type ObjectState,
} from '../base/model.js';
import { Carried } from '../base/per-class.js';
import { meeting, nearestClass, stateOf } from '../base/registry.js';
import { mop, Step } from '../base/symbols.js';
import { standardMethods } from './layout.js';

/*
 * Runs the constructors of a class in the order of its precedence list. One case needs care:
 *
 *   class Sub extends Point { constructor() { super(); this.id = 1; } }   // never meets defclass
 *   new Sub();
 *
 * That `new` is on a native class, so it passes no trap. The library first runs at `super()`, and
 * cannot tell when the rest of the constructor has ended. This file calls that a native `new`.
 */

/** What the constructors of a class passed to its ordinary base, which runs last. */
export const baseArguments = new Carried<unknown[]>();

/** The position of the first class whose construction we see from start to end. */
const firstSeen = ({ order }: ClassInfo): number =>
  order.findIndex((each) => each.kind !== Kind.plain);

/** Whether a native `new` of a class may run constructors or fields after the last that we see. */
export const endsUnseen = (info: ClassInfo): boolean =>
  info.kind !== Kind.plain ||
  !info.order.slice(0, firstSeen(info)).every(({ native }) => constructsNothing(native));

/** The `new` in progress that has yet to get its object, if this is the `new.target` it began with. */
export function awaitingObject(info: ClassInfo, newTarget: unknown): Construction | undefined {
  const { construction } = info;
  const isAwaiting = construction && construction.newTarget === newTarget && !construction.state;
  return isAwaiting ? construction : undefined;
}

/** Lets constructors that we cannot see fill empty read-only slots. They cannot outlast the job. */
export function leaveUnfinished(state: ObjectState): void {
  const isNeeded = [...state.layout.slots.values()].some(
    ({ options, key }) => options.readonly && !state.storage.holds(state, key),
  );
  if (!isNeeded) return;
  state.flags |= Flag.unfinished;
  void Promise.resolve().then(() => (state.flags &= ~Flag.unfinished));
}

function runCreated(info: ClassInfo, made: object, state?: ObjectState): object {
  if (state) info.representation.constructed(state);
  const layout = info.layout.step(Step.created) && (stateOf(made) ?? nearestClass(made))?.layout;
  // A constructor may have returned some other object.
  const created = layout && layout.info.named === info && layout.step(Step.created);
  if (created) created.call(made);
  return made;
}

/** Runs constructors and `hook.created`, and then closes the object's read-only slots. */
function build(info: ClassInfo, construction: Construction, run: () => object): object {
  const outer = info.construction;
  info.construction = construction;
  try {
    return runCreated(info, run(), construction.state);
  } finally {
    info.construction = outer;
    const { state, newTarget, onEnd } = construction;
    const goesOn = newTarget !== info.state.self && endsUnseen(info);
    if (state) state.flags &= ~Flag.open;
    if (state && goesOn) leaveUnfinished(state);
    if (goesOn && onEnd) void Promise.resolve().then(onEnd);
    else onEnd?.();
  }
}

/** The standard `hook.construct`. */
export function runConstructors(info: ClassInfo, args: unknown[], given?: Construction): object {
  const newTarget = info.state.self as Constructor;
  const hasContext =
    given ||
    info.layout.slots.size ||
    info.ordinaryBase ||
    info.representation.awaitsConstructors();
  return hasContext
    ? build(info, given ?? { newTarget }, () => construct(info.native, args, newTarget))
    : runCreated(info, construct(info.native, args, newTarget));
}

/** Runs the constructors of `newTarget`, from `skip` places after `info`. */
export function constructFrom(
  info: ClassInfo,
  skip: number,
  args: unknown[],
  newTarget: Constructor,
): object {
  const target = meeting.classFor(newTarget);
  const position = target ? target.order.indexOf(info) : -1;
  if (!target || position < 0) {
    fail(`${info.name} cannot construct ${show(newTarget)}. Make that extend ${info.name}.`);
  }
  const next = target.order[position + skip];
  const claims = target.isMeta && awaitingObject(target, newTarget)?.claims;
  if (claims && args[3]) args[3] = claims.receive(args[3]);
  const isFirstSeen = target.kind === Kind.plain && position + skip === firstSeen(target);
  if (!isFirstSeen && next !== target.ordinaryBase) return construct(next.native, args, newTarget);

  const run = (): object => construct(next.native, args, newTarget);
  // An ordinary class cannot pass the call on, so it runs last, with what it was given here.
  const runAll =
    next === target.ordinaryBase ? (): object => baseArguments.during(target, args, run) : run;
  return isFirstSeen && newTarget !== target.state.self
    ? build(target, { newTarget }, runAll)
    : runAll();
}

const hasBuild = (meta: ClassInfo): boolean =>
  !standardMethods.has(meta.layout.lookup(mop.build).method);

/** Refuses a native `new` that would skip `hook.construct`, or run `hook.created` too early. */
export function checkNativeNew(info: ClassInfo): void {
  const { layout } = metaOf(info);
  const skipped =
    (layout.step(Step.construct) && 'hook.construct') ||
    (layout.step(Step.instantiate) && info.kind !== Kind.plain && 'mop.instantiate') ||
    (info.layout.step(Step.created) && endsUnseen(info) && 'hook.created') ||
    (info.isMeta &&
      hasBuild(info) &&
      !info.order.slice(0, -2).every(({ native }) => constructsNothing(native)) &&
      'mop.build');
  if (skipped) {
    fail(
      `new ${info.name}() on the native class would skip ${skipped}. Use the class that defclass returns; inside its body, this.constructor.`,
    );
  }
}
