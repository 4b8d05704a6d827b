import {
  apply,
  emptyTable,
  findDescriptor,
  isAccessor,
  isFunction,
  memo,
  type Fn,
  type Key,
} from '../../support/language.js';
import { describeUnhardened, isClass } from '../../support/prototypes.js';
import { Kind, Side, Trait, type ClassInfo, type Entry, type ObjectState } from '../base/model.js';
import { anyStateOf, classes } from '../base/registry.js';
import { describeWritten } from '../base/stand-ins.js';
import { Step } from '../base/symbols.js';
import { staticWatchers } from '../base/written-body.js';
import { withStandardTest } from './instance-of.js';
import { onInner } from './receivers.js';

export const isMethod = (key: Key, value: unknown): value is Fn =>
  isFunction(value) && key !== 'constructor' && !classes.has(value) && !isClass(value);

const withFilters = (entry: Entry, method: Fn): Fn =>
  entry.filters.reduce(
    (inner, filter) => (entry.side && filter.replacements.has(inner) ? inner : filter(inner)),
    method,
  );

function adviseAccessor({ filters }: Entry, descriptor: PropertyDescriptor): void {
  for (const half of ['get', 'set'] as const) {
    const written = descriptor[half] as Fn | undefined;
    if (written) descriptor[half] = filters.reduce((inner, filter) => filter(inner, half), written);
  }
}

/** Advice on a single object also covers a function in its own properties. */
export function withOwnAdvice(
  { layout: { info } }: ObjectState,
  key: Key,
  value: unknown,
): unknown {
  const filter = info.kind === Kind.own && info.filters[Side.instance]?.get(key);
  return filter && isMethod(key, value) && !filter.replacements.has(value) ? filter(value) : value;
}

/** What one class has under a key. */
export const describeMember = (
  info: ClassInfo,
  key: Key,
  side: Side,
): PropertyDescriptor | undefined =>
  (info.kind === Kind.ordinary ? describeUnhardened : describeWritten)(
    side ? info.statics : info.members,
    key,
  );

/** Searches the parents that `Object.setPrototypeOf` has given to prototypes in place of `Obj`. */
function searchAddedParents(entry: Entry, order: ClassInfo[], key: Key): void {
  for (const info of order) {
    if (!info.addedParent || entry.owner) continue;
    entry.volatile = true;
    // The `constructor` of `Obj` must not hide that of `Object`, whose other members are read last.
    const end = key === 'constructor' ? undefined : Object.prototype;
    const descriptor = findDescriptor(info.addedParent, key, end);
    if (descriptor) Object.assign(entry, { descriptor, owner: info });
  }
}

/** Searches a precedence list, with no cache. This is the definition that the cache must match. */
export function find(order: ClassInfo[], position: number, key: Key, side: Side): Entry {
  const entry: Entry = {
    owner: undefined,
    side,
    descriptor: undefined,
    filters: [],
    method: undefined,
    memberObject: undefined,
    slot: undefined,
    comesFirst: side === Side.static,
    volatile: false,
    sightings: undefined,
    ready: undefined,
  };
  while (!entry.owner && position < order.length) {
    const info = order[position++];
    const isObj = info.order.length === 1;
    if (isObj && !side) searchAddedParents(entry, order, key);
    if (entry.owner) break;
    const filter = info.filters[side]?.get(key);
    if (filter) entry.filters.unshift(filter);
    entry.volatile ||= !info.representation.hearsOfPatch(key);
    entry.descriptor = describeMember(info, key, side);
    if (entry.descriptor || (!side && info.declaredSlots.has(key))) entry.owner = info;
  }
  const { descriptor, owner } = entry;
  if (!descriptor || key === 'constructor') return entry;
  if (owner!.kind !== Kind.ordinary) {
    if (!side) entry.memberObject = anyStateOf(descriptor.value);
  } else if (!side) {
    for (const part of ['value', 'get', 'set'] as const) {
      if (isMethod(key, descriptor[part])) descriptor[part] = onInner(descriptor[part], key);
    }
  } else if (key === Symbol.hasInstance && isFunction(descriptor.value)) {
    descriptor.value = withStandardTest(descriptor.value);
  }
  if (isMethod(key, descriptor.value)) entry.method = withFilters(entry, descriptor.value);
  else if (entry.filters[0]) adviseAccessor(entry, descriptor);
  return entry;
}

/** The entry for a key that the class has no say in. */
export const NO_MEMBER = find([], 0, '', Side.instance);

/** A member's hooks can change while its owner stays the same, so they are asked for each time. */
export const memberHook = (entry: Entry, step: Step): Fn | false =>
  !!entry.memberObject && entry.memberObject.layout.info.layout.step(step);

/**
 * Whether a member takes a write before an own property does. A descriptor that was patched onto a
 * declared class went unseen, so the fast paths cannot allow for it.
 */
export const takesWrites = (entry: Entry): boolean =>
  !!memberHook(entry, Step.assign) && !!(entry.owner!.traits & Trait.memberObject);

/** Whether a member answers a read before an own property does. */
export const takesReads = (entry: Entry): boolean =>
  entry.comesFirst || (takesWrites(entry) && !!memberHook(entry, Step.bind));

export const valueOf = (descriptor: PropertyDescriptor, receiver: unknown): unknown =>
  descriptor.get ? apply(descriptor.get, receiver, []) : descriptor.value;

/** Reads a member. `reader` is the class that asks; `object` is unset for a prototype. */
export function readMember(
  entry: Entry,
  key: Key,
  receiver: unknown,
  reader: ClassInfo,
  object: unknown,
): unknown {
  const bind = memberHook(entry, Step.bind);
  if (!bind) return entry.method ?? valueOf(entry.descriptor!, receiver);
  const bound = bind.call(entry.memberObject!.self, object, reader.publicClass);
  return isMethod(key, bound) ? withFilters(entry, bound) : bound;
}

/** Reads from the built-in object that ends every lookup. */
export function readRoot(root: object, entry: Entry, key: Key, receiver: unknown): unknown {
  const value = Reflect.get(root, key, receiver);
  return isMethod(key, value) ? withFilters(entry, value) : value;
}

/** By the object that is written to: the descriptors that have taken a write, and whether that is still running. */
const assigned = new WeakMap<object, WeakMap<ObjectState, boolean>>();

/** Whether a descriptor is in the middle of a write to an object, and so may store its value there. */
export const isAssigning = (entry: Entry, object: object): boolean =>
  !!assigned.get(object)?.get(entry.memberObject!);

export const wasAssigned = (entry: Entry, object: object): boolean =>
  assigned.get(object)?.get(entry.memberObject!) === false;

function runAssign(assign: Fn, descriptor: ObjectState, object: unknown, value: unknown): void {
  const running = memo(assigned, Object(object), () => new WeakMap<ObjectState, boolean>());
  const isNested = !!running.get(descriptor);
  running.set(descriptor, true);
  try {
    assign.call(descriptor.self, object, value);
  } finally {
    running.set(descriptor, isNested);
  }
}

/**
 * Offers a write to whatever holds the key. Gives its outcome, or `undefined` where it is left to
 * become an own property of the receiver.
 */
export function offerWrite(
  entry: Entry | undefined,
  holder: PropertyDescriptor | undefined,
  value: unknown,
  receiver: unknown,
): boolean | undefined {
  const assign = entry && memberHook(entry, Step.assign);
  if (assign) runAssign(assign, entry.memberObject!, receiver, value);
  else if (holder?.set) apply(holder.set, receiver, [value]);
  else return holder && (isAccessor(holder) || !holder.writable) ? false : undefined;
  return true;
}

const NOTHING = emptyTable();

/** The last step of an ordinary assignment: make or change an own property of the receiver. */
export function writeOwn(key: Key, value: unknown, receiver: unknown): boolean {
  const isDone = Reflect.set(NOTHING, key, value, receiver);
  if (isDone && isFunction(receiver)) staticWatchers.of(classes.get(receiver))?.(key);
  return isDone;
}

/** The keys on which a class has advice. Advice outlasts its member, and then waits for another. */
export const advisedKeysOf = ({ filters, order }: ClassInfo, side: Side): Key[] =>
  [...(filters[side]?.keys() ?? [])].filter(
    (key) => find(order, 0, key, side).descriptor || key in Object.prototype,
  );
