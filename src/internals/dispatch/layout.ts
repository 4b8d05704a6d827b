import { emptyTable, type Fn, type Key, type Table } from '../../support/language.js';
import {
  Kind,
  metaOf,
  Side,
  type ClassInfo,
  type ClassLayout,
  type Entry,
  type FastPaths,
  type ObjectState,
  type Sighting,
} from '../base/model.js';
import type { Slot } from '../base/slot-options.js';
import { Step, stepKeys } from '../base/symbols.js';
import {
  FREQUENT_STEPS,
  FrequentSteps,
  isStillRight,
  joined,
  sightingsOf,
} from './confirmation.js';
import { askEffectiveMethod } from './effective-methods.js';
import { fastPathsOf, NO_FAST_PATHS } from './fast-paths.js';
import { listenAbove } from './keys-below.js';
import { find } from './lookup.js';

export const settings = { caching: true };

/** The methods of `Obj` and `Class`. Where a lookup ends at one, the library does the work itself. */
export const standardMethods = new Set<unknown>();

/** A program can ask for any number of keys that a class lacks, so the table keeps only so many. */
const MOST_ABSENT_KEYS = 256;

export class Layout implements ClassLayout {
  info: ClassInfo;
  slots: Map<Key, Slot>;
  upgrade: ((state: ObjectState) => void) | undefined = undefined;
  fast!: FastPaths;
  /** The monomorphic cache: the last key that was looked up, and its entry. */
  lastKey!: string;
  lastEntry: Entry | undefined;
  /** The table behind it, one for each position that a lookup or a `super` starts from. */
  tables!: Table<Entry | undefined>[];
  absentKeys!: number;
  steps!: (Fn | false | undefined)[];
  /** The steps that were found by way of a prototype whose patches go unseen. */
  unconfirmedSteps!: ({ sightings: Sighting; found: Fn | false } | undefined)[];
  /** While this is set, `steps` has the frequent steps of a declared metaclass, and this confirms them all. */
  frequentSteps: FrequentSteps | undefined;

  constructor(info: ClassInfo, slots: Map<Key, Slot>) {
    this.info = info;
    this.slots = slots;
    this.reset();
  }

  reset(): void {
    this.fast = NO_FAST_PATHS;
    this.lastKey = '';
    this.lastEntry = undefined;
    this.tables = [];
    this.absentKeys = 0;
    this.steps = [];
    this.unconfirmedSteps = [];
    this.frequentSteps = undefined;
  }

  lookup(key: Key): Entry {
    // While only strings meet here, the engine compares them by address.
    if (typeof key !== 'string') return this.lookupFrom(0, key);
    let entry = this.lastEntry;
    if (key !== this.lastKey || entry === undefined) {
      entry = this.tables[0]?.[key];
      if (entry === undefined) return this.search(0, key);
      this.lastKey = key;
      this.lastEntry = entry;
    }
    return entry.sightings === undefined || isStillRight(entry.sightings)
      ? entry
      : this.search(0, key);
  }

  lookupFrom(position: number, key: Key): Entry {
    const entry = this.tables[position]?.[key];
    return entry !== undefined && (entry.sightings === undefined || isStillRight(entry.sightings))
      ? entry
      : this.search(position, key);
  }

  search(position: number, key: Key): Entry {
    const { order, kind } = this.info;
    const entry = find(order, position, key, Side.instance);
    entry.slot = this.slots.get(key);
    // A generation that was replaced is no longer told of changes, and a list of bases never is.
    const mayKeep = settings.caching && !this.upgrade && kind !== Kind.baseList;
    entry.volatile ||= !mayKeep;
    if (!mayKeep || (entry.volatile && order.some(({ addedParent }) => addedParent))) return entry;
    listenAbove(this.info, key);
    if (!entry.owner && ++this.absentKeys > MOST_ABSENT_KEYS) this.reset();
    if (entry.volatile) entry.sightings = sightingsOf(order.slice(position), entry, key);
    if (key === this.lastKey) this.lastEntry = undefined;
    return ((this.tables[position] ??= emptyTable())[key] = entry);
  }

  step(step: Step): Fn | false {
    if (this.frequentSteps !== undefined && !this.frequentSteps.areStillRight()) this.reset();
    return this.steps[step] ?? this.confirmStep(step);
  }

  confirmStep(step: Step): Fn | false {
    const last = this.unconfirmedSteps[step];
    return last !== undefined && isStillRight(last.sightings) ? last.found : this.findStep(step);
  }

  cachedStep(step: Step): Fn | false | undefined {
    this.step(step);
    return this.frequentSteps && FREQUENT_STEPS.includes(step) ? undefined : this.steps[step];
  }

  method(step: Step): Fn {
    return this.sourceOf(step).lookupFrom(0, stepKeys[step] as Key).method!;
  }

  /** A hook is a member of the class, and a step one of its metaclass. */
  sourceOf(step: Step): Layout {
    return step < Step.precedence ? this : (metaOf(this.info).layout as Layout);
  }

  findStep(step: Step): Fn | false {
    const [source, key] = [this.sourceOf(step), stepKeys[step] as Key];
    const { descriptor, method, filters, volatile, sightings } = source.lookupFrom(0, key);
    const found = (!standardMethods.has(descriptor?.value) || !!filters[0]) && (method ?? false);
    if (this.upgrade) return found;
    const isFrequent = settings.caching && FREQUENT_STEPS.includes(step);
    if (isFrequent) this.frequentSteps ??= FrequentSteps.of(source.info);
    if (!volatile || (isFrequent && this.frequentSteps)) this.steps[step] = found;
    else this.unconfirmedSteps[step] = sightings && { sightings, found };
    return found;
  }

  effectiveMethod(key: Key, method: Fn, entry?: Entry): Fn {
    const effective = askEffectiveMethod(this.info.named, key, method);
    const isKept = entry && !entry.memberObject && entry.ready === undefined;
    const sightings = isKept ? this.methodSightings() : false;
    if (sightings !== false) {
      entry!.ready = effective;
      entry!.sightings = joined(sightings, entry!.sightings);
    }
    return effective;
  }

  methodSightings(): Sighting | undefined | false {
    let all: Sighting | undefined;
    for (const step of [Step.effectiveMethod, Step.callMethod]) {
      this.step(step);
      // Each read asks for `mop.read` first, which confirms all that `steps` has.
      if (this.steps[step] !== undefined) continue;
      const kept = this.unconfirmedSteps[step];
      if (!kept) return false;
      all = joined(kept.sightings, all);
    }
    return all;
  }

  openFastPaths(): void {
    if (this.fast === NO_FAST_PATHS) this.fast = fastPathsOf(this, settings.caching);
  }
}
