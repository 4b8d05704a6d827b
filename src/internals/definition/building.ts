import { defineProperty, deleteProperty, isFunction, type Table } from '../../support/language.js';
import { showMember } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import {
  Kind,
  metaOf,
  selfOf,
  Side,
  type AdviceFilter,
  type BuildLayer,
  type ClassInfo,
} from '../base/model.js';
import type { Claims } from '../base/option-claims.js';
import { perClass } from '../base/per-class.js';
import type { Key } from '../base/protocol-types.js';
import { describeWritten, writtenKeys } from '../base/stand-ins.js';
import { Step } from '../base/symbols.js';
import { assign, type Undo } from '../base/transaction.js';
import { writtenBodyOf } from '../base/written-body.js';
import { membersChanged } from '../classes/members.js';
import { servingAtOnce } from '../classes/served-statics.js';

/*
 * Owns what `mop.build` does to a class. A class has three layers: what it had before its build,
 * what the build did, and the patches and advice that came after. A new build replaces the middle one:
 *
 *   [mop.build]() { this.prototype.save = logged(this.prototype.save); }   // never logged twice
 */

/** A part of a class that a build can change. */
interface Part {
  keys(): Key[];
  describe(key: Key): PropertyDescriptor | undefined;
  /** Gives a key this descriptor, or removes it. Tells whether it could. */
  put(key: Key, descriptor: PropertyDescriptor | undefined): boolean;
}

type Descriptors = Map<Key, PropertyDescriptor | undefined>;

/** A key that a build changed. */
interface Change {
  /** The index in what `partsOf` gives. */
  part: number;
  key: Key;
  before: PropertyDescriptor | undefined;
  built: PropertyDescriptor | undefined;
}

interface Build {
  /** They are set when the class is defined, whether or not its metaclass has a `mop.build`. */
  options?: Table;
  changes: Change[];
  /** The layer to which new advice belongs. */
  layer: BuildLayer;
  /** While the build runs: where its advice notes how to take itself back. */
  undo?: Undo;
}

export const buildOf = perClass((): Build => ({ changes: [], layer: 'before' }));

const membersPart = (ownerNow: () => ClassInfo | undefined): Part => ({
  keys: () => writtenKeys(ownerNow()?.members ?? {}).filter((key) => key !== 'constructor'),
  describe: (key) => describeWritten(ownerNow()?.members ?? {}, key),
  put(key, descriptor): boolean {
    const owner = ownerNow()!;
    const isDone = descriptor
      ? defineProperty(owner.members, key, descriptor)
      : deleteProperty(owner.members, key);
    membersChanged(owner);
    return isDone;
  },
});

const staticsPart = ({ state }: ClassInfo): Part => ({
  // The slots of a metaclass are the class's state, and last as an instance's do.
  keys: () => state.storage.keys(state).filter((key) => !state.layout.slots.has(key)),
  describe: (key) => state.storage.describe(state, key),
  put: (key, descriptor) =>
    descriptor ? state.storage.define(state, key, descriptor) : state.storage.remove(state, key),
});

/** The hooks of a class itself are members of a metaclass for this class alone. */
const ownMetaclassOf = (info: ClassInfo): ClassInfo | undefined =>
  metaOf(info).kind === Kind.own ? metaOf(info) : undefined;

/** The members and the statics, each at the index of its side, and then the class's own hooks. */
const partsOf = (info: ClassInfo): Part[] => [
  membersPart(() => info),
  staticsPart(info),
  membersPart(() => ownMetaclassOf(info)),
];

const descriptorsOf = (part: Part): Descriptors =>
  new Map(part.keys().map((key) => [key, part.describe(key)]));

const ATTRIBUTES = ['value', 'get', 'set', 'writable', 'enumerable', 'configurable'] as const;

const isSame = (a?: PropertyDescriptor, b?: PropertyDescriptor): boolean =>
  ATTRIBUTES.every((name) => Object.is(a?.[name], b?.[name]));

const isCode = (descriptor?: PropertyDescriptor): boolean =>
  isFunction(descriptor?.value ?? descriptor?.get);

const filtersOf = (info: ClassInfo): AdviceFilter[] =>
  [...info.filters, ownMetaclassOf(info)?.filters[Side.instance]].flatMap((filters) => [
    ...(filters?.values() ?? []),
  ]);

function put(
  info: ClassInfo,
  { part, key }: Change,
  descriptor: PropertyDescriptor | undefined,
  undo: Undo,
): void {
  const holder = partsOf(info)[part];
  const former = holder.describe(key);
  undo.push(() => holder.put(key, former));
  if (holder.put(key, descriptor)) return;
  fail(
    `${showMember(info, key)} cannot be built again, as it is final. Define it with configurable: true, and do not freeze the class.`,
  );
}

/** Puts back the patches and advice that came after a build, but no patch to a key that `isReplaced` picks. */
export type PutBack = (isReplaced?: (key: Key, side: Side) => boolean) => void;

/** Takes off a class all that its last build did, and what came after that. */
export function unbuild(info: ClassInfo, undo: Undo): PutBack {
  const record = buildOf(info);
  const parts = partsOf(info);
  // Lifting the last first lets an undo list them in their old order.
  const advice = filtersOf(info)
    .reverse()
    .map((filter) => filter.lift(undo))
    .reverse();
  const patches = record.changes
    .map((change) => ({ ...change, now: parts[change.part].describe(change.key) }))
    .filter(({ built, now }) => !isSame(built, now))
    // A static that is data may be a cache, which each build means to empty.
    .filter(({ part, built, now }) => part !== Side.static || (isCode(built) && isCode(now)));
  for (const change of record.changes) put(info, change, change.before, undo);
  assign(undo, record, 'changes', []);
  return (isReplaced) => {
    for (const patch of patches) {
      if (!isReplaced?.(patch.key, patch.part ? Side.static : Side.instance)) {
        put(info, patch, patch.now, undo);
      }
    }
    for (const putBack of advice) putBack();
  };
}

/** Asks `mop.build`. With no options, it gets those that it had the time before. */
export function build(info: ClassInfo, undo: Undo, given?: Table, claims?: Claims): void {
  const record = buildOf(info);
  if (given) assign(undo, record, 'options', given);
  const step = info.layout.step(Step.build);
  if (!step) return;
  const parts = partsOf(info);
  const earlier = parts.map(descriptorsOf);
  const options = { ...writtenBodyOf(info).added.options, ...record.options };
  assign(undo, record, 'layer', 'build');
  record.undo = undo;
  try {
    servingAtOnce(info, () => step.call(selfOf(info), claims?.watch(options) ?? options));
  } finally {
    record.layer = 'after';
    record.undo = undefined;
    const changes = parts
      .map(descriptorsOf)
      .flatMap((now, part) =>
        [...new Set([...earlier[part].keys(), ...now.keys()])]
          .map((key) => ({ part, key, before: earlier[part].get(key), built: now.get(key) }))
          .filter(({ before, built }) => !isSame(before, built)),
      );
    for (const { part, key, before } of changes) {
      undo.push(() => parts[part].put(key, before));
      if (part === Side.static) writtenBodyOf(info).keysFromMetaclass.add(key);
    }
    assign(undo, record, 'changes', changes);
  }
}
