import { Class, defclass, hook, mop, slotsOf, type Key, type RootMetaclass } from '../index.js';

/** The number of single-letter edits and swaps that turn one name into another. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
      );
      if (i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) {
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
      }
    }
  }
  return rows[a.length][b.length];
}

function nearestName(type: Class, object: object, key: string): string | undefined {
  const names = [...slotsOf(type).keys()];
  for (let each: object | null = object; each; each = Reflect.getPrototypeOf(each)) {
    names.push(...Reflect.ownKeys(each));
  }
  const limit = Math.max(1, key.length / 2);
  return names
    .filter(
      (name): name is string =>
        typeof name === 'string' && Math.abs(name.length - key.length) <= limit,
    )
    .map((name) => ({ name, edits: distance(key.toLowerCase(), name.toLowerCase()) }))
    .filter(({ edits }) => edits <= limit)
    .sort((a, b) => a.edits - b.edits)[0]?.name;
}

function checkKnown(type: Class, object: object, key: Key): void {
  if (typeof key === 'symbol' || key in object || slotsOf(type).has(key)) return;
  if (Array.isArray(object) && /^\d+$/.test(key)) return;
  const nearest = nearestName(type, object, key);
  throw new TypeError(
    `${type.name} has no ${JSON.stringify(key)}. ${nearest ? `Did you mean "${nearest}"?` : 'Declare it as a field or a slot.'}`,
  );
}

const finished = new WeakSet<object>();
const underConstruction: object[] = [];

const isBeingBuilt = (type: object, object: object): boolean =>
  underConstruction.includes(type) && !finished.has(object);

/** Throws on a read or write of a key that the object lacks, once it is made, and suggests the nearest name. */
export const Strict: RootMetaclass = /* @__PURE__ */ defclass(
  class extends Class {
    [hook.construct](...args: unknown[]): object {
      underConstruction.push(this);
      try {
        const object = super[hook.construct](...args);
        finished.add(object);
        return object;
      } finally {
        underConstruction.pop();
      }
    }

    [mop.read](object: object, key: Key): unknown {
      const value = super[mop.read](object, key);
      // `await` and `JSON.stringify` ask every object for these.
      const isProbe = key === 'then' || key === 'toJSON';
      if (value === undefined && !isProbe && !isBeingBuilt(this, object)) {
        checkKnown(this, object, key);
      }
      return value;
    }

    [mop.write](object: object, key: Key, value: unknown): boolean | void {
      if (!isBeingBuilt(this, object)) checkKnown(this, object, key);
      return super[mop.write](object, key, value);
    }
  },
  { name: 'Strict' },
);
