import { refuse } from '../../index.js';
import { isObject } from '../../support/language.js';
import { nameOf } from '../../support/naming.js';
import { functionsOf } from '../../support/prototypes.js';
import { keysOfSuper, namesInConstruction } from '../../support/source/guesses.js';
import type { Mixin, Skips } from './members.js';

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

/**
 * Notes each `super.key` in the first mixin that would go past that member of the second. One in a method
 * is refused when that is called. Any other is refused now, as no call of it can be seen.
 */
export function findSkips(host: { name: string }, first: Mixin, second: Mixin, skips: Skips): void {
  const [own, others] = [unshared(first, second), unshared(second, first)];
  const has =
    (key: string) =>
    ({ prototype }: Mixin): boolean =>
      Object.hasOwn(prototype, key);
  own.forEach((each, index) => {
    const all = keysOfSuper(each.ordinary);
    const inMembers = functionsOf(each.prototype, 'constructor').flatMap(keysOfSuper);
    for (const key of all) {
      if (own.slice(index + 1).some(has(key)) || !others.some(has(key))) continue;
      const refuseSkip = (): never =>
        refusePair(host, first, second, `super.${key} would skip the second`);
      const count = (keys: string[]): number => keys.filter((other) => other === key).length;
      if (count(all) > count(inMembers)) refuseSkip();
      skips.set(key, refuseSkip);
    }
  });
}

const itemsOf = (value: unknown): unknown[] =>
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
        ? itemsOf(value).some((item) => !itemsOf(now).includes(item)) &&
          (setsUp(second, first) || !itemsOf(now).length)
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
