import {
  defineProperty,
  deleteProperty,
  describeOwn,
  emptyTable,
  hasOwn,
  isFunction,
  ownKeys,
  type Constructor,
  type Fn,
  type Key,
} from '../../support/language.js';
import { lacksHook } from '../base/errors.js';
import type { Entry, ObjectState } from '../base/model.js';
import { stateOf } from '../base/registry.js';
import { ABSENT, type Storage } from '../base/storage.js';
import { Step } from '../base/symbols.js';
import type { Undo } from '../base/transaction.js';
import { runConstructHook } from '../dispatch/constructors.js';
import { valueOf, withOwnAdvice } from '../dispatch/lookup.js';

function callHookOf(object: unknown): Fn | undefined {
  const layout = stateOf(object)?.layout;
  return layout?.step(Step.call) || layout?.step(Step.apply) || undefined;
}

/** What a callable instance has beyond its members. */
const callableRoot = {
  call: Function.prototype.call,
  apply: Function.prototype.apply,
  bind: Function.prototype.bind,
  get name(): string | undefined {
    const name = callHookOf(this)?.name;
    // A method that was written under a symbol has the symbol for a name.
    return name && name[0] !== '[' ? name : stateOf(this)?.layout.info.name;
  },
  get length(): number {
    const layout = stateOf(this)?.layout;
    return Math.max(0, (callHookOf(this)?.length ?? 0) - (layout?.step(Step.call) ? 0 : 1));
  },
};

export const NO_ROOT = emptyTable();

/** The object's properties are the store's own. Each way of keeping state says how it differs. */
export class PlainStorage implements Storage {
  member(state: ObjectState, key: Key, _receiver?: unknown): Entry {
    return state.layout.lookup(key);
  }

  root(state: ObjectState): object {
    if (isFunction(state.self)) return callableRoot;
    return state.layout.info.prototype ? Object.prototype : NO_ROOT;
  }

  holds(state: ObjectState, key: Key): boolean {
    return hasOwn(state.store, key);
  }

  get(state: ObjectState, key: Key, receiver: unknown): unknown {
    const own = this.describe(state, key);
    if (!own) return ABSENT;
    return withOwnAdvice(
      state,
      key,
      valueOf(own, own.get && this.receiverFor(state, own.get, receiver)),
    );
  }

  receiverFor(_state: ObjectState, _accessor: Fn, receiver: unknown): unknown {
    return receiver;
  }

  describe(state: ObjectState, key: Key): PropertyDescriptor | undefined {
    return describeOwn(state.store, key);
  }

  define(state: ObjectState, key: Key, descriptor: PropertyDescriptor): boolean {
    return defineProperty(state.store, key, descriptor);
  }

  remove(state: ObjectState, key: Key): boolean {
    return deleteProperty(state.store, key);
  }

  keys(state: ObjectState): Key[] {
    return ownKeys(state.store);
  }

  parent(state: ObjectState): object | null {
    return state.layout.info.prototype;
  }

  seal(state: ObjectState): boolean {
    return Reflect.preventExtensions(state.store);
  }

  inner(_state: ObjectState): object | undefined {
    return undefined;
  }

  reclassed(_state: ObjectState, _undo?: Undo): void {}

  call({ layout }: ObjectState, _receiver: unknown, _args: unknown[]): unknown {
    return lacksHook(layout.info, 'call');
  }

  construct(state: ObjectState, args: unknown[], _newTarget: Constructor): object {
    const run = state.layout.step(Step.construct);
    return run ? runConstructHook(state, run, args) : lacksHook(state.layout.info, 'construct');
  }
}
