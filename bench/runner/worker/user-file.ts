// Reads what a user's module exports, and names what is wrong with it.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Case } from '../case.js';
import { describeError } from './errors.js';
import { isMetaclassOf, loadedLibraries, type Library } from './library.js';
import { standardCases, type Options } from './standard-cases.js';
import { workloadCases } from './workload-cases.js';

type Exports = Record<string, unknown>;

const isObject = (value: unknown): value is Exports => typeof value === 'object' && value !== null;

/** An ES module's syntax error has no place, but Node's own check prints one. */
function placeOfSyntaxError(path: string): string {
  const { stderr } = spawnSync(process.execPath, ['--check', path], { encoding: 'utf8' });
  const line = parseInt(stderr.split(`${basename(path)}:`)[1]);
  return line ? ` (${basename(path)}:${line})` : '';
}

async function exportsOf(path: string): Promise<Exports> {
  if (!existsSync(path)) {
    throw new Error(
      `There is no file ${path}. Give the path of a module that exports a metaclass or workloads.`,
    );
  }
  const module: Exports = await import(pathToFileURL(path).href).catch((cause) => {
    if (/^ERR_(UNKNOWN_FILE_EXTENSION|UNSUPPORTED_TYPESCRIPT_SYNTAX)$/.test(cause?.code)) {
      throw new Error(
        `Node ${process.versions.node} cannot load ${path}: ${cause.message}. Compile it to JavaScript first, or install tsx and set NODE_OPTIONS="--import tsx". Node 22.18 and later load most TypeScript as it is.`,
        { cause },
      );
    }
    const message = describeError(cause, path);
    const place =
      cause instanceof SyntaxError && message === cause.message ? placeOfSyntaxError(path) : '';
    throw new Error(`${path} failed to load: ${message}${place}`, { cause });
  });
  // All the exports of a CommonJS module are its default.
  const inner = module.default;
  return isObject(inner) && ('default' in inner || 'workloads' in inner) ? inner : module;
}

/** A file may export `options` for a purpose of its own, so one that has other keys only gets a warning. */
function optionsOf({ options = {} }: Exports, path: string, warnings: string[]): Options {
  const FORM = 'Write: export const options = { class: { … }, wrap: { … } };';
  const { class: forClass = {}, wrap = {}, ...others } = isObject(options) ? options : { options };
  if (!isObject(forClass) || !isObject(wrap)) {
    throw new Error(
      `options.${isObject(wrap) ? 'class' : 'wrap'} of ${path} is not an object. ${FORM}`,
    );
  }
  const unused = Object.keys(others).join(', ');
  if (unused) {
    warnings.push(`The standard cases do not use these options of ${path}: ${unused}. ${FORM}`);
  }
  return { class: forClass, wrap };
}

export async function loadUserFile(
  path: string,
): Promise<{ cases: Case[]; warnings: string[]; library: Library }> {
  const exports = await exportsOf(path);
  const libraries = await loadedLibraries();
  const ownerOf = (value: unknown): Library | undefined =>
    libraries.find((each) => isMetaclassOf(each, value));
  const { default: metaclass } = exports;
  const library = ownerOf(metaclass) ?? libraries[0];
  const warnings: string[] = [];
  const hasMetaclass = isMetaclassOf(library, metaclass);
  if (!hasMetaclass && !(metaclass === undefined && exports.workloads)) {
    const named = Object.keys(exports).find((name) => ownerOf(exports[name]));
    throw new Error(
      `The default export of ${path} is not a metaclass. Write: export default ${named ?? 'class Mine extends Class {}'};`,
    );
  }
  const cases = [
    ...(hasMetaclass ? standardCases(library, metaclass, optionsOf(exports, path, warnings)) : []),
    ...('workloads' in exports ? workloadCases(library, exports.workloads, path) : []),
  ];
  return { cases, warnings, library };
}
