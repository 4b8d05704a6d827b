import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Class, precedenceOf } from 'metaobject';
import { metaobject, onSystems, usedSystem } from '../systems.js';
import { basics } from '../workloads.js';

const isMetaclass = (value) => value instanceof Class && precedenceOf(value).includes(Class);

/** A user's metaclass: the default export of a module. */
export async function loadMetaclass(file) {
  if (!existsSync(file)) {
    throw new Error(
      `There is no file ${file}. Give the path of a module that exports a metaclass.`,
    );
  }
  const module = await import(pathToFileURL(resolve(file))).catch((cause) => {
    throw new Error(`${file} failed to load: ${cause.message}`, { cause });
  });
  if (!isMetaclass(module.default)) {
    const named = Object.keys(module).find((name) => isMetaclass(module[name]));
    const body = named ?? 'defclass(class Mine extends Class {})';
    throw new Error(
      `The default export of ${file} is not a metaclass of this copy of metaobject. Write: export default ${body};`,
    );
  }
  return module.default;
}

/** A metaclass may change any result, so each is only required to be a number. */
export const metaclassCases = (file) =>
  Object.entries(basics).map(([id, { title, expected, run }]) => ({
    id,
    title,
    expected,
    subject: 'yours',
    against: ['standard'],
    contenders: {
      ...onSystems({ standard: metaobject }, run),
      async yours() {
        usedSystem(metaobject());
        const batch = run(metaobject({ metaclass: await loadMetaclass(file) }));
        return Object.assign(batch, { accepts: (result) => typeof result === 'number' });
      },
    },
  }));
