import {
  Class,
  Direct,
  Obj,
  adviceOf,
  advise,
  advised,
  defclass,
  redefine,
  wrap,
} from 'metaobject';
import { equal, is, refuses, tests } from '../helpers.js';

const meterBody = (Base) =>
  class extends Base {
    static stored = 1;
    static get level() {
      return this.stored;
    }
    static set level(level) {
      this.stored = level;
    }
    stored = 1;
    get level() {
      return this.stored;
    }
    set level(level) {
      this.stored = level;
    }
    get fixed() {
      return 0;
    }
    read() {}
  };

const KINDS = {
  ordinary: () => meterBody(class {}),
  Proxy: () => defclass(meterBody(Obj), { metaclass: Class }),
  Direct: () => defclass(meterBody(Obj), { metaclass: Direct }),
};

/** Each gives the target to advise, and the object to use. */
const TARGETS = {
  prototype: (Meter) => [Meter.prototype, new Meter()],
  'prototype of a subclass': (Meter, Sub = class extends Meter {}) => [Sub.prototype, new Sub()],
  instance: (Meter, meter = new Meter()) => [meter, meter],
  class: (Meter) => [Meter, Meter],
};

const adding = { name: 'both', accessor: 'get', around: (next) => next() + 100 };
const doubling = { name: 'both', accessor: 'set', around: (next, level) => next(level * 2) };

tests('advice on accessors', {
  ...Object.fromEntries(
    Object.entries(KINDS).flatMap(([kind, make]) =>
      Object.entries(TARGETS).map(([place, pick]) => [
        `each half comes and goes by itself: ${kind}, ${place}`,
        () => {
          const [target, meter] = pick(make());
          const before = Object.getOwnPropertyDescriptor(target, 'level');
          const [get, set] = [adding, doubling].map((advice) => advise(target, 'level', advice));
          const levelAfter = (level) => ((meter.level = level), meter.level);
          equal([levelAfter(2), adviceOf(target).length], [104, 2]);
          get.remove();
          is(levelAfter(3), 6);
          set.remove();
          equal([levelAfter(5), Object.getOwnPropertyDescriptor(target, 'level')], [5, before]);
        },
      ]),
    ),
  ),

  'it covers super, and outlasts a redefinition'() {
    for (const Meter of [KINDS.Proxy(), KINDS.Direct()]) {
      const sub = defclass(
        class extends Meter {
          get level() {
            return super.level + 1;
          }
        },
      )();
      advise(Meter.prototype, 'level', adding);
      redefine(Meter, meterBody(Obj));
      is(sub.level, 102);
    }
  },

  "an instance's own accessor, and a built-in's"() {
    const meter = Object.defineProperty(Class('Meter')(), 'level', {
      get: () => 1,
      configurable: true,
    });
    const map = new Map();
    advise(meter, 'level', adding);
    advise(map, 'size', adding);
    equal([meter.level, map.size], [101, 100]);
  },

  'the wrong kind of member is refused with the fix'() {
    for (const make of Object.values(KINDS)) {
      const { prototype } = make();
      refuses(
        () => advise(prototype, 'level', { before() {} }),
        /level is an accessor.*accessor: 'get'/,
      );
      refuses(() => advise(prototype, 'read', adding), /read has no getter/);
      refuses(() => advise(prototype, 'fixed', doubling), /fixed has no setter/);
      refuses(
        () => advise(prototype, 'level', { ...adding, accessor: 'read' }),
        /Use "get" or "set"/,
      );
    }
    refuses(() => advise(wrap(new (KINDS.ordinary())()), 'level', adding), /Advise unwrap/);
    refuses(() => advised(() => {}, adding), /is for advise/);
  },
});
