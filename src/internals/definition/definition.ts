import {
  addProperty,
  construct,
  hasOwn,
  isExtensible,
  isObject,
  ownKeys,
  type Constructor,
  type Key,
  type Table,
} from '../../support/language.js';
import { metadataOf } from '../../support/metadata.js';
import { showName } from '../../support/naming.js';
import { ADDED_METACLASS } from '../../support/private-keys.js';
import { fail } from '../base/errors.js';
import {
  isNativeThis,
  Kind,
  metaOf,
  selfOf,
  Side,
  type ClassInfo,
  type Construction,
} from '../base/model.js';
import { Claims } from '../base/option-claims.js';
import { classes, representerOf } from '../base/registry.js';
import { defineWritten, writtenKeys } from '../base/stand-ins.js';
import { assign, attempt, type Undo } from '../base/transaction.js';
import { refusedClasses, writtenBodyOf } from '../base/written-body.js';
import { prepare } from '../classes/allocation.js';
import { createClass } from '../classes/class-object.js';
import { earlyWritesOf } from '../classes/early-writes.js';
import { chooseMetaclass, resolveBases, resolveMetaclass } from '../classes/resolution.js';
import { awaitingObject, runConstructors } from '../dispatch/constructors.js';
import { rememberSharedSlots } from '../steps/slots.js';
import { build } from './building.js';
import { checkKeepsValues, defineOnce, giveBack, refuseFrozen, takeDeclared } from './declared.js';
import { checkIsMembers, computeLayout, installPassed, setName } from './installation.js';
import {
  carrying,
  offerMembers,
  sendThrough,
  transitFor,
  transits,
  Way,
  type Transit,
} from './native-in-transit.js';
import { claimNative, promote, sealNative, supersede } from './native.js';
import { readDeclarations } from './slot-definitions.js';
import { readHeader, type Header } from './written-header.js';

export const CLASS_OPTIONS = ['name', 'metaclass', 'slots'];

/** One call of a metaclass, from its standard `hook.construct` to the end of its constructors. */
interface Definition {
  transit?: Transit;
  /** The arguments as the caller wrote them. */
  written: unknown[];
  /** The members as the metaclass's constructor got them. */
  offered: unknown;
  claims?: Claims;
  undo: Undo;
  /** The options as they reached the constructor of `Class`, but for those that are `undefined`. */
  passed?: Table;
  /** The new class, once it has been allocated. */
  info?: ClassInfo;
}

/** The definition that a construction is for, and then the one that a new class is waiting for. */
const definitions = new WeakMap<Construction | ClassInfo, Definition>();

function wayOfDeclared({ bases, hasBaseOptions }: Header, wanted: Way): Way {
  // The library has to see each `new` on a metaclass to its end, so it calls a Proxy of that.
  if (bases.some(({ isMeta }) => isMeta)) return Way.throughMetaclass;
  return hasBaseOptions || bases.some(isNativeThis) ? Way.asItself : wanted;
}

function wayOfDefined(native: Constructor, meta: ClassInfo, options: Table): Way {
  const asDeclared = classes.get(native);
  const { name = native.name } = options;
  const bringsNothing =
    asDeclared &&
    !isNativeThis(asDeclared) &&
    !representerOf(meta) &&
    metaOf(asDeclared).named === meta &&
    name === native.name &&
    ownKeys(options).every((key) => key === 'name' || key === 'metaclass');
  return bringsNothing ? Way.promoted : Way.throughMetaclass;
}

/** Sends a native class through its metaclass. `wanted` is the way for a declared class whose header does not decide. */
export function defineNative(
  native: Constructor,
  kind: Kind,
  given: Table = {},
  wanted = Way.throughMetaclass,
): Constructor {
  const ownName = typeof native.name === 'string' ? native.name : '';
  const header = readHeader(showName(given.name ?? ownName), native, given);
  const { [ADDED_METACLASS]: added, ...options } = header.options;
  const { name = ownName, metaclass } = options;
  const label = showName(name);
  const metaclasses = [added, metaclass].map((each) => resolveMetaclass(label, each));
  const meta = chooseMetaclass([chooseMetaclass(metaclasses, [])], header.bases);
  const asDeclared = classes.get(native);
  if (asDeclared) checkKeepsValues(asDeclared, meta, options, label);
  const way =
    kind === Kind.declared ? wayOfDeclared(header, wanted) : wayOfDefined(native, meta, options);
  const define = (undo: Undo): Constructor => {
    // A static field may have used the class already, and so had it built before all its statics were there.
    if (asDeclared) giveBack(asDeclared, undo);
    if (way === Way.promoted) {
      promote(asDeclared!, undo);
      build(asDeclared!, undo, options);
      sealNative(asDeclared!);
      return asDeclared!.publicClass;
    }
    const bases = header.bases.map((base) => base.publicClass);
    const members = Object.assign(offerMembers(native.prototype, true), metadataOf(native));
    const args = [name, bases, members, options];
    const transit: Transit = { native, kind, header, way, args, undo, made: [] };
    const early = kind === Kind.declared ? earlyWritesOf(native) : [];
    const made = sendThrough(meta, transit);
    for (const [key, value] of early) defineWritten(native, key, { value });
    if (transit.taker?.kind === Kind.defined) sealNative(transit.taker);
    return made;
  };
  if (way === Way.asItself) return defineOnce(native, label, () => attempt(define));
  try {
    return attempt(define);
  } catch (error) {
    // The engine's own refusal of a static would not tell that the class had yet to be defined.
    if (error instanceof TypeError && !isExtensible(native)) refuseFrozen(label, error);
    throw error;
  }
}

/** A metaclass that keeps the options on the class may read any of them later. */
function settleOptions(claims: Claims, { state }: ClassInfo): void {
  const { storage } = state;
  const optionsAt = (key: Key): object | undefined =>
    claims.watched.get(storage.describe(state, key)!.value);
  const kept = storage.keys(state).filter(optionsAt);
  for (const key of kept) storage.define(state, key, { value: optionsAt(key) });
  if (!kept.length) claims.settle();
}

/** Runs once the constructors of the metaclass have ended. */
function finishClass(
  info: ClassInfo,
  options: Table,
  { claims, passed = {}, undo }: Definition,
): void {
  const body = writtenBodyOf(info);
  for (const key of ownKeys(passed)) {
    if (options[key] === undefined && !CLASS_OPTIONS.includes(key as string)) {
      addProperty(body.added.options, key, passed[key]);
    }
  }
  build(info, undo, { ...options, ...passed }, claims);
  if (claims) settleOptions(claims, info);
  body.optionKeys = ownKeys({ ...options });
  for (const key of writtenKeys(info.statics)) {
    if (!body.keys[Side.static].includes(key)) body.keysFromMetaclass.add(key);
  }
  info.representation.finish(undo);
}

/** The standard `hook.construct` of a metaclass. */
export function makeClass(meta: ClassInfo, written: unknown[]): object {
  const [name, bases = [], members = {}, options = {}] = written;
  const transit = transitFor(meta, name, members);
  let args = written;
  let claims: Claims | undefined;
  // A metaclass may have a constructor with arguments of its own, which are left alone.
  if (typeof name === 'string' && Array.isArray(bases)) {
    const label = showName(name);
    claims = new Claims(options, CLASS_OPTIONS, label);
    const given = resolveMetaclass(label, (options as Table).metaclass);
    const chosen = chooseMetaclass([meta, given], resolveBases(label, bases));
    if (chosen !== meta) {
      return construct(selfOf(chosen), [
        name,
        bases,
        carrying(members as object, transit),
        options,
      ]);
    }
    const offered = isObject(members) ? offerMembers(members) : members;
    args = [name, bases, offered, claims.watch({ ...(options as Table) })];
  }
  return attempt((undo) => {
    rememberSharedSlots(undo, meta.layout);
    const definition: Definition = {
      transit,
      written: transit?.args ?? written,
      offered: args[2],
      claims,
      undo,
    };
    const construction: Construction = { newTarget: meta.state.self, position: 0, claims };
    definitions.set(construction, definition);
    const made = runConstructors(meta, args, construction);
    const { info } = definition;
    if (info) finishClass(info, claims ? (options as Table) : {}, definition);
    if (info && !transit) sealNative(info);
    transits.of(meta)?.made.push(made);
    return made;
  }, transit?.undo);
}

/** Makes the object that the constructors of a metaclass run on. */
export function allocateClass(meta: ClassInfo, newTarget: unknown): object {
  const construction = awaitingObject(meta, newTarget);
  const definition = construction && definitions.get(construction);
  const transit = definition?.transit;
  const asDeclared = classes.get(transit?.native as object);
  if (transit) claimNative(transit.native, definition.undo);
  const info = createClass(transit?.kind ?? Kind.defined, '', meta.layout, transit?.native);
  if (definition) definitions.set((definition.info = info), definition);
  if (transit) assign(definition.undo, transit, 'taker', info);
  if (transit?.kind === Kind.declared) takeDeclared(info, transit);
  definition?.undo.push(() => refusedClasses.set(info, showName(definition.written[0])));
  representerOf(meta)?.(info, definition?.undo ?? [], asDeclared);
  if (asDeclared) supersede(asDeclared, info, definition!.undo);
  return prepare(info.state, construction);
}

/** Notes the slots and bases that a metaclass gave a class beyond those that it was called with. */
function noteAdded(info: ClassInfo, [name, bases = [], , options]: unknown[]): void {
  const isUsualCall = typeof name === 'string' && Array.isArray(bases);
  const givenBases = resolveBases(info.name, isUsualCall ? bases : []);
  const givenSlots = Object(isUsualCall && (options as Table | undefined)?.slots);
  const isAdded = (base: ClassInfo): boolean => !givenBases.includes(base);
  const firstGiven = info.bases.findIndex((base) => !isAdded(base));
  const before = firstGiven < 0 ? [] : info.bases.slice(0, firstGiven);
  writtenBodyOf(info).added = {
    options: {},
    slots: new Map([...info.declaredSlots].filter(([key]) => !hasOwn(givenSlots, key))),
    before,
    after: info.bases.slice(before.length).filter(isAdded),
  };
}

function defineClass(info: ClassInfo, definition: Definition, args: unknown[]): void {
  const [name, bases = [], members = {}, options = {}] = args;
  const { transit, claims, undo, written, offered } = definition;
  const meta = metaOf(info);
  setName(info, name, undo);
  if (claims) claims.receive(options);
  else new Claims(options, CLASS_OPTIONS, info.name).settle();
  const passed = (definition.passed = { ...Object(claims?.watched.get(options) ?? options) });
  for (const key of ownKeys(passed)) if (passed[key] === undefined) delete passed[key];
  checkIsMembers(info, members);
  info.bases = resolveBases(info.name, bases);
  const stranger = info.bases.find((base) => !meta.order.includes(metaOf(base).named));
  if (stranger) {
    fail(
      `${info.name} needs the metaclass of ${stranger.name}. Make ${meta.name} extend ${metaOf(stranger).name}.`,
    );
  }
  info.declaredSlots = readDeclarations(info, (options as Table).slots);
  noteAdded(info, written);
  computeLayout(info, undo);
  installPassed(
    info,
    { literal: transit ? undefined : Object(written[2]), offered },
    members,
    undo,
  );
}

/** The constructor of `Class`. */
export function initializeClass(info: ClassInfo, args: unknown[]): void {
  const definition = definitions.get(info);
  definitions.delete(info);
  if (definition) return defineClass(info, definition, args);
  // After a native `new` on the metaclass, this constructor is all that we see of the call.
  attempt((undo) => {
    const { 3: options = {} } = args;
    const claims = new Claims(options, CLASS_OPTIONS, showName(args[0]));
    const unseen: Definition = { written: args, offered: args[2], claims, undo };
    defineClass(
      info,
      unseen,
      args.length > 3 ? args.with(3, claims.watch({ ...(options as Table) })) : args,
    );
    finishClass(info, options as Table, unseen);
  });
}
