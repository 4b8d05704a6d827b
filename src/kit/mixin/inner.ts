import { refuse, type Method } from '../../index.js';
import { memo, type Table } from '../../support/language.js';
import { nameOf } from '../../support/naming.js';
import { instanceFor, Pair, pairOfInner, type Needs } from './pair.js';

const instanceMethods = new WeakMap<Method, Method>();

/** A method of the instance, for an inner object to call. */
const calledOnInstance = (method: Method): Method =>
  memo(
    instanceMethods,
    method,
    () =>
      new Proxy(method, {
        apply: (_, receiver, args) =>
          Reflect.apply(method, instanceFor(receiver), args.map(instanceFor)),
      }),
  );

export type Ordinary = (new (...args: unknown[]) => object) & { prototype: object };

/** Makes the inner objects of one ordinary class, for the instances of one host class. */
export function innerMaker(
  ordinary: Ordinary,
  host: { prototype: object },
  needs: Needs,
  onPair: (pair: Pair) => void,
): (instance: object, args: unknown[]) => Pair {
  /** The instance whose inner object is being made, and has not shown itself yet. */
  let unpaired: object | undefined;
  let running = 0;

  function pairFor(inner: object): Pair {
    const pair = new Pair(inner, unpaired!, ordinary, needs);
    unpaired = undefined;
    onPair(pair);
    return pair;
  }

  function findOrMakePair(receiver: object): Pair | undefined {
    const known = pairOfInner(receiver);
    const isNew = !known && unpaired && Object.getPrototypeOf(receiver) === newTarget.prototype;
    const pair = isNew ? pairFor(receiver) : known;
    // An override that a constructor calls must find the fields so far.
    if (running) pair?.copyToInstance();
    return pair;
  }

  /** The inner objects inherit from this. It sends what they lack to their instances. */
  const bridge: object = new Proxy(Object.create(ordinary.prototype), {
    get(target, key, receiver): unknown {
      const instance = findOrMakePair(receiver)?.instance as Table | undefined;
      if (!instance) return Reflect.get(target, key, receiver);
      const value = instance[key];
      const isMethod =
        typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(instance, key);
      return isMethod ? calledOnInstance(value as Method) : value;
    },
    set(target, key, value, receiver): boolean {
      const pair = findOrMakePair(receiver);
      if (!pair) return Reflect.set(target, key, value, receiver);
      const isDone = Reflect.set(pair.instance, key, instanceFor(value));
      pair.mirror(key);
      return isDone;
    },
    has: (_, key) => key in host.prototype,
  });

  // The engine makes objects quickly only for a `new.target` that is a real subclass. This one is
  // never run, has no members of its own, and shows the statics of the host.
  const newTarget = Object.setPrototypeOf(class extends ordinary {}, host);
  Object.setPrototypeOf(newTarget.prototype, bridge);
  for (const key of ['name', 'length']) delete newTarget[key];
  delete newTarget.prototype.constructor;

  return (instance, args) => {
    const outer = unpaired;
    unpaired = instance;
    running++;
    try {
      const inner = Reflect.construct(ordinary, args, newTarget);
      const pair = pairOfInner(inner);
      if (pair?.instance === instance) return pair;
      if (!unpaired || pair || Object.getPrototypeOf(inner) !== newTarget.prototype) {
        refuse(
          `${nameOf(ordinary)} makes an object of some other class in its constructor, so it cannot be a mixin. Keep it in a field.`,
        );
      }
      return pairFor(inner);
    } finally {
      running--;
      unpaired = outer;
    }
  };
}
