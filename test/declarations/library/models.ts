// Class declarations, which may have private members and refer to themselves.
import { bases } from 'metaobject';
import { Struct } from 'metaobject/kit';
import { Model } from './shapes.js';

export class Entry extends bases({
  metaclass: Struct,
  slots: { amount: { required: true, coerce: Number } },
}) {
  private next?: Entry;
  #uses = 0;
  last(): Entry {
    return this.#uses++ ? this : (this.next?.last() ?? this);
  }
}

export class Refund extends bases(Entry, { slots: { reason: { default: '' } } }) {}

export class Ledger extends bases({ metaclass: Model }) {}
