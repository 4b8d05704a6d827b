import { ownKeys, type Constructor, type Key } from '../support/language.js';
import { classes } from '../internals/base/registry.js';

/** What the package reflect-metadata adds to `Reflect`, for legacy decorators. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object, key?: Key): unknown[];
  getOwnMetadata(name: unknown, target: object, key?: Key): unknown;
  defineMetadata(name: unknown, value: unknown, target: object, key?: Key): void;
}

/**
 * Legacy decorators file their metadata under the native class, and programs ask the finished one.
 * It can only be asked for by key, so that of a field which is no slot is out of reach.
 */
export function copyMetadata(native: Constructor, finished: Constructor): void {
  const api = Reflect as unknown as MetadataApi;
  const info = classes.get(native);
  if (!api.getOwnMetadataKeys || !info || info.publicClass !== finished) return;
  const copy = (from: object, to: object, keys: (Key | undefined)[]): void => {
    for (const key of keys) {
      for (const name of api.getOwnMetadataKeys!(from, key)) {
        api.defineMetadata(name, api.getOwnMetadata(name, from, key), to, key);
      }
    }
  };
  copy(native, finished, [undefined, ...ownKeys(native)]);
  copy(native.prototype, info.prototype!, [
    ...ownKeys(native.prototype),
    ...info.layout.slots.keys(),
  ]);
}
