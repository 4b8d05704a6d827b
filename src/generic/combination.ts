import { fail, show } from '../internals/base/errors.js';
import { apply, hasOwn, isFunction, type Fn } from '../internals/base/language.js';
import type { Matcher } from './specializers.js';
import type { GenericMethod, Qualifier } from './types.js';

export interface MethodRecord {
  listed: GenericMethod;
  matchers: Matcher[];
  takesNext: boolean;
  label: string;
}

/** Makes one function from the primary methods, most specific first. */
export type Combiner = (bodies: Fn[]) => Fn;

const ofResults =
  (combine: (results: never[]) => unknown): Combiner =>
  (bodies) =>
    function (...args): unknown {
      return combine(bodies.map((body) => apply(body, this, args) as never));
    };

const until =
  (isFinal: (result: unknown) => boolean): Combiner =>
  (bodies) =>
    function (...args): unknown {
      let result;
      for (const body of bodies) if (isFinal((result = apply(body, this, args)))) break;
      return result;
    };

/** Gives `undefined` for the standard combination, in which the methods call each other. */
export function combinerFor(name: string, combination: unknown): Combiner | undefined {
  const builtIn: Record<string, Combiner | undefined> = {
    standard: undefined,
    list: ofResults((results) => results),
    append: ofResults((results) => results.flat()),
    sum: ofResults((results: number[]) => results.reduce((a, b) => a + b)),
    min: ofResults((results) => results.reduce((a, b) => (b < a || b !== b ? b : a))),
    max: ofResults((results) => results.reduce((a, b) => (b > a || b !== b ? b : a))),
    and: until((result) => !result),
    or: until((result) => !!result),
    progn: until(() => false),
  };
  if (isFunction(combination)) return ofResults(combination);
  return typeof combination === 'string' && hasOwn(builtIn, combination)
    ? builtIn[combination]
    : fail(
        `The combination of ${name} is ${show(combination)}. Use a function, or one of: ${Object.keys(builtIn).join(', ')}.`,
      );
}

function withNext(rest: Fn | undefined, { listed, takesNext, label }: MethodRecord): Fn {
  const body = listed.body as Fn;
  if (!takesNext) return body;
  return function (...args): unknown {
    const next = (...given: unknown[]): unknown =>
      rest
        ? apply(rest, this, given.length ? given : args)
        : fail(`${label} has no next method. Check next.exists before calling next.`);
    next.exists = !!rest;
    return body.call(this, next, ...args);
  };
}

export const withQualifier = (methods: MethodRecord[], qualifier: Qualifier): MethodRecord[] =>
  methods.filter(({ listed }) => listed.qualifier === qualifier);

/** Makes the effective method from the applicable ones, most specific first, if one is primary. */
export function effectiveMethod(
  methods: MethodRecord[],
  combiner: Combiner | undefined,
): Fn | undefined {
  const bodiesOf = (qualifier: Qualifier): Fn[] =>
    withQualifier(methods, qualifier).map(({ listed }) => listed.body);
  const primaries = withQualifier(methods, 'primary');
  if (!primaries.length) return;
  const primary = combiner
    ? combiner(bodiesOf('primary'))
    : primaries.reduceRight<Fn | undefined>(withNext, undefined)!;
  const befores = bodiesOf('before');
  const afters = bodiesOf('after').reverse();
  function surrounded(this: unknown, ...args: unknown[]): unknown {
    for (const body of befores) apply(body, this, args);
    const result = apply(primary, this, args);
    for (const body of afters) apply(body, this, args);
    return result;
  }
  return withQualifier(methods, 'around').reduceRight<Fn>(
    withNext,
    befores.length || afters.length ? surrounded : primary,
  );
}
