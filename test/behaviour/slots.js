import {
  Class,
  Obj,
  bases,
  defclass,
  hook,
  mop,
  redefine,
  slotsOf,
  specialize,
  wrap,
} from 'metaobject';
import {
  always,
  emptyClass,
  equal,
  is,
  metaclass,
  notNegative,
  ok,
  pause,
  refuses,
  tests,
} from '../helpers.js';

const slotted = (slots, list = [], members = {}) => Class('Thing', list, members, { slots });
const isPositive = (value) => value > 0;

tests('slots', {
  'default and init give own properties before the constructors run'() {
    const Thing = slotted(
      {
        items: { init: (self) => [self.size] },
        size: { default: 1 },
        unset: {},
        nothing: { default: undefined },
      },
      [],
      {
        constructor(item) {
          this.items.push(item);
        },
        [hook.missing]: () => 'missing',
      },
    );
    equal(
      [{ ...Thing('a') }, Thing('b').items],
      [{ size: 1, nothing: undefined, items: [1, 'a'] }, [1, 'b']],
    );
    equal([Thing().unset, 'unset' in Thing()], [undefined, false]);
  },

  'a lazy slot computes once, again after delete, and also on a frozen object'() {
    let runs = 0;
    const Thing = slotted({ area: { lazy: () => void runs++ } });
    const thing = Thing();
    ok('area' in thing);
    is(runs, 0);
    always(() => thing.area, undefined);
    is(runs, 1);
    delete thing.area;
    const frozen = Object.freeze(Thing());
    always(() => thing.area ?? frozen.area, undefined);
    equal([runs, Object.keys(frozen)], [3, []]);
    refuses(() => (frozen.area = 1));
  },

  'a shared slot has one value, until a subclass declares it again'() {
    const Thing = slotted({ count: { default: 0, shared: true } });
    const [a, b, c] = [
      Thing(),
      emptyClass('Sub', Thing)(),
      slotted({ count: { default: 5 } }, [Thing])(),
    ];
    a.count = 3;
    c.count++;
    equal(
      [b.count, Thing().count, c.count, c.constructor().count, Object.keys(a), 'count' in a],
      [3, 3, 6, 6, [], true],
    );
    refuses(
      () => Object.defineProperty(a, 'count', { value: 1, configurable: false }),
      /Thing\.count is a slot/,
    );
  },

  'a read-only slot can be written only during construction'() {
    const Thing = defclass(
      class Thing extends Obj {
        constructor(id) {
          super();
          this.id = id;
        }
      },
      { slots: { id: { default: 0, readonly: true }, late: { readonly: true } } },
    );
    class Plain extends Thing {
      late = 'field';
    }
    for (const thing of [Thing(1), new Plain(1)]) {
      refuses(() => (thing.id = 2), /\.id is read-only/);
      refuses(() => (thing.late = 2), /\.late is read-only/);
      refuses(() => delete thing.id, /read-only/);
      refuses(() => Object.defineProperty(thing, 'id', { value: 2 }), /read-only/);
      is(Object.freeze(thing).id, 1);
    }
    is(new Plain(1).late, 'field');
  },

  'no way of writing goes round a check'() {
    const Thing = slotted({ size: { default: 1, check: isPositive } }, [], {
      viaSuper() {
        super.size = -1;
      },
    });
    const thing = Thing();
    const withSetter = Class('Sub', [Thing], { set size(_) {} })();
    const ways = [
      () => (thing.size = -1),
      () => Object.assign(thing, { size: -1 }),
      () => Reflect.set({}, 'size', -1, thing),
      () => Object.defineProperty(thing, 'size', { value: -1 }),
      () => thing.viaSuper(),
      () => (wrap(thing).size = -1),
      () => (new Proxy(thing, {}).size = -1),
      () => Thing[mop.write](thing, 'size', -1),
      () => (withSetter.size = -1),
      () =>
        defclass(
          class extends Thing {
            size = -1;
          },
        )(),
      () => slotted({ size: { init: () => -1 } }, [Thing])(),
      () => slotted({ size: { lazy: () => -1 } }, [Thing])().size,
      () => slotted({ size: { default: -1 } }, [Thing]),
    ];
    for (const way of ways) refuses(way, /\.size refuses -1/);
    refuses(() => Object.defineProperty(thing, 'size', { get: () => -1 }), /Thing\.size is a slot/);
    refuses(() => delete thing.size, /cannot be deleted/);
    refuses(() => specialize(thing, { size: -1 }), /Thing\.size cannot be replaced/);
    refuses(() => (Thing.prototype.size = -1), /both a slot and a member/);
    is(thing.size, 1);
  },

  'declarations merge: the nearest value wins, and all checks apply'() {
    const Top = slotted({ size: { default: 2, check: isPositive } });
    const Left = slotted({ size: { check: (size) => size < 10 } }, [Top]);
    const Right = slotted({ size: { lazy: () => 4, check: (size) => size % 2 === 0 } }, [Top]);
    const Both = emptyClass('Both', bases(Left, Right));
    equal(
      [Left().size, Both().size, Object.keys(slotsOf(Both).get('size')).sort()],
      [2, 4, ['check', 'lazy']],
    );
    for (const size of [-2, 12, 3]) refuses(() => (Both().size = size), /Both\.size refuses/);
  },

  'a metaclass can add options, and no others pass'() {
    const Typed = Class('Typed', [Class], {
      [mop.effectiveSlot](key, declarations) {
        const slot = super[mop.effectiveSlot](key, declarations);
        const { type } = slot;
        return { ...slot, check: (value) => typeof value === type };
      },
    });
    const Row = Typed('Row', [], {}, { slots: { id: { type: 'number' } } });
    refuses(() => (emptyClass('Sub', Row)().id = 'a'), /Sub\.id refuses "a"/);
    is(slotsOf(Row).get('id').type, 'number');
    refuses(
      () => Typed('Row', [], {}, { slots: { id: { tpye: 1 } } }),
      /Row\.id has the unknown option "tpye"/,
    );
    refuses(() => slotted({ id: { type: 'number' } }), /Thing\.id has the unknown option "type"/);
    Typed.prototype[mop.effectiveSlot] = () => 5;
    refuses(() => emptyClass('Sub', Row), /effectiveSlot gave 5 for Sub\.id/);
  },

  'each class gets its own value of a slot of its metaclass'() {
    const Meta = Class(
      'Meta',
      [Class],
      {},
      { slots: { routes: { init: () => [] }, label: { lazy: (self) => self.name } } },
    );
    const Base = Meta('Base');
    const Sub = Class('Sub', [Base]);
    Base.routes.push(1);
    equal(
      [Base.routes, Sub.routes, Base.label, Base.label, Sub.label],
      [[1], [], 'Base', 'Base', 'Sub'],
    );
  },

  'bad declarations are refused'() {
    refuses(() => slotted(['a']), /slots of Thing/);
    refuses(() => slotted({ a: 1 }), /options of Thing\.a are 1/);
    refuses(() => slotted({ a: { check: 1 } }), /Thing\.a has 1 for check/);
    refuses(() => slotted({ a: { default: 1, lazy() {} } }), /Thing\.a has more than one/);
    refuses(() => slotted({ constructor: {} }), /would hide the class/);
    refuses(() => slotted({ a: {} }, [], { a() {} }), /Thing\.a is both/);
  },

  'no other source of a value goes round a check'() {
    const slots = { size: notNegative };
    const refused = /\.size refuses -1/;
    class Sized {
      constructor(size) {
        this.size = size;
      }
      shrink() {
        this.size--;
      }
    }
    const OnOrdinary = defclass(class extends Sized {}, { slots });
    refuses(() => OnOrdinary(-1), refused);
    refuses(() => OnOrdinary(0).shrink(), refused);
    const Limited = defclass(class extends Class {}, { slots });
    refuses(
      () =>
        defclass(
          class extends Obj {
            static size = -1;
          },
          { metaclass: Limited },
        ),
      refused,
    );
    refuses(() => Class('Sub', [slotted(slots)], { size: -1 }), refused);
    refuses(() => (Class('Sub', [slotted(slots)]).prototype.size = -1), refused);
    refuses(
      metaclass({ [mop.allocate]: () => ({ size: -1 }) })('Prefilled', [], {}, { slots }),
      refused,
    );
    const Sharing = slotted({ size: { shared: true, default: -1 } });
    is(Sharing().size, -1);
    refuses(
      () =>
        redefine(Sharing, class extends Obj {}, {
          slots: { size: { ...notNegative, shared: true } },
        }),
      refused,
    );
  },

  async 'a read-only slot closes after a native new too'() {
    const Sealed = slotted({ id: { readonly: true }, hash: { readonly: true, lazy: () => 1 } });
    const passive = new (class extends Sealed {})();
    refuses(() => (passive.hash = 2), /read-only/);
    const active = new (class extends Sealed {
      id = 3;
    })();
    refuses(() => (active.id = 4), /read-only/);
    await pause();
    refuses(() => (active.hash = 2), /read-only/);
    equal([active.id, active.hash], [3, 1]);
  },

  'a native new does the same inside and outside another constructor'() {
    const Id = defclass(
      class Inner extends Obj {
        constructor(value) {
          super();
          this.value = value;
        }
        static of(value) {
          return new Inner(value);
        }
      },
      { slots: { value: { readonly: true } } },
    );
    const Holder = defclass(
      class extends Obj {
        id = Id.of(6);
      },
    );
    equal([Id.of(6).value, Holder().id.value], [6, 6]);
  },

  'a field with no value leaves the slot as it is'() {
    const slots = { size: notNegative, twice: { lazy: (self) => self.size + 2 }, empty: {} };
    const Box = defclass(
      'Box',
      class extends Obj {
        size;
        twice;
        empty;
      },
      { slots },
    );
    class Plain extends Box {
      size;
    }
    for (const box of [Box(), new Plain()]) {
      equal([box.size, box.twice, 'empty' in box], [0, 2, true]);
    }
  },
});
