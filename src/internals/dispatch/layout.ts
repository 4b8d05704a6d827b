import { emptyTable, type Fn, type Key, type Table } from '../../support/language.js';
import {
  metaOf,
  Side,
  type ClassInfo,
  type ClassLayout,
  type Entry,
  type FastPaths,
  type ObjectState,
} from '../base/model.js';
import type { Slot } from '../base/slot-options.js';
import { Step, stepKeys } from '../base/symbols.js';
import { Unconfirmed } from './confirmation.js';
import { askEffectiveMethod } from './effective-methods.js';
import { fastPathsOf, NO_FAST_PATHS } from './fast-paths.js';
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
  /** The tables for the lookups that have to be confirmed at each use. */
  unconfirmed!: Table<Unconfirmed | undefined>[];
  absentKeys!: number;
  steps!: (Fn | false | undefined)[];
  /** The steps that were found by way of a prototype whose patches go unseen. */
  unconfirmedSteps!: ({ kept: Unconfirmed; found: Fn | false } | undefined)[];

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
    this.unconfirmed = [];
    this.absentKeys = 0;
    this.steps = [];
    this.unconfirmedSteps = [];
  }

  lookup(key: Key): Entry {
    // While only strings meet here, the engine compares them by address.
    if (typeof key !== 'string') return this.lookupFrom(0, key);
    if (key === this.lastKey && this.lastEntry !== undefined) return this.lastEntry;
    const entry = this.tables[0]?.[key];
    if (entry === undefined) return this.lookupFrom(0, key);
    this.lastKey = key;
    return (this.lastEntry = entry);
  }

  lookupFrom(position: number, key: Key): Entry {
    return this.tables[position]?.[key] ?? this.search(position, key);
  }

  search(position: number, key: Key): Entry {
    const kept = this.unconfirmed[position]?.[key];
    return kept !== undefined && kept.isStillRight(key)
      ? kept.entry
      : this.searchAfresh(position, key);
  }

  searchAfresh(position: number, key: Key): Entry {
    const { order } = this.info;
    const entry = find(order, position, key, Side.instance);
    entry.slot = this.slots.get(key);
    // A generation that was replaced is no longer told of changes.
    const mayKeep = settings.caching && !this.upgrade;
    entry.volatile ||= !mayKeep;
    if (!mayKeep || (entry.volatile && order.some(({ addedParent }) => addedParent))) return entry;
    if (!entry.owner && ++this.absentKeys > MOST_ABSENT_KEYS) this.reset();
    if (!entry.volatile) (this.tables[position] ??= emptyTable())[key] = entry;
    else {
      (this.unconfirmed[position] ??= emptyTable())[key] = new Unconfirmed(
        order,
        position,
        key,
        entry,
      );
    }
    return entry;
  }

  step(step: Step): Fn | false {
    return this.steps[step] ?? this.confirmStep(step);
  }

  confirmStep(step: Step): Fn | false {
    const last = this.unconfirmedSteps[step];
    return last !== undefined && last.kept.isStillRight(stepKeys[step] as Key)
      ? last.found
      : this.findStep(step);
  }

  cachedStep(step: Step): Fn | false | undefined {
    this.step(step);
    return this.steps[step];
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
    const { descriptor, method, filters, volatile } = source.lookupFrom(0, key);
    const found = (!standardMethods.has(descriptor?.value) || !!filters[0]) && (method ?? false);
    if (this.upgrade) return found;
    const kept = source.unconfirmed[0]?.[key];
    if (!volatile) this.steps[step] = found;
    else this.unconfirmedSteps[step] = kept && { kept, found };
    return found;
  }

  effectiveMethod(key: Key, method: Fn, entry?: Entry): Fn {
    const effective = askEffectiveMethod(this.info.named, key, method);
    if (entry && !entry.memberObject && this.keepsMethods()) entry.ready = effective;
    return effective;
  }

  keepsMethods(): boolean {
    return (
      this.cachedStep(Step.effectiveMethod) !== undefined &&
      this.cachedStep(Step.callMethod) !== undefined
    );
  }

  openFastPaths(): void {
    if (this.fast === NO_FAST_PATHS) this.fast = fastPathsOf(this, settings.caching);
  }
}
