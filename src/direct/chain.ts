import type { ClassInfo } from '../internals/base/model.js';
import {
  defineProperty,
  deleteProperty,
  describeOwn,
  hasOwn,
  ownKeys,
  type Key,
} from '../support/language.js';

/*
 * A prototype chain has room for one line of bases. The others are off the chain:
 *
 *   class extends bases(Walks, Swims) {}   // Walks is on the chain, and Swims is off it
 */

export const isDirect = ({ representation }: ClassInfo): boolean => !!representation.chain;

function keepsOrder(base: ClassInfo, order: ClassInfo[]): boolean {
  const positions = base.order.map((each) => order.indexOf(each));
  return positions.every((position, index) => !index || position > positions[index - 1]);
}

/** The base whose prototype a Direct class inherits from. A Proxy on the chain would slow each new property. */
export function baseOnChain({ order, ordinaryBase }: ClassInfo): ClassInfo | undefined {
  const fits = (each: ClassInfo): boolean =>
    isDirect(each) && each.ordinaryBase === ordinaryBase && keepsOrder(each, order);
  return order.slice(1).find(fits) ?? ordinaryBase;
}

/** The superclasses whose members the engine would not find by itself. */
export function basesOffChain(info: ClassInfo): ClassInfo[] {
  const base = baseOnChain(info);
  const onChain = base && isDirect(base) ? base.order : (base?.order.slice(0, -1) ?? []);
  return info.order.slice(1).filter((each) => !onChain.includes(each));
}

/**
 * The members of a class whose prototype can no longer grow. What a redefinition adds goes to
 * `annex`, which the prototype inherits from.
 */
export function withAnnex(prototype: object, annex: object): object {
  const holderOf = (key: Key): object => (hasOwn(prototype, key) ? prototype : annex);
  return new Proxy(annex, {
    ownKeys: () => [...new Set([...ownKeys(prototype), ...ownKeys(annex)])],
    getOwnPropertyDescriptor(_, key): PropertyDescriptor | undefined {
      const own = describeOwn(holderOf(key), key);
      return own && { ...own, configurable: true };
    },
    defineProperty: (_, key, descriptor) => defineProperty(holderOf(key), key, descriptor),
    deleteProperty: (_, key) => deleteProperty(holderOf(key), key),
  });
}
