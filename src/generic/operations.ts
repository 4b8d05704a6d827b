import { fail } from '../internals/base/errors.js';
import { dataProperty, defineProperty, isFunction, rename, type Fn } from '../support/language.js';
import { show } from '../support/naming.js';
import { withQualifier } from './combination.js';
import type { Dispatcher } from './dispatcher.js';
import { recordOf } from './method-table.js';
import { showMatcher, toMatcher, type Matcher } from './specializers.js';
import type { GenericMethod, Qualifier } from './types.js';

export type Operations = Record<string, (...args: never[]) => unknown>;

const QUALIFIERS: Qualifier[] = ['around', 'before', 'primary', 'after'];

function toMatchers({ methods }: Dispatcher, specializers: unknown, caller: string): Matcher[] {
  if (!Array.isArray(specializers)) {
    fail(
      `${caller} has ${show(specializers)} for its specialisers. Give an array, such as [Number, Any].`,
    );
  }
  const { length } = specializers;
  const expected =
    methods.argumentOrder?.length ?? (methods.all.size ? methods.positions.length : length);
  if (length !== expected) {
    fail(
      `${caller} has ${length} specialisers, and ${methods.all.size ? 'the other methods have' : 'its argumentOrder has'} ${expected}. Use Any for an argument that does not matter.`,
    );
  }
  return Array.from(specializers, (specializer) => toMatcher(specializer, caller));
}

/** The operations on the methods of a generic function. `applicable` lists those for a call. */
export function operationsOf(
  fn: Fn,
  dispatcher: Dispatcher,
  applicable: (args: unknown[]) => readonly GenericMethod[],
): Operations {
  const { name, methods } = dispatcher;
  const adder =
    (caller: string, qualifier: Qualifier, takesNext: boolean) =>
    (specializers: GenericMethod['specializers'], body: unknown): Fn => {
      const matchers = toMatchers(dispatcher, specializers, `${name}.${caller}`);
      const label = `${name}(${matchers.map(showMatcher).join(', ')})`;
      if (!isFunction(body)) fail(`The body of ${label} is ${show(body)}. Give a function.`);
      if (dispatcher.combiner && caller === 'override') {
        fail(
          `${label} cannot use next, as the combination runs every primary method. Use method or around.`,
        );
      }
      const listed = { qualifier, specializers: Object.freeze([...specializers]), body };
      defineProperty(listed, 'takesNext', { value: takesNext });
      methods.add({ listed: Object.freeze(listed), matchers, label });
      dispatcher.methodsChanged();
      return fn;
    };

  return {
    method: adder('method', 'primary', false),
    override: adder('override', 'primary', true),
    before: adder('before', 'before', false),
    after: adder('after', 'after', false),
    around: adder('around', 'around', true),
    methods: (): GenericMethod[] => [...methods.all].map(({ listed }) => listed),
    applicable(...args: unknown[]): GenericMethod[] {
      const sorted = applicable(args);
      return QUALIFIERS.flatMap((qualifier) => {
        const group = withQualifier(sorted, qualifier);
        return qualifier === 'after' ? group.reverse() : group;
      });
    },
    remove(which: unknown, qualifier: Qualifier = 'primary'): boolean {
      if (!QUALIFIERS.includes(qualifier)) {
        fail(
          `${name}.remove has the qualifier ${show(qualifier)}. Use one of: ${QUALIFIERS.join(', ')}.`,
        );
      }
      const isListed = Array.isArray((which as GenericMethod | undefined)?.specializers);
      const method = isListed
        ? recordOf(which as GenericMethod)
        : methods.find(qualifier, toMatchers(dispatcher, which, `${name}.remove`));
      dispatcher.methodsChanged();
      return methods.remove(method);
    },
  };
}

/** Gives a function its name and its operations, which also work when they are taken off it. */
export function withOperations(fn: Fn, name: string, operations: Operations): Fn {
  for (const [key, operation] of Object.entries(operations)) {
    defineProperty(fn, key, dataProperty(operation, false));
  }
  return rename(fn, name);
}
