import type { Key } from './language.js';

/** What the package reflect-metadata adds to `Reflect`, for legacy decorators. */
interface MetadataApi {
  getOwnMetadataKeys?(target: object, key?: Key): unknown[];
  getOwnMetadata(name: unknown, target: object, key?: Key): unknown;
  defineMetadata(name: unknown, value: unknown, target: object, key?: Key): void;
}

/** That package files metadata by identity, so an object that takes another's place needs a copy of it. Gives `to`. */
export function copyMetadata<Target extends object>(
  from: object,
  to: Target,
  keys: (Key | undefined)[] = [undefined],
): Target {
  const api = Reflect as unknown as MetadataApi;
  for (const key of api.getOwnMetadataKeys && from !== to ? keys : []) {
    for (const name of api.getOwnMetadataKeys!(from, key)) {
      api.defineMetadata(name, api.getOwnMetadata(name, from, key), to, key);
    }
  }
  return to;
}
