import { fail, show } from '../base/errors.js';
import {
  describeOwn,
  getPrototypeOf,
  isFunction,
  isObject,
  type Constructor,
} from '../base/language.js';
import { Kind, metaOf, selfOf, upcalls, type ClassInfo } from '../base/model.js';
import { classes, depend, dependentsOf, prototypes } from '../base/registry.js';
import { assign, type Undo } from '../base/transaction.js';
import { relink } from '../dispatch/links.js';
import { createClass } from './class-object.js';

/** `Obj` and `Class`, which the bootstrap sets. */
export const roots = {} as { obj: ClassInfo; meta: ClassInfo };

/** Gives a class its precedence list, and has `super` follow it in each class on the list. */
export function place(info: ClassInfo, order: ClassInfo[], undo: Undo): void {
  assign(undo, info, 'order', order);
  const ordinary = order.filter((each) => each.kind === Kind.ordinary && isFunction(each.statics));
  const foreign = ordinary.find((each) => ordinary.every((other) => each.order.includes(other)));
  if (ordinary[0] && !foreign) {
    const other = ordinary.find((each) => !ordinary[0].order.includes(each))!;
    fail(
      `${info.name} cannot extend both ${ordinary[0].name} and ${other.name}: each ordinary class makes its own object. Extend one, and keep the other in a field.`,
    );
  }
  assign(undo, info, 'ordinaryBase', foreign);
  assign(undo, info, 'isMeta', order.includes(roots.meta));
  if (foreign && info.isMeta) {
    fail(`The metaclass ${info.name} cannot extend ${foreign.name}. Keep that in a field.`);
  }
  undo.push(() => relink(info));
  assign(undo, info, 'next', order[1]);
  relink(info);
  order.forEach((each, index) => {
    if (each.next && each.next !== order[index + 1]) {
      undo.push(() => relink(each));
      assign(undo, each, 'next', undefined);
      relink(each);
    }
  });
  const inherited = new Set(info.bases.flatMap((base) => base.order));
  const added = order.filter((each) => each !== info && !inherited.has(each));
  for (const source of [...info.bases, ...added, metaOf(info)]) undo.push(depend(info, source));
}

const constructorOf = (prototype: object): Constructor | undefined => {
  const constructor = describeOwn(prototype, 'constructor')?.value;
  return isFunction(constructor) && constructor.prototype === prototype
    ? (constructor as never)
    : undefined;
};

/** Makes the class that stands for an ordinary prototype, or for what has none. */
export function createStandIn(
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
  place(info, [info, ...base.order], []);
  if (prototype) prototypes.set(prototype, info);
  return info;
}

let nullClass: ClassInfo | undefined;

/** The class whose instances have this prototype. A plain subclass is adopted on first sight. */
export function classOfPrototype(prototype: object | null, given?: Constructor): ClassInfo {
  if (!prototype) return (nullClass ??= createStandIn('Object', null, roots.obj));
  const unknown: object[] = [];
  let above: object | null = prototype;
  while (above && !prototypes.has(above)) above = getPrototypeOf((unknown[unknown.length] = above));
  let info = above ? prototypes.get(above)! : roots.obj;
  for (const each of unknown.reverse()) {
    const constructor = constructorOf(each) ?? (each === prototype ? given : undefined);
    const isRoot =
      info.kind === Kind.ordinary && info.name === 'Object' && !getPrototypeOf(info.members);
    const isOurs = info.kind !== Kind.ordinary && (each !== unknown[0] || above);
    info =
      constructor && isOurs
        ? upcalls.adopt(constructor)
        : // `Object.prototype` ends every lookup anyway, so it takes no place in a list.
          createStandIn(
            constructor?.name ?? info.name,
            each,
            isRoot ? roots.obj : info,
            constructor,
          );
  }
  return info;
}

/** The class that a value is, or stands for. */
export function classFor(value: unknown): ClassInfo | undefined {
  if (!isFunction(value)) return;
  return (
    classes.get(value) ??
    (isObject(value.prototype) ? classOfPrototype(value.prototype, value as never) : undefined)
  );
}

export function resolveBases(name: string, bases: unknown): ClassInfo[] {
  if (!Array.isArray(bases)) {
    fail(`The bases of ${name} are ${show(bases)}. Give an array of classes.`);
  }
  const resolved = Array.from(bases).flatMap((base) => {
    const info = base === Object ? roots.obj : classFor(base)?.named;
    if (!info) fail(`A base of ${name} is ${show(base)}, which is not a class. Give a class.`);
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
