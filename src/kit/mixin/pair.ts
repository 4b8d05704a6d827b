import type { Key } from '../../index.js';
import { isObject, Stamp, type Table } from '../../support/language.js';
import { readsProperty } from '../../support/source/guesses.js';

/*
 * An ordinary class makes its own object, and only that has its private state. So a mixed instance
 * has an inner object for each ordinary class, whose public side all leads back to the instance.
 */

/** What the code of an ordinary class needs of its inner object. */
export interface Needs {
  /** Methods have to run on it. If not, it serves only the constructor and its closures. */
  holdsState: boolean;
  /** Some code may list its keys, so it has to show those of the instance. */
  showsKeys: boolean;
}

/** An inner object and the instance that it serves. */
export class Pair {
  readonly inner: object;
  readonly instance: object;
  /** The ordinary class that made the inner object. */
  readonly type: object;
  readonly needs: Needs;
  /** The own keys of the inner object that lead to the instance, each with the getter that does. */
  mirrored: Map<Key, () => unknown> | undefined = undefined;
  /** The keys that cannot leave the inner object. */
  kept: Set<Key> | undefined = undefined;

  constructor(inner: object, instance: object, type: object, needs: Needs) {
    this.inner = inner;
    this.instance = instance;
    this.type = type;
    this.needs = needs;
    new Paired(inner, this);
  }

  /** Lets code that lists the keys of its `this` find a property of the instance. */
  mirror(key: Key): void {
    const own = this.needs.showsKeys && Reflect.getOwnPropertyDescriptor(this.instance, key);
    if (!own || this.kept?.has(key)) return;
    const get = (): unknown => (this.instance as Table)[key];
    const set = (value: unknown): unknown => ((this.instance as Table)[key] = instanceFor(value));
    const { enumerable } = own;
    if (Reflect.defineProperty(this.inner, key, { get, set, enumerable, configurable: true })) {
      (this.mirrored ??= new Map()).set(key, get);
    }
  }

  /** Gives the instance a property that was defined on the inner object, as a class field is. */
  handOver(key: Key, own: PropertyDescriptor): void {
    const { inner, instance } = this;
    if ('value' in own && (own.configurable || !own.writable)) {
      own.value = instanceFor(own.value);
      Object.defineProperty(instance, key, own);
      if (!Reflect.deleteProperty(inner, key)) return void (this.kept ??= new Set()).add(key);
      this.mirrored?.delete(key);
      return this.mirror(key);
    }
    (this.kept ??= new Set()).add(key);
    Object.defineProperty(instance, key, {
      get: () => instanceFor((inner as Table)[key]),
      set: (value) => void ((inner as Table)[key] = value),
      enumerable: own.enumerable,
      configurable: true,
    });
  }

  /** Carries what was defined on the inner object, or deleted from it, over to the instance. */
  copyToInstance(): void {
    const { inner, instance, mirrored, kept } = this;
    mirrored?.forEach((_, key) => {
      if (!Object.hasOwn(inner, key) && mirrored.delete(key)) delete (instance as Table)[key];
    });
    for (const key of Reflect.ownKeys(inner)) {
      const own = Reflect.getOwnPropertyDescriptor(inner, key)!;
      if (!kept?.has(key) && !(own.get && own.get === mirrored?.get(key))) this.handOver(key, own);
    }
    if (!Object.isExtensible(inner)) this.freezeOrSealInstance();
  }

  /** Freezes or seals the instance, as the ordinary class has done to its `this`. */
  freezeOrSealInstance(): void {
    const { inner, instance, type } = this;
    if (!Object.isExtensible(instance)) return;
    // With accessors alone, a sealed object passes for a frozen one, so the class has to say which.
    const isFrozen = Object.isFrozen(inner) && !readsProperty(type, 'seal');
    if (isFrozen) Object.freeze(instance);
    else if (Object.isSealed(inner)) Object.seal(instance);
    else Object.preventExtensions(instance);
  }

  /** Gives the inner object the keys that the instance has now. */
  copyToInner(): void {
    const { inner, instance } = this;
    this.copyToInstance();
    const mirrored = (this.mirrored ??= new Map());
    const keys = new Set(Reflect.ownKeys(instance));
    for (const key of mirrored.keys()) {
      if (!keys.has(key) && Reflect.deleteProperty(inner, key)) mirrored.delete(key);
    }
    for (const key of keys) if (!mirrored.has(key)) this.mirror(key);
  }
}

/** Ties a pair to its inner object. A private field is found, and above all made, far sooner than the entry of a WeakMap. */
class Paired extends Stamp {
  #pair: Pair;

  constructor(inner: object, pair: Pair) {
    super(inner);
    this.#pair = pair;
  }

  static pairOf(value: unknown): Pair | undefined {
    return isObject(value) && #pair in value ? value.#pair : undefined;
  }
}

export const pairOfInner = (value: unknown): Pair | undefined => Paired.pairOf(value);

/** The instance, in place of an inner object. Any other value comes back as it is. */
export const instanceFor = (value: unknown): unknown => pairOfInner(value)?.instance ?? value;
