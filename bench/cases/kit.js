import { Class, wrap } from 'metaobject';
import { ReadOnly, Strict, Traced } from 'metaobject/kit';
import { mapValues } from './support/contenders.js';
import { metaobject, usedSystem } from './support/systems.js';
import { READ_SUM, WRITE_SUM, basics, plainPoints, reading, writing } from './support/workloads.js';

const onKit = (metaclasses, workload) =>
  mapValues(
    metaclasses,
    (metaclass) => () => workload(plainPoints().map((point) => wrap(point, { metaclass }))),
  );

const KIT = { Traced, Strict, ReadOnly };

export default [
  {
    id: 'kit-read',
    title: 'read through a wrapper, by metaclass',
    expected: READ_SUM,
    subject: 'Strict',
    against: ['Class'],
    contenders: onKit({ Class, ...KIT }, reading),
  },
  {
    id: 'kit-write',
    title: 'write through a wrapper, by metaclass',
    expected: WRITE_SUM,
    subject: 'Strict',
    against: ['Class'],
    contenders: onKit({ Class, Traced, Strict }, writing),
  },
  {
    id: 'kit-method',
    title: 'method of an instance, by metaclass',
    expected: basics.method.expected,
    subject: 'Strict',
    against: ['Class'],
    contenders: mapValues({ Class, ...KIT }, (metaclass) => () => {
      usedSystem(metaobject());
      return basics.method.run(metaobject({ metaclass }));
    }),
  },
];
