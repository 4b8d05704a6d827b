// A metaclass whose step counts and calls super, against a hand-written Proxy that counts.
import { Class, defclass, mop, wrap } from 'metaobject';
import { declared, metaobject, native, usedSystem } from './support/systems.js';
import { BATCH, calling, instances, reading, writing } from './support/workloads.js';

let count = 0;

const STEPS = {
  read: {
    workload: reading,
    metaclass: () =>
      class Counting extends Class {
        [mop.read](object, key) {
          count++;
          return super[mop.read](object, key);
        }
      },
    traps: { get: (target, key) => (count++, target[key]) },
  },
  write: {
    workload: writing,
    metaclass: () =>
      class Counting extends Class {
        [mop.write](object, key, value) {
          count++;
          return super[mop.write](object, key, value);
        }
      },
    traps: { set: (target, key, value) => (count++, (target[key] = value), true) },
  },
  callMethod: {
    workload: calling,
    metaclass: () =>
      class Counting extends Class {
        [mop.callMethod](object, key, method, args) {
          count++;
          return super[mop.callMethod](object, key, method, args);
        }
      },
    traps: {
      get(target, key) {
        const value = target[key];
        if (typeof value !== 'function') return value;
        return function (...args) {
          count++;
          return value.apply(this, args);
        };
      },
    },
  },
};

/** The method reads nothing, so that a call is all that is timed. */
function objectsOf({ Base, define }) {
  const Point = define(
    class Point extends Base {
      x = 0;
      sum() {
        return 1;
      }
    },
  );
  return instances(() => new Point());
}

/** A batch counts only if each of its operations was counted. */
function counting(workload, objects) {
  const batch = workload(objects);
  return () => ((count = 0), batch(), count);
}

const PLACES = {
  instance: (system) => objectsOf(system),
  wrapper: (_, metaclass) => objectsOf(native()).map((each) => wrap(each, { metaclass })),
};

export default Object.entries(STEPS).flatMap(([step, { workload, metaclass, traps }]) =>
  Object.entries(PLACES).map(([place, make]) => ({
    id: `step-${step}-${place}`,
    title: `mop.${step} that counts, on ${place === 'instance' ? 'an instance' : 'a wrapper'}`,
    expected: BATCH,
    subject: 'declared',
    against: ['by hand'],
    target: 5,
    contenders: {
      'by hand': () =>
        counting(
          workload,
          objectsOf(native()).map((each) => new Proxy(each, traps)),
        ),
      declared() {
        const Counting = metaclass();
        return counting(workload, make(usedSystem(declared(Counting)), Counting));
      },
      defclass() {
        const Counting = defclass(metaclass());
        return counting(workload, make(usedSystem(metaobject({ metaclass: Counting })), Counting));
      },
    },
  })),
);
