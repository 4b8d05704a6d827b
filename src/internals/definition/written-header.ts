import {
  dataProperty,
  defineProperty,
  getPrototypeOf,
  hasOwn,
  ownKeys,
  type Constructor,
  type Table,
} from '../../support/language.js';
import { show } from '../../support/naming.js';
import { fail } from '../base/errors.js';
import { Kind, type ClassInfo } from '../base/model.js';
import { baseOptions, classes } from '../base/registry.js';
import { writtenBodyOf } from '../base/written-body.js';
import { resolveBases } from '../classes/resolution.js';

/** What the `extends` of a native class says, with the options that came by a call such as `defclass`. */
export interface Header {
  parent: unknown;
  bases: ClassInfo[];
  options: Table;
  /** Whether `bases(…)` has brought options. */
  hasBaseOptions: boolean;
}

export function readHeader(label: string, native: Constructor, given: Table): Header {
  const asDeclared = classes.get(native);
  const parent = (asDeclared && writtenBodyOf(asDeclared).parent) ?? getPrototypeOf(native);
  const list = classes.get(parent as object);
  const carried = list?.kind === Kind.baseList && baseOptions.get(list);
  if (!carried) {
    return { parent, bases: resolveBases(label, [parent]), options: given, hasBaseOptions: false };
  }
  const options = { ...carried };
  for (const key of ownKeys({ ...given }).filter((each) => given[each] !== undefined)) {
    if (hasOwn(carried, key) && carried[key] !== undefined) {
      fail(
        `${label} is given the option ${show(key)} twice, once in bases(…). Give it in one place.`,
      );
    }
    defineProperty(options, key, dataProperty(given[key]));
  }
  return { parent, bases: list.bases, options, hasBaseOptions: true };
}
