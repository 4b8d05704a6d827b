import { fail } from '../internals/base/errors.js';
import { apply, hasOwn, isFunction, type Fn } from '../support/language.js';
import { show } from '../support/naming.js';
import { recordOf } from './method-table.js';
import type { GenericMethod, Qualifier } from './types.js';

/** A way to combine the results of the primary methods, which run most specific first. */
export interface Combiner {
  combine(results: never[]): unknown;
  /** Whether a result makes the later methods needless. */
  isFinal?(result: unknown): boolean;
}

const last = (results: unknown[]): unknown => results.at(-1);

/** Gives `undefined` for the standard combination, in which the methods call each other. */
export function combinerFor(name: string, combination: unknown): Combiner | undefined {
  const builtIn: Record<string, Combiner | undefined> = {
    standard: undefined,
    list: { combine: (results) => results },
    append: { combine: (results) => results.flat() },
    sum: { combine: (results: number[]) => results.reduce((a, b) => a + b) },
    min: { combine: (results) => results.reduce((a, b) => (b < a || b !== b ? b : a)) },
    max: { combine: (results) => results.reduce((a, b) => (b > a || b !== b ? b : a)) },
    and: { combine: last, isFinal: (result) => !result },
    or: { combine: last, isFinal: (result) => !!result },
    progn: { combine: last },
  };
  if (isFunction(combination)) return { combine: combination };
  return typeof combination === 'string' && hasOwn(builtIn, combination)
    ? builtIn[combination]
    : fail(
        `The combination of ${name} is ${show(combination)}. Use a function, or one of: ${Object.keys(builtIn).join(', ')}.`,
      );
}

/** How methods run one after another: at once, or each when the one before has settled. */
interface Pace {
  combined(bodies: Fn[], combiner: Combiner): Fn;
  surrounded(befores: Fn[], primary: Fn, afters: Fn[]): Fn;
  /** Turns a method into one that keeps this pace. */
  paced(body: Fn): Fn;
}

const AT_ONCE: Pace = {
  combined: (bodies, { combine, isFinal }) =>
    function (...args): unknown {
      const results = [];
      for (const body of bodies) {
        results.push(apply(body, this, args));
        if (isFinal?.(results.at(-1))) break;
      }
      return combine(results as never[]);
    },
  surrounded: (befores, primary, afters) =>
    function (...args): unknown {
      for (const body of befores) apply(body, this, args);
      const result = apply(primary, this, args);
      for (const body of afters) apply(body, this, args);
      return result;
    },
  paced: (body) => body,
};

const AWAITING: Pace = {
  combined: (bodies, { combine, isFinal }) =>
    async function (...args): Promise<unknown> {
      const results = [];
      for (const body of bodies) {
        results.push(await apply(body, this, args));
        if (isFinal?.(results.at(-1))) break;
      }
      return combine(results as never[]);
    },
  surrounded: (befores, primary, afters) =>
    async function (...args): Promise<unknown> {
      for (const body of befores) await apply(body, this, args);
      const result = await apply(primary, this, args);
      for (const body of afters) await apply(body, this, args);
      return result;
    },
  paced: (body) =>
    async function (...args): Promise<unknown> {
      return apply(body, this, args);
    },
};

function withNext(rest: Fn | undefined, method: GenericMethod): Fn {
  const body = method.body as Fn;
  const record = recordOf(method);
  if (!(method.takesNext ?? record?.listed.takesNext)) return body;
  return function (...args): unknown {
    const next = (...given: unknown[]): unknown =>
      rest
        ? apply(rest, this, given.length ? given : args)
        : fail(
            `${record?.label ?? show(body)} has no next method. Check next.exists before calling next.`,
          );
    next.exists = !!rest;
    return body.call(this, next, ...args);
  };
}

export const withQualifier = (
  methods: readonly GenericMethod[],
  qualifier: Qualifier,
): GenericMethod[] => methods.filter((method) => method.qualifier === qualifier);

/** Makes the effective method from the applicable ones, most specific first, if one is primary. */
export function effectiveMethod(
  methods: readonly GenericMethod[],
  combiner: Combiner | undefined,
  isAsync: boolean,
): Fn | undefined {
  const { combined, surrounded, paced } = isAsync ? AWAITING : AT_ONCE;
  const bodiesOf = (qualifier: Qualifier): Fn[] =>
    withQualifier(methods, qualifier).map(({ body }) => body);
  const chained = (qualifier: Qualifier, innermost?: Fn): Fn =>
    withQualifier(methods, qualifier).reduceRight(
      (rest, method) => paced(withNext(rest, method)),
      innermost,
    )!;
  if (!bodiesOf('primary').length) return;
  const primary = combiner ? combined(bodiesOf('primary'), combiner) : chained('primary');
  const [befores, afters] = [bodiesOf('before'), bodiesOf('after').reverse()];
  return chained(
    'around',
    befores.length || afters.length ? surrounded(befores, primary, afters) : primary,
  );
}
