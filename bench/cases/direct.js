import { Direct, bases } from 'metaobject';
import { mixin } from 'metaobject/kit';
import { mapValues } from './support/contenders.js';
import { declared, direct, metaobject, native, onSystems, usedSystem } from './support/systems.js';
import {
  BATCH,
  CALL_SUM,
  NEW_SUM,
  basics,
  calling,
  constructing,
  instances,
  passingOn,
  pointClass,
  pointsOf,
  testingClass,
} from './support/workloads.js';
import { interpreter } from './interpreter.js';
import { keeping } from './live.js';

const systems = { native, Direct: direct };
const against = ['native'];

const directCase = (id, title, expected, target, workload) => ({
  id: `direct-${id}`,
  title: `Direct: ${title}`,
  expected,
  subject: 'Direct',
  against,
  target,
  contenders: onSystems(systems, workload),
});

/** A class whose `sum` comes from the second of two bases, or from a line of two where there can be only one. */
function withSecondBase({ Base, define }, combine) {
  const first = (Parent) =>
    class extends Parent {
      other() {}
    };
  const Second = define(
    class extends Base {
      sum() {
        return this.x + this.y;
      }
    },
  );
  const Both = combine ? combine(define(first(Base)), Second) : first(Second);
  return calling(
    pointsOf(
      define(
        class extends Both {
          constructor(x, y) {
            super();
            this.x = x;
            this.y = y;
          }
        },
      ),
    ),
  );
}

/** Moves particles with vectors that are never changed, so that each step makes new ones. */
function particles({ Base, define }) {
  const Vector = define(
    class extends Base {
      constructor(x, y) {
        super();
        this.x = x;
        this.y = y;
      }
      plus(other) {
        return new Vector(this.x + other.x, this.y + other.y);
      }
      times(factor) {
        return new Vector(this.x * factor, this.y * factor);
      }
    },
  );
  const speed = new Vector(1, 2);
  const places = instances(() => speed);
  return () => {
    places.fill(new Vector(0, 0));
    for (let index = 0; index < BATCH; index++) {
      places[index & 63] = places[index & 63].plus(speed.times(2));
    }
    return places[63].x;
  };
}

const mixers = {
  'ts-mixer': async () => (await import('ts-mixer')).Mixin,
  polytype: async () => (await import('polytype')).classes,
};

/** Makes instances of a class whose two bases are ordinary classes that it cannot change. */
function withTwoMixins({ define }, combine) {
  class Placed {
    x = 0;
  }
  class Raised {
    y = 1;
  }
  return constructing(
    define(
      class extends combine(Placed, Raised) {
        constructor(x) {
          super();
          this.x = x;
        }
      },
    ),
  );
}

const mixinBases = (...parts) => bases(...parts.map(mixin));

export default [
  ...Object.entries({ read: 1.25, write: 1.25, method: 1.25, new: 3 }).map(([id, target]) =>
    directCase(id, basics[id].title, basics[id].expected, target, basics[id].run),
  ),
  directCase('super', 'method that calls super', CALL_SUM, 1.25, (system) =>
    calling(pointsOf(system.define(passingOn(pointClass(system))))),
  ),
  directCase('second-base', 'method of a second base', CALL_SUM, 1.25, (system) =>
    withSecondBase(system, system.bases),
  ),
  directCase('plain-subclass', 'new of a plain subclass', NEW_SUM, 3, (system) =>
    constructing(passingOn(pointClass(system))),
  ),
  directCase('instanceof', 'instanceof', BATCH, 2, testingClass),
  ...['read', 'write', 'method', 'new'].map((id) => ({
    id: `direct-declared-${id}`,
    title: `Direct declaration: ${basics[id].title}`,
    expected: basics[id].expected,
    subject: 'declared',
    against,
    target: 1.25,
    contenders: onSystems({ native, declared: () => declared(Direct) }, basics[id].run),
  })),
  {
    id: 'direct-mixins',
    title: 'Direct: new with two mixins',
    expected: NEW_SUM,
    subject: 'Direct',
    against: ['ts-mixer'],
    target: 3,
    contenders: {
      Direct: () => withTwoMixins(usedSystem(direct()), mixinBases),
      Proxy: () => withTwoMixins(usedSystem(metaobject()), mixinBases),
      'ts-mixer': async () => withTwoMixins(native(), await mixers['ts-mixer']()),
    },
  },
  directCase('interpreter', 'tree interpreter, fib(10)', 55, 3, interpreter),
  directCase('small-objects', 'many small objects', BATCH / 32, 3, particles),
  {
    ...directCase('memory', 'memory of an instance', undefined, 1.25, keeping),
    unit: 'bytes',
    once: true,
  },
  {
    id: 'direct-mixed-method',
    title: 'Direct: method of a second base, beside the mixers',
    expected: CALL_SUM,
    subject: 'Direct',
    against: Object.keys(mixers),
    contenders: {
      Direct: () => withSecondBase(usedSystem(direct()), bases),
      ...mapValues(mixers, (load) => async () => withSecondBase(native(), await load())),
    },
  },
];
