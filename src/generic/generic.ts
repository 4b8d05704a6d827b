import { cacheMode } from '../class-api/cache.js';
import { checkOptions } from '../class-api/validation.js';
import { fail, show } from '../internals/base/errors.js';
import {
  dataProperty,
  defineProperty,
  isFunction,
  rename,
  type Fn,
} from '../internals/base/language.js';
import { hierarchy } from '../internals/base/registry.js';
import { combinerFor, effectiveMethod, withQualifier, type MethodRecord } from './combination.js';
import { DispatchCache } from './dispatch-cache.js';
import { applicableMethods, refuseCall } from './selection.js';
import { isSame, showMatcher, toMatcher, type Matcher } from './specializers.js';
import type { Combination, Generic, GenericMethod, Qualifier } from './types.js';

const QUALIFIERS: Qualifier[] = ['around', 'before', 'primary', 'after'];

/** Makes a generic function whose result is the list of its primary methods' results. */
export function generic<Result = unknown>(
  name: string,
  options: { combination: 'list' },
): Generic<Result, never, 'list'>;
/** Makes a generic function whose result `combination` makes from those of its primary methods, most specific first. */
export function generic<Each, Result>(
  name: string,
  options: { combination: (results: Each[]) => Result },
): Generic<Each, never, { result: Result }>;
/** Makes a function that chooses its methods by the classes of its arguments. */
export function generic<Result = unknown>(
  name: string,
  options?: { combination?: Combination },
): Generic<Result>;
export function generic(name: string, options: { combination?: unknown } = {}): unknown {
  if (typeof name !== 'string') {
    fail(`The name of a generic function is ${show(name)}. Give a string.`);
  }
  checkOptions(`generic(${show(name)})`, options, ['combination']);
  const combiner = combinerFor(name, options.combination ?? 'standard');
  let methods: MethodRecord[] = [];
  let cache: DispatchCache | undefined;
  let revision = -1;

  const resolve = (args: unknown[]): Fn =>
    effectiveMethod(applicableMethods(methods, args), combiner) ?? refuseCall(name, methods, args);

  function findEffective(...args: unknown[]): Fn {
    if (revision !== hierarchy.revision) {
      revision = hierarchy.revision;
      cache =
        cacheMode() === 'off'
          ? undefined
          : new DispatchCache(methods, resolve, cacheMode() === 'on');
    }
    return cache ? cache.find(...args) : resolve(args);
  }

  // `args` is only indexed and spread here, so the engine never has to make the array.
  function dispatch(this: unknown, ...args: unknown[]): unknown {
    const hasGrid = revision === hierarchy.revision && cache !== undefined && cache.hasGrid;
    const effective = hasGrid ? cache!.grid[cache!.cellFor(args[0], args[1])] : undefined;
    return (effective ?? findEffective(...args)).call(this, ...args);
  }

  function setMethods(next: MethodRecord[]): void {
    methods = next;
    revision = -1;
    cache = undefined;
  }

  function toMatchers(specializers: unknown, caller: string): Matcher[] {
    if (!Array.isArray(specializers)) {
      fail(
        `${caller} has ${show(specializers)} for its specialisers. Give an array, such as [Number, Any].`,
      );
    }
    const expected = methods[0]?.matchers.length ?? specializers.length;
    if (specializers.length !== expected) {
      fail(
        `${caller} has ${specializers.length} specialisers, and the other methods have ${expected}. Use Any for an argument that does not matter.`,
      );
    }
    return Array.from(specializers, (specializer) => toMatcher(specializer, caller));
  }

  const without = (qualifier: unknown, matchers: Matcher[]): MethodRecord[] =>
    methods.filter(
      (method) =>
        method.listed.qualifier !== qualifier ||
        !method.matchers.every((matcher, index) => isSame(matcher, matchers[index])),
    );

  const adder =
    (caller: string, qualifier: Qualifier, takesNext: boolean) =>
    (specializers: GenericMethod['specializers'], body: unknown): Fn => {
      const matchers = toMatchers(specializers, `${name}.${caller}`);
      const label = `${name}(${matchers.map(showMatcher).join(', ')})`;
      if (!isFunction(body)) fail(`The body of ${label} is ${show(body)}. Give a function.`);
      if (combiner && caller === 'override') {
        fail(
          `${label} cannot use next, as the combination runs every primary method. Use method or around.`,
        );
      }
      const listed = Object.freeze({
        qualifier,
        specializers: Object.freeze([...specializers]),
        body,
      });
      setMethods([...without(qualifier, matchers), { listed, matchers, takesNext, label }]);
      return dispatch;
    };

  const operations = {
    method: adder('method', 'primary', false),
    override: adder('override', 'primary', true),
    before: adder('before', 'before', false),
    after: adder('after', 'after', false),
    around: adder('around', 'around', true),
    methods: (): GenericMethod[] => methods.map(({ listed }) => listed),
    applicable(...args: unknown[]): GenericMethod[] {
      const sorted = applicableMethods(methods, args);
      return QUALIFIERS.flatMap((qualifier) => {
        const group = withQualifier(sorted, qualifier).map(({ listed }) => listed);
        return qualifier === 'after' ? group.reverse() : group;
      });
    },
    remove(which: unknown, qualifier: Qualifier = 'primary'): boolean {
      if (!QUALIFIERS.includes(qualifier)) {
        fail(
          `${name}.remove has the qualifier ${show(qualifier)}. Use one of: ${QUALIFIERS.join(', ')}.`,
        );
      }
      const { length } = methods;
      const isListed = Array.isArray((which as GenericMethod | undefined)?.specializers);
      setMethods(
        isListed
          ? methods.filter(({ listed }) => listed !== which)
          : without(qualifier, toMatchers(which, `${name}.remove`)),
      );
      return methods.length < length;
    },
  };
  for (const [key, operation] of Object.entries(operations)) {
    defineProperty(dispatch, key, dataProperty(operation, false));
  }
  return rename(dispatch, name);
}
