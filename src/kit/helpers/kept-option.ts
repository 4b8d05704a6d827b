import type { Key } from '../../index.js';
import { dataProperty, hasOwn, type Table } from '../../support/language.js';

/**
 * A class option that stays as it is where a redefinition leaves it out. It is kept as a hidden
 * static that `mop.build` puts on the class, so a redefinition that fails takes it back.
 */
export class KeptOption<Value> {
  name: string;
  key: symbol;

  constructor(name: string) {
    this.name = name;
    this.key = Symbol(name);
  }

  /** The value that a class was given itself. */
  of(type: object): Value | undefined {
    return hasOwn(type, this.key) ? (type as Table<Value>)[this.key] : undefined;
  }

  keep(type: object, value: Value): void {
    Object.defineProperty(type, this.key, dataProperty(value, false));
  }

  /** The options for `super[mop.redefine]`. */
  fillIn(type: object, options: object): object {
    const value = this.of(type);
    return value === undefined || this.name in options
      ? options
      : { ...options, [this.name]: value };
  }
}

/** The members that a class under `Abstract` leaves to its subclasses. A role asks it too. */
export const abstractKeys = /* @__PURE__ */ new KeptOption<readonly Key[]>('abstract');
