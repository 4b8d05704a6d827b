import { kindOf } from '../../support/prototypes.js';
import { trueParent } from './registry.js';

const opaqueValues = new WeakSet<object>();

/** Changes whenever an object that was reached before may no longer be. */
export const reachability = { revision: 0 };

export function markOpaque(object: object): void {
  opaqueValues.add(object);
  reachability.revision++;
}

export const isOpaque = (object: object): boolean => opaqueValues.has(object);

export const builtInKind = (object: object): string => kindOf(object, trueParent);

/** The standard `mop.reach`. Native code reads bytes, dates and raw JSON through no trap, so it would misread a wrapper. */
export function isReached(value: object): boolean {
  if (isOpaque(value) || ArrayBuffer.isView(value)) return false;
  const kind = builtInKind(value);
  if ((JSON as { isRawJSON?(value: object): boolean }).isRawJSON?.(value)) return false;
  return kind !== 'Date' && kind !== 'ArrayBuffer' && kind !== 'SharedArrayBuffer';
}
