import {
  defineProperty,
  describeOwn,
  isFunction,
  ownKeys,
  type Key,
} from '../../support/language.js';
import { showMember } from '../../support/naming.js';
import { fail, refuseWrite } from '../base/errors.js';
import { Kind, metaOf, Side, type ClassInfo } from '../base/model.js';
import { classes, definer } from '../base/registry.js';
import { describeWritten, keepStandIns, standIns } from '../base/stand-ins.js';
import { INSPECT } from '../base/symbols.js';
import { staticWatchers, writtenBodyOf } from '../base/written-body.js';
import { definesReader } from '../dispatch/first-use.js';
import { advisedKeysOf } from '../dispatch/lookup.js';
import { inspect } from '../proxy/printing.js';
import { askRead } from '../steps/reading.js';
import { askWrite } from '../steps/writing.js';
import { takeEarlyWrite } from './early-writes.js';

/*
 * A Direct class and a declared class are ordinary functions, so no trap sees what is read from
 * them. They get a stand-in for each static that the engine would get wrong by itself:
 *
 *   class Admin extends User {}
 *   Admin.table;   // the metaclass has yet to run for Admin, and this must not be the table of User
 */

function staticStandIn(info: ClassInfo, key: Key): PropertyDescriptor {
  const { statics } = info;
  function get(this: unknown): unknown {
    if (key === INSPECT) return inspect;
    const written = this === statics && !info.filters[Side.static] && standIns.get(get);
    if (written && !written.get) return written.value;
    return definesReader(this, key, statics)
      ? Reflect.get(this, key)
      : askRead(info.state, key, this);
  }
  function set(this: unknown, value: unknown): void {
    if (takeEarlyWrite(this, metaOf(info), key, value)) return;
    // For an older language, a compiler turns a static field into an assignment. That must not define the class early.
    const isPlainValue = describeWritten(statics, key) && !info.state.layout.slots.has(key);
    const writer = isFunction(this) && (isPlainValue ? classes.get(this) : definer.classFor(this));
    const isOwnWrite = writer && writer.statics === this;
    const { state } = isOwnWrite ? writer : info;
    if (!askWrite(state, key, value, isOwnWrite ? state.self : this)) refuseWrite(info, key);
  }
  return { get, set, enumerable: !!describeWritten(statics, key)?.enumerable };
}

/** The members of a class's metaclass that a read would not find by way of its base. */
function keysOfMetaclass({ kind, order: [, base], state }: ClassInfo): Key[] {
  // An ordinary base leads to no metaclass, unless a link lies between, as it does for a declared class.
  const inherited = base.kind === Kind.ordinary && kind !== Kind.declared ? [] : metaOf(base).order;
  return state.layout.info.order
    .filter((each) => !inherited.includes(each))
    .flatMap((each) => [...ownKeys(each.members), ...advisedKeysOf(each, Side.instance)]);
}

/** Gives a class that is no Proxy its stand-ins: for its metaclass's members and values, and for advice. */
export function serveStatics(info: ClassInfo, except?: Key): void {
  const { statics, state, kind } = info;
  if (!info.order[1] || classes.get(statics) !== info) return;
  const isWritten = (key: Key): boolean => !!describeWritten(statics, key);
  const keys = [
    ...keysOfMetaclass(info).filter(
      (key) => key !== 'constructor' && key !== except && !isWritten(key),
    ),
    ...[...writtenBodyOf(info).keysFromMetaclass].filter(isWritten),
    ...state.layout.slots.keys(),
    ...advisedKeysOf(info, Side.static),
  ];
  // Node would print each stand-in as an accessor.
  if ((keys.length || kind !== Kind.declared) && !isWritten(INSPECT)) keys.push(INSPECT);
  keepStandIns(statics, new Set(keys), (key) => staticStandIn(info, key));
}

/** Runs a build, and serves each static as soon as it is assigned. The build may read it from a subclass that has yet to be defined. */
export function servingAtOnce(info: ClassInfo, build: () => void): void {
  if (info.kind !== Kind.declared) return build();
  const { statics, representation } = info;
  const { keysFromMetaclass } = writtenBodyOf(info);
  const getters = new Map<Key, object>();
  function serve(key: Key): void {
    if (keysFromMetaclass.has(key)) return;
    keysFromMetaclass.add(key);
    representation.refresh();
    getters.set(key, describeOwn(statics, key)?.get as object);
  }
  staticWatchers.during(info, serve, build);
  // A definition such as `{ writable: false }` turns a stand-in into data with no value.
  for (const [key, getter] of getters) {
    const [own, value] = [describeOwn(statics, key), standIns.get(getter)?.value];
    const isLost = own && !own.get && own.value === undefined && value !== undefined;
    if (isLost && !defineProperty(statics, key, { value })) {
      fail(
        `${showMember(info, key)} was made final with no value. Give defineProperty its value too.`,
      );
    }
  }
}
