import { refuseWrite } from '../internals/base/errors.js';
import {
  Flag,
  Kind,
  Side,
  type ClassInfo,
  type Entry,
  type ObjectState,
} from '../internals/base/model.js';
import { anyStateOf, prototypes } from '../internals/base/registry.js';
import { INSPECT, Step } from '../internals/base/symbols.js';
import { settings } from '../internals/dispatch/layout.js';
import { needsLinkForParent } from '../internals/dispatch/links.js';
import { find, memberHook } from '../internals/dispatch/lookup.js';
import { readFrom, writeFrom } from '../internals/dispatch/super.js';
import { printedCopy } from '../internals/proxy/printing.js';
import { readSlot } from '../internals/steps/first-values.js';
import { acceptDefinition } from '../internals/steps/slots.js';
import { askWrite, isHook, put } from '../internals/steps/writing.js';
import {
  dataProperty,
  describeOwn,
  isAccessor,
  isExtensible,
  type Key,
  type Table,
} from '../support/language.js';
import { isDirect } from './chain.js';
import { holderBehind } from './guards.js';

/*
 * The accessors that stand in for members of a Direct class, where a read or a write has to run
 * code of ours:
 *
 *   advise(Pen.prototype, 'write', { before() {} });   // `write` is an accessor until that is removed
 */

/** The time between two changes that the library makes to a class. A stand-in keeps its answer for one period. */
export interface Period {
  isOver: boolean;
}

/** What a stand-in needs to know of its class. */
export interface Served {
  readonly info: ClassInfo;
  readonly period: Period;
}

const OVER: Period = { isOver: true };

const isPrototype = (receiver: unknown): boolean => prototypes.has(receiver as object);

/**
 * The prototypes whose patches go unseen, and could change an entry. Gives `undefined` if one has
 * an accessor for the key, as reading that from a prototype would run it.
 */
function prototypesToWatch({ order }: ClassInfo, { owner }: Entry, key: Key): Table[] | undefined {
  const watched: Table[] = [];
  for (const each of order.slice(1, order.indexOf(owner!) + 1)) {
    const isCovered = watched.some((heir) =>
      Object.prototype.isPrototypeOf.call(each.prototype, heir),
    );
    if (isCovered || !(isDirect(each) || each.kind === Kind.ordinary)) continue;
    const seen = find(each.order, 0, key, Side.instance);
    if (seen.memberObject || (seen.descriptor && isAccessor(seen.descriptor))) return;
    watched.push(each.prototype as Table);
  }
  return watched;
}

/** Tells whether some prototypes still give what they give now. The engine can inline this for one or two. */
function confirmer(watched: Table[], key: Key): () => boolean {
  const values = watched.map((prototype) => prototype[key]);
  const [[first, second], [firstValue, secondValue]] = [watched, values];
  if (!first) return () => true;
  if (!second) return () => first[key] === firstValue;
  if (watched.length === 2) return () => first[key] === firstValue && second[key] === secondValue;
  return () => watched.every((prototype, index) => prototype[key] === values[index]);
}

/** Whether an object's class overrides an entry, which only `super` can then have reached. */
function isOverridden(entry: Entry, state: ObjectState, key: Key): boolean {
  const nearest = state.layout.lookup(key);
  return !!nearest.descriptor && nearest.owner !== entry.owner;
}

function writeThroughStandIn(
  info: ClassInfo,
  skip: number,
  key: Key,
  value: unknown,
  receiver: object,
): boolean {
  const patched = prototypes.get(receiver);
  if (patched) {
    const own = describeOwn(receiver, key);
    const mayChange = own ? own.configurable : isExtensible(receiver);
    return !!mayChange && Reflect.set(patched.prototypeProxy, key, value);
  }
  const state = (isHook(key, value) || info.layout.slots.has(key)) && anyStateOf(receiver);
  if (state && state.flags & Flag.noProxy) {
    const entry = info.layout.lookupFrom(skip, key);
    if (!entry.slot || !isOverridden(entry, state, key)) {
      return askWrite(state, key, value, receiver);
    }
    if (!entry.descriptor) return put(state, key, dataProperty(value));
  }
  const holder = holderBehind(receiver);
  const slot = holder?.layout.slots.get(key);
  // A wrapper that is the receiver has to hear of the write, so it gets it as a definition.
  return writeFrom(
    info,
    skip,
    key,
    slot ? acceptDefinition(holder!, slot, { value }) : value,
    receiver,
  );
}

/** The stand-in for a key of a prototype. It answers from `skip` places into the precedence list. */
export function memberStandIn(served: Served, skip: number, key: Key): PropertyDescriptor {
  const { info } = served;
  let period = OVER;
  let isUnchanged: () => boolean;
  let value: unknown;
  /** Whether `value` is from `mop.effectiveMethod`, which a read of a prototype itself does not get. */
  let isEffective = false;

  function isCurrent(): boolean {
    try {
      return !period.isOver && isUnchanged();
    } catch {
      // A patch has put a getter on a watched prototype.
      return false;
    }
  }

  function read(receiver: object): unknown {
    const { layout } = info;
    const entry = layout.lookupFrom(skip, key);
    const { descriptor, method } = entry;
    if (isPrototype(receiver)) return readFrom(info, skip, key, receiver);
    if (!descriptor && entry.slot) {
      const state = holderBehind(receiver);
      if (state && isOverridden(entry, state, key)) return readFrom(info, skip, key, receiver);
      const slot = state?.layout.slots.get(key);
      return slot && readSlot(state!, slot);
    }
    if (!descriptor && key === INSPECT) return inspectGuarded;
    // Compiled for an older language, the `super` of a decorated class arrives here too.
    const isSuper = skip && needsLinkForParent(info);
    if (!descriptor || isSuper || isAccessor(descriptor) || memberHook(entry, Step.bind)) {
      return readFrom(info, skip, key, receiver);
    }
    const answer =
      method && !skip ? layout.effectiveMethod(key, method) : (method ?? descriptor.value);
    const watched = !entry.memberObject && settings.caching && prototypesToWatch(info, entry, key);
    if (watched) {
      isUnchanged = confirmer(watched, key);
      [period, value, isEffective] = [served.period, answer, !!method && answer !== method];
    }
    return answer;
  }

  return {
    get(this: object): unknown {
      return isCurrent() && !(isEffective && isPrototype(this)) ? value : read(this);
    },
    set(this: object, next: unknown): void {
      if (!writeThroughStandIn(info, skip, key, next, this)) refuseWrite(info, key);
    },
    enumerable: !!find(info.order, skip, key, Side.instance).descriptor?.enumerable,
  };
}

/** Node would print a guard as an accessor. */
function inspectGuarded(this: object): unknown {
  const state = anyStateOf(this);
  return state ? printedCopy(state, state.layout.info.ordinaryBase && this) : this;
}
