// The package, with a defclass that leaves each class as a declaration with its options in `bases`.
import * as library from 'metaobject';
import { DIFFERENCES, REFUSALS } from './declared-differences.js';
import { expecting } from './expectations.js';

export * from 'metaobject';

const { Class, Obj, bases, classOf } = library;
const declared = new WeakSet();

export function defclass(...args) {
  const at = typeof args[0] === 'string' ? 1 : 0;
  const [native, options = {}] = args.slice(at);
  const isCandidate =
    typeof native === 'function' &&
    Function.prototype.toString.call(native).startsWith('class') &&
    Object.getPrototypeOf(native) !== Function.prototype &&
    Object.isExtensible(native) &&
    !declared.has(native) &&
    !(native.prototype instanceof Class) &&
    options?.constructor === Object &&
    !options.kind;
  if (!isCandidate) return library.defclass(...args);
  const parent = Object.getPrototypeOf(native);
  const list = bases(parent === Object ? Obj : parent, {
    ...options,
    ...(at && { name: args[0] }),
  });
  Object.setPrototypeOf(native, list);
  Object.setPrototypeOf(native.prototype, list.prototype);
  try {
    classOf(native);
  } catch (error) {
    Object.setPrototypeOf(native, parent);
    Object.setPrototypeOf(native.prototype, parent.prototype);
    throw error;
  }
  declared.add(native);
  return native;
}

export const withNew = (callee) =>
  declared.has(callee) ? (...args) => new callee(...args) : callee;

export const runTest = expecting(REFUSALS, DIFFERENCES);
