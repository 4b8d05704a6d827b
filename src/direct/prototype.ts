import {
  dataProperty,
  defineProperty,
  deleteProperty,
  describeOwn,
  hasOwn,
  memo,
  ownKeys,
  setPrototypeOf,
  type Fn,
  type Key,
} from '../support/language.js';
import { Flag, hasRules, Kind, Side, type ClassInfo, type Entry } from '../internals/base/model.js';
import { anyStateOf, prototypes } from '../internals/base/registry.js';
import { INSPECT, Step } from '../internals/base/symbols.js';
import { memberHook } from '../internals/dispatch/lookup.js';
import { readFrom, writeFrom } from '../internals/dispatch/super.js';
import { printedCopy } from '../internals/proxy/printing.js';
import { guardSlot, readSlot } from '../internals/steps/slots.js';
import { askWrite, isHook } from '../internals/steps/writing.js';
import { holderBehind, needsGuards, refuseWrite } from './guards.js';

/*
 * The prototype of a Direct class has an accessor for each member, inherited ones too. The engine
 * inlines a getter that only gives a method, and the setter is how a patch is seen. It cannot grow
 * or be configured, so any other patch throws. Members that arrive later go in a layer behind it.
 */

/** What an accessor has found out about its member. All of it is unset until the first use. */
interface Cell {
  /** Added at first use: until it is written again, the engine takes it for a constant. */
  value?: unknown;
  /** What `mop.effectiveMethod` gave, which a read of the prototype itself does not get. */
  effective: Fn | undefined;
  get: Fn | undefined;
  set: Fn | undefined;
}

const emptyCell = (): Cell => ({
  effective: undefined,
  get: undefined,
  set: undefined,
});

const isPrototype = (receiver: unknown): boolean => prototypes.has(receiver as object);

/** Whether the answer for a key holds until the class's next change. */
const isLasting = (entry: Entry): boolean => !entry.volatile && !entry.memberObject && !entry.slot;

function readSlowly(info: ClassInfo, key: Key, receiver: object, cell: Cell): unknown {
  const { layout } = info;
  const entry = layout.lookup(key);
  if (isLasting(entry)) cell.get = entry.descriptor?.get;
  if (isPrototype(receiver)) return readFrom(info, 0, key, receiver);
  if (entry.method && !memberHook(entry, Step.bind)) {
    const method = layout.effectiveMethod(key, entry.method, entry);
    if (isLasting(entry) && entry.ready) {
      cell[method === entry.method ? 'value' : 'effective'] = method;
    }
    return method;
  }
  const state = entry.slot && !entry.descriptor && holderBehind(receiver);
  if (state) return readSlot(state, entry.slot!);
  if (isLasting(entry)) cell.value = entry.descriptor?.value;
  return readFrom(info, 0, key, receiver);
}

function writeSlowly(
  info: ClassInfo,
  key: Key,
  value: unknown,
  receiver: object,
  cell: Cell,
): boolean {
  const entry = info.layout.lookup(key);
  if (isLasting(entry)) cell.set = entry.descriptor?.set as Fn;
  const patched = prototypes.get(receiver);
  if (patched?.representation && patched.kind !== Kind.plain) {
    return Reflect.set(patched.view, key, value);
  }
  const state = (entry.slot || isHook(key, value)) && !patched && anyStateOf(receiver);
  if (state && state.flags & Flag.bare) return askWrite(state, key, value, receiver);
  const holder = entry.slot && !patched && holderBehind(receiver);
  // A wrapper that is the receiver has to hear of the write, so it gets it as a definition.
  const checked = holder ? guardSlot(holder, entry.slot!, { value }) : value;
  return writeFrom(info, 0, key, checked, receiver);
}

function accessorFor(info: ClassInfo, key: Key, cell: Cell): PropertyDescriptor {
  function readOther(receiver: object): unknown {
    if (cell.get) return cell.get.call(receiver);
    return cell.effective && !isPrototype(receiver)
      ? cell.effective
      : readSlowly(info, key, receiver, cell);
  }
  return {
    get(this: object): unknown {
      const { value } = cell;
      return value !== undefined ? value : readOther(this);
    },
    set(this: object, value: unknown): void {
      if (cell.set) cell.set.call(this, value);
      else if (!writeSlowly(info, key, value, this, cell)) refuseWrite(info.layout, key);
    },
    enumerable: !!info.layout.lookup(key).descriptor?.enumerable,
    configurable: true,
  };
}

/** Compiled for an older language, `super.key` starts at the parent of the prototype: the layer. */
const superAccessorFor = (info: ClassInfo, key: Key): PropertyDescriptor => ({
  get(this: object): unknown {
    return readFrom(info, 1, key, this);
  },
  set(this: object, value: unknown): void {
    if (!writeFrom(info, 1, key, value, this)) refuseWrite(info.layout, key);
  },
});

/** The keys whose reads or writes need the library. An ordinary base's members are inherited natively. */
function keysToServe(info: ClassInfo): Set<Key> {
  const { layout, order } = info;
  const changesMethods = layout.step(Step.effectiveMethod);
  const keys = new Set(
    order.flatMap(({ kind, members, filters }) => [
      ...(kind !== Kind.ordinary || changesMethods ? ownKeys(members) : []),
      ...(filters[Side.instance]?.keys() ?? []),
    ]),
  );
  for (const slot of layout.slots.values()) {
    if (slot.lazy || slot.cell || hasRules(slot)) keys.add(slot.key);
  }
  keys.delete('constructor');
  return keys;
}

/** The next real prototype, so that code which walks the chain meets the first bases. */
function parentFor({ order, ordinaryBase }: ClassInfo): object | null {
  const base = order
    .slice(1)
    .find((each) => each.representation && each.ordinaryBase === ordinaryBase);
  return (base ?? ordinaryBase)?.prototype ?? Object.prototype;
}

/** Node would print a guard as an accessor. */
function inspectGuarded(this: object): unknown {
  const state = anyStateOf(this);
  return state ? printedCopy(state, state.layout.info.ordinaryBase && this) : this;
}

export class DirectPrototype {
  info: ClassInfo;
  layer: object = {};
  /** What instances inherit from. The class of one object needs no more than the layer. */
  front: object;
  cells = new Map<Key, Cell>();

  constructor(info: ClassInfo) {
    this.info = info;
    this.front = info.kind === Kind.own ? this.layer : Object.create(this.layer);
    prototypes.set(this.front, info);
  }

  refresh(): void {
    const { info, layer, front, cells } = this;
    const keys = keysToServe(info);
    for (const [key, cell] of cells) {
      Object.assign(cell, emptyCell());
      if (cell.value !== undefined) cell.value = undefined;
      const isInLayer = front === layer || !hasOwn(front, key);
      if (!keys.has(key) && isInLayer && deleteProperty(layer, key)) cells.delete(key);
    }
    const needsPrinter = !keys.has(INSPECT) && needsGuards(info.layout);
    if (needsPrinter) defineProperty(layer, INSPECT, dataProperty(inspectGuarded, false));
    for (const key of keys) {
      if (!cells.has(key)) {
        defineProperty(layer, key, accessorFor(info, key, memo(cells, key, emptyCell)));
      }
    }
    defineProperty(front, 'constructor', dataProperty(info.publicClass, false));
    setPrototypeOf(layer, parentFor(info));
  }

  /** Moves the members so far to the front, and closes that. */
  seal(): void {
    const { info, layer, front } = this;
    for (const key of this.cells.keys()) {
      defineProperty(front, key, describeOwn(layer, key)!);
      defineProperty(layer, key, superAccessorFor(info, key));
    }
    Object.seal(front);
  }
}
