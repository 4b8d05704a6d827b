import { dataProperty, defineProperty } from '../../support/language.js';
import type { Construction } from '../base/model.js';
import { classes, stateOf } from '../base/registry.js';
import { startAtCaller } from '../base/stack.js';

/*
 * `Error.captureStackTrace` refuses a Proxy, and many an error's constructor calls it:
 *
 *   constructor(message) { super(message); Error.captureStackTrace(this, this.constructor); }
 *
 * So another function stands in for it while such an instance is being made, and no longer.
 */

type Capture = (object: object, below?: unknown) => void;

const api = Error as { captureStackTrace?: Capture };

/** The function that was there first, while ours is in its place. */
let replaced: Capture | undefined;
let constructions = 0;

function captureStackTrace(object: object, below?: unknown): void {
  const capture = replaced ?? api.captureStackTrace!;
  if (!stateOf(object)) return capture(object, below ?? captureStackTrace);
  const { name, message } = object as Error;
  const holder = { name, message } as Error;
  // The constructor on the stack is the native class, and not the Proxy that stands for it.
  startAtCaller(
    holder,
    classes.get(below as object)?.native ?? below ?? captureStackTrace,
    capture,
  );
  defineProperty(object, 'stack', dataProperty(holder.stack, false));
}

function release(): void {
  if (--constructions) return;
  if (api.captureStackTrace === captureStackTrace) Reflect.set(api, 'captureStackTrace', replaced);
}

/** Stands in for `Error.captureStackTrace` until a construction ends, or if we cannot see that, until the job does. */
export function allowStackCapture(construction: Construction | undefined): void {
  const current = api.captureStackTrace;
  if (!current) return;
  if (current !== captureStackTrace && !constructions) {
    replaced = current;
    // This fails in silence where the intrinsics are frozen.
    Reflect.set(api, 'captureStackTrace', captureStackTrace);
  }
  constructions++;
  if (construction) construction.onEnd = release;
  else void Promise.resolve().then(release);
}
