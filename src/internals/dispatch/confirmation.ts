import {
  describeOwn,
  getPrototypeOf,
  hasOwn,
  type Key,
  type Table,
} from '../../support/language.js';
import {
  hasMadePrototype,
  Kind,
  type ClassInfo,
  type Entry,
  type Sighting,
} from '../base/model.js';
import { mop, Step } from '../base/symbols.js';

/*
 * No trap tells of a patch to the prototype of a declared class, a Direct class or an ordinary class.
 * A lookup that has passed such a prototype is still kept, with what it saw there, and one look at
 * each confirms it. That takes a small part of the time of a new search.
 */

/** What the search for an entry saw on each such prototype. */
export function sightingsOf(order: ClassInfo[], { owner }: Entry, key: Key): Sighting | undefined {
  let next: Sighting | undefined;
  for (const { representation, members } of order.slice(
    0,
    order.indexOf(owner!) + 1 || undefined,
  )) {
    if (representation.hearsOfPatch(key)) continue;
    const prototype = representation.chain ?? members;
    next = { prototype, key, descriptor: describeOwn(prototype, key), next };
  }
  return next;
}

/** One list from two. A spread would give the copies another shape, which slows each confirmation. */
export function joined(first?: Sighting, rest?: Sighting): Sighting | undefined {
  if (!first) return rest;
  const { prototype, key, descriptor } = first;
  return { prototype, key, descriptor, next: joined(first.next, rest) };
}

export function isStillRight(first: Sighting | undefined): boolean {
  for (let seen = first; seen !== undefined; seen = seen.next) {
    const { prototype, key, descriptor: then } = seen;
    if (then === undefined) {
      if (hasOwn(prototype, key)) return false;
      continue;
    }
    // A patch may be a getter, which a read from the prototype would run on the wrong object.
    const now = describeOwn(prototype, key);
    if (now === undefined || now.value !== then.value || now.writable !== then.writable) {
      return false;
    }
    if (now.writable === undefined && (now.get !== then.get || now.set !== then.set)) return false;
  }
  return true;
}

/** The steps that a read, a write or a call of a method asks. */
export const FREQUENT_STEPS = [
  Step.read,
  Step.write,
  Step.callMethod,
  Step.effectiveMethod,
  Step.receiver,
];

const { read, write, callMethod, effectiveMethod, receiver } = mop;

/**
 * The frequent steps that the prototype of a declared metaclass gives. The engine makes a read
 * nearly free where it always has the same key, so five such reads cost less than one `hasOwn`.
 */
export class FrequentSteps {
  prototype: Table;
  read: unknown;
  write: unknown;
  callMethod: unknown;
  effectiveMethod: unknown;
  receiver: unknown;

  constructor(prototype: Table) {
    this.prototype = prototype;
    this.read = prototype[read];
    this.write = prototype[write];
    this.callMethod = prototype[callMethod];
    this.effectiveMethod = prototype[effectiveMethod];
    this.receiver = prototype[receiver];
  }

  /** Gives nothing for a metaclass that needs no confirming, or whose steps a read would find only through a Proxy. */
  static of(meta: ClassInfo): FrequentSteps | undefined {
    const count = meta.order.findLastIndex((each) => !hasMadePrototype(each)) + 1;
    const isOnChain = ({ members, kind }: ClassInfo, at: number): boolean =>
      kind === Kind.declared && getPrototypeOf(members) === meta.order[at + 1].members;
    const isReadable = count > 0 && meta.order.slice(0, count).every(isOnChain);
    return isReadable ? new FrequentSteps(meta.members as Table) : undefined;
  }

  areStillRight(): boolean {
    const { prototype } = this;
    return (
      prototype[read] === this.read &&
      prototype[write] === this.write &&
      prototype[callMethod] === this.callMethod &&
      prototype[effectiveMethod] === this.effectiveMethod &&
      prototype[receiver] === this.receiver
    );
  }
}
