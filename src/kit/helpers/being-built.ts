/*
 * Whether an object is still being made or migrated, for the metaclasses whose rules start after that.
 */

const finished = new WeakSet<object>();
/** The classes whose constructors are running, and the objects that are migrating. */
const inProgress: object[] = [];

/** Runs some code while a class is constructing, or while an object is migrating. */
function during<Result>(subject: object, run: () => Result): Result {
  inProgress.push(subject);
  try {
    return run();
  } finally {
    inProgress.pop();
  }
}

export function constructing(type: object, construct: () => object): object {
  const object = during(type, construct);
  finished.add(object);
  return object;
}

export const migrating = during;

export const isBeingBuilt = (type: object, object: object): boolean =>
  inProgress.length > 0 &&
  (inProgress.includes(object) || (inProgress.includes(type) && !finished.has(object)));
