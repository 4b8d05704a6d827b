import { describeOwn, ownKeys, type Key, type Table } from './language.js';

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

/** The key of what standard decorators note. An engine that lacks it gets the one that compilers fall back on. */
export const metadataKey = (): symbol =>
  (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata');

/** What the decorators of a class have noted, under its key. It is empty if they have noted nothing. */
export function metadataOf(type: object): Table {
  const metadata = describeOwn(type, metadataKey())?.value;
  return ownKeys(Object(metadata)).length ? { [metadataKey()]: metadata } : {};
}
