import {
  asConstructor,
  getPrototypeOf,
  isFunction,
  isObject,
  memo,
  type Constructor,
  type Fn,
} from '../../support/language.js';
import { show } from '../../support/naming.js';
import { constructorOf } from '../../support/prototypes.js';
import { isBuiltIn, isClassSyntax } from '../../support/source/guesses.js';
import { fail } from '../base/errors.js';
import { Kind, metaOf, selfOf, type ClassInfo } from '../base/model.js';
import {
  baseOptions,
  classes,
  dependentsOf,
  definer,
  nearestClass,
  prototypes,
  reachedFrom,
  trueParent,
} from '../base/registry.js';
import { nearestKnownClass } from '../dispatch/first-use.js';
import { createClass } from './class-object.js';
import { checkNotRefused } from '../base/written-body.js';
import { setPrecedence, roots } from './hierarchy.js';
import { relabel } from './statics-storage.js';

/** Makes the class that stands for an ordinary prototype, or for what has none. */
export function createOrdinaryClass(
  name: string,
  prototype: object | null,
  base: ClassInfo,
  constructor?: object,
): ClassInfo {
  const info = createClass(Kind.ordinary, name, roots.meta.layout);
  info.prototype = prototype;
  info.members = prototype ?? {};
  info.statics = constructor ?? Object.create(null, { name: { value: name } });
  info.bases = [base];
  setPrecedence(info, [info, ...base.order], []);
  if (prototype) prototypes.set(prototype, info);
  return info;
}

let nullClass: ClassInfo | undefined;

/** The class whose instances have this prototype. A declared class is defined on first sight. */
export function classOfPrototype(prototype: object | null): ClassInfo {
  if (!prototype) return (nullClass ??= createOrdinaryClass('Object', null, roots.obj));
  const unknown: object[] = [];
  let known: object | null = prototype;
  while (known && !prototypes.has(known)) known = trueParent((unknown[unknown.length] = known));
  let info = known ? prototypes.get(known)! : roots.obj;
  for (const each of unknown.reverse()) {
    const constructor = constructorOf(each);
    // `Object.prototype` ends every lookup anyway, so it takes no place in a list.
    const isRoot =
      info.kind === Kind.ordinary && info.name === 'Object' && !getPrototypeOf(info.members);
    const isOurs = info.kind !== Kind.ordinary && (each !== unknown[0] || known);
    info =
      constructor && isOurs
        ? defineDeclared(constructor)
        : createOrdinaryClass(
            constructor?.name ?? info.name,
            each,
            isRoot ? roots.obj : info,
            constructor,
          );
  }
  return info;
}

/** The classes for ES5 constructors that their own prototypes do not name. */
const unnamed = new WeakMap<object, ClassInfo>();

/** An ES5 prototype may name no constructor or another, and its class may have been recorded without this constructor. */
function withConstructor(info: ClassInfo, constructor: Fn): ClassInfo {
  if (info.kind !== Kind.ordinary || info.statics === constructor) return info;
  if (!isFunction(info.statics)) {
    info.statics = constructor;
    relabel(info, constructor.name);
    for (const each of reachedFrom(info)) {
      if (each.kind === Kind.ordinary) setPrecedence(each, each.order, []);
    }
    return info;
  }
  // A Proxy around a class shows the same source as a built-in, and stands for that class.
  if (isBuiltIn(constructor)) return info;
  return memo(unnamed, constructor, () => {
    const other = createOrdinaryClass(constructor.name, null, info, constructor);
    other.prototype = info.prototype;
    return other;
  });
}

/** Whether a class was written to extend one of ours. Its prototype may since have lost its `constructor`, or its parent. */
const extendsOurClass = (type: object): boolean => !!nearestKnownClass(type) && isClassSyntax(type);

const defineDeclared = (native: Constructor): ClassInfo =>
  classFor(definer.defineNative(native, Kind.declared))!;

export const classForNewTarget = (newTarget: Constructor): ClassInfo | undefined =>
  classes.get(newTarget) ??
  (extendsOurClass(newTarget) ? defineDeclared(newTarget) : classFor(newTarget));

/** The class that a value is, or stands for. */
export function classFor(value: unknown): ClassInfo | undefined {
  if (!isFunction(value)) return;
  const known = classes.get(value);
  if (known) return known;
  const { prototype } = value;
  if (!isObject(prototype)) return;
  return extendsOurClass(value) && nearestClass(prototype)
    ? defineDeclared(asConstructor(value))
    : withConstructor(classOfPrototype(prototype), value);
}

export function resolveBases(name: string, bases: unknown): ClassInfo[] {
  if (!Array.isArray(bases)) {
    fail(`The bases of ${name} are ${show(bases)}. Give an array of classes.`);
  }
  const resolved = Array.from(bases).flatMap((base) => {
    const info = base === Object ? roots.obj : classFor(base)?.named;
    if (!info) fail(`A base of ${name} is ${show(base)}, which is not a class. Give a class.`);
    checkNotRefused(info);
    if (!info.order.includes(roots.obj)) {
      fail(
        `${name} cannot extend ${info.name}, whose precedence is still being decided. Extend it afterwards.`,
      );
    }
    if (baseOptions.has(info)) {
      fail(
        `A base of ${name} is ${info.name} with options, which only a class that extends it can take. Give the options to ${name}.`,
      );
    }
    return info.kind === Kind.baseList ? info.bases : info;
  });
  const seen = new Set<ClassInfo>();
  for (const base of resolved) {
    if (seen.has(base)) fail(`${name} has the base ${base.name} twice. List it once.`);
    seen.add(base);
  }
  return resolved[0] ? resolved : [roots.obj];
}

export function resolveMetaclass(name: string, metaclass: unknown): ClassInfo {
  const info = metaclass === undefined ? roots.meta : classFor(metaclass)?.named;
  return info?.isMeta
    ? info
    : fail(`The metaclass of ${name} is ${show(metaclass)}. Give a class that extends Class.`);
}

const derived = new WeakSet<ClassInfo>();

/** The most specific of a given metaclass and those of the bases, derived if they are unrelated. */
export function chooseMetaclass(given: ClassInfo[], bases: ClassInfo[]): ClassInfo {
  const all = [...new Set([...given, ...bases.map((base) => metaOf(base).named)])];
  const leaves = all.filter(
    (meta) => !all.some((other) => other !== meta && other.order.includes(meta)),
  );
  if (!leaves[1]) return leaves[0];
  const isSame = (meta: ClassInfo): boolean =>
    derived.has(meta) &&
    meta.bases.length === leaves.length &&
    leaves.every((leaf, index) => meta.bases[index] === leaf);
  const meta =
    dependentsOf(leaves[0]).find(isSame) ??
    classFor(
      new (selfOf(roots.meta))(leaves.map((leaf) => leaf.name).join('+'), leaves.map(selfOf)),
    )!;
  derived.add(meta);
  return meta;
}
