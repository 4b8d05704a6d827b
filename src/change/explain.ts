import { cacheMode } from '../class-api/cache.js';
import { asOurClass, classInfoOf } from '../class-api/class-of.js';
import type { ClassOf } from '../class-api/reflection.js';
import type { Key } from '../class-api/types.js';
import { show, showMember } from '../internals/base/errors.js';
import { describeOwn, hasOwn, isAccessor, isFunction } from '../internals/base/language.js';
import {
  Flag,
  Kind,
  metaOf,
  Side,
  Trait,
  type ClassInfo,
  type MethodFilter,
} from '../internals/base/model.js';
import { stateOf } from '../internals/base/registry.js';
import { INSPECT, mop, reachesMissing, Step, stepKeys } from '../internals/base/symbols.js';
import type { Layout } from '../internals/dispatch/layout.js';
import { standardMethods } from '../internals/dispatch/layout.js';
import { find } from '../internals/dispatch/lookup.js';
import type { Instance } from '../internals/objects/instance.js';
import { Wrapper } from '../wrap/wrapper.js';
import { handlesOf } from './advice-chain.js';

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
  /** `'direct'` needs no lookup. `'uncached'` is searched each time, as changes to it go unseen. */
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

const hasHook = (value: unknown, step: Step): boolean => {
  const state = stateOf(value);
  return !!state && !!overrider(state.layout.info, step);
};

function memberPlaces(info: ClassInfo, key: Key): Place[] {
  return info.order.flatMap((each): Place | [] => {
    const member = describeOwn(each.members, key);
    if (!member) return each.declaredSlots.has(key) ? { kind: 'slot', info: each } : [];
    if (isAccessor(member)) return { kind: 'accessor', info: each };
    if (hasHook(member.value, Step.bind) || hasHook(member.value, Step.assign)) {
      return { kind: 'descriptor', info: each };
    }
    return {
      kind: isFunction(member.value) && key !== 'constructor' ? 'method' : 'value',
      info: each,
    };
  });
}

function placesOf(value: unknown, state: Instance | undefined, info: ClassInfo, key: Key): Place[] {
  const asClass = asOurClass(value);
  const store = state?.store ?? Object(value);
  const members = memberPlaces(info, key);
  const [first] = members;
  let own: Place[] = hasOwn(store, key) && first?.kind !== 'slot' ? [{ kind: 'own property' }] : [];
  if (asClass && first?.kind !== 'slot') {
    own = asClass.order
      .filter((each) => hasOwn(each.statics, key))
      .map((each) => ({ kind: 'static', info: each }));
  }
  const beatsOwn =
    state instanceof Wrapper
      ? first?.info?.kind === Kind.own && key !== 'constructor'
      : first?.kind === 'descriptor' &&
        !!(first.info!.traits & Trait.memberObject) &&
        hasHook(describeOwn(first.info!.members, key)!.value, Step.assign);
  const places = beatsOwn ? [first, ...own, ...members.slice(1)] : [...own, ...members];
  if (
    state instanceof Wrapper &&
    info.named.bases[0].kind !== Kind.ordinary &&
    info.named.kind !== Kind.ordinary
  ) {
    places.push(...memberPlaces(classInfoOf(store), key).filter((place) => place.info!.bases[0]));
  }
  const isListed = places.some((place) => place.info?.members === Object.prototype);
  if (!isListed && key in (state?.root() ?? Object.prototype)) places.push({ kind: 'built-in' });
  const isAsked = !places[0] && state && reachesMissing(key);
  const missing = isAsked && overrider(info, Step.missing);
  return missing ? [{ kind: 'hook.missing', info: missing }] : places;
}

function adviceFor(
  value: unknown,
  info: ClassInfo,
  key: Key,
  source: Place | undefined,
): { info: ClassInfo; filter?: MethodFilter }[] {
  const side = source?.kind === 'static' ? Side.static : Side.instance;
  const order = side ? asOurClass(value)!.order : info.order;
  let passed = source?.info ? order.slice(0, order.indexOf(source.info) + 1) : order;
  if (source?.kind === 'own property') passed = info.kind === Kind.own ? [info] : [];
  return passed.map((each) => ({ info: each, filter: each.filters[side]?.get(key) }));
}

function cacheState(
  state: Instance | undefined,
  key: Key,
  source: Place | undefined,
): Explanation['cache'] {
  if (cacheMode() === 'off') return 'off';
  if (!state || state instanceof Wrapper || source?.kind === 'static') return 'uncached';
  const layout = state.layout as Layout;
  if (layout.directReads && state.flags <= Flag.holdsUndefined && hasOwn(state.store, key)) {
    return 'direct';
  }
  if (layout.lastEntry && layout.lastKey === key) return 'monomorphic';
  if (layout.tables[0]?.[key]) return 'table';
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
  const state = (asClass?.state ?? stateOf(value)) as Instance | undefined;
  const info = classInfoOf(value);
  const [source, ...shadows] = placesOf(value, state, info, key);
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
    owner: place.info?.publicClass as never,
  });
  const explanation = {
    key,
    source: source && toSource(source),
    shadows: shadows.map(toSource),
    advice: advice.map(({ name, owner }) => ({ name, owner: owner.publicClass as never })),
    interceptedBy: reader?.publicClass as never,
    cache,
  };
  return Object.defineProperties(explanation, {
    toString: { value: () => text },
    [INSPECT]: { value: () => text },
  });
}
