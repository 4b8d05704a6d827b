import { createRequire } from 'node:module';
import type * as Metaobject from 'metaobject';

export type Library = typeof Metaobject;
export type Metaclass = Library['Class'];

const isLibrary = (exports: object): exports is Library =>
  ['Class', 'defclass', 'mop'].every((name) => Object.hasOwn(exports, name));

/**
 * The copies of the library that a user's file has loaded, which in another checkout are not this
 * command's. In Node each is a CommonJS module, also for `import`. With none, the command's own stands in.
 */
export async function loadedLibraries(): Promise<Library[]> {
  const loaded = Object.values(createRequire(import.meta.url).cache)
    .map((module) => Object(module?.exports))
    .filter(isLibrary);
  return loaded.length ? loaded : [await import('metaobject')];
}

export const isMetaclassOf = (
  { Class, precedenceOf }: Library,
  value: unknown,
): value is Metaclass =>
  value instanceof Class &&
  (precedenceOf(value as Metaclass) as readonly unknown[]).includes(Class);
