import { fail } from '../base/errors.js';
import {
  dataProperty,
  defineProperty,
  deleteProperty,
  isExtensible,
  type Constructor,
  type Table,
} from '../../support/language.js';
import { Kind, madeAs, metaOf, type ClassInfo, type ObjectState } from '../base/model.js';
import { assign, attempt, type Undo } from '../base/transaction.js';
import { touch } from '../steps/asking.js';
import { createClass } from './class-object.js';
import { putMembers } from './members.js';
import { rebase, setLayout } from './migration.js';

/**
 * The class of one object, made at first need. No metaclass's constructor runs for it, so that a
 * registry or a counter keeps to the named class. Until it has members, reflection does not show it.
 */
export function ownClassOf(state: ObjectState, undo: Undo): ClassInfo {
  const base = touch(state).info;
  if (base.kind === Kind.own) return base;
  const own = createClass(Kind.own, base.name, metaOf(base).named.layout);
  own.publicClass = base.publicClass;
  own.made = madeAs(state.self);
  deleteProperty(own.members, 'constructor');
  setLayout(state, rebase(own, base, undo), undo);
  return own;
}

/** Gives one object members. */
export function specializeState(
  state: ObjectState,
  members: Table<PropertyDescriptor>,
  undo?: Undo,
): ClassInfo {
  if (!undo) return attempt((steps) => specializeState(state, members, steps));
  if (!isExtensible(state.self)) {
    fail(
      `This ${state.layout.info.name} is frozen or sealed, so it cannot gain members. Specialize it first.`,
    );
  }
  const own = ownClassOf(state, undo);
  const self = own.state.self as Constructor;
  if (own.publicClass !== self) {
    assign(undo, own, 'publicClass', self);
    assign(undo, own, 'prototype', own.prototypeProxy);
    defineProperty(own.members, 'constructor', dataProperty(self, false));
    undo.push(() => deleteProperty(own.members, 'constructor'));
  }
  if (!putMembers(own, members, undo)) {
    fail(
      `The class of this ${own.name} is frozen or sealed, so it cannot gain members. Specialize it first.`,
    );
  }
  state.storage.reclassed(state);
  return own;
}
