import { fail, show } from '../base/errors.js';
import {
  construct,
  defineProperty,
  deleteProperty,
  describeOwn,
  getPrototypeOf,
  hasOwn,
  isAccessor,
  isFunction,
  isObject,
  ownKeys,
  type Constructor,
  type Key,
  type Table,
} from '../base/language.js';
import { Kind, metaOf, selfOf, Side, type ClassInfo } from '../base/model.js';
import { classes } from '../base/registry.js';
import { attempt, type Undo } from '../base/transaction.js';
import { createClass } from './class-object.js';
import { build, runConstructors } from './construction.js';
import { chooseMetaclass, classFor, resolveBases, resolveMetaclass } from './hierarchy.js';
import { install, setName, shape } from './installation.js';
import { asMembers, linkLiteral } from './members.js';
import { claimNative, sealNative, supersede } from './native.js';
import { trackClaims, type Claims } from './options.js';
import { readDeclarations } from './slot-definitions.js';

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
      bases.map((base) => base.publicClass),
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

/** The members to install, from those that reached the constructor of `Class`. */
function finalMembers(
  info: ClassInfo,
  members: object,
  { source, given }: Definition,
): Table<PropertyDescriptor> {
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
    if (source || !isFunction(value)) {
      fail(`${info.name}.constructor cannot be ${show(value)}. Rename that member.`);
    }
    info.initializer = value;
    deleteProperty(descriptors, 'constructor');
  }
  return descriptors;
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
  const definition = current;
  const { source, claims, undo, meta, written, given } = definition;
  setName(info, name, undo);
  if (claims) claims.arrived(Object(options));
  else trackClaims(options, OPTIONS, info.name).settle();
  if (!isObject(members)) fail(`The members of ${info.name} are ${show(members)}. Give an object.`);
  info.bases = resolveBases(info.name, bases);
  const stranger = info.bases.find((base) => !meta.order.includes(metaOf(base).named));
  if (stranger) {
    fail(
      `${info.name} needs the metaclass of ${stranger.name}. Make ${meta.name} extend ${metaOf(stranger).name}.`,
    );
  }
  info.declaredSlots = readDeclarations(info, (options as Table).slots);
  shape(info, undo);

  if (!source && isObject(written)) linkLiteral(info, written, undo);
  if (members !== given) linkLiteral(info, members, undo);
  install(info, finalMembers(info, members, definition), undo);
  if (!source) info.declaredKeys[Side.instance] = ownKeys(Object(written));
}

export const adopt = (native: Constructor): ClassInfo =>
  classFor(defineNative(native, Kind.plain))!;
