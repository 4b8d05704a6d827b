import { refuse, type Key, type Method } from '../../index.js';
import { entryIn, nameOf } from '../options.js';

/*
 * An ordinary class makes its own object, and only that has its private state. So a mixed instance
 * has an inner object for each ordinary class, whose public side all leads back to the instance.
 */

type Table = Record<Key, unknown>;

/** An inner object and the instance that it serves. */
export class Pair {
  readonly inner: object;
  readonly instance: object;
  /** The own keys of the inner object that lead to the instance, each with the getter that does. */
  readonly mirrored = new Map<Key, () => unknown>();
  /** The keys that cannot leave the inner object. */
  readonly kept = new Set<Key>();

  constructor(inner: object, instance: object) {
    this.inner = inner;
    this.instance = instance;
    pairs.set(inner, this);
  }

  /** Lets code that lists the keys of its `this` find a property of the instance. */
  mirror(key: Key): void {
    const own = Reflect.getOwnPropertyDescriptor(this.instance, key);
    if (!own || this.kept.has(key)) return;
    const get = (): unknown => (this.instance as Table)[key];
    const set = (value: unknown): unknown => ((this.instance as Table)[key] = outerOf(value));
    const { enumerable } = own;
    if (Reflect.defineProperty(this.inner, key, { get, set, enumerable, configurable: true })) {
      this.mirrored.set(key, get);
    }
  }

  /** Gives the instance a property that was defined on the inner object, as a class field is. */
  handOver(key: Key, own: PropertyDescriptor): void {
    const { inner, instance } = this;
    if (own.configurable && 'value' in own) {
      Object.defineProperty(instance, key, { ...own, value: outerOf(own.value) });
      Reflect.deleteProperty(inner, key);
      this.mirrored.delete(key);
      return this.mirror(key);
    }
    this.kept.add(key);
    Object.defineProperty(instance, key, {
      get: () => outerOf((inner as Table)[key]),
      set: (value) => void ((inner as Table)[key] = value),
      enumerable: own.enumerable,
      configurable: true,
    });
  }

  /** Carries what was defined on the inner object, or deleted from it, over to the instance. */
  push(): void {
    const { inner, instance, mirrored, kept } = this;
    for (const key of mirrored.keys()) {
      if (!Object.hasOwn(inner, key) && mirrored.delete(key)) delete (instance as Table)[key];
    }
    for (const key of Reflect.ownKeys(inner)) {
      const own = Reflect.getOwnPropertyDescriptor(inner, key)!;
      if (!kept.has(key) && !(own.get && own.get === mirrored.get(key))) this.handOver(key, own);
    }
  }

  /** Gives the inner object the keys that the instance has now. */
  pull(): void {
    const { inner, instance, mirrored } = this;
    this.push();
    const keys = new Set(Reflect.ownKeys(instance));
    for (const key of mirrored.keys()) {
      if (!keys.has(key) && Reflect.deleteProperty(inner, key)) mirrored.delete(key);
    }
    for (const key of keys) if (!mirrored.has(key)) this.mirror(key);
  }
}

const pairs = new WeakMap<object, Pair>();

/** The instance, in place of an inner object. Any other value comes back as it is. */
export const outerOf = (value: unknown): unknown => pairs.get(value as object)?.instance ?? value;

const outward = new WeakMap<Method, Method>();

/** A method of the instance, for an inner object to call. */
const onInstance = (method: Method): Method =>
  entryIn(
    outward,
    method,
    () =>
      new Proxy(method, {
        apply: (_, receiver, args) => Reflect.apply(method, outerOf(receiver), args.map(outerOf)),
      }),
  );

/** Makes the inner objects of one ordinary class. `onPair` hears of each as soon as its constructor uses it. */
export function innerMaker(
  Ordinary: new (...args: unknown[]) => object,
  onPair: (pair: Pair) => void,
): (instance: object, type: object, args: unknown[]) => Pair {
  /** The instance whose inner object is being made, and has not shown itself yet. */
  let unpaired: object | undefined;
  let running = 0;

  function pairFor(inner: object): Pair {
    const pair = new Pair(inner, unpaired!);
    unpaired = undefined;
    onPair(pair);
    return pair;
  }

  function meet(receiver: object): Pair | undefined {
    const isNew = unpaired && !pairs.has(receiver) && Object.getPrototypeOf(receiver) === bridge;
    const pair = isNew ? pairFor(receiver) : pairs.get(receiver);
    // An override that a constructor calls must find the fields so far.
    if (running) pair?.push();
    return pair;
  }

  const bridge: object = new Proxy(Object.create(Ordinary.prototype), {
    get(target, key, receiver): unknown {
      const instance = meet(receiver)?.instance as Table | undefined;
      if (!instance) return Reflect.get(target, key, receiver);
      const value = instance[key];
      const isMethod =
        typeof value === 'function' && key !== 'constructor' && !Object.hasOwn(instance, key);
      return isMethod ? onInstance(value as Method) : value;
    },
    set(target, key, value, receiver): boolean {
      const pair = meet(receiver);
      if (!pair) return Reflect.set(target, key, value, receiver);
      const isDone = Reflect.set(pair.instance, key, outerOf(value));
      pair.mirror(key);
      return isDone;
    },
  });

  return (instance, type, args) => {
    // The constructor's `new.target` has the statics of the instance's class.
    const newTarget = new Proxy(Object.bind(null), {
      get: (_, key) => (key === 'prototype' ? bridge : Reflect.get(type, key)),
    });
    const outer = unpaired;
    unpaired = instance;
    running++;
    try {
      const inner = Reflect.construct(Ordinary, args, newTarget);
      const pair = pairs.get(inner);
      if (pair?.instance === instance) return pair;
      if (!unpaired || pair || Object.getPrototypeOf(inner) !== bridge) {
        refuse(
          `${nameOf(Ordinary)} makes an object of some other class in its constructor, so it cannot be a mixin. Keep it in a field.`,
        );
      }
      return pairFor(inner);
    } finally {
      running--;
      unpaired = outer;
    }
  };
}
