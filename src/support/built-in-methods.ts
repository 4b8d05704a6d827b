import type { Key } from './language.js';

/** What a method does with its arguments. */
export const enum Takes {
  anything,
  /** A callback, to which it hands what its receiver holds, and the receiver. It does not keep the callback. */
  callback,
  /** A callback, to which it hands what its receiver holds, and an accumulator that is the caller's own. */
  reducer,
  /** Callbacks for the outcome of a promise. */
  followers,
  /** A value that it compares with each element. */
  element,
  /** A key first, which it compares by identity. */
  key,
  /** Values that it stores. */
  contents,
  /** The name of a property, which it looks for on its receiver. */
  propertyName,
}

/** What a method changes of its receiver. */
export const enum Changes {
  anything,
  nothing,
  /** The entry of a Map or Set under its first argument. */
  oneEntry,
  /** The elements of an array. */
  elements,
}

export interface BuiltInMethod {
  takes: Takes;
  changes: Changes;
}

/** The first row that has a name counts. The patterns are for the families that the platform keeps adding to. */
const METHODS: [names: RegExp, Takes, Changes][] = [
  [/^(set|add|getOrInsert)$/, Takes.contents, Changes.oneEntry],
  [/^(delete|getOrInsertComputed)$/, Takes.key, Changes.oneEntry],
  [/^(push|unshift|splice|fill)$/, Takes.contents, Changes.elements],
  [/^(pop|shift|reverse|copyWithin)$/, Takes.anything, Changes.elements],
  [/^sort$/, Takes.callback, Changes.elements],
  [/^get(OrInsert|Reader|Writer)/, Takes.key, Changes.anything],
  [/^(get.*|has)$/, Takes.key, Changes.nothing],
  [/^(includes|indexOf|lastIndexOf)$/, Takes.element, Changes.nothing],
  [/^(forEach|map|filter|find.*|some|every|toSorted)$/, Takes.callback, Changes.nothing],
  // That of an iterator uses the iterator up.
  [/^flatMap$/, Takes.callback, Changes.anything],
  [/^reduce/, Takes.reducer, Changes.nothing],
  [/^(then|catch|finally)$/, Takes.followers, Changes.nothing],
  [/^(hasOwnProperty|propertyIsEnumerable)$/, Takes.propertyName, Changes.nothing],
  [
    /^(has|is[A-Z]|to[A-Z]|format|read(Big)?(U?[Ii]nt|Float|Double))/,
    Takes.anything,
    Changes.nothing,
  ],
  [
    /^(keys|values|entries|valueOf|deref|at|join|slice|subarray|with)$/,
    Takes.anything,
    Changes.nothing,
  ],
  [/^(union|intersection|difference|symmetricDifference)$/, Takes.anything, Changes.nothing],
  [/^(equals|compare|clone|inspect|resolvedOptions|select)$/, Takes.anything, Changes.nothing],
];

const UNKNOWN: BuiltInMethod = { takes: Takes.anything, changes: Changes.anything };
const SYMBOLIC: BuiltInMethod = { takes: Takes.anything, changes: Changes.nothing };

const known = new Map<string, BuiltInMethod>();

/** A program can ask about any number of keys. */
const MOST_KNOWN = 512;

/** What the built-ins' methods of one name do. It is for the caller to know that a method is a built-in's. */
export function builtInMethod(key: Key): BuiltInMethod {
  if (typeof key === 'symbol') return /dispose/i.test(String(key)) ? UNKNOWN : SYMBOLIC;
  let method = known.get(key);
  if (!method) {
    const row = METHODS.find(([names]) => names.test(key));
    method = row ? { takes: row[1], changes: row[2] } : UNKNOWN;
    if (known.size < MOST_KNOWN) known.set(key, method);
  }
  return method;
}
