import { memo, type Constructor } from '../support/language.js';
import type { ClassInfo } from '../internals/base/model.js';
import { unwrap } from '../wrap/originals.js';
import {
  classMatchers,
  finishedClass,
  isCondition,
  isEql,
  narrowed,
  testerOf,
  type Matcher,
} from './specializers.js';
import type { Eql } from './types.js';
/** The specialisers that the methods have for one argument. */
export class Position {
  /** One specialiser for each value that has an `eql` method. */
  values = new Map<unknown, Eql>();
  others = new Set<Matcher>();
  /** The classes whose `instanceof` is their own affair, each with what to ask. */
  testers = new Map<Matcher, Constructor>();
  hasTests = false;
  /** How many methods have each specialiser. */
  uses = new Map<Matcher, number>();

  /** Gives the matcher that stands for this one in rankings. */
  add(given: Matcher): Matcher {
    const matcher = isEql(given) ? memo(this.values, given.eql, () => given) : given;
    this.uses.set(matcher, (this.uses.get(matcher) ?? 0) + 1);
    if (!isEql(matcher)) this.addOther(matcher);
    return matcher;
  }

  /** Forgets a specialiser with its last method, so that nothing holds on to it or runs its test. */
  remove(matcher: Matcher): void {
    const uses = this.uses.get(matcher)! - 1;
    if (uses) return void this.uses.set(matcher, uses);
    this.uses.delete(matcher);
    if (isEql(matcher)) return void this.values.delete(matcher.eql);
    this.others.delete(matcher);
    if (!isCondition(matcher) && !this.testers.has(matcher)) return;
    this.testers.clear();
    this.hasTests = false;
    for (const other of this.others) this.addOther(other);
  }

  addOther(matcher: Matcher): void {
    const type = isCondition(matcher) ? narrowed(matcher) : matcher;
    const tester = testerOf(type);
    if (tester) this.testers.set(type, tester);
    this.hasTests ||= !!tester || isCondition(matcher);
    this.others.add(matcher);
  }

  /** The specialisers that a value matches if it passes their tests, most specific first. */
  candidates(value: unknown): Matcher[] {
    const [own, general] = classMatchers(value);
    // A class that accepts a value which does not inherit from it ranks after those that it does.
    const accepting = ([...this.testers.keys()].map(finishedClass) as ClassInfo[]).sort(
      (a, b) => b.order.length - a.order.length || a.name.localeCompare(b.name),
    );
    const known = new Set([...this.others].map(finishedClass));
    const conditions = [...this.others].filter(isCondition).sort((a, b) => b.serial - a.serial);
    const classes = [...new Set([...own, ...accepting, ...general])].flatMap((type) => [
      ...conditions.filter((condition) => narrowed(condition) === type),
      ...(known.has(type) ? [type] : []),
    ]);
    const one = this.values.get(unwrap(value));
    return one ? [one, ...classes] : classes;
  }

  passing(candidates: Matcher[], value: unknown): Matcher[] {
    const accepts = (type: Matcher): boolean => {
      const tester = this.testers.get(type);
      return !tester || unwrap(value) instanceof tester;
    };
    return candidates.filter((matcher) =>
      isCondition(matcher)
        ? (!this.testers.size || accepts(narrowed(matcher))) && matcher.test.call(undefined, value)
        : accepts(matcher),
    );
  }

  ranking(value: unknown): Matcher[] {
    return this.passing(this.candidates(value), value);
  }
}
