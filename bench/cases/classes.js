import { Class, bases, defclass, mop } from 'metaobject';
import {
  callableFloor,
  callableNative,
  declared,
  direct,
  floor,
  metaobject,
  native,
  onSystems,
  usedSystem,
} from './support/systems.js';
import {
  BATCH,
  CALL_SUM,
  NEW_SUM,
  READ_SUM,
  basics,
  calling,
  constructing,
  instances,
  passingOn,
  pointClass,
  pointsOf,
  testingClass,
} from './support/workloads.js';

const systems = { native, floor, metaobject, 'cache off': () => metaobject({ mode: 'off' }) };
const targets = { read: 1.25, write: 1.25, method: 1.25, new: 2.5, call: 1.5 };

const basicCases = Object.entries(basics).map(([id, { title, expected, run }]) => ({
  id,
  title,
  expected,
  against: ['floor'],
  target: targets[id],
  contenders: onSystems(
    {
      ...systems,
      declared,
      ...(id === 'call' && { native: callableNative, floor: callableFloor }),
    },
    run,
  ),
}));

function atDepth(system, depth) {
  let Type = pointClass(system);
  for (let level = 0; level < depth; level++) Type = system.define(class extends Type {});
  return calling(pointsOf(Type));
}

/** Three `super` calls: through a diamond where the system has one, and up a line elsewhere. */
function diamond(system, hasBases) {
  const Top = pointClass(system);
  const Left = system.define(passingOn(Top));
  const Right = system.define(passingOn(hasBases ? Top : Left));
  return calling(pointsOf(system.define(passingOn(hasBases ? bases(Left, Right) : Right))));
}

const passThrough = () =>
  defclass(
    class PassThrough extends Class {
      [mop.read](object, key) {
        return super[mop.read](object, key);
      }
    },
  );

function callingEach(make) {
  const callables = instances(() => make());
  return () => {
    let sum = 0;
    for (let index = 0; index < BATCH; index++) sum += callables[index & 63](index & 63);
    return sum;
  };
}

const assigning = {
  x: (Base) =>
    class extends Base {
      constructor() {
        super();
        this.x = 0;
      }
    },
  y: (Base) =>
    class extends Base {
      constructor() {
        super();
        this.y = 1;
      }
    },
};

const withFields = {
  x: (Base) =>
    class extends Base {
      x = 0;
    },
  y: (Base) =>
    class extends Base {
      y = 1;
    },
};

function twoBasesCase(id, title, bodies, target) {
  const run = ({ Base, define }, combine) =>
    constructing(
      define(
        class extends combine(define(bodies.x(Base)), define(bodies.y(Base))) {
          constructor(x) {
            super();
            this.x = x;
          }
        },
      ),
    );
  const contenders = {
    native: () => run(native(), bodies.y),
    floor: () => run(usedSystem(floor()), bodies.y),
    metaobject: () => run(usedSystem(metaobject()), bases),
    declared: () => run(usedSystem(declared()), bases),
    Direct: () => run(usedSystem(direct()), bases),
    'ts-mixer': async () => run(native(), (await import('ts-mixer')).Mixin),
    polytype: async () => run(native(), (await import('polytype')).classes),
  };
  return { id, title, expected: NEW_SUM, against: ['ts-mixer', 'polytype'], target, contenders };
}

export default [
  ...basicCases,
  {
    id: 'call-bare',
    title: 'calling an instance whose hook reads nothing',
    expected: CALL_SUM,
    against: ['bare Proxy'],
    target: 1.5,
    contenders: {
      'bare Proxy'() {
        const traps = { apply: (target, _, args) => target(args[0]) };
        return callingEach(() => new Proxy((x) => x + 1, traps));
      },
      ...onSystems({ metaobject }, ({ Base, define, call }) =>
        callingEach(
          define(
            class extends Base {
              [call](x) {
                return x + 1;
              }
            },
          ),
        ),
      ),
    },
  },
  {
    id: 'super',
    title: 'method that calls super',
    expected: CALL_SUM,
    against: ['floor'],
    target: 1.5,
    contenders: onSystems(systems, (system) =>
      calling(pointsOf(system.define(passingOn(pointClass(system))))),
    ),
  },
  {
    id: 'depth',
    title: 'method 32 classes up',
    expected: CALL_SUM,
    against: ['depth 1'],
    target: 1.1,
    contenders: {
      ...onSystems(systems, (system) => atDepth(system, 32)),
      'depth 1': () => atDepth(usedSystem(metaobject()), 1),
    },
  },
  {
    id: 'mop-read',
    title: 'read under a mop.read that calls super',
    expected: READ_SUM,
    against: ['floor'],
    target: 2,
    contenders: onSystems(
      { native, floor, metaobject: () => metaobject({ metaclass: passThrough() }) },
      basics.read.run,
    ),
  },
  twoBasesCase('two-bases', 'new with two bases', assigning, 0.5),
  twoBasesCase('two-bases-fields', 'new with two bases that have class fields', withFields, 0.5),
  ...['method', 'new'].map((id) => ({
    id: `declared-${id}`,
    title: `declaration: ${basics[id].title}`,
    expected: basics[id].expected,
    subject: 'declared',
    against: ['defclass'],
    contenders: onSystems(
      {
        defclass: metaobject,
        declared,
        'declared metaclass': () => declared(class extends Class {}),
      },
      basics[id].run,
    ),
  })),
  {
    id: 'instanceof',
    title: 'instanceof',
    expected: BATCH,
    against: ['floor'],
    target: 2,
    contenders: onSystems({ native, floor, metaobject, declared }, testingClass),
  },
  {
    id: 'diamond',
    title: 'three super calls in a diamond',
    expected: CALL_SUM,
    against: ['floor'],
    contenders: {
      ...onSystems({ native, floor }, (system) => diamond(system, false)),
      ...onSystems({ metaobject, declared, Direct: direct }, (system) => diamond(system, true)),
    },
  },
];
