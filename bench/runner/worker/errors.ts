import { basename } from 'node:path';
import { inspect } from 'node:util';

/** The message of an error, with the line of the user's file that it came through. */
export function describeError(thrown: unknown, path: string): string {
  if (typeof (thrown as Error)?.message !== 'string') {
    return typeof thrown === 'string' ? thrown : inspect(thrown);
  }
  const { message, stack } = thrown as Error;
  const file = basename(path);
  const frames = String(stack).replace(message, '');
  const after = [file, encodeURI(file)].map((name) => frames.split(`${name}:`)[1]).find(Boolean);
  const line = parseInt(after ?? '');
  return line ? `${message} (${file}:${line})` : message;
}
