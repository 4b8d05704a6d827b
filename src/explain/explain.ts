import { handlesOf } from '../advice/filter.js';
import { cacheMode } from '../class-api/cache.js';
import { asOurClass, classInfoOf, findState } from '../class-api/class-of.js';
import { publicClassOf, type ClassOf } from '../class-api/reflection.js';
import {
  Flag,
  hasMadePrototype,
  Kind,
  metaOf,
  Side,
  type AdviceFilter,
  type ClassInfo,
  type Entry,
  type ObjectState,
} from '../internals/base/model.js';
import type { Key } from '../internals/base/protocol-types.js';
import { classes } from '../internals/base/registry.js';
import { INSPECT, mop, reachesMissing, Step, stepKeys } from '../internals/base/symbols.js';
import { isStillRight } from '../internals/dispatch/confirmation.js';
import { Layout, standardMethods } from '../internals/dispatch/layout.js';
import { find, memberHook, takesReads } from '../internals/dispatch/lookup.js';
import { Fallback, fallbackFor } from '../internals/steps/reading.js';
import { ownStore } from '../internals/storage/own-store.js';
import { hasOwn, isAccessor, isFunction } from '../support/language.js';
import { show, showMember } from '../support/naming.js';

/** A place that has a key. */
export interface Source {
  kind:
    | 'own property'
    | 'method'
    | 'accessor'
    | 'value'
    | 'descriptor'
    | 'slot'
    | 'static'
    | 'built-in'
    | 'hook.missing';
  /** The class that has it. Unset for an own property and for a built-in. */
  owner: ClassOf | undefined;
}

/** What `explain` gives. It prints as a few lines of text. */
export interface Explanation {
  key: Key;
  /** Where the standard read finds its answer. Unset if it finds none. */
  source: Source | undefined;
  /** The other places that have the key, nearest first. */
  shadows: Source[];
  /** The advice that a call would run, outermost first. */
  advice: { name: string | undefined; owner: ClassOf }[];
  /** The metaclass whose `mop.read` sees the read first, and may answer otherwise. */
  interceptedBy: ClassOf | undefined;
  /** `'direct'` needs no lookup. `'cold'` and `'uncached'` need a search, and for `'uncached'` no trap would tell of a change. */
  cache: 'direct' | 'monomorphic' | 'table' | 'cold' | 'uncached' | 'off';
  toString(): string;
}

interface Place {
  kind: Source['kind'];
  info?: ClassInfo;
}

/** Searches afresh, so that explaining leaves the cache as it was. */
function overrider(info: ClassInfo, step: Step): ClassInfo | undefined {
  const { owner, descriptor } = find(info.order, 0, stepKeys[step] as Key, Side.instance);
  return standardMethods.has(descriptor?.value) ? undefined : owner;
}

function kindOfEntry(entry: Entry, key: Key): Place['kind'] {
  const { descriptor } = entry;
  if (entry.side) return 'static';
  if (!descriptor) return 'slot';
  if (isAccessor(descriptor)) return 'accessor';
  if (memberHook(entry, Step.bind) || memberHook(entry, Step.assign)) return 'descriptor';
  return isFunction(descriptor.value) && key !== 'constructor' ? 'method' : 'value';
}

/** What each class in a precedence list has under a key. */
const placesInClasses = ({ order }: ClassInfo, key: Key, side: Side): Place[] =>
  order.flatMap((info) => {
    const entry = find([info], 0, key, side);
    return entry.owner ? { kind: kindOfEntry(entry, key), info } : [];
  });

/** The places that the object itself has: its property, a class's statics, a wrapper's original. */
function heldPlaces(state: ObjectState, entry: Entry, key: Key): Place[] {
  if (state.flags & Flag.wrapper) {
    return state.storage.holds(state, key) ? placesOf(state.store, key) : [];
  }
  const asClass = classes.get(state.self);
  if (asClass && !entry.slot) return placesInClasses(asClass, key, Side.static);
  return state.storage.holds(state, key) && !entry.slot ? [{ kind: 'own property' }] : [];
}

/** All the places that have a key, in the order that the standard read's own rules give. */
function placesOf(value: unknown, key: Key): Place[] {
  const info = classInfoOf(value);
  const real = findState(value);
  // A layout of its own keeps these lookups out of the cache.
  const layout = new Layout(info, (real?.layout ?? info.layout).slots);
  const object = Object(value);
  const state: ObjectState = {
    self: real?.self ?? object,
    store: real?.store ?? object,
    flags: real?.flags ?? 0,
    storage: real?.storage ?? ownStore,
    layout,
  };
  const entry = state.storage.member(state, key);
  const held = heldPlaces(state, entry, key);
  const members = placesInClasses(info, key, Side.instance).filter(
    (place) =>
      !(state.flags & Flag.wrapper) ||
      (hasMadePrototype(place.info!) && place.info!.bases[0] && key !== 'constructor'),
  );
  const isMemberFirst = takesReads(entry) && !entry.side;
  const places = isMemberFirst ? [members[0], ...held, ...members.slice(1)] : [...held, ...members];
  const isListed = places.some((place) => place.info?.members === Object.prototype);
  const root = real ? state.storage.root(state) : Object.prototype;
  if (!isListed && key in root) places.push({ kind: 'built-in' });
  const isAsked =
    real &&
    !places[0] &&
    fallbackFor(state, entry, key) === Fallback.missing &&
    reachesMissing(key);
  const missing = isAsked && overrider(info, Step.missing);
  return missing ? [{ kind: 'hook.missing', info: missing }] : places;
}

function adviceFor(
  value: unknown,
  info: ClassInfo,
  key: Key,
  source: Place | undefined,
): { info: ClassInfo; filter?: AdviceFilter }[] {
  const side = source?.kind === 'static' ? Side.static : Side.instance;
  const order = side ? asOurClass(value)!.order : info.order;
  let passed = source?.info ? order.slice(0, order.indexOf(source.info) + 1) : order;
  if (source?.kind === 'own property') passed = info.kind === Kind.own ? [info] : [];
  return passed.map((each) => ({ info: each, filter: each.filters[side]?.get(key) }));
}

function cacheState(
  state: ObjectState | undefined,
  key: Key,
  source: Place | undefined,
): Explanation['cache'] {
  if (cacheMode() === 'off') return 'off';
  if (!state || state.flags & Flag.wrapper || source?.kind === 'static') return 'uncached';
  if (state.flags & Flag.noProxy) return 'direct';
  const layout = state.layout as Layout;
  if (layout.fast.reads && state.flags <= Flag.holdsUndefined && hasOwn(state.store, key)) {
    return 'direct';
  }
  const kept = layout.tables[0]?.[key];
  if (kept && isStillRight(kept.sightings)) {
    return kept === layout.lastEntry ? 'monomorphic' : 'table';
  }
  return find(layout.info.order, 0, key, Side.instance).volatile ? 'uncached' : 'cold';
}

const showClass = (info: ClassInfo): string =>
  info.kind === Kind.own ? `this one ${info.name}` : info.name;

const showPlace = ({ kind, info }: Place): string =>
  info ? `${kind} of ${showClass(info)}` : kind;

/** Tells where a read of a key would be answered from. It runs no getter, hook or advice. */
export function explain(value: unknown, property: PropertyKey): Explanation {
  const key = typeof property === 'symbol' ? property : String(property);
  const asClass = asOurClass(value);
  const state = findState(value);
  const info = classInfoOf(value);
  const [source, ...shadows] = placesOf(value, key);
  const advice = adviceFor(value, info, key, source).flatMap(({ info: owner, filter }) =>
    handlesOf(filter).map(({ name }) => ({ name, owner })),
  );
  const reader = state && overrider(metaOf(info), Step.read);
  const cache = cacheState(state, key, source);
  const rows = [
    ['asks', reader && showMember(reader, mop.read)],
    ['from', source ? showPlace(source) : 'nowhere'],
    ['shadows', shadows.map(showPlace).join(', ')],
    [
      'advice',
      advice
        .map(
          ({ name, owner }) =>
            `${name === undefined ? 'unnamed' : show(name)} on ${showClass(owner)}`,
        )
        .join(', '),
    ],
    ['cache', cache],
  ].flatMap(([label, text]) => (text ? `  ${label!.padEnd(8)} ${text}` : []));
  const text = [showMember(asClass ?? info, key), ...rows].join('\n');
  const toSource = (place: Place): Source => ({
    kind: place.kind,
    owner: place.info && publicClassOf(place.info),
  });
  const explanation = {
    key,
    source: source && toSource(source),
    shadows: shadows.map(toSource),
    advice: advice.map(({ name, owner }) => ({ name, owner: publicClassOf(owner) })),
    interceptedBy: reader && publicClassOf(reader),
    cache,
  };
  return Object.defineProperties(explanation, {
    toString: { value: () => text },
    [INSPECT]: { value: () => text },
  });
}
