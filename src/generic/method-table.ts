import { memo } from '../support/language.js';
import { Position } from './position.js';
import { finishedClass, isEql, isSame, type Matcher } from './specializers.js';
import type { GenericMethod, Qualifier } from './types.js';

export interface MethodRecord {
  listed: GenericMethod;
  matchers: Matcher[];
  label: string;
  /** The set in which the table has filed it. */
  file?: Set<MethodRecord>;
}

/** The record of each method, under its list of specialisers, which a copy of a listed method has too. */
const records = new WeakMap<object, MethodRecord>();

export const recordOf = (method: GenericMethod): MethodRecord | undefined =>
  records.get(method.specializers);

const rankIn = (ranking: Matcher[], matcher: Matcher): number =>
  ranking.indexOf(finishedClass(matcher));

/** The methods of one generic function. Those with `eql` are filed by value, so their number costs nothing. */
export class MethodTable {
  /** Every method, oldest first. */
  all = new Set<MethodRecord>();
  positions: Position[] = [];
  general = new Set<MethodRecord>();
  byValue = new Map<Matcher, Set<MethodRecord>>();
  argumentOrder: readonly number[] | undefined;

  constructor(argumentOrder: readonly number[] | undefined) {
    this.argumentOrder = argumentOrder;
  }

  /** The methods that have no `eql`, or one of these. */
  filedUnder(matchers: Matcher[]): MethodRecord[] {
    const files = new Set(matchers.map((matcher) => this.byValue.get(matcher) ?? []));
    return [this.general, ...files].flatMap((file) => [...file]);
  }

  find(qualifier: Qualifier, given: Matcher[]): MethodRecord | undefined {
    const matchers = given.map(
      (each, index) => (isEql(each) && this.positions[index]?.values.get(each.eql)) || each,
    );
    return this.filedUnder(matchers).find(
      (method) =>
        method.listed.qualifier === qualifier &&
        method.matchers.every((matcher, index) => isSame(matcher, matchers[index])),
    );
  }

  add(method: MethodRecord): void {
    this.remove(this.find(method.listed.qualifier, method.matchers));
    method.matchers = method.matchers.map((matcher, index) =>
      (this.positions[index] ??= new Position()).add(matcher),
    );
    const [shortest = this.general] = method.matchers
      .filter(isEql)
      .map((matcher) => memo(this.byValue, matcher, () => new Set<MethodRecord>()))
      .sort((a, b) => a.size - b.size);
    method.file = shortest.add(method);
    this.all.add(method);
    records.set(method.listed.specializers, method);
  }

  remove(method: MethodRecord | undefined): boolean {
    if (!method || !this.all.delete(method)) return false;
    method.file!.delete(method);
    method.matchers.forEach((matcher, index) => {
      this.positions[index].remove(matcher);
      if (!this.positions[index].uses.has(matcher)) this.byValue.delete(matcher);
    });
    if (!this.all.size) this.positions = [];
    return true;
  }

  rankings(args: unknown[]): Matcher[][] {
    return this.positions.map((position, index) => position.ranking(args[index]));
  }

  /** The methods that apply, most specific first: the first argument on which two differ decides. */
  applicable(rankings: Matcher[][]): GenericMethod[] {
    const order = this.argumentOrder ?? [...rankings.keys()];
    return this.filedUnder(rankings.map(([first]) => first))
      .map(({ listed, matchers }) => ({
        listed,
        ranks: order.map((index) => rankIn(rankings[index], matchers[index])),
      }))
      .filter(({ ranks }) => !ranks.includes(-1))
      .sort(
        (a, b) =>
          a.ranks.map((rank, index) => rank - b.ranks[index]).find((difference) => difference) ?? 0,
      )
      .map(({ listed }) => listed);
  }

  /** The primary methods, by the number of arguments that they do not match. */
  nearest(args: unknown[]): MethodRecord[] {
    const rankings = this.rankings(args);
    const misses = ({ matchers }: MethodRecord): number =>
      matchers.filter((matcher, index) => rankIn(rankings[index], matcher) < 0).length;
    return [...this.all]
      .filter(({ listed }) => listed.qualifier === 'primary')
      .sort((a, b) => misses(a) - misses(b));
  }
}
