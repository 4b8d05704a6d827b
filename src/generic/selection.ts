import { classInfoOf } from '../class-api/class-of.js';
import { fail, showNames } from '../internals/base/errors.js';
import { unwrap } from '../wrap/originals.js';
import { withQualifier, type MethodRecord } from './combination.js';
import { classMatchers, current, isEql, type Matcher } from './specializers.js';

/** Ranks matchers for one argument: lower is more specific, and `undefined` does not match. */
export function rankerFor(value: unknown): (matcher: Matcher) => number | undefined {
  const ranks = new Map(classMatchers(value).map((matcher, index) => [matcher, index + 1]));
  return (matcher) =>
    isEql(matcher)
      ? [matcher.eql].includes(unwrap(value))
        ? 0
        : undefined
      : ranks.get(current(matcher));
}

function rankAll(
  methods: MethodRecord[],
  args: unknown[],
): { method: MethodRecord; ranks: (number | undefined)[] }[] {
  const rankers = (methods[0]?.matchers ?? []).map((_, index) => rankerFor(args[index]));
  return methods.map((method) => ({
    method,
    ranks: method.matchers.map((matcher, index) => rankers[index](matcher)),
  }));
}

/** The methods that apply, most specific first: the leftmost argument on which two differ decides. */
export function applicableMethods(methods: MethodRecord[], args: unknown[]): MethodRecord[] {
  return rankAll(methods, args)
    .filter(({ ranks }) => !ranks.includes(undefined))
    .sort(
      (a, b) =>
        a.ranks.map((rank, index) => rank! - b.ranks[index]!).find((difference) => difference) ?? 0,
    )
    .map(({ method }) => method);
}

const MOST_SUGGESTIONS = 3;

export function refuseCall(name: string, methods: MethodRecord[], args: unknown[]): never {
  const misses = (ranks: unknown[]): number => ranks.filter((rank) => rank === undefined).length;
  const nearest = rankAll(withQualifier(methods, 'primary'), args)
    .sort((a, b) => misses(a.ranks) - misses(b.ranks))
    .slice(0, MOST_SUGGESTIONS)
    .map(({ method }) => method.label);
  const dispatched = Array.from(
    { length: methods[0]?.matchers.length ?? args.length },
    (_, index) => classInfoOf(unwrap(args[index])),
  );
  fail(
    `${name} has no primary method for (${showNames(dispatched)}). ${nearest[0] ? `The nearest: ${nearest.join(', ')}. ` : ''}Add one with ${name}.method(…).`,
  );
}
