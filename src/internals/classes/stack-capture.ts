import { dataProperty, defineProperty } from '../../support/language.js';
import type { Construction } from '../base/model.js';
import { classes, stateOf } from '../base/registry.js';
import { startAtCaller } from '../base/stack.js';

/*
 * `Error.captureStackTrace` refuses a Proxy, and many an error's constructor calls it:
 *
 *   constructor(message) { super(message); Error.captureStackTrace(this, this.constructor); }
 *
 * So another function takes its place while such an instance is being made, and no longer.
 */

type Capture = (object: object, below?: unknown) => void;

const api = Error as { captureStackTrace?: Capture };

/** Each patch gets a new function, because other code may have patched over an earlier one, and go on calling it. */
const takingProxies = (capture: Capture): Capture =>
  function captureStackTrace(object, below): void {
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
  };

/** Our function, the one that was there before it, and how many constructions still need ours. */
let patch: { ours: Capture; replaced: Capture; constructions: number } | undefined;

function endPatch(): void {
  if (--patch!.constructions) return;
  if (api.captureStackTrace === patch!.ours) Reflect.set(api, 'captureStackTrace', patch!.replaced);
  patch = undefined;
}

/** Takes the place of `Error.captureStackTrace` until a construction ends, or if we cannot see that, until the job does. */
export function allowStackCapture(construction: Construction | undefined): void {
  const replaced = api.captureStackTrace;
  if (!replaced) return;
  if (!patch) {
    patch = { ours: takingProxies(replaced), replaced, constructions: 0 };
    // This fails in silence where the intrinsics are frozen.
    Reflect.set(api, 'captureStackTrace', patch.ours);
  }
  patch.constructions++;
  if (construction) construction.onEnd = endPatch;
  else void Promise.resolve().then(endPatch);
}
