import { fail, show } from '../base/errors.js';
import {
  construct,
  defineProperty,
  deleteProperty,
  describeOwn,
  getPrototypeOf,
  hasOwn,
  isAccessor,
  isExtensible,
  isFunction,
  isObject,
  ownKeys,
  rename,
  setPrototypeOf,
  sourceOf,
  type Constructor,
  type Key,
  type Table,
} from '../base/language.js';
import { Kind, metaOf, selfOf, Side, type ClassInfo } from '../base/model.js';
import { classes, dependentsOf, prototypes } from '../base/registry.js';
import { stepKeys } from '../base/symbols.js';
import { assign, attempt, remember, type Undo } from '../base/transaction.js';
import { Layout } from '../dispatch/layout.js';
import { createClass } from './class-object.js';
import { build, runConstructors } from './construction.js';
import { chooseMetaclass, classFor, place, resolveBases, resolveMetaclass } from './hierarchy.js';
import { asMembers, linkLiteral, putMembers } from './members.js';
import { migrate } from './migration.js';
import { trackClaims, type Claims } from './options.js';
import { specializeState } from './own-class.js';
import { computeOrder } from './precedence.js';
import { computeSlots, readDeclarations } from './slot-definitions.js';

const OPTIONS = ['name', 'metaclass', 'slots'];

/** A native class on its way through a metaclass, whose arguments have no room for it. */
interface Source {
  native: Constructor;
  kind: Kind;
  name: unknown;
  members: object;
}

/** One call of a metaclass, from its `hook.construct` to the end of its constructors. */
interface Definition {
  meta: ClassInfo;
  source?: Source;
  /** The members as the caller wrote them, and as the metaclass's constructor got them. */
  written: unknown;
  given: unknown;
  claims?: Claims;
  undo: Undo;
  info?: ClassInfo;
}

let offered: Source | undefined;
let current: Definition | undefined;

export function checkNative(native: unknown, caller: string): asserts native is Constructor {
  const known = classes.get(native as object);
  const problem =
    (known &&
      (known.kind !== Kind.plain || dependentsOf(known).some((each) => !each.implicit)) &&
      'is already in use as a class. Define each class once, before its subclasses') ||
    (!/^class\b/.test(sourceOf(native)) &&
      'is not written with class syntax. Pass class extends Obj {…}') ||
    (getPrototypeOf(native as object) === Function.prototype &&
      'extends nothing. Make it extend Obj') ||
    (!(isExtensible(native as object) && isExtensible((native as Constructor).prototype)) &&
      'is frozen. Freeze it afterwards');
  if (problem) fail(`${caller}: ${show(native)} ${problem}.`);
}

/** What a metaclass gets as `members`. Accessors are not enumerable, so that a spread runs none. */
function offerMembers(written: object, isNative?: boolean): Table {
  const members: Table = {};
  for (const key of ownKeys(written)) {
    const descriptor = describeOwn(written, key)!;
    if (isNative && key === 'constructor') continue;
    defineProperty(members, key, {
      ...descriptor,
      configurable: true,
      enumerable: !isAccessor(descriptor),
    });
  }
  return members;
}

/** Sends a native class through its metaclass. */
export function defineNative(native: Constructor, kind: Kind, options: Table = {}): Constructor {
  const { name = typeof native.name === 'string' ? native.name : '', metaclass } = options;
  const label = String(name);
  const bases = resolveBases(label, [getPrototypeOf(native)]);
  const meta = chooseMetaclass([resolveMetaclass(label, metaclass)], bases);
  const members = offerMembers(native.prototype, true);
  const outer = offered;
  offered = { native, kind, name, members };
  try {
    return new (selfOf(meta))(
      name,
      bases.map((base) => base.face),
      members,
      options,
    ) as Constructor;
  } finally {
    offered = outer;
  }
}

/** The standard `hook.construct` of a metaclass. */
export function makeClass(meta: ClassInfo, args: unknown[]): object {
  const [name, bases = [], members = {}, options = {}] = args;
  let claims: Claims | undefined;
  // A metaclass may have a constructor with arguments of its own, which are left alone.
  if (typeof name === 'string' && Array.isArray(bases)) {
    claims = trackClaims(options, OPTIONS, name);
    const chosen = chooseMetaclass(
      [meta, resolveMetaclass(name, claims.options.metaclass)],
      resolveBases(name, bases),
    );
    if (chosen !== meta) return construct(selfOf(chosen), args);
    args = [name, bases, isObject(members) ? offerMembers(members) : members, claims.options];
  }
  const source =
    offered && (offered.members === members || offered.name === name) ? offered : undefined;
  const outer = current;
  if (source) offered = undefined;
  try {
    return attempt((undo) => {
      const definition: Definition = (current = {
        meta,
        source,
        written: members,
        given: args[2],
        claims,
        undo,
      });
      const made = build(runConstructors, meta, args);
      // A metaclass that keeps the options on the class may read any of them later.
      if (!Object.values(definition.info?.native ?? {}).includes(claims?.options)) claims?.settle();
      if (definition.info?.kind === Kind.defined) sealNative(definition.info);
      return made;
    });
  } finally {
    current = outer;
  }
}

/** Members live behind `C.prototype`. A patch to the native prototype must fail, not go unseen. */
export const sealNative = (info: ClassInfo): unknown => Object.freeze(info.native.prototype);

/** Records what it takes to give a native class back as it was written. */
export function claimNative(native: Constructor, undo: Undo): void {
  const before = classes.get(native);
  remember(undo, native);
  remember(undo, native.prototype);
  undo.push(() => {
    classes.delete(native);
    prototypes.delete(native.prototype);
    if (!before) return;
    classes.set(native, before);
    prototypes.set(native.prototype, before);
  });
}

/** Makes the object that the constructors of a metaclass run on. */
export function allocateClass(meta: ClassInfo): ClassInfo {
  const definition = current?.meta === meta && !current.info ? current : undefined;
  const source = definition?.source;
  const adopted = classes.get(source?.native as object);
  if (source) claimNative(source.native, definition.undo);
  const info = createClass(source?.kind ?? Kind.defined, '', meta.layout, source?.native);
  if (definition) definition.info = info;
  if (adopted) supersede(adopted, info, definition!.undo);
  return info;
}

/** Hands on the instances that a class made before it was defined, as in `static origin = new Point()`. */
export function supersede(adopted: ClassInfo, info: ClassInfo, undo: Undo): void {
  const { layout } = adopted;
  assign(undo, adopted, 'implicit', true);
  assign(undo, layout, 'info', info);
  assign(undo, layout, 'upgrade', (state) =>
    attempt((steps) => migrate(state, info.layout, steps, false)),
  );
  layout.reset();
}

/** Computes a class's precedence and slots from its bases, as a new generation. */
export function shape(info: ClassInfo, undo: Undo): void {
  assign(undo, info, 'layout', new Layout(info, new Map()));
  place(info, computeOrder(info), undo);
  info.layout.slots = computeSlots(info);
  info.layout.reset();
}

/** Installs members. Hooks among the statics go to a class of the class's own. */
export function install(info: ClassInfo, members: Table<PropertyDescriptor>, undo: Undo): void {
  const { native } = info;
  const hooks = ownKeys(native).filter((key) => stepKeys.includes(key) || key === 'undefined');
  assign(undo, info, 'declaredKeys', [ownKeys(native.prototype), ownKeys(native)]);
  if (info.kind === Kind.defined) setPrototypeOf(native.prototype, info.above);
  putMembers(info, members, undo);
  if (hooks[0])
    specializeState(
      info.state,
      Object.fromEntries(hooks.map((key) => [key, describeOwn(native, key)!])),
      undo,
    );
  for (const key of hooks) deleteProperty(native, key);
}

export function setName(info: ClassInfo, name: unknown, undo: Undo): void {
  if (typeof name !== 'string') fail(`The name of a class is ${show(name)}. Give a string.`);
  assign(undo, info, 'name', name || '(anonymous)');
  if (typeof info.native.name === 'string') rename(info.native, name);
}

/** The constructor of `Class`. */
export function initializeClass(
  info: ClassInfo,
  name: unknown,
  bases: unknown = [],
  members: unknown = {},
  options: unknown = {},
): void {
  if (current?.info !== info) {
    // A native `new` on the metaclass: this constructor is all that we see of the call.
    const outer = current;
    try {
      return attempt((undo) => {
        current = { meta: metaOf(info), written: members, given: members, undo, info };
        initializeClass(info, name, bases, members, options);
      });
    } finally {
      current = outer;
    }
  }
  const { source, claims, undo, meta, written, given } = current;
  setName(info, name, undo);
  if (claims) claims.arrived(Object(options));
  else trackClaims(options, OPTIONS, info.name).settle();
  if (!isObject(members)) fail(`The members of ${info.name} are ${show(members)}. Give an object.`);
  info.bases = resolveBases(info.name, bases);
  const stranger = info.bases.find((base) => !meta.order.includes(metaOf(base).nominal));
  if (stranger)
    fail(
      `${info.name} needs the metaclass of ${stranger.name}. Make ${meta.name} extend ${metaOf(stranger).name}.`,
    );
  info.declaredSlots = readDeclarations(info, (options as Table).slots);
  shape(info, undo);

  if (!source && isObject(written)) linkLiteral(info, written, undo);
  if (members !== given) linkLiteral(info, members, undo);
  const descriptors = asMembers(members);
  for (const key of members === given ? [] : ownKeys(Object(given))) {
    // The metaclass passed a copy on, which has lost the accessors.
    const descriptor = describeOwn(given as object, key)!;
    if (isAccessor(descriptor) && !hasOwn(members, key)) descriptors[key] = descriptor;
  }
  for (const key of ownKeys(descriptors)) {
    descriptors[key].enumerable = !!describeOwn(info.native.prototype, key)?.enumerable;
  }
  if (hasOwn(descriptors, 'constructor')) {
    const { value } = descriptors['constructor' as Key];
    if (source || !isFunction(value))
      fail(`${info.name}.constructor cannot be ${show(value)}. Rename that member.`);
    info.initializer = value;
    deleteProperty(descriptors, 'constructor');
  }
  install(info, descriptors, undo);
  if (!source) info.declaredKeys[Side.instance] = ownKeys(Object(written));
}

export const adopt = (native: Constructor): ClassInfo =>
  classFor(defineNative(native, Kind.plain))!;
