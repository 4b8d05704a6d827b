import { memo, type Fn } from '../support/language.js';
import { unwrap } from '../wrap/originals.js';
import type { MethodTable } from './method-table.js';
import type { Position } from './position.js';
import { dispatchKey, type Matcher } from './specializers.js';
import type { GenericMethod } from './types.js';

/** Values of one argument that match the same specialisers in the same order. */
interface Group {
  id: number;
  ranking: Matcher[];
}

/**
 * Sorts the values of one argument into numbered groups. The table is keyed by those numbers, so
 * its size depends on the methods, and it holds no class that was only seen in a call.
 */
class Grouping {
  position: Position;
  /** The groups of each value that has an `eql` method. They are filed by `dispatchKey` too, as the value may change its class. */
  byValue = new Map<unknown, WeakMap<object, Group>>();
  byKey = new WeakMap<object, Group>();
  bySignature = new Map<string, Group>();
  numbers = new Map<Matcher, number>();

  constructor(position: Position) {
    this.position = position;
  }

  groupOf(value: unknown): Group {
    const { position } = this;
    const key = dispatchKey(value);
    const groups = position.values.size ? this.groupsFor(unwrap(value)) : this.byKey;
    const group = groups.get(key) ?? this.classify(groups, key, value);
    return position.hasTests ? this.groupFor(position.passing(group.ranking, value)) : group;
  }

  groupsFor(original: unknown): WeakMap<object, Group> {
    return this.position.values.has(original)
      ? memo(this.byValue, original, () => new WeakMap())
      : this.byKey;
  }

  classify(groups: WeakMap<object, Group>, key: object, value: unknown): Group {
    return memo(groups, key, () => this.groupFor(this.position.candidates(value)));
  }

  groupFor(ranking: Matcher[]): Group {
    const { numbers, bySignature } = this;
    const signature = ranking.map((matcher) => memo(numbers, matcher, () => numbers.size)).join();
    return memo(bySignature, signature, () => ({ id: bySignature.size, ranking }));
  }
}

/** A level of the table for each argument, and at the end what a call does. */
export interface DispatchNode {
  children: (DispatchNode | undefined)[];
  methods: GenericMethod[] | undefined;
  effective: Fn | undefined;
}

export const emptyNode = (methods?: GenericMethod[]): DispatchNode => ({
  children: [],
  methods,
  effective: undefined,
});

/** Comparing this many keys is still quicker than the table. */
const MOST_RECENT = 8;

/** Written out, as the engine's `indexOf` is a call. */
function indexIn(keys: object[], key: object): number {
  let index = 0;
  while (index < keys.length && keys[index] !== key) index++;
  return index;
}

/**
 * In front of the table is a grid of the classes that the current job has called with. Its first
 * cell is the monomorphic cache: a hit there costs one comparison for each argument.
 */
export class DispatchCache {
  methods: MethodTable;
  groupings: Grouping[];
  table = emptyNode();
  /** The grid serves one and two arguments, and cannot tell apart the values that `eql` and tests do. */
  hasGrid: boolean;
  isBinary: boolean;
  /** Each test must run just once for a call. */
  hasTests: boolean;
  rows: object[] = [];
  columns: object[] = [];
  grid: (Fn | undefined)[] = [];

  constructor(methods: MethodTable, wantsGrid: boolean) {
    const { positions } = methods;
    this.methods = methods;
    this.groupings = positions.map((position) => new Grouping(position));
    this.isBinary = positions.length === 2;
    this.hasTests = positions.some(({ hasTests }) => hasTests);
    this.hasGrid =
      wantsGrid &&
      positions.length <= 2 &&
      !this.hasTests &&
      positions.every(({ values }) => !values.size);
    // One more row and column, always empty, is where an unknown key leads.
    if (this.hasGrid) this.grid = Array.from({ length: (MOST_RECENT + 1) ** 2 });
  }

  cellFor(first: unknown, second: unknown): number {
    const column = this.isBinary ? indexIn(this.columns, dispatchKey(second)) : 0;
    return indexIn(this.rows, dispatchKey(first)) * (MOST_RECENT + 1) + column;
  }

  /** The node for a call, with its applicable methods. */
  find(args: unknown[]): DispatchNode {
    const groups = this.groupings.map((grouping, index) => grouping.groupOf(args[index]));
    let node = this.table;
    for (const { id } of groups) node = node.children[id] ??= emptyNode();
    node.methods ??= this.methods.applicable(groups.map(({ ranking }) => ranking));
    return node;
  }

  /** The function for a call that was seen before. Unlike `find`, this makes no array. */
  known(...args: unknown[]): Fn | undefined {
    const { groupings } = this;
    let node: DispatchNode | undefined = this.hasTests ? undefined : this.table;
    for (let index = 0; node !== undefined && index < groupings.length; index++) {
      node = node.children[groupings[index].groupOf(args[index]).id];
    }
    return node?.effective;
  }

  addToGrid(first: unknown, second: unknown, effective: Fn): void {
    if (!this.rows.length) this.releaseSoon();
    const add = (keys: object[], value: unknown): number => {
      const key = dispatchKey(value);
      const index = indexIn(keys, key);
      if (index < MOST_RECENT) keys[index] = key;
      return index;
    };
    const row = add(this.rows, first);
    const column = this.isBinary ? add(this.columns, second) : 0;
    if (row < MOST_RECENT && column < MOST_RECENT) {
      this.grid[row * (MOST_RECENT + 1) + column] = effective;
    }
  }

  /** Holds keys as a WeakRef holds its target, until the job ends, but with reads that cost nothing. */
  releaseSoon(): void {
    void Promise.resolve().then(() => {
      this.rows = [];
      this.columns = [];
      this.grid.fill(undefined);
    });
  }
}
