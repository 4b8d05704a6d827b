import type { StandardSchemaV1 } from '@standard-schema/spec';
import * as v from 'valibot';
import { z } from 'zod';
import {
  Class,
  Direct,
  Obj,
  advise,
  bases,
  defclass,
  methodsOf,
  mop,
  redefine,
  wrap,
} from 'metaobject';
import { Observed, Struct, batch, copy, latest, role } from 'metaobject/kit';
import { exactly } from './expect.js';

// Schemas type their slots, and the class is one in turn.
const Place = defclass('Place', class extends Obj {}, {
  metaclass: Struct,
  slots: { zip: { schema: v.string() } },
});
const User = defclass('User', class extends Obj {}, {
  metaclass: Struct,
  unknown: 'ignore',
  slots: {
    born: { schema: z.string().transform((text) => new Date(text)) },
    note: { schema: z.string().optional(), transient: true },
    home: { schema: Place },
  },
});
const user = User({ born: '2000-01-01', home: { zip: '1' } });
exactly<Date>()(user.born);
exactly<string | undefined>()(user.note);
exactly<string>()(copy(user, { born: '2001-01-01', home: Place({ zip: '2' }) }).home.zip);
// @ts-expect-error Its schema takes a string.
copy(user, { born: 1 });
// @ts-expect-error Its schema does not accept undefined.
User({ home: { zip: '1' } });
// @ts-expect-error There is no such way with unknown names.
defclass(class extends Obj {}, { metaclass: Struct, unknown: 'keep' });
declare function outputOf<Schema extends StandardSchemaV1>(
  schema: Schema,
): StandardSchemaV1.InferOutput<Schema>;
exactly<Date>()(outputOf(User).born);
exactly<number>()(
  outputOf(defclass(class extends User {}, { slots: { level: { default: 1 } } })).level,
);
outputOf(Struct('Loose'));

// Observed state.
const Cart = defclass(
  'Cart',
  class extends Obj {
    items = [{ count: 1 }];
    clear() {}
  },
  { metaclass: Observed, deep: true },
);
exactly<number>()(latest(Cart()).items[0].count + batch(() => 1));
// @ts-expect-error It is frozen.
latest(wrap({ count: 1 }, { metaclass: Observed })).count++;
// @ts-expect-error A copy has no methods.
latest(Cart()).clear();
redefine(Cart, class extends Obj {}, { metaclass: Observed, deep: true });

// The options of a metaclass are those of its build.
const Model = defclass(
  'Model',
  class extends Class {
    override [mop.build](options: { table?: string }) {
      super[mop.build](options);
    }
  },
);
defclass(class extends defclass(class extends Obj {}, { metaclass: Model, table: 'a' }) {}, {
  table: 'b',
});
Model('Row', [], {}, { table: 'rows' });
// @ts-expect-error It has no such option.
defclass(class extends Obj {}, { metaclass: Model, tabel: 'a' });

// A class still has each step, and an ordinary class is still none of ours.
const types: Class[] = [Obj, Class, Direct, Cart, class extends Obj {}];
exactly<boolean>()(Obj[mop.has](types, 'length'));
// @ts-expect-error It is an ordinary class.
types.push(Map);

// The slots of a role reach its classes.
const Stamped = role('Stamped', class extends Obj {}, {
  requires: ['save'],
  slots: { at: { init: () => new Date() } },
});
exactly<Date>()(
  defclass(
    class extends bases(Stamped) {
      save() {}
    },
  )().at,
);

// Advice on accessors, on the end of a call, and on keys that are found at run time.
class Oven {
  heat = 0;
  get level() {
    return this.heat;
  }
  set level(level: number) {
    this.heat = level;
  }
  *loaves() {
    yield 1;
    return 'done'.trim();
  }
}
advise(Oven.prototype, 'level', { accessor: 'get', around: (next) => next() + 1 });
advise(Oven.prototype, 'level', { accessor: 'set', before: (level) => exactly<number>()(level) });
advise(Oven.prototype, 'loaves', {
  finally: (outcome) =>
    outcome.status === 'fulfilled' && exactly<string | undefined>()(outcome.value),
});
for (const key of methodsOf(Oven).keys()) advise(Oven.prototype, key, { around: (next) => next() });
// @ts-expect-error It is no method.
advise(Oven.prototype, 'level', { before() {} });
