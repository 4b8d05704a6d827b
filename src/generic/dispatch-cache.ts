import { memo, type Fn } from '../kernel/base/language.js';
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
  values: Set<unknown> | undefined;
  groupByValue = new Map<unknown, WeakMap<object, number>>();
  groupByKey = new WeakMap<object, number>();
  groups = new Map<string, number>();

  constructor(matchers: Matcher[]) {
    this.matchers = [...new Set(matchers.map(current))];
    const values = matchers.filter(isEql).map((matcher) => matcher.eql);
    this.values = values.length ? new Set(values) : undefined;
  }

  groupOf(value: unknown, key: object): number {
    // An object that has an `eql` method can still change its class, so its group is by both.
    if (this.values?.has(unwrap(value))) return this.groupOfSingle(value, key);
    return this.groupByKey.get(key) ?? memo(this.groupByKey, key, () => this.classify(value));
  }

  groupOfSingle(value: unknown, key: object): number {
    const byKey = memo(this.groupByValue, unwrap(value), () => new WeakMap());
    return byKey.get(key) ?? memo(byKey, key, () => this.classify(value));
  }

  classify(value: unknown): number {
    const rank = rankerFor(value);
    const matching = this.matchers.flatMap((matcher, index) =>
      rank(matcher) === undefined ? [] : index,
    );
    const signature = matching
      .sort((a, b) => rank(this.matchers[a])! - rank(this.matchers[b])!)
      .join();
    return memo(this.groups, signature, () => this.groups.size);
  }
}

/** A level of the table for each argument, and effective methods at the end. */
type Node = Node[] & { effective?: Fn };

export class DispatchCache {
  positions: Position[];
  table: Node = [];
  /** The monomorphic cache: the dispatch keys of the last call, and its effective method. */
  lastKeys: (object | undefined)[];
  last: Fn | undefined = undefined;
  isHeld = false;
  isMonomorphic: boolean;
  resolve: (args: unknown[]) => Fn;

  constructor(methods: MethodRecord[], resolve: (args: unknown[]) => Fn, isMonomorphic: boolean) {
    this.positions = (methods[0]?.matchers ?? []).map(
      (_, index) => new Position(methods.map(({ matchers }) => matchers[index])),
    );
    this.lastKeys = this.positions.map(() => undefined);
    // The keys do not tell apart the values that `eql` does.
    this.isMonomorphic = isMonomorphic && this.positions.every((position) => !position.values);
    this.resolve = resolve;
  }

  find(args: unknown[]): Fn {
    const { positions, lastKeys } = this;
    let last = this.last;
    for (let index = 0; index < positions.length; index++) {
      const key = dispatchKey(args[index]);
      if (key !== lastKeys[index]) {
        last = this.last = undefined;
        lastKeys[index] = key;
      }
    }
    return last ?? this.findInTable(args);
  }

  findInTable(args: unknown[]): Fn {
    const { positions, lastKeys } = this;
    if (!this.isHeld) this.releaseSoon();
    let node = this.table;
    for (let index = 0; index < positions.length; index++) {
      node = node[positions[index].groupOf(args[index], lastKeys[index]!)] ??= [];
    }
    const effective = (node.effective ??= this.resolve(args));
    if (this.isMonomorphic) this.last = effective;
    return effective;
  }

  /** Holds the last keys as a WeakRef holds its target, until the job ends, but with free reads. */
  releaseSoon(): void {
    this.isHeld = true;
    void Promise.resolve().then(() => {
      this.isHeld = false;
      this.last = undefined;
      this.lastKeys.fill(undefined);
    });
  }
}
