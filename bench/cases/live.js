import { Class, Direct, Obj, advise, defclass, redefine } from 'metaobject';
import { declared, direct, floor, metaobject, native, onSystems } from './support/systems.js';
import {
  BATCH,
  instances,
  CALL_SUM,
  WRITE_SUM,
  calling,
  pointClass,
  pointsOf,
  writing,
} from './support/workloads.js';

const isNotNegative = (value) => value >= 0;

const checkedBySetter = ({ Base }) =>
  class extends Base {
    set x(value) {
      if (!isNotNegative(value)) throw new RangeError('x is negative');
      this.stored = value;
    }
    get x() {
      return this.stored;
    }
  };

const CHECKED = { slots: { x: { check: isNotNegative } } };

const writingCheckedSlot = (system) => writing(pointsOf(pointClass(system, CHECKED)));

/** All checked slots share one setter. The engine specialises it only while it has seen a single slot. */
function writingAmongOthers(system) {
  const slot = { default: 0, check: Number.isInteger };
  for (const key of ['a', 'b', 'c', 'd', 'e']) {
    const other = new (pointClass(system, { slots: { [key]: slot } }))(0, 0);
    for (let index = 0; index < BATCH; index++) other[key] = index;
  }
  return writingCheckedSlot(system);
}

function advisedByHand(system) {
  const Point = pointClass(system);
  const { sum } = Point.prototype;
  Point.prototype.sum = function (...args) {
    return sum.apply(this, args);
  };
  return calling(pointsOf(Point));
}

function advised(system) {
  const Point = pointClass(system);
  advise(Point.prototype, 'sum', { around: (next) => next() });
  return calling(pointsOf(Point));
}

/** Counts the calls of a method that does a little work, on a class that never met the library. */
function patched(patch) {
  class Label {
    constructor(x) {
      this.text = `label ${x}`;
    }
    checksum(seed) {
      let sum = seed;
      for (let at = 0; at < this.text.length; at++) {
        sum = (sum * 31 + this.text.charCodeAt(at)) % 1009;
      }
      return sum;
    }
  }
  const counter = { calls: 0 };
  patch(Label.prototype, counter);
  const labels = instances((index) => new Label(index));
  return () => {
    let sum = (counter.calls = 0);
    for (let index = 0; index < BATCH; index++) sum += labels[index & 63].checksum(index);
    return sum && counter.calls;
  };
}

const counting = (counter) => (inner) =>
  function (...args) {
    counter.calls++;
    return inner.apply(this, args);
  };

const inPlace = {
  'by hand': () =>
    patched((target, counter) => (target.checksum = counting(counter)(target.checksum))),
  async shimmer() {
    const { default: shimmer } = await import('shimmer');
    return patched((target, counter) => shimmer.wrap(target, 'checksum', counting(counter)));
  },
  metaobject: () =>
    patched((target, counter) =>
      advise(target, 'checksum', { around: (next) => (counter.calls++, next()) }),
    ),
};

const twiceInPlace = {
  'by hand': () =>
    patched(
      (target, counter) =>
        (target.checksum = counting({ calls: 0 })(counting(counter)(target.checksum))),
    ),
  around: () =>
    patched((target, counter) => {
      advise(target, 'checksum', { around: (next) => (counter.calls++, next()) });
      advise(target, 'checksum', { around: (next) => next() });
    }),
  'before and finally': () =>
    patched((target, counter) =>
      advise(target, 'checksum', { before: () => counter.calls++, finally() {} }),
    ),
};

const versioned = (version) =>
  class extends Obj {
    version() {
      return version;
    }
  };

const redefining = (count) => () => {
  const Type = defclass(versioned(0));
  const live = Array.from({ length: count }, () => new Type());
  let version = 0;
  const batch = () => {
    for (let index = 0; index < 100; index++) redefine(Type, versioned(++version));
    return live[count - 1].version();
  };
  return Object.assign(batch, { operations: 100, expected: 100 });
};

const defining = (count) => (system) => {
  const batch = () => {
    const types = Array.from({ length: count }, () => pointClass(system));
    return types.reduce((sum, Type) => sum + new Type(0, 1).sum(), 0);
  };
  return Object.assign(batch, { operations: count, expected: count });
};

export function keeping(system) {
  const Point = pointClass(system);
  const kept = new Array(1e6).fill(null);
  const batch = () => {
    for (let index = 0; index < kept.length; index++) kept[index] = new Point(index, 1);
    return kept.reduce((sum, point) => sum + point.y, 0);
  };
  return Object.assign(batch, { operations: kept.length, expected: kept.length });
}

export default [
  {
    id: 'memory',
    title: 'memory of an instance with two properties',
    unit: 'bytes',
    once: true,
    against: ['floor'],
    target: 2,
    contenders: onSystems({ native, floor, metaobject, declared }, keeping),
  },
  {
    id: 'slot',
    title: 'write to a slot with a check',
    expected: WRITE_SUM,
    against: ['floor'],
    contenders: {
      ...onSystems({ native, floor }, (system) => writing(pointsOf(checkedBySetter(system)))),
      ...onSystems(
        { metaobject, declared: () => declared(Class, CHECKED), Direct: direct },
        writingCheckedSlot,
      ),
    },
  },
  {
    id: 'direct-slot',
    title: 'Direct: write to a slot with a check',
    expected: WRITE_SUM,
    subject: 'Direct',
    against: ['native'],
    target: 10,
    contenders: {
      ...onSystems({ native }, (system) => writing(pointsOf(checkedBySetter(system)))),
      ...onSystems(
        { Direct: direct, declared: () => declared(Direct, CHECKED) },
        writingCheckedSlot,
      ),
    },
  },
  {
    id: 'direct-slot-many',
    title: 'Direct: write to a slot with a check, in a program that has several',
    expected: WRITE_SUM,
    subject: 'Direct',
    against: ['native'],
    contenders: {
      ...onSystems({ native }, (system) => writing(pointsOf(checkedBySetter(system)))),
      ...onSystems({ Direct: direct }, writingAmongOthers),
    },
  },
  {
    id: 'advice',
    title: 'method with around advice',
    expected: CALL_SUM,
    against: ['floor'],
    contenders: {
      ...onSystems({ native, floor }, advisedByHand),
      ...onSystems({ metaobject, declared, Direct: direct }, advised),
    },
  },
  {
    id: 'advice-in-place',
    title: 'around advice in place',
    expected: BATCH,
    against: ['by hand'],
    target: 2,
    contenders: inPlace,
  },
  {
    id: 'advice-twice',
    title: 'two steps of advice in place',
    expected: BATCH,
    subject: 'around',
    against: ['by hand'],
    contenders: twiceInPlace,
  },
  {
    id: 'redefine',
    title: 'redefine, by the number of live instances',
    once: true,
    subject: '1,000,000',
    against: ['10'],
    contenders: { 10: redefining(10), '1,000,000': redefining(1e6) },
  },
  ...[1000, 10_000].map((count) => ({
    id: `define-${count}`,
    title: `defining and using ${count.toLocaleString('en')} classes, for each`,
    once: true,
    against: ['native'],
    target: count === 1000 ? 10 : undefined,
    contenders: onSystems({ native, metaobject }, defining(count)),
  })),
];
