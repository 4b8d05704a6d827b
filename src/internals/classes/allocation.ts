import {
  describeOwn,
  getPrototypeOf,
  isExtensible,
  isFunction,
  isObject,
  memo,
  ownKeys,
} from '../../support/language.js';
import { show } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import {
  Flag,
  madeAs,
  selfOf,
  type ClassInfo,
  type Construction,
  type ObjectState,
} from '../base/model.js';
import { innerObjects, nearestClass } from '../base/registry.js';
import { capturesStack, startAtCaller } from '../base/stack.js';
import { Step } from '../base/symbols.js';
import {
  awaitingObject,
  constructFrom,
  leaveUnfinished,
  runConstructors,
} from '../dispatch/constructors.js';
import { earlyInstances } from '../dispatch/super.js';
import { Handler, HandlerWithStorage } from '../proxy/handler.js';
import { askInitialize } from '../steps/first-values.js';
import { adoptStoredValues } from '../steps/slots.js';
import { makeInner, ordinaryBase } from '../storage/ordinary-base.js';
import { callableTarget, shadowTarget, storeClassOf } from '../storage/targets.js';
import { isCallable } from './members.js';
import { allowStackCapture } from './stack-capture.js';

function isPlainStore(info: ClassInfo, store: object): boolean {
  return (
    getPrototypeOf(store) === storeClassOf(info).prototype &&
    isExtensible(store) &&
    ownKeys(store).every((key) => {
      const { writable, configurable } = describeOwn(store, key)!;
      return writable && configurable;
    })
  );
}

function withOwnStore(info: ClassInfo, store: object, flags: number): ObjectState {
  const { layout } = info;
  let target = store;
  if (isCallable(layout)) target = callableTarget();
  else if (flags & Flag.indirect) target = shadowTarget(store);
  info.made |= madeAs(target);
  return new Handler(layout, target, store, flags);
}

/** The inner object is the target too, where it can be, as that is what a debugger shows. */
function withInnerObject(info: ClassInfo, inner: object): ObjectState {
  return memo(innerObjects, inner, () => {
    const { layout } = info;
    let target = inner;
    if (isCallable(layout) || isFunction(inner)) target = callableTarget();
    else if (!nearestClass(inner)) target = shadowTarget(inner);
    if (!isFunction(inner)) info.made |= madeAs(target);
    return new HandlerWithStorage(layout, target, inner, Flag.pinned, ordinaryBase);
  });
}

/** Has the ordinary base of a class make the inner object of an instance. */
export function allocateInner(info: ClassInfo): object {
  const inner = makeInner(info);
  // Our own frames would fill the stack trace, and leave no room for the caller's.
  const { construction } = info;
  if (inner instanceof Error && construction) {
    startAtCaller(
      inner,
      construction.newTarget === info.state.self ? runConstructors : constructFrom,
    );
  }
  return inner;
}

export function askAllocate(info: ClassInfo): object {
  const custom = info.layout.step(Step.allocate);
  const store = custom ? custom.call(selfOf(info)) : info.representation.allocate();
  return isObject(store)
    ? store
    : fail(`mop.allocate gave ${show(store)} for ${info.name}. Return an object.`);
}

/** Makes a new object the one that a construction is for, so that its read-only slots are open. */
function open(state: ObjectState, construction: Construction | undefined): ObjectState {
  if (construction) {
    construction.state = state;
    state.flags |= Flag.open;
  }
  return state;
}

/** Makes a new object ready for its constructors. */
export function prepare(
  state: ObjectState,
  construction: Construction | undefined,
  isBlank = false,
): object {
  open(state, construction);
  if (!isBlank) adoptStoredValues(state);
  askInitialize(state, true);
  if (!construction && state.layout.slots.size) leaveUnfinished(state);
  return state.self;
}

/** Makes an instance that is a Proxy, for the constructors of its class to run on. */
export function allocateProxy(info: ClassInfo, newTarget: unknown): object {
  const construction = awaitingObject(info, newTarget);
  if (capturesStack(info)) allowStackCapture(construction);
  if (info.ordinaryBase) {
    const stateFor = (inner: object): ObjectState =>
      open(withInnerObject(info, inner), construction);
    const inner = earlyInstances.during(info, stateFor, () => askAllocate(info));
    return prepare(withInnerObject(info, inner), construction);
  }
  if (!info.layout.step(Step.allocate)) {
    return prepare(withOwnStore(info, info.representation.allocate(), 0), construction, true);
  }
  const store = askAllocate(info);
  const flags = isPlainStore(info, store) ? Flag.holdsUndefined : Flag.indirect;
  return prepare(withOwnStore(info, store, flags), construction);
}
