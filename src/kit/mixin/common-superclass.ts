import { refuse } from '../../index.js';
import { isObject } from '../../support/language.js';
import { nameOf } from '../../support/naming.js';
import { keysOfSuper, namesInConstruction } from '../../support/source/guesses.js';
import type { Mixin } from './members.js';

/*
 * Two mixins may extend one ordinary class:
 *
 *   class extends bases(mixin(Files), mixin(Sockets)) {}   // both extend Resource
 *
 * Their own `super` leads straight to that class, and each runs its constructor. The language lets
 * us change neither, so a host is refused where that would skip a method or lose a value.
 */

const unshared = (mixin: Mixin, other: Mixin): Mixin[] =>
  [mixin, ...mixin.ancestors].filter((each) => each !== other && !other.ancestors.includes(each));

export const haveCommonSuperclass = (first: Mixin, second: Mixin): boolean =>
  first.ancestors.some((each) => second.ancestors.includes(each));

function refusePair(host: { name: string }, first: Mixin, second: Mixin, problem: string): never {
  const common = first.ancestors.find((each) => second.ancestors.includes(each))!;
  refuse(
    `${nameOf(host)} cannot mix in both ${nameOf(first.type)} and ${nameOf(second.type)}, which extend ${nameOf(common.type)}: ${problem}. Define the two with defclass, on mixin(${nameOf(common.type)}), or keep one in a field.`,
  );
}

/** Refuses a `super.key` in the first mixin that would go past that member of the second. */
export function checkSuperCalls(host: { name: string }, first: Mixin, second: Mixin): void {
  const own = unshared(first, second);
  const skipped = own
    .flatMap(({ ordinary }, index) =>
      keysOfSuper(ordinary).filter(
        (key) => !own.slice(index + 1).some(({ prototype }) => Object.hasOwn(prototype, key)),
      ),
    )
    .find((key) => unshared(second, first).some(({ prototype }) => Object.hasOwn(prototype, key)));
  if (skipped) refusePair(host, first, second, `super.${skipped} would skip the second`);
}

const contentsOf = (value: unknown): unknown[] =>
  value instanceof Map || value instanceof Set ? [...value] : Object.values(Object(value));

/** Runs the constructor of the first mixin, and refuses it if it replaces what the second's has set up. */
export function keepingValues(
  instance: object,
  first: Mixin,
  seconds: Mixin[],
  construct: () => void,
): void {
  const before = Object.entries(Object.getOwnPropertyDescriptors(instance));
  construct();
  for (const [key, { value }] of before) {
    const now = Object.getOwnPropertyDescriptor(instance, key)?.value;
    if (Object.is(now, value) || typeof value === 'function') continue;
    const setsUp = (mixin: Mixin, other: Mixin): boolean =>
      unshared(mixin, other).some(({ ordinary }) => ordinary && namesInConstruction(ordinary, key));
    // An object is lost if it holds what the new one lacks. A plain value may just be overridden.
    const isLost = (second: Mixin): boolean =>
      isObject(value)
        ? contentsOf(value).some((item) => !contentsOf(now).includes(item)) &&
          (setsUp(second, first) || !contentsOf(now).length)
        : setsUp(second, first) && !setsUp(first, second);
    const second = seconds.find(isLost);
    if (second) {
      refusePair(
        instance.constructor,
        first,
        second,
        `its constructor runs twice, and resets ${key}`,
      );
    }
  }
}
