import { fail } from '../internals/base/errors.js';
import { Kind } from '../internals/base/model.js';
import type {
  AnyConstructor,
  ClassMembers,
  ClassOptions,
  ObjMembers,
} from '../internals/base/protocol-types.js';
import { baseOptions, classes } from '../internals/base/registry.js';
import { rootClass, rootMetaclass } from '../internals/bootstrap.js';
import { createClass } from '../internals/classes/class-object.js';
import { roots } from '../internals/classes/hierarchy.js';
import { resolveBases } from '../internals/classes/resolution.js';
import { defineNative } from '../internals/definition/definition.js';
import { checkNative } from '../internals/definition/native.js';
import { relink, superLinksOf } from '../internals/dispatch/links.js';
import {
  dataProperty,
  defineProperty,
  isFunction,
  isObject,
  ownKeys,
  type Table,
} from '../support/language.js';
import { copyMetadata } from '../support/metadata.js';
import { show, showName, showNames } from '../support/naming.js';
import { isPlainData } from '../support/prototypes.js';
import type {
  AllInstances,
  Bases,
  DeclarationOptions,
  DeclaredFrom,
  DefinedClass,
  DefineOptions,
  RootClass,
  RootMetaclass,
  WrittenFor,
} from './inference.js';
import type { SlotDeclarations, SlotValues } from './slot-inference.js';

/** The root class. Every class extends it. */
export const Obj = rootClass as RootClass;
/** An instance of any class. */
export type Obj = ObjMembers;

/** The root metaclass, and its own class. Call it to make a class from data; extend it for a metaclass. */
export const Class = rootMetaclass as RootMetaclass;
/** A class, seen as an instance of its metaclass. */
export type Class = ClassMembers;

function defineWithOptions(native: unknown, options: unknown = {}, name?: string): AnyConstructor {
  checkNative(native, name === undefined ? 'defclass' : `defclass(${show(name)})`);
  if (!isObject(options)) {
    fail(`The options of ${showName(name ?? native.name)} are ${show(options)}. Give an object.`);
  }
  if (name !== undefined && options.name !== undefined) {
    fail(`${showName(name)} is also given the option name. Give its name once.`);
  }
  const made = defineNative(
    native,
    Kind.defined,
    name === undefined ? options : { ...options, name },
  );
  // Legacy decorators file their metadata under the native class. That of a field which is no slot cannot be asked for.
  const info = classes.get(native);
  if (info?.publicClass !== made) return made;
  copyMetadata(native, made, [undefined, ...ownKeys(native)]);
  copyMetadata(native.prototype, info.prototype!, [
    ...ownKeys(native.prototype),
    ...info.layout.slots.keys(),
  ]);
  return made;
}

function decorate(native: unknown, options: Table, context: unknown): AnyConstructor {
  // A compiler gives a class its metadata only after the decorators, too late for the metaclass.
  const { metadata } = Object(context);
  const key = (Symbol as { metadata?: symbol }).metadata ?? Symbol.for('Symbol.metadata');
  if (metadata) defineProperty(native as object, key, dataProperty(metadata));
  const made = defineWithOptions(native, options);
  const info = classes.get(native as object);
  if (info) superLinksOf(info).isDecorated = true;
  info?.representation.refresh();
  return made;
}

/** As a decorator: `@defclass class Point extends Obj {}`. */
export function defclass<Native extends AnyConstructor>(
  native: Native,
  context: ClassDecoratorContext,
): Native;
/** Makes a class from a native class, by calling its metaclass. Use the result from then on. */
export function defclass<
  Native extends AnyConstructor,
  Meta extends AnyConstructor<ClassMembers> = RootMetaclass,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
  Written = unknown,
>(
  native: Native,
  options?: DefineOptions<
    Native,
    Meta,
    SlotDeclarations<InstanceType<Native>, Defaults, Computed, Checked, Fixed, Written> & Written
  >,
): DefinedClass<
  Native,
  Meta,
  SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Native>, Written>,
  WrittenFor<Native, Meta, Written>
>;
/** Makes a class whose name no bundler changes. With no inner name, the outer one serves in its body. */
export function defclass<
  Native extends AnyConstructor,
  Meta extends AnyConstructor<ClassMembers> = RootMetaclass,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
  Written = unknown,
>(
  name: string,
  native: Native,
  options?: DefineOptions<
    Native,
    Meta,
    SlotDeclarations<InstanceType<Native>, Defaults, Computed, Checked, Fixed, Written> & Written
  > & { name?: never },
): DefinedClass<
  Native,
  Meta,
  SlotValues<Defaults, Computed, Checked, Fixed, InstanceType<Native>, Written>,
  WrittenFor<Native, Meta, Written>
>;
/** As a decorator with options: `@defclass({ metaclass })`. */
export function defclass(
  options: ClassOptions & Record<string, unknown>,
): <Native extends AnyConstructor>(native: Native, context?: ClassDecoratorContext) => Native;
export function defclass(first: unknown, second?: unknown, third?: unknown): unknown {
  if (typeof first === 'string') return defineWithOptions(second, third, first);
  if (isObject(first) && !isFunction(first)) {
    return (native: unknown, context: unknown) => decorate(native, first, context);
  }
  const isDecorator = isObject(second) && second.kind === 'class' && second.addInitializer;
  return isDecorator ? decorate(first, {}, second) : defineWithOptions(first, second);
}

/** Several bases, most important first: `class D extends bases(B, C)`. */
export function bases<const List extends readonly AnyConstructor[]>(...list: List): Bases<List>;
/** Bases and then the options of `defclass`, for a class declaration: `class User extends bases(Row, { metaclass: Model })`. */
export function bases<
  const List extends readonly AnyConstructor[],
  Meta extends AnyConstructor<ClassMembers> = RootMetaclass,
  Defaults = object,
  Computed = object,
  Checked = object,
  Fixed = object,
  Written = unknown,
>(
  ...list: [
    ...List,
    DeclarationOptions<
      List,
      Meta,
      SlotDeclarations<AllInstances<List>, Defaults, Computed, Checked, Fixed, Written> & Written
    >,
  ]
): DeclaredFrom<
  List,
  Meta,
  SlotValues<Defaults, Computed, Checked, Fixed, AllInstances<List>, Written>,
  Written
>;
export function bases(...list: unknown[]): unknown {
  const last = list.at(-1);
  const options = isObject(last) && isPlainData(last) && !Array.isArray(last) && { ...list.pop()! };
  const resolved = resolveBases(`bases(${list.map(show).join(', ')})`, list);
  const info = createClass(Kind.baseList, `bases(${showNames(resolved)})`, roots.meta.layout);
  info.bases = resolved;
  // The subclass's metaclass decides the real order. This one serves the subclass's static
  // initialisers, which run before that, and it too puts each class before its superclasses.
  info.order.push(...[...new Set(resolved.flatMap((base) => base.order).reverse())].reverse());
  // A subclass's prototype can be tested with `instanceof` before that class is defined.
  for (const each of info.order.slice(1)) {
    if (!resolved[0].order.includes(each)) each.representation.mayBeOffChain();
  }
  if (options) baseOptions.set(info, options);
  relink(info);
  return info.publicClass;
}
