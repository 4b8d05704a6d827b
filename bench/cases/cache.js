import { declared, floor, metaobject, native, onSystems } from './support/systems.js';
import { BATCH, CALL_SUM, calling, instances, pointClass, pointsOf } from './support/workloads.js';

const systems = {
  native,
  floor,
  metaobject,
  declared,
  'table alone': () => metaobject({ mode: 'table' }),
  'cache off': () => metaobject({ mode: 'off' }),
};

/** Calls empty methods, inherited from four classes up, so that the lookup is most of the work. */
function load(system, classCount, keyCount) {
  const keys = Array.from({ length: keyCount }, (_, index) => `method${index}`);
  const types = Array.from({ length: classCount }, () => {
    let Type = system.define(class extends system.Base {});
    for (const key of keys) Type.prototype[key] = () => 1;
    for (let level = 0; level < 4; level++) Type = system.define(class extends Type {});
    return Type;
  });
  const objects = instances((index) => new types[index % classCount]());
  return () => {
    let sum = 0;
    // The number of keys is odd, so each class meets each key in turn.
    for (let index = 0; index < BATCH; index++) {
      sum += objects[index & 63][keys[index % keyCount]]();
    }
    return sum;
  };
}

const loads = [
  ['monomorphic', 1, 1],
  ['polymorphic', 4, 3],
  ['megamorphic', 32, 15],
].map(([name, classCount, keyCount]) => ({
  id: `cache-${name}`,
  title: `${name} calls (classes: ${classCount}, keys: ${keyCount})`,
  expected: BATCH,
  against: ['floor'],
  contenders: onSystems(systems, (system) => load(system, classCount, keyCount)),
}));

function whilePatching(system, isPatching) {
  const Unrelated = pointClass(system);
  const batch = calling(pointsOf(pointClass(system)));
  return () => {
    if (isPatching) Unrelated.prototype.sum = () => 0;
    return batch();
  };
}

export default [
  ...loads,
  {
    id: 'unrelated-patch',
    title: 'method, with an unrelated class patched every 1,024 calls',
    expected: CALL_SUM,
    against: ['no patching'],
    contenders: {
      ...onSystems({ native, metaobject }, (system) => whilePatching(system, true)),
      ...onSystems({ 'no patching': metaobject }, (system) => whilePatching(system, false)),
    },
  },
];
