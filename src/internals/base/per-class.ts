import { memo } from '../../support/language.js';
import type { ClassInfo } from './model.js';

/*
 * What only one feature knows of a class is kept beside that feature, in one of these, and not in
 * `ClassInfo`.
 */

/** Gives the function that finds a feature's record for a class. The record is made at first need. */
export function perClass<Value>(create: (info: ClassInfo) => Value): (info: ClassInfo) => Value {
  const records = new WeakMap<ClassInfo, Value>();
  return (info) => memo(records, info, create);
}

/**
 * Something that a call on a class has to carry. `super(…)` passes on nothing but `new.target`, and
 * a step nothing but `this`, so the value waits here, under that class, while the call runs.
 */
export class Carried<Value> {
  values = new WeakMap<ClassInfo, Value | undefined>();

  of(info: ClassInfo | undefined): Value | undefined {
    return info && this.values.get(info);
  }

  /** Calls on one class can nest, so the outer value is put back afterwards. */
  during<Result>(info: ClassInfo, value: Value, run: () => Result): Result {
    const outer = this.values.get(info);
    this.values.set(info, value);
    try {
      return run();
    } finally {
      this.values.set(info, outer);
    }
  }
}
