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
import { followInSuper, roots } from '../internals/classes/hierarchy.js';
import { classFor, resolveBases } from '../internals/classes/resolution.js';
import { defineNative } from '../internals/definition/definition.js';
import { Way } from '../internals/definition/native-in-transit.js';
import { checkNative } from '../internals/definition/native.js';
import { likelyOrder } from '../internals/definition/precedence.js';
import { awaitingDefinition, nearestKnownClass } from '../internals/dispatch/first-use.js';
import { relink, superLinksOf } from '../internals/dispatch/links.js';
import {
  dataProperty,
  defineProperty,
  isFunction,
  isObject,
  ownKeys,
  type Constructor,
  type Table,
} from '../support/language.js';
import { copyMetadata, metadataKey } from '../support/metadata.js';
import { show, showName, showNames } from '../support/naming.js';
import { isPlainData } from '../support/prototypes.js';
import { isClassSyntax } from '../support/source/guesses.js';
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

const isClassContext = (value: unknown): value is ClassDecoratorContext =>
  isObject(value) && value.kind === 'class' && !!value.addInitializer;

function decorate(native: unknown, options: Table, context: unknown): AnyConstructor {
  // A compiler gives a class its metadata only after the decorators, too late for the metaclass.
  const { metadata } = Object(context);
  if (metadata) defineProperty(native as object, metadataKey(), dataProperty(metadata));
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
  return isClassContext(second) ? decorate(first, {}, second) : defineWithOptions(first, second);
}

/**
 * Defines a declared class now, and not at its first use. Gives that very class. As a decorator, it
 * waits for the decorators of the members and for the static fields.
 */
export function define<Type extends AnyConstructor>(
  type: Type,
  context?: ClassDecoratorContext,
): Type;
export function define(type: unknown, context?: unknown): unknown {
  if (!nearestKnownClass(type)) {
    fail(
      `define was given ${show(type)}. Give a class that extends Obj or bases(…), with any options in bases(…).`,
    );
  }
  // An array's `forEach` passes an index.
  if (isObject(context) && !isClassContext(context)) {
    fail(`define takes no options for ${show(type)}. Give them in bases(…).`);
  }
  function defineNow(): void {
    if (classes.has(type as object)) return;
    if (isClassSyntax(type)) defineNative(type as Constructor, Kind.declared, {}, Way.asItself);
    else classFor(type);
  }
  if (isClassContext(context)) {
    awaitingDefinition.add(type as object);
    context.addInitializer(defineNow);
  } else defineNow();
  return type;
}

/** A class takes its options at its first use, by when the program may have changed its object of slots. */
function asGivenNow(options: Table): Table {
  const copyOf = (value: unknown, inner = (each: unknown): unknown => each): unknown =>
    isObject(value) && isPlainData(value) && !Array.isArray(value)
      ? Object.fromEntries(ownKeys(value).map((key) => [key, inner(value[key])]))
      : value;
  const { slots } = options;
  return { ...options, ...(slots !== undefined && { slots: copyOf(slots, copyOf) }) };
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
  const options =
    isObject(last) && isPlainData(last) && !Array.isArray(last) && asGivenNow(list.pop() as Table);
  const resolved = resolveBases(`bases(${list.map(show).join(', ')})`, list);
  const info = createClass(Kind.baseList, `bases(${showNames(resolved)})`, roots.meta.layout);
  info.bases = resolved;
  info.order = likelyOrder(info);
  followInSuper(info.order, []);
  // A subclass's prototype can be tested with `instanceof` before that class is defined.
  for (const each of info.order.slice(1)) {
    if (!resolved[0].order.includes(each)) each.representation.mayBeOffChain();
  }
  if (options) baseOptions.set(info, options);
  relink(info);
  return info.publicClass;
}
