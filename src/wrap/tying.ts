import { fail } from '../internals/base/errors.js';
import { applyTraps, bareMethods, type CallTrap } from '../internals/base/registry.js';
import { methodBehind, noteAnswer } from '../internals/dispatch/effective-methods.js';
import { apply, memo, withCallTrap, type Fn, type Key } from '../support/language.js';
import { copyMetadata } from '../support/metadata.js';
import { showMember } from '../support/naming.js';
import { adapted, type AdaptedMethod } from './adapted.js';
import { Forwarder } from './forwarder.js';
import { shadowFor } from './kinds.js';
import { layerBelow, wrapperOf } from './originals.js';
import type { Path } from './paths.js';
import { WrapperHandler, type Wrapper } from './wrapper.js';

/*
 * A tied function remembers the wrapper that it was read from, its holder. `mop.callMethod` has to know
 * whose method it is, also where it is called with no `this`, or on a wrapper around the holder.
 */

interface Tie {
  holder: Wrapper;
  effective: Fn;
  call: CallTrap;
  ignoresReceiver: boolean;
}

const callOf = (effective: Fn): CallTrap => applyTraps.get(effective) ?? (apply as CallTrap);

function isAround(wrapper: Wrapper | undefined, holder: Wrapper): boolean {
  while (wrapper && wrapper !== holder) wrapper = layerBelow(wrapper);
  return !!wrapper;
}

function callTied(
  { holder, effective, call, ignoresReceiver }: Tie,
  receiver: unknown,
  args: unknown[],
): unknown {
  const { policy, self } = holder;
  if (receiver === self || receiver == null) return call(effective, self, args);
  const wrapper = wrapperOf(receiver);
  if (wrapper?.policy === policy) {
    return call(effective, wrapper instanceof Forwarder ? self : receiver, args);
  }
  if (isAround(wrapper, holder)) return call(effective, receiver, args, self);
  if (ignoresReceiver) return call(effective, self, args);
  return call(
    effective,
    policy.entrance ? policy.wrapperFor(Object(receiver)).self : receiver,
    args,
  );
}

/** Ties a function that a read has given. `method` is what the read made it from. */
export function tie(
  holder: WrapperHandler,
  key: Key,
  effective: Fn,
  method: Fn,
  ignoresReceiver: boolean,
): Fn {
  return memo((holder.tied ??= new WeakMap()), effective, () => {
    const link = { holder, effective, call: callOf(effective), ignoresReceiver };
    const tied = withCallTrap(effective, (_, receiver, args) => callTied(link, receiver, args));
    noteAnswer(holder.layout.info.named, key, method, tied);
    bareMethods.set(tied, effective);
    return tied;
  });
}

/** Ties a function that a wrapper gave to the wrapper around it, if its metaclass would take that for its own object. */
export function tieLayer(inner: Wrapper | undefined, key: Key, fn: Fn): Fn {
  if (!inner || !applyTraps.has(fn) || adapted.has(fn)) return fn;
  return tie(inner as WrapperHandler, key, fn, methodBehind(inner.layout.info, key, fn), false);
}

/** A function that was read through a membrane. Most are only called, so the wrapper for its members is made at need. */
class TiedFunction extends Forwarder implements Tie {
  call: CallTrap;
  ignoresReceiver: boolean;

  constructor(
    readonly holder: Wrapper,
    readonly method: AdaptedMethod,
    readonly effective: Fn,
  ) {
    super(holder.policy, (method.shadow ??= shadowFor(method.fn)));
    this.call = callOf(effective);
    this.ignoresReceiver = method.ignoresReceiver;
    copyMetadata(method.fn, this.self);
  }

  current(): Wrapper {
    return this.policy.wrapperFor(this.method.fn, this.holder, this.method.key);
  }

  get path(): Path | undefined {
    return this.current().path;
  }

  get store(): object {
    return this.method.fn;
  }

  refuse(action: string): never {
    const member = showMember(this.holder.layout.info, this.method.key);
    fail(
      `${member} was read through a membrane, so it cannot be ${action}. Do that to unwrap of it.`,
    );
  }

  apply(_: object, receiver: unknown, args: unknown[]): unknown {
    return callTied(this, receiver, args);
  }
}

export function tieInMembrane(
  holder: WrapperHandler,
  method: AdaptedMethod,
  effective: Fn,
): object {
  const first = (holder.firstTied ??= new TiedFunction(holder, method, effective));
  if (first.effective === effective) return first.self;
  return memo(
    (holder.tied ??= new WeakMap()),
    effective,
    () => new TiedFunction(holder, method, effective).self as Fn,
  );
}
