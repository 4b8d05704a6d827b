import { fail } from '../internals/base/errors.js';
import { Flag, type Entry } from '../internals/base/model.js';
import { anyStateOf, hierarchy, reachedFrom, stateOf } from '../internals/base/registry.js';
import '../internals/bootstrap.js';
import { roots } from '../internals/classes/hierarchy.js';
import { Layout, settings } from '../internals/dispatch/layout.js';
import { touch } from '../internals/steps/asking.js';
import type { Key } from '../support/language.js';
import { show } from '../support/naming.js';
import { GENERATION_OF, WRAPPER_OF } from '../support/private-keys.js';

/** `'on'`: the last key, then the table. `'table'`: the table alone. `'off'`: search each time. */
export type CacheMode = 'on' | 'table' | 'off';

/** What the cache did while `cache.counting` was set. */
export interface CacheCounts {
  /** Lookups that the last key answered. */
  monomorphic: number;
  /** Lookups that the table answered. */
  table: number;
  /** Lookups that searched the precedence list. */
  misses: number;
  /** Times that one class's cache was emptied of something. */
  invalidations: number;
}

/** Switches and counters for the cache. None of them changes what a program does. */
export interface Cache {
  /** Setting it empties every cache. */
  mode: CacheMode;
  /** Whether lookups are counted. They run no counting code while it is `false`. */
  counting: boolean;
  /** The counts so far. */
  counts(): CacheCounts;
  /** Empties every cache and sets the counts to 0. */
  reset(): void;
}

type Lookups = Pick<Layout, 'lookup' | 'lookupFrom' | 'search' | 'reset'>;

const noCounts = (): CacheCounts => ({ monomorphic: 0, table: 0, misses: 0, invalidations: 0 });

let mode: CacheMode = 'on';
let counting = false;
let counts: CacheCounts | undefined;
let standardLookups: Lookups | undefined;

export const cacheMode = (): CacheMode => mode;

function emptyAll(): void {
  for (const info of reachedFrom(roots.obj)) info.layout.reset();
  hierarchy.revision++;
}

function tableLookup(this: Layout, key: Key): Entry {
  return this.lookupFrom(0, key);
}

function countingLookups({ lookup, lookupFrom, search, reset }: Lookups): Lookups {
  let counted = 0;
  function count(name: keyof CacheCounts): void {
    (counts ??= noCounts())[name]++;
    counted++;
  }
  // What one of these passes on to another is counted there.
  return {
    lookup(this: Layout, key): Entry {
      const [before, wasLast] = [counted, key === this.lastKey && !!this.lastEntry];
      const entry = lookup.call(this, key);
      if (counted === before) count(wasLast ? 'monomorphic' : 'table');
      return entry;
    },
    lookupFrom(this: Layout, position, key): Entry {
      const before = counted;
      const entry = lookupFrom.call(this, position, key);
      if (counted === before) count('table');
      return entry;
    },
    search(this: Layout, position, key): Entry {
      count('misses');
      return search.call(this, position, key);
    },
    reset(this: Layout): void {
      if (this.tables?.length) count('invalidations');
      reset.call(this);
    },
  };
}

/** Swaps the lookup methods, so that the standard ones never test a switch. */
function installLookups(): void {
  const { lookup, lookupFrom, search, reset } = Layout.prototype;
  standardLookups ??= { lookup, lookupFrom, search, reset };
  const chosen = mode === 'table' ? { ...standardLookups, lookup: tableLookup } : standardLookups;
  Object.assign(Layout.prototype, counting ? countingLookups(chosen) : chosen);
}

/** The switches and counters of the cache. */
export const cache: Cache = {
  get mode(): CacheMode {
    return mode;
  },
  set mode(next: CacheMode) {
    if (!['on', 'table', 'off'].includes(next)) {
      fail(`cache.mode cannot be ${show(next)}. Use "on", "table" or "off".`);
    }
    mode = next;
    settings.caching = next !== 'off';
    installLookups();
    emptyAll();
  },
  get counting(): boolean {
    return counting;
  },
  set counting(next: boolean) {
    counting = !!next;
    installLookups();
  },
  counts: (): CacheCounts => ({ ...(counts ?? noCounts()) }),
  reset(): void {
    emptyAll();
    counts = undefined;
  },
  [GENERATION_OF](object?: object): unknown {
    const state = anyStateOf(object);
    return object ? state && touch(state).info.named.layout : hierarchy.revision;
  },
  [WRAPPER_OF](value: unknown): unknown {
    const state = stateOf(value);
    return state && state.flags & Flag.wrapper ? state : undefined;
  },
} as Cache;
