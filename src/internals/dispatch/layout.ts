import { emptyTable, type Fn, type Key, type Table } from '../../support/language.js';
import {
  Kind,
  metaOf,
  Side,
  Trait,
  type ClassInfo,
  type ClassLayout,
  type Entry,
  type ObjectState,
  type Slot,
} from '../base/model.js';
import { capturesStack } from '../base/stack.js';
import { Step, stepKeys } from '../base/symbols.js';
import { askEffectiveMethod } from './effective-methods.js';
import { find } from './lookup.js';

export const settings = { caching: true };

/** The methods of `Obj` and `Class`. Where a lookup ends at one, the library does the work itself. */
export const standardMethods = new Set<unknown>();

/** Keys that a class has are as many as its members. Keys that it lacks are as many as are asked. */
const MOST_ABSENT_KEYS = 256;

/** The hooks and steps that have a say in what a new instance is. */
const MAKING_STEPS = [
  Step.call,
  Step.apply,
  Step.construct,
  Step.created,
  Step.allocate,
  Step.initialize,
];

export class Layout implements ClassLayout {
  info: ClassInfo;
  slots: Map<Key, Slot>;
  upgrade: ((state: ObjectState) => void) | undefined = undefined;
  ownFirst!: boolean;
  storeFirst!: boolean;
  reader!: Fn | false;
  caller!: Fn | false;
  directReads!: boolean;
  directOverwrites!: boolean;
  directWrites!: boolean;
  directFields!: boolean;
  isSimple!: boolean;
  directNew!: boolean;
  primed!: boolean;
  /** The monomorphic cache. */
  lastKey!: string;
  lastEntry: Entry | undefined;
  /** The table behind it, one for each position that a lookup or a `super` starts from. */
  tables!: Table<Entry | undefined>[];
  absentKeys!: number;
  steps!: (Fn | false | undefined)[];

  constructor(info: ClassInfo, slots: Map<Key, Slot>) {
    this.info = info;
    this.slots = slots;
    this.reset();
  }

  reset(): void {
    this.primed = this.ownFirst = this.storeFirst = this.reader = this.caller = false;
    this.directReads = this.directOverwrites = this.directWrites = this.directFields = false;
    this.isSimple = this.directNew = false;
    this.lastKey = '';
    this.lastEntry = undefined;
    this.tables = [];
    this.absentKeys = 0;
    this.steps = [];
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
    const entry = find(this.info.order, position, key, Side.instance);
    entry.slot = this.slots.get(key);
    // A generation that was replaced is no longer told of changes.
    entry.volatile ||= !settings.caching || !!this.upgrade;
    if (!entry.volatile) {
      if (!entry.owner && ++this.absentKeys > MOST_ABSENT_KEYS) this.reset();
      (this.tables[position] ??= emptyTable())[key] = entry;
    }
    return entry;
  }

  step(step: Step): Fn | false {
    return this.steps[step] ?? this.findStep(step);
  }

  method(step: Step): Fn {
    return this.entryFor(step).method!;
  }

  entryFor(step: Step): Entry {
    const source = step < Step.precedence ? this : metaOf(this.info).layout;
    return source.lookupFrom(0, stepKeys[step] as Key);
  }

  findStep(step: Step): Fn | false {
    const { descriptor, method, filters, volatile } = this.entryFor(step);
    const found = (!standardMethods.has(descriptor?.value) || !!filters[0]) && (method ?? false);
    if (!volatile && !this.upgrade) this.steps[step] = found;
    return found;
  }

  effectiveMethod(key: Key, method: Fn, entry?: Entry): Fn {
    const decide = this.step(Step.effectiveMethod);
    const isStable = this.steps[Step.effectiveMethod] !== undefined;
    const effective = decide ? askEffectiveMethod(this.info.named, decide, key, method) : method;
    if (entry && isStable && !entry.memberObject) entry.ready = effective;
    return effective;
  }

  /** Opens the paths that go straight to the store, if nothing could tell the difference. */
  prime(): void {
    if (this.primed) return;
    const { info } = this;
    const isStandard = (step: Step): boolean => !this.step(step) && this.steps[step] === false;
    let traits = info.kind === Kind.own && info.filters[Side.instance] ? Trait.memberObject : 0;
    for (const each of info.order) {
      traits |= each.traits | (each.kind < Kind.plain && !each.graft ? 0 : Trait.guard);
    }
    this.ownFirst = settings.caching && !this.upgrade && !(traits & Trait.memberObject);
    this.storeFirst = this.ownFirst && info.kind !== Kind.own;
    this.directReads = isStandard(Step.read) && this.ownFirst;
    this.reader = this.steps[Step.read] ?? false;
    const isCalledPlainly =
      isStandard(Step.invoke) && isStandard(Step.apply) && this.step(Step.call);
    this.caller = (isCalledPlainly && this.steps[Step.call]) || false;
    this.directOverwrites = isStandard(Step.write) && this.ownFirst;
    this.directWrites = this.directOverwrites && !traits && !this.slots.size;
    this.directFields = this.directWrites && isStandard(Step.define);
    const isEmpty = !info.isMeta && !info.ordinaryBase && !this.slots.size && !this.upgrade;
    this.isSimple = isEmpty && !capturesStack(info) && MAKING_STEPS.every(isStandard);
    this.directNew =
      info.isMeta && !this.upgrade && [Step.instantiate, Step.construct].every(isStandard);
    this.primed = true;
  }
}
