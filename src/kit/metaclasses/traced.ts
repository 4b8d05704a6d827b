import {
  Class,
  classOf,
  defclass,
  mop,
  refuse,
  unwrap,
  type Key,
  type Method,
  type RootMetaclass,
} from '../../index.js';
import { memo } from '../../support/language.js';
import { nameOf } from '../../support/naming.js';

/** One operation. `key` is unset for a call of the object itself. */
export type TraceEntry =
  | { type: 'read'; object: object; key: Key }
  | { type: 'write'; object: object; key: Key; value: unknown }
  | { type: 'call'; object: object; key: Key | undefined; args: unknown[] };

/** What was done to an object, and to the wrappers that were first reached through it. */
export interface Trace {
  /** How many operations there were of each type. */
  readonly counts: Record<TraceEntry['type'], number>;
  /** The last 1,000 operations, oldest first. */
  readonly log: TraceEntry[];
  /** Empties the log, and sets the counts to 0. */
  clear(): void;
}

const LONGEST_LOG = 1000;
const traces = new WeakMap<object, Trace>();

const isTraced = (value: unknown): value is object => classOf(value) instanceof Traced;

function createTrace(): Trace {
  const counts = { read: 0, write: 0, call: 0 };
  const log: TraceEntry[] = [];
  return {
    counts,
    log,
    clear: () => void (counts.read = counts.write = counts.call = log.length = 0),
  };
}

/** The live trace of an instance or wrapper whose metaclass is `Traced`. */
export function traceOf(object: object): Trace {
  const known = traces.get(object);
  if (known) return known;
  if (!isTraced(object)) {
    refuse(
      `This ${nameOf(classOf(object))} is not traced. Give its class or wrap() the metaclass Traced.`,
    );
  }
  return memo(traces, object, createTrace);
}

function record(entry: TraceEntry): void {
  const { counts, log } = traceOf(entry.object);
  counts[entry.type]++;
  if (log.push(entry) > LONGEST_LOG) log.shift();
}

function shareTrace<Value>(object: object, reached: Value): Value {
  if (
    typeof reached === 'object' &&
    !traces.has(reached as object) &&
    unwrap(reached) !== reached &&
    isTraced(reached)
  ) {
    traces.set(reached, traceOf(object));
  }
  return reached;
}

/** Counts and logs reads, writes and calls. `traceOf` gives the result. */
export const Traced: RootMetaclass = /* @__PURE__ */ defclass(
  'Traced',
  class extends Class {
    [mop.read](object: object, key: Key): unknown {
      record({ type: 'read', object, key });
      return shareTrace(object, super[mop.read](object, key));
    }

    [mop.write](object: object, key: Key, value: unknown): boolean | void {
      record({ type: 'write', object, key, value });
      return super[mop.write](object, key, value);
    }

    [mop.invoke](object: object, receiver: unknown, args: unknown[]): unknown {
      record({ type: 'call', object, key: undefined, args });
      return shareTrace(object, super[mop.invoke](object, receiver, args));
    }

    [mop.effectiveMethod](key: Key, method: Method): Method {
      return new Proxy(super[mop.effectiveMethod](key, method), {
        apply(inner, object: unknown, args: unknown[]): unknown {
          if (!traces.has(object as object) && !isTraced(object)) {
            return Reflect.apply(inner, object, args);
          }
          record({ type: 'call', object: object as object, key, args: [...args] });
          return shareTrace(object as object, Reflect.apply(inner, object, args));
        },
      });
    }
  },
);
