import { defineProperty, deleteProperty, type Table } from '../../support/language.js';
import { showMember } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { Kind, metaOf, selfOf, type ClassInfo } from '../base/model.js';
import type { Claims } from '../base/option-claims.js';
import { Carried, perClass } from '../base/per-class.js';
import type { Key } from '../base/protocol-types.js';
import { describeWritten, writtenKeys } from '../base/stand-ins.js';
import { Step } from '../base/symbols.js';
import { assign, onSuccess, type Undo } from '../base/transaction.js';
import { writtenBodyOf } from '../base/written-body.js';
import { membersChanged } from '../classes/members.js';
import { servingAtOnce } from '../classes/served-statics.js';

/*
 * Runs `mop.build`, and notes what it does to the class, so that it can run again on a clean one:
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

/** What the last build of a class did. */
interface Build {
  options: Table;
  /** For each part: the keys that the build changed, as they were before. */
  replaced: Descriptors[];
  /** Takes off the advice that the build put on. */
  removals: (() => void)[];
}

const buildOf = perClass((): Build => ({ options: {}, replaced: [], removals: [] }));

/** While a class is being built: where advice on it has to leave the function that removes it. */
export const buildRemovals = new Carried<(() => void)[]>();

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

/** The members, the statics, and the hooks of the class itself, which are members of a metaclass for this class alone. */
const partsOf = (info: ClassInfo): Part[] => [
  membersPart(() => info),
  staticsPart(info),
  membersPart(() => (metaOf(info).kind === Kind.own ? metaOf(info) : undefined)),
];

/** The index of the statics in what `partsOf` gives. */
const STATICS = 1;

const descriptorsOf = (part: Part): Descriptors =>
  new Map(part.keys().map((key) => [key, part.describe(key)]));

const ATTRIBUTES = ['value', 'get', 'set', 'writable', 'enumerable', 'configurable'] as const;

/** The keys in which a part differs from its earlier contents, as they were then. */
function changesSince(earlier: Descriptors, part: Part): Descriptors {
  const now = descriptorsOf(part);
  const isSame = (key: Key): boolean =>
    ATTRIBUTES.every((name) => Object.is(earlier.get(key)?.[name], now.get(key)?.[name]));
  const keys = [...earlier.keys(), ...now.keys()].filter((key) => !isSame(key));
  return new Map(keys.map((key) => [key, earlier.get(key)]));
}

/** Takes off all that the last build put on a class. */
export function unbuild(info: ClassInfo, undo: Undo): void {
  const record = buildOf(info);
  const parts = partsOf(info);
  record.replaced.forEach((replaced, index) => {
    const part = parts[index];
    for (const [key, before] of replaced) {
      const built = part.describe(key);
      undo.push(() => part.put(key, built));
      if (part.put(key, before)) continue;
      fail(
        `${showMember(info, key)} cannot be built again, as mop.build made it final. Define it with configurable: true.`,
      );
    }
  });
  for (const remove of record.removals) onSuccess(undo, remove);
  assign(undo, record, 'replaced', []);
  assign(undo, record, 'removals', []);
}

/** Asks `mop.build`. With no options, it gets those that it had the time before. */
export function build(info: ClassInfo, undo: Undo, given?: Table, claims?: Claims): void {
  const record = buildOf(info);
  if (given) assign(undo, record, 'options', given);
  const step = info.layout.step(Step.build);
  if (!step) return;
  const parts = partsOf(info);
  const earlier = parts.map(descriptorsOf);
  const removals: (() => void)[] = [];
  undo.push(() => removals.forEach((remove) => remove()));
  const options = { ...writtenBodyOf(info).added.options, ...record.options };
  try {
    servingAtOnce(info, () =>
      buildRemovals.during(info, removals, () =>
        step.call(selfOf(info), claims?.watch(options) ?? options),
      ),
    );
  } finally {
    const replaced = parts.map((part, index) => changesSince(earlier[index], part));
    undo.push(() =>
      replaced.forEach((keys, index) =>
        keys.forEach((before, key) => parts[index].put(key, before)),
      ),
    );
    for (const key of replaced[STATICS].keys()) writtenBodyOf(info).keysFromMetaclass.add(key);
    assign(undo, record, 'replaced', replaced);
    assign(undo, record, 'removals', removals);
  }
}
