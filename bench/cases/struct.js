import { Class, Direct, Obj, defclass } from 'metaobject';
import { Struct } from 'metaobject/kit';
import { growth } from './support/contenders.js';
import { metaobject, usedSystem } from './support/systems.js';
import { BATCH, READ_SUM, instances } from './support/workloads.js';

function ours(metaclass) {
  usedSystem(metaobject());
  const User = defclass('User', class extends Obj {}, {
    metaclass,
    slots: {
      id: { required: true, check: (id) => typeof id === 'number' && id >= 0 },
      name: { required: true, check: (name) => typeof name === 'string' && name.length >= 1 },
      mail: { required: true, check: (mail) => typeof mail === 'string' && mail.includes('@') },
      role: { default: 'member' },
    },
  });
  return (values) => new User(values);
}

/** Each refuses unknown names, checks three values and fills in the fourth. */
const makers = {
  Struct: () => ours(Struct),
  Direct: () => ours(Class('DirectStruct', [Struct, Direct])),
  async valibot() {
    const v = await import('valibot');
    const schema = v.strictObject({
      id: v.pipe(v.number(), v.minValue(0)),
      name: v.pipe(v.string(), v.minLength(1)),
      mail: v.pipe(v.string(), v.includes('@')),
      role: v.optional(v.any(), 'member'),
    });
    return (values) => v.parse(schema, values);
  },
  async zod() {
    const { z } = await import('zod');
    const schema = z.strictObject({
      id: z.number().min(0),
      name: z.string().min(1),
      mail: z.string().includes('@'),
      role: z.any().default('member'),
    });
    return (values) => schema.parse(values);
  },
};

const making = (name) => async () => {
  const make = await makers[name]();
  const inputs = instances((id) => ({ id, name: 'Ann', mail: 'ann@example.com' }));
  return () => {
    let sum = 0;
    for (let index = 0; index < BATCH; index++) sum += make(inputs[index & 63]).id;
    return sum;
  };
};

const makingCase = (subject, target) => ({
  id: `struct-${subject === 'Direct' ? 'direct' : 'new'}`,
  title: `${subject === 'Direct' ? 'Direct: ' : ''}a Struct with four slots, three checked`,
  expected: READ_SUM,
  subject,
  against: ['valibot'],
  target,
  contenders: Object.fromEntries([subject, 'valibot', 'zod'].map((name) => [name, making(name)])),
});

function nestedValues(length) {
  const Place = Struct('Place', [], {}, { slots: { zip: { required: true } } });
  const Line = Struct(
    'Line',
    [],
    {},
    { slots: { count: { check: Number.isInteger }, place: { schema: Place } } },
  );
  const Order = Struct(
    'Order',
    [],
    {},
    { slots: { lines: { coerce: (lines) => lines.map((line) => Line(line)) } } },
  );
  const lines = Array.from({ length }, (_, zip) => ({ count: 1, place: { zip } }));
  const kept = [];
  return () => (kept[0] = Order({ lines })).lines.length;
}

export default [
  makingCase('Struct', 2),
  makingCase('Direct', 5),
  growth(
    { id: 'struct-nested-time', title: 'nested Structs, for each pair' },
    [1e4, 1e5],
    nestedValues,
  ),
  growth(
    { id: 'struct-nested-memory', title: 'memory of nested Structs, for each pair', unit: 'bytes' },
    [1e4, 1e5],
    nestedValues,
  ),
];
