import { fail, show, showNames } from '../internals/base/errors.js';
import { isFunction, isObject, type Table } from '../internals/base/language.js';
import { Kind } from '../internals/base/model.js';
import { rootClass, rootMetaclass } from '../internals/bootstrap.js';
import { createClass } from '../internals/classes/class-object.js';
import { defineNative } from '../internals/classes/definition.js';
import { roots } from '../internals/classes/hierarchy.js';
import { checkNative } from '../internals/classes/native.js';
import { resolveBases } from '../internals/classes/resolution.js';
import { relink } from '../internals/dispatch/links.js';
import type {
  Bases,
  DefinedClass,
  DefineOptions,
  RootClass,
  RootMetaclass,
  SlotDeclarations,
  SlotValues,
} from './inference.js';
import type { ClassMembers, ClassOptions, Constructor, ObjMembers } from './types.js';

/** The root class. Every class extends it. */
export const Obj = rootClass as RootClass;
/** An instance of any class. */
export type Obj = ObjMembers;

/** The root metaclass, and its own class. Call it to make a class from data; extend it for a metaclass. */
export const Class = rootMetaclass as RootMetaclass;
/** A class, seen as an instance of its metaclass. */
export type Class = ClassMembers;

/** As a decorator: `@defclass class Point extends Obj {}`. */
export function defclass<Native extends Constructor>(
  native: Native,
  context: ClassDecoratorContext,
): Native;
/** Makes a class from a native class, by calling its metaclass. Use the result from then on. */
export function defclass<
  Native extends Constructor,
  Meta extends Constructor<ClassMembers> = RootMetaclass,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
>(
  native: Native,
  options?: DefineOptions<
    Native,
    Meta,
    SlotDeclarations<InstanceType<Native>, Defaults, Computed, Checked, Fixed>
  >,
): DefinedClass<Native, Meta, SlotValues<Defaults, Computed, Checked, Fixed>>;
/** As a decorator with options: `@defclass({ metaclass })`. */
export function defclass(
  options: ClassOptions & Record<string, unknown>,
): <Native extends Constructor>(native: Native, context?: ClassDecoratorContext) => Native;
export function defclass(native: unknown, options: unknown = {}): unknown {
  if (isObject(native) && !isFunction(native)) {
    return (decorated: unknown) => defclass(decorated as Constructor, native);
  }
  checkNative(native, 'defclass');
  if (!isObject(options)) {
    fail(`The options of ${show(native)} are ${show(options)}. Give an object.`);
  }
  const isDecorator = options.kind === 'class' && options.addInitializer;
  return defineNative(native, Kind.defined, isDecorator ? {} : (options as Table));
}

/** Several bases, most important first: `class D extends bases(B, C)`. */
export function bases<const List extends readonly Constructor[]>(...list: List): Bases<List> {
  const resolved = resolveBases(`bases(${list.map(show).join(', ')})`, list);
  const info = createClass(Kind.baseList, `bases(${showNames(resolved)})`, roots.meta.layout);
  info.bases = resolved;
  // The subclass's metaclass decides the real order. This one serves the subclass's static
  // initialisers, which run before that, and it too puts each class before its superclasses.
  info.order.push(...[...new Set(resolved.flatMap((base) => base.order).reverse())].reverse());
  relink(info);
  return info.publicClass as never;
}
