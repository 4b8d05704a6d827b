import type { Key } from '../../support/language.js';
import { showMember } from '../../support/naming.js';
import { startAtCaller } from './stack.js';

/** Throws a TypeError whose stack starts at the line that called the library, or that made the access. */
export function fail(message: string, options?: ErrorOptions): never {
  const error = new TypeError(message, options);
  startAtCaller(error, fail);
  throw error;
}

export const lacksHook = (owner: { name: string }, name: string): never =>
  fail(`An instance of ${owner.name} has no hook.${name}. Give its class a [hook.${name}] method.`);

/** For a setter of ours, which cannot refuse a write by its result as a trap can. */
export const refuseWrite = (owner: { name: string }, key: Key): never =>
  fail(
    `${showMember(owner, key)} cannot be written. Its object is frozen or sealed, or it has no setter.`,
  );
