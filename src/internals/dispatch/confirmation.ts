import { describeOwn, hasOwn, type Key } from '../../support/language.js';
import type { ClassInfo, Entry } from '../base/model.js';

/*
 * No trap tells of a patch to the prototype of a declared class, a Direct class or an ordinary class.
 * A lookup that has passed such a prototype is still kept, with what it saw there, and one look at
 * each confirms it. That takes a small part of the time of a new search.
 */

/** A kept lookup, which is right while the prototypes that it passed are as they were. */
export class Unconfirmed {
  entry: Entry;
  /** The prototypes that lacked the key. */
  lacking: object[] = [];
  /** The prototypes that had the key, each with its descriptor. */
  having: [prototype: object, descriptor: PropertyDescriptor][] = [];

  constructor(order: ClassInfo[], position: number, key: Key, entry: Entry) {
    this.entry = entry;
    const end = entry.owner ? order.indexOf(entry.owner) + 1 : order.length;
    for (const { representation, members } of order.slice(position, end)) {
      if (representation.hearsOfPatch(key)) continue;
      const prototype = representation.chain ?? members;
      const own = describeOwn(prototype, key);
      if (own) this.having.push([prototype, own]);
      else this.lacking.push(prototype);
    }
  }

  isStillRight(key: Key): boolean {
    const { lacking, having } = this;
    for (let index = 0; index < lacking.length; index++) {
      if (hasOwn(lacking[index], key)) return false;
    }
    for (let index = 0; index < having.length; index++) {
      const then = having[index][1];
      const now = describeOwn(having[index][0], key);
      if (now === undefined || now.value !== then.value || now.writable !== then.writable) {
        return false;
      }
      if (now.writable === undefined && (now.get !== then.get || now.set !== then.set)) {
        return false;
      }
    }
    return true;
  }
}
