// The package, with a defclass that makes each class Direct that can be.
import * as library from 'metaobject';
import { DIFFERENCES, REFUSALS } from './direct-differences.js';
import { expecting } from './expectations.js';

export * from 'metaobject';

const { Class, Direct, precedenceOf } = library;
const isMetaclass = (value) => value instanceof Class && precedenceOf(value).includes(Class);

const combined = new WeakMap([[Class, Direct]]);
function withDirect(metaclass = Class) {
  if (!isMetaclass(metaclass) || precedenceOf(metaclass).includes(Direct)) return metaclass;
  if (!combined.has(metaclass)) combined.set(metaclass, Class(metaclass.name, [metaclass, Direct]));
  return combined.get(metaclass);
}

export function defclass(...args) {
  const at = typeof args[0] === 'string' ? 1 : 0;
  const [native, options = {}] = args.slice(at);
  const isCandidate =
    typeof native === 'function' && !(native.prototype instanceof Class) && !options?.kind;
  if (!isCandidate || Object(options) !== options) return library.defclass(...args);
  try {
    const metaclass = withDirect(options.metaclass);
    return library.defclass(...args.slice(0, at + 1), { ...options, metaclass });
  } catch (error) {
    if (!/cannot be Direct/.test(error.message)) throw error;
    return library.defclass(...args);
  }
}

export const runTest = expecting(REFUSALS, DIFFERENCES);
