import {
  apply,
  construct,
  getPrototypeOf,
  isObject,
  memo,
  type Constructor,
  type Fn,
} from '../../support/language.js';
import { show } from '../../support/naming.js';
import { ACTS_AT_START } from '../../support/private-keys.js';
import { constructsNothing, isClassSyntax } from '../../support/source/guesses.js';
import { fail } from '../base/errors.js';
import {
  Flag,
  isNativeThis,
  Kind,
  metaOf,
  selfOf,
  Side,
  type ClassInfo,
  type Construction,
  type Entry,
  type ObjectState,
} from '../base/model.js';
import { Carried } from '../base/per-class.js';
import { classes, definer, nearestClass, stateOf } from '../base/registry.js';
import { hook, mop, Step } from '../base/symbols.js';
import { startsEmptyNow } from './fast-paths.js';
import { standardMethods } from './layout.js';
import { describeMember } from './lookup.js';

/*
 * Runs the constructors of a class in the order of its precedence list. One case needs care:
 *
 *   class Sub extends Point { constructor() { super(); this.id = 1; } }   // never meets defclass
 *   new Sub();
 *
 * That `new` is on a native class, so it passes no trap. The library first runs at `super()`, and
 * cannot tell when the rest of the constructor has ended. This file calls that a native `new`.
 * The library takes it over at that `super()`, and runs there what it would have run at the start.
 */

/** What the constructors of a class passed to its ordinary base, which runs last. */
export const baseArguments = new Carried<unknown[]>();

/** The position of the first class that is not declared, whose constructor the library calls itself. */
const firstSeen = ({ order }: ClassInfo): number =>
  order.findIndex((each) => each.kind !== Kind.declared);

/** The `new` in progress that has yet to get its object, if this is the `new.target` it began with. */
export function awaitingObject(info: ClassInfo, newTarget: unknown): Construction | undefined {
  const { construction } = info;
  const isAwaiting = construction && construction.newTarget === newTarget && !construction.state;
  return isAwaiting ? construction : undefined;
}

/** Lets constructors that the library cannot see fill empty read-only slots, until the next microtask, by when they have ended. */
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
function runConstruction(info: ClassInfo, construction: Construction, run: () => object): object {
  const outer = info.construction;
  info.construction = construction;
  try {
    return runCreated(info, run(), construction.state);
  } finally {
    info.construction = outer;
    const { state, goesOnUnseen, onEnd } = construction;
    if (state) state.flags &= ~Flag.open;
    if (state && goesOnUnseen) leaveUnfinished(state);
    if (goesOnUnseen && onEnd) void Promise.resolve().then(onEnd);
    else onEnd?.();
  }
}

/** While `hook.construct` runs for a native `new`: the rest of that `new`, for the hook's `super` to run. */
const resumptions = new Carried<((args: unknown[]) => object) | undefined>();

/** The standard `hook.construct`. */
export function runConstructors(info: ClassInfo, args: unknown[], given?: Construction): object {
  const resume = info.kind === Kind.declared && resumptions.of(info);
  if (resume) return resumptions.during(info, undefined, () => resume(args));
  const newTarget = info.state.self as Constructor;
  const run = (): object => construct(info.native, args, newTarget);
  const hasContext =
    given ||
    info.kind === Kind.declared ||
    info.layout.slots.size ||
    info.ordinaryBase ||
    info.representation.awaitsConstructors();
  return hasContext
    ? runConstruction(info, given ?? { newTarget, position: 0 }, run)
    : runCreated(info, run());
}

export function runConstructHook({ self, layout }: ObjectState, run: Fn, args: unknown[]): object {
  const made = apply(run, self, args);
  return isObject(made)
    ? made
    : fail(`hook.construct of ${layout.info.name} gave ${show(made)}. Return an object.`);
}

/** Runs the constructors of a class, from one place in its precedence list. */
function runFrom(info: ClassInfo, start: number, args: unknown[], newTarget: Constructor): object {
  const next = info.order[start];
  // An ordinary class cannot pass the call on, so it runs last, with what it was given here.
  return next === info.ordinaryBase
    ? baseArguments.during(info, args, () => construct(next.native, args, newTarget))
    : construct(next.native, args, newTarget);
}

const startsOnly = new WeakMap<Entry, boolean>();

/** Whether a metaclass has a `hook.construct`, and has nothing left to do once that has called `super`. */
export function actsOnlyAtStart({ layout, order }: ClassInfo): boolean {
  const isContent = (each: ClassInfo): boolean => {
    const method = describeMember(each, hook.construct, Side.instance)?.value;
    const isAdvised = each.filters[Side.instance]?.has(hook.construct);
    return !isAdvised && (!method || standardMethods.has(method) || ACTS_AT_START in method);
  };
  return (
    !!layout.step(Step.construct) &&
    memo(startsOnly, layout.lookup(hook.construct), () => order.every(isContent))
  );
}

/** The name of a hook that has to see the end of each construction, if a class has one. */
export function hookForEnd(info: ClassInfo): string | undefined {
  const meta = metaOf(info);
  if (meta.layout.step(Step.construct) && !actsOnlyAtStart(meta)) return 'hook.construct';
  if (isNativeThis(info) && meta.layout.step(Step.instantiate)) {
    return 'mop.instantiate';
  }
  return info.layout.step(Step.created) ? 'hook.created' : undefined;
}

/** Whether the fast paths show that a `new` of a class has nothing to run but its constructors. */
export const needsOnlyConstructors = ({ state, layout }: ClassInfo): boolean =>
  (state.layout.fast.onlyConstructs ||
    (!state.layout.step(Step.construct) && !state.layout.step(Step.instantiate))) &&
  startsEmptyNow(layout);

/** Takes over a native `new` of a declared class, whose constructors before `start` are running. */
function takeOver(
  info: ClassInfo,
  start: number,
  args: unknown[],
  through: ClassInfo,
  wasAsked: boolean,
): object {
  const { native, state } = info;
  const unseen = info.order.find((each, at) => at < start && !constructsNothing(each.native));
  const construction = (): Construction => ({
    newTarget: native,
    position: start,
    goesOnUnseen: !!unseen,
  });
  const resume = (given: unknown[]): object =>
    runConstruction(info, construction(), () => runFrom(info, start, given, native));
  // `Reflect.construct(Obj, [], C)` asks for an instance that no constructor and no hook has made.
  const meta = through.bases.length && !info.isMeta ? metaOf(info) : undefined;
  const skipped =
    unseen && (meta ? hookForEnd(info) : info.layout.step(Step.created) && 'hook.created');
  if (skipped) {
    fail(
      `new ${info.name}() would skip ${skipped}, which has to see the constructor, fields or private methods of ${unseen.name}. Pass ${info.name} to defclass.`,
    );
  }
  const run = meta?.layout.step(Step.construct);
  // Where `super(…)` called a base directly, that base has already asked `mop.instantiate`.
  const instantiate = !wasAsked && meta?.layout.step(Step.instantiate);
  if (!run && !instantiate) return resume(args);
  return resumptions.during(info, resume, () =>
    instantiate
      ? (instantiate.call(selfOf(meta!), state.self, args, state.self) as object)
      : runConstructHook(state, run as Fn, args),
  );
}

/** The constructors that a native `new` has begun, when it first meets the library in `reached`, or else in a link. */
function begunBefore(newTarget: object, reached: ClassInfo | undefined): object[] | undefined {
  const begun = [];
  let each = newTarget;
  for (; isClassSyntax(each); each = getPrototypeOf(each)!) begun.push(each);
  return begun[0] && (!reached || each === reached.publicClass) ? begun : undefined;
}

/** Where a `new` that has defined its class goes on. The metaclass may have added bases, which the engine has not called. */
function placeAfter(begun: object[], { order, name }: ClassInfo): number {
  const start = order.findLastIndex(({ native }) => begun.includes(native)) + 1;
  const skipped = order.find(
    ({ native }, at) => at < start && !begun.includes(native) && !constructsNothing(native),
  );
  if (skipped) {
    fail(
      `new ${name}() is the first use of its class, and would skip the constructor of ${skipped.name}. Give ${name} to define first.`,
    );
  }
  return start;
}

/** Runs the constructors of `newTarget`, from `skip` places after `info`. `through` is what `super(…)` called. */
export function constructFrom(
  info: ClassInfo,
  skip: number,
  args: unknown[],
  newTarget: Constructor,
  through = info,
): object {
  const known = classes.get(newTarget);
  const begun = known ? undefined : begunBefore(newTarget, skip ? undefined : through);
  const target = known ?? definer.classForNewTarget(newTarget);
  const position = target ? target.order.indexOf(info) : -1;
  if (!target || position < 0) {
    fail(`${info.name} cannot construct ${show(newTarget)}. Make that extend ${info.name}.`);
  }
  const start = begun ? placeAfter(begun, target) : position + skip;
  const construction = awaitingObject(target, newTarget);
  if (construction?.claims && args[3]) args[3] = construction.claims.receive(args[3]);
  if (construction && construction.position < start) construction.position = start;
  else if (
    target.kind === Kind.declared &&
    newTarget === target.native &&
    !needsOnlyConstructors(target)
  ) {
    const seenFrom = firstSeen(target);
    if (start === seenFrom || (start < seenFrom && hookForEnd(target))) {
      return takeOver(target, start, args, through, !skip && through === info);
    }
  }
  return runFrom(target, start, args, newTarget);
}

const hasBuild = (meta: ClassInfo): boolean =>
  !standardMethods.has(meta.layout.lookup(mop.build).method);

/** Refuses a native `new` that `takeOver` does not serve, if it would skip a hook or run one too early. */
export function checkNativeNew(info: ClassInfo): void {
  if (info.kind === Kind.declared && !info.isMeta) return;
  const { layout } = metaOf(info);
  const hasConstructors = (): boolean =>
    !info.order.slice(0, -2).every(({ native }) => constructsNothing(native));
  const skipped =
    (layout.step(Step.construct) && 'hook.construct') ||
    (layout.step(Step.instantiate) && info.kind !== Kind.declared && 'mop.instantiate') ||
    (info.layout.step(Step.created) && info.kind !== Kind.declared && 'hook.created') ||
    (info.isMeta && hasBuild(info) && hasConstructors() && 'mop.build');
  if (skipped) {
    fail(
      `new ${info.name}() on the native class would skip ${skipped}. Use the class that defclass returns; inside its body, this.constructor.`,
    );
  }
}
