import { isObject, memo, type Fn } from '../../support/language.js';
import { constructorOf, functionsOf } from '../../support/prototypes.js';
import { keepersIn, readsOthersPrivateState } from '../../support/source/guesses.js';
import { trueParent } from '../base/registry.js';

/*
 * A method such as `a.equals(b)` may read the private state of its argument, which a Proxy lacks.
 * The language cannot be asked whether it will, so this is a guess from source text:
 *
 *   class Money { #cents; equals(other) { return this.#cents === other.#cents; } }
 *   wrap(a).equals(wrap(b));   // `other` has to be the original
 */

/** An object's prototypes, up to the one just below `Object.prototype`. */
function chainOf(object: object): object[] {
  const chain = [];
  for (let parent; (parent = trueParent(object)) && trueParent(parent);) {
    chain.push((object = parent));
  }
  return chain;
}

/** Objects that share their topmost prototype may share private names. */
export function shareTopPrototype(receiver: object, other: unknown): boolean {
  if (!isObject(other)) return false;
  return (chainOf(other).at(-1) ?? other) === (chainOf(receiver).at(-1) ?? receiver);
}

const keepers = new WeakMap<object, Set<string>>();

/** The WeakMaps and compilers' helpers that a class keeps state in: all that it hands `this` to. */
const keepersOf = (prototype: object): Set<string> =>
  memo(
    keepers,
    prototype,
    () =>
      new Set(
        [constructorOf(prototype), ...functionsOf(prototype)].flatMap((fn) => keepersIn(fn).ofThis),
      ),
  );

/** For each parameter, what the method hands it to; or `true` if it names another's `#private`. */
const uses = new WeakMap<Fn, string[][] | true>();

const usesOf = (method: Fn): string[][] | true =>
  readsOthersPrivateState(method) || keepersIn(method).ofParameters;

/** Whether a method shows that it reads the private state of its argument at `index`. */
export function readsPrivateState(method: Fn, receiver: object, index: number): boolean {
  const used = memo(uses, method, usesOf);
  return (
    used === true ||
    !!used[index]?.some((callee) => chainOf(receiver).some((each) => keepersOf(each).has(callee)))
  );
}
