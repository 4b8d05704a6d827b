import { dataProperty, defineProperty, isRecord } from '../../support/language.js';
import { isPlainData } from '../../support/prototypes.js';
import type { Plan } from './plan.js';
import type { Values } from './values.js';

/*
 * The constructor of `Error` gets the arguments too, and would take the named values for its message:
 *
 *   Failure({ code: 404, message: 'no file' }).stack   // must not start with "[object Object]"
 */

/** A message that has no text is left to its slot to refuse. */
function textOf(message: unknown): string {
  try {
    return String(message);
  } catch {
    return '';
  }
}

/** The named values, as an argument that turns into the message where text is asked for. */
export function asErrorArgument({ slots }: Plan, argument: unknown, values: Values): object {
  const message = textOf(values.message ?? slots.get('message')?.default ?? '');
  const copy = isRecord(argument) && isPlainData(argument) ? { ...argument } : { ...values };
  return Object.defineProperty(copy, Symbol.toPrimitive, { value: () => message });
}

/** Fills the slots of an error, whose `message` may have an `init` that the empty text must not hold off. */
export function initializeError({ slots }: Plan, error: Error, initialize: () => void): void {
  if (error.message !== '' || !slots.get('message')?.init) return initialize();
  const { stack = '' } = error;
  try {
    Reflect.deleteProperty(error, 'message');
  } catch {
    // A slot with a check cannot be emptied, so it keeps the empty text that it has accepted.
  }
  initialize();
  // Only V8 starts a stack with the name and the message.
  const end = stack.search(/\n +at /);
  if (end < 0 || !error.message) return;
  defineProperty(
    error,
    'stack',
    dataProperty(`${stack.slice(0, end)}: ${error.message}${stack.slice(end)}`, false),
  );
}
