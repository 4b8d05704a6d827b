import { cache } from '../../index.js';
import type { Fn, Table } from '../../support/language.js';
import { GENERATION_OF } from '../../support/private-keys.js';

/** A value that changes when the class of one of our objects is redefined, or with no object when any class is. */
export const generationOf = (object?: object): unknown =>
  (cache as unknown as Table<Fn>)[GENERATION_OF](object);
