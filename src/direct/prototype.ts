import { Side, type ClassInfo } from '../internals/base/model.js';
import { prototypes } from '../internals/base/registry.js';
import { hasRules } from '../internals/base/slot-options.js';
import { describeWritten, keepStandIns, writtenKeys } from '../internals/base/stand-ins.js';
import { hook, INSPECT, stepKeys } from '../internals/base/symbols.js';
import { changesMethods } from '../internals/dispatch/effective-methods.js';
import { needsLinkForParent, superLinksOf } from '../internals/dispatch/links.js';
import { advisedKeysOf, describeMember, find } from '../internals/dispatch/lookup.js';
import {
  dataProperty,
  defineProperty,
  deleteProperty,
  getPrototypeOf,
  isExtensible,
  ownKeys,
  setPrototypeOf,
  type Key,
} from '../support/language.js';
import { baseOnChain, basesOffChain, isDirect, withAnnex } from './chain.js';
import { needsGuards } from './guards.js';
import { memberStandIn, type Period, type Served } from './stand-ins.js';

/*
 * The prototype of a Direct class is an ordinary object, and is where the class's members live, so
 * a patch takes effect with no help. Between it and the base on its chain there may be a layer,
 * which serves the members of the bases that are off the chain.
 */

const keysOfMembers = (info: ClassInfo): Key[] => [
  ...ownKeys(info.members),
  ...advisedKeysOf(info, Side.instance),
];

/** The keys whose reads or writes have to run code of ours, on the class's own prototype. */
function keysToServe(info: ClassInfo): Set<Key> {
  const { layout, order, members } = info;
  // A hook's stand-in shows us a patch, so that the cache may keep hooks.
  const keys = writtenKeys(members).filter(
    (key) => stepKeys.includes(key) || find([info], 0, key, Side.instance).memberObject,
  );
  keys.push(...advisedKeysOf(info, Side.instance));
  if (changesMethods(layout)) {
    keys.push(
      ...order.flatMap(keysOfMembers).filter((key) => find(order, 0, key, Side.instance).method),
    );
  }
  for (const slot of layout.slots.values()) {
    const hidesMember = order.some((each) => describeMember(each, slot.key, Side.instance));
    if (slot.options.lazy || slot.options.init || slot.cell || hasRules(slot) || hidesMember) {
      keys.push(slot.key);
    }
  }
  if (needsGuards(layout) && !describeWritten(members, INSPECT)) keys.push(INSPECT);
  return new Set(keys);
}

export class DirectPrototype implements Served {
  info: ClassInfo;
  prototype: object;
  period: Period = { isOver: false };
  /** The prototype is the native class's own, as instances had it first. Its `super` starts at its parent. */
  isHome: boolean;
  /** The object whose parent is ours to choose: the prototype, or its annex once it is closed. */
  last: object;
  /** The parent that we chose last. One that the user has set since stays until we choose another. */
  parent: object | undefined = undefined;
  layer: object | undefined = undefined;

  constructor(info: ClassInfo, isHome: boolean) {
    this.info = info;
    this.isHome = isHome;
    this.last = this.prototype = info.members = isHome ? info.native.prototype : {};
    prototypes.set(this.prototype, info);
  }

  refresh(): void {
    const { info } = this;
    this.period.isOver = true;
    this.period = { isOver: false };
    if (!info.order[1]) return;
    keepStandIns(info.members, keysToServe(info), (key) => memberStandIn(this, 0, key));
    const parent = this.isHome ? getPrototypeOf(superLinksOf(info).parent)! : this.chainParent();
    if (parent !== this.parent) setPrototypeOf(this.last, (this.parent = parent));
  }

  chainParent(): object {
    const { info } = this;
    const base = baseOnChain(info);
    const parent = base?.prototype ?? Object.prototype;
    // Compiled for an older language, `super.key` starts at this parent, and in a diamond no base will do.
    const servesSuper = needsLinkForParent(info);
    const keys = new Set((servesSuper ? info.order : basesOffChain(info)).flatMap(keysOfMembers));
    if (!(base && isDirect(base))) for (const key of Object.values(hook)) keys.add(key);
    if (!keys.size) return parent;
    const layer = (this.layer ??= {});
    for (const key of ownKeys(layer)) if (!keys.has(key)) deleteProperty(layer, key);
    keys.delete('constructor');
    for (const key of keys) this.serveInLayer(layer, key, servesSuper);
    // Some libraries stop walking up the chain at the prototype whose `constructor` is `Object`.
    defineProperty(layer, 'constructor', dataProperty(parent.constructor, false));
    setPrototypeOf(layer, parent);
    return layer;
  }

  /** A member whose every change we hear of is copied. Any other gets a stand-in. */
  serveInLayer(layer: object, key: Key, servesSuper: boolean): void {
    const { descriptor, volatile, filters, memberObject } = find(
      this.info.order,
      1,
      key,
      Side.instance,
    );
    const mayCopy = !(
      servesSuper ||
      volatile ||
      filters[0] ||
      memberObject ||
      stepKeys.includes(key)
    );
    const served = (mayCopy && descriptor) || memberStandIn(this, 1, key);
    defineProperty(layer, key, { ...served, configurable: true });
  }

  /**
   * Stops the prototype from growing, as a subclass that has it off its chain could not see a new
   * key. Each key that it has can still be patched.
   */
  close(): void {
    const { info, prototype } = this;
    if (!isExtensible(prototype)) return;
    const annex = (this.last = Object.create(getPrototypeOf(prototype)));
    setPrototypeOf(prototype, annex);
    Object.preventExtensions(prototype);
    prototypes.set(annex, info);
    info.members = withAnnex(prototype, annex);
  }
}
