import {
  Class,
  classOf,
  defclass,
  mop,
  precedenceOf,
  refuse,
  specialize,
  unwrap,
  wrap,
  type AnyClass,
  type ClassOptions,
  type DefinedClass,
  type Key,
  type Method,
  type RootMetaclass,
} from '../../index.js';
import {
  dataProperty,
  defineProperty,
  describeOwn,
  isAccessor,
  isRecord,
} from '../../support/language.js';
import { nameOf, show } from '../../support/naming.js';
import { CHECK_WRAP_OPTIONS } from '../../support/private-keys.js';
import type { WrapOptions } from '../../wrap/wrap.js';
import { KeptOption } from '../helpers/kept-option.js';
import type { Signature } from '../helpers/options.js';
import { noteRunOnOriginal } from './calls.js';
import { isCopy } from './getters.js';
import { isWanted, noteReached, trackAgain } from './graph.js';
import { needsWatching, watched } from './methods.js';
import { NO_VALUE, outdateCopies, trackedNodeOf } from './nodes.js';
import { watchProperty } from './properties.js';
import { receiverFor } from './receivers.js';

/** The options of a class whose metaclass is `Observed`. */
export interface ObservedOptions extends ClassOptions {
  /** Has what an instance holds report its changes too. Subclasses inherit it. */
  deep?: boolean;
}

/** A member of each observed class, which any wrapper around one of its objects passes on. */
const IS_OBSERVED = Symbol('observed');

/** The original of an observed object, or of a view of one. */
export function requireObserved(object: object): object {
  const original = unwrap(object);
  const type = classOf(object);
  if (!(type instanceof Observed) && !(original !== object && IS_OBSERVED in object)) {
    refuse(
      `This ${nameOf(type)} is not observed. Give its class or wrap() the metaclass Observed.`,
    );
  }
  return original;
}

const deepOption = /* @__PURE__ */ new KeptOption<boolean>('deep');

/** A value as it comes out of a deep wrapper, or as one would store it. */
function acrossWrapper(value: object, isOutward: boolean): unknown {
  const box: { value?: object } = {};
  const wrapper = wrap(box, { metaclass: Observed, deep: true });
  (isOutward ? box : wrapper).value = value;
  return (isOutward ? wrapper : box).value;
}

/** Steps for one class alone, so that the reads of other classes and of wrappers stay direct. */
const DEEP_STEPS = {
  [mop.read](object: object, key: Key): unknown {
    const value: unknown = super[mop.read](object, key);
    if (!isRecord(value) || value === object || key === '__proto__') return value;
    noteReached(object, key, value);
    return acrossWrapper(value, true);
  },
  [mop.write](object: object, key: Key, value: unknown): boolean | void {
    return super[mop.write](object, key, isRecord(value) ? acrossWrapper(value, false) : value);
  },
};

/** The engine's own refusal would not say where the frozen object has come from. */
function explained(object: object, key: Key, isDone: boolean | void): boolean | void {
  if (isDone !== false || !isCopy(unwrap(object))) return isDone;
  refuse(
    `${show(key)} cannot be changed, as its object is a frozen copy from latest. Put parts of the state back, or a snapshot of the copy.`,
  );
}

/** Tells `subscribe` and `latest` of each change: writes, deletions, and what methods do. */
export const Observed: RootMetaclass & DefinedClass<Signature<ObservedOptions>, RootMetaclass> =
  /* @__PURE__ */ defclass(
    class extends Class {
      [mop.build](options: ObservedOptions): void {
        const given = options.deep ?? undefined;
        if (given !== undefined) {
          if (typeof given !== 'boolean') {
            refuse(`The option deep of ${nameOf(this)} must be true or false.`);
          }
          deepOption.keep(this, given);
        }
        defineProperty(this.prototype, IS_OBSERVED, dataProperty(true, false));
        const inherited = precedenceOf(this).map((each) => deepOption.of(each));
        if (inherited.find((each) => each !== undefined)) specialize(this, DEEP_STEPS);
        super[mop.build](options);
      }

      [CHECK_WRAP_OPTIONS]({ membrane, wrapData }: WrapOptions): void {
        if (!membrane && wrapData) return;
        refuse(
          `Observed would miss changes with ${membrane ? 'membrane: true' : 'wrapData: false'}. Observe with deep: true alone, and wrap that wrapper.`,
        );
      }

      [mop.redefine](
        name: string,
        bases: readonly AnyClass[],
        members: Record<Key, unknown>,
        options: ClassOptions,
      ): boolean | void {
        return super[mop.redefine](name, bases, members, deepOption.fillIn(this, options));
      }

      [mop.write](object: object, key: Key, value: unknown): boolean | void {
        return explained(
          object,
          key,
          watchProperty(object, key, value, () => super[mop.write](object, key, value)),
        );
      }

      [mop.remove](object: object, key: Key): boolean | void {
        return explained(
          object,
          key,
          watchProperty(object, key, NO_VALUE, () => super[mop.remove](object, key)),
        );
      }

      // A value is reported by `mop.write`. An accessor passes no other step.
      [mop.define](object: object, key: Key, descriptor: PropertyDescriptor): boolean | void {
        const define = (): boolean | void => super[mop.define](object, key, descriptor);
        const original = unwrap(object);
        const node = trackedNodeOf(original);
        if (!node) return define();
        const own = describeOwn(original, key);
        if (!own || (descriptor.enumerable ?? own.enumerable) !== own.enumerable) {
          outdateCopies(node);
        }
        return isAccessor(descriptor) ? watchProperty(object, key, NO_VALUE, define) : define();
      }

      [mop.reparent](object: object, prototype: object | null): boolean | void {
        const isDone = super[mop.reparent](object, prototype);
        const node = trackedNodeOf(unwrap(object));
        if (node) trackAgain(node, unwrap(object));
        return isDone;
      }

      [mop.reach](object: object, value: object, key?: Key): boolean {
        if (key !== undefined) noteReached(unwrap(object), key, value);
        return isWanted(value, super[mop.reach](object, value, key));
      }

      [mop.receiver](
        object: object,
        key: Key,
        member: Method,
        option?: string,
      ): 'wrapper' | 'original' {
        const standard = super[mop.receiver](object, key, member);
        const answer =
          option || standard === 'wrapper' ? standard : receiverFor(object, key, member);
        const original = unwrap(object);
        if (answer === 'original') noteRunOnOriginal(original, key, member);
        return answer;
      }

      [mop.effectiveMethod](key: Key, method: Method): Method {
        const effective = super[mop.effectiveMethod](key, method);
        if (!needsWatching(this, key, method)) return effective;
        return watched(this, key, method, effective, {
          isAlone: classOf(this) === (Observed as object),
          decidesReceiver:
            Reflect.get(classOf(this).prototype, mop.receiver) !== Observed.prototype[mop.receiver],
        });
      }
    },
    { name: 'Observed' },
  ) as never;
