import type { Fn, Key, Table } from '../../support/language.js';
import { fail } from './errors.js';
import type { ClassInfo } from './model.js';
import { Carried, perClass } from './per-class.js';
import type { SlotOptions } from './slot-options.js';

/** What the body and the options of a class gave it. A redefinition replaces this, and keeps what patches added. */
export interface WrittenBody {
  /** What a declared class was written to extend. Its parent may have been changed since. */
  parent?: unknown;
  /** The members of a declared class, before its metaclass changed them. */
  writtenMembers?: Table<PropertyDescriptor>;
  /** The keys of the class's body, by side. */
  keys: Key[][];
  /** The members that reached the constructor of `Class`. */
  members: Table<PropertyDescriptor>;
  /** The `constructor` member of a class that was made from data. */
  initializer: Fn | undefined;
  /** The names of the options that the class was defined with. A redefinition accepts them too. */
  optionKeys: Key[];
  /** The statics that the metaclass gave it, which a subclass gets afresh. */
  keysFromMetaclass: Set<Key>;
  /** What the metaclass added: options, slots, and bases before and after those that were given. */
  added: { options: Table; slots: Map<Key, SlotOptions>; before: ClassInfo[]; after: ClassInfo[] };
}

export const writtenBodyOf = perClass((): WrittenBody => ({
  keys: [[], []],
  members: {},
  initializer: undefined,
  optionKeys: [],
  keysFromMetaclass: new Set(),
  added: { options: {}, slots: new Map(), before: [], after: [] },
}));

/** Carries out the redefinition that a class's `mop.redefine` is deciding. */
export const redefinitions = new Carried<(...parts: unknown[]) => void>();

/** While a declared class is being built: what has to hear of each static that it is given. */
export const staticWatchers = new Carried<(key: Key) => void>();

/** The classes whose definition was undone, with their names. Their metaclass may have kept them, as a registry does. */
export const refusedClasses = new WeakMap<ClassInfo, string>();

export function checkNotRefused(info: ClassInfo): void {
  if (refusedClasses.has(info)) {
    fail(
      `${refusedClasses.get(info)} was refused when it was defined, so it cannot be used. Mend its definition.`,
    );
  }
}
