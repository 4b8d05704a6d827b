import { memo, type Fn } from '../internals/base/language.js';
import { unwrap } from '../wrap/originals.js';
import type { MethodRecord } from './combination.js';
import { rankerFor } from './selection.js';
import { current, dispatchKey, isEql, type Matcher } from './specializers.js';

/**
 * Sorts the values of one argument into numbered groups, where all in a group match the same
 * specialisers in the same order. The table is keyed by those numbers, so its size depends on the
 * methods, and it holds no class that was only seen in a call.
 */
class Position {
  matchers: Matcher[];
  /** For each value that has an `eql` method. It can still change its class, so it is by key too. */
  groupsByValue: Map<unknown, WeakMap<object, number>> | undefined;
  groupsByKey = new WeakMap<object, number>();
  groupsBySignature = new Map<string, number>();

  constructor(matchers: Matcher[]) {
    this.matchers = [...new Set(matchers.map(current))];
    const values = matchers.filter(isEql);
    this.groupsByValue = values[0] && new Map(values.map(({ eql }) => [eql, new WeakMap()]));
  }

  groupOf(value: unknown): number {
    const key = dispatchKey(value);
    const groups = this.groupsByValue?.get(unwrap(value)) ?? this.groupsByKey;
    return groups.get(key) ?? memo(groups, key, () => this.classify(value));
  }

  classify(value: unknown): number {
    const ranks = this.matchers.map(rankerFor(value));
    const matching = ranks.flatMap((rank, index) => (rank === undefined ? [] : index));
    const signature = matching.sort((a, b) => ranks[a]! - ranks[b]!).join();
    return memo(this.groupsBySignature, signature, () => this.groupsBySignature.size);
  }
}

/** A level of the table for each argument, and effective methods at the end. */
interface Node {
  children: (Node | undefined)[];
  effective: Fn | undefined;
}

const emptyNode = (): Node => ({ children: [], effective: undefined });

export type Resolver = (args: unknown[]) => Fn;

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
  positions: Position[];
  resolve: Resolver;
  table = emptyNode();
  /** The grid serves one and two arguments, and cannot tell apart the values that `eql` does. */
  hasGrid: boolean;
  isBinary: boolean;
  rows: object[] = [];
  columns: object[] = [];
  grid: (Fn | undefined)[] = [];

  constructor(methods: MethodRecord[], resolve: Resolver, wantsGrid: boolean) {
    this.positions = (methods[0]?.matchers ?? []).map(
      (_, index) => new Position(methods.map(({ matchers }) => matchers[index])),
    );
    const { length } = this.positions;
    this.resolve = resolve;
    this.isBinary = length === 2;
    this.hasGrid =
      wantsGrid && length <= 2 && this.positions.every((position) => !position.groupsByValue);
    // One more row and column, always empty, is where an unknown key leads.
    if (this.hasGrid) this.grid = Array.from({ length: (MOST_RECENT + 1) ** 2 });
  }

  cellFor(first: unknown, second: unknown): number {
    const column = this.isBinary ? indexIn(this.columns, dispatchKey(second)) : 0;
    return indexIn(this.rows, dispatchKey(first)) * (MOST_RECENT + 1) + column;
  }

  find(...args: unknown[]): Fn {
    const { positions } = this;
    let node = this.table;
    for (let index = 0; index < positions.length; index++) {
      node = node.children[positions[index].groupOf(args[index])] ??= emptyNode();
    }
    const effective = (node.effective ??= this.resolve(args));
    if (this.hasGrid) this.addToGrid(args[0], args[1], effective);
    return effective;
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
