import { memo } from '../../support/language.js';
import { readsProperty } from '../../support/source/guesses.js';
import { Kind, type ClassInfo, type ClassLayout } from './model.js';

interface StackApi {
  stackTraceLimit?: number;
  captureStackTrace?(error: object, below?: unknown): void;
}

/** Room for the frames that are about to be dropped. */
const MOST_OWN_FRAMES = 60;

/** The folder of this package, in a frame of this file. It matches nothing if a bundler has mixed us with other code. */
const OWN_FOLDER =
  /[^\s(@]*(?:dist[\\/](?=node[\\/]index\.cjs)|(?:src|dist)[\\/](?=internals[\\/]base[\\/]stack)|node_modules[\\/](?:metaobject|\.vite[\\/]deps[\\/]metaobject))/;

let ownFolder: string | undefined;

const isOwnFrame = (frame: string): boolean => !!ownFolder && frame.includes(ownFolder);

const descend = (levels: number): number => levels && descend(levels - 1) + 1;

/** Gives an error the stack below a function's frame, less the library's own frames. */
export function startAtCaller(
  error: Error,
  below: unknown,
  capture = (Error as StackApi).captureStackTrace,
): void {
  const api = Error as StackApi;
  const limit = api.stackTraceLimit;
  if (!capture || !limit) return;
  try {
    descend(200);
  } catch {
    // V8 ends the process if it has to compile a pattern with the stack nearly full.
    return;
  }
  ownFolder ??= OWN_FOLDER.exec(String(new Error().stack).split('\n', 2).join(' '))?.[0] ?? '';
  // This fails in silence where the intrinsics are frozen, and is put back before any other code runs.
  Reflect.set(api, 'stackTraceLimit', limit + MOST_OWN_FRAMES);
  capture(error, below);
  // An engine that eliminates tail calls may not have that frame, and then drops them all.
  const { stack, message } = error;
  if (typeof stack === 'string' && !stack.replace(message, '').includes('\n')) {
    capture(error, startAtCaller);
  }
  Reflect.set(api, 'stackTraceLimit', limit);
  if (typeof error.stack !== 'string') return;
  const [heading, ...frames] = error.stack.split(/\n(?= {4}at )/);
  const others = frames.filter((frame) => !isOwnFrame(frame));
  // What is left may start with a built-in that led to a trap, such as `Reflect.set`.
  const start = others.findIndex((frame) => !frame.endsWith('(<anonymous>)'));
  const kept = start < 0 ? frames : others.slice(start);
  error.stack = [heading, ...kept.slice(0, limit)].join('\n');
}

const capturing = new WeakMap<ClassLayout, boolean>();

/** Whether a class's constructors are likely to call `Error.captureStackTrace(this)`. If this is wrongly no, that call throws. */
export const capturesStack = ({ layout, order }: ClassInfo): boolean =>
  memo(capturing, layout, () =>
    order.some(({ kind, native, name }) =>
      kind === Kind.ordinary ? name === 'Error' : readsProperty(native, 'captureStackTrace'),
    ),
  );
