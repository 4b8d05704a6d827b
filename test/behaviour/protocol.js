import {
  Class,
  Obj,
  bases,
  classOf,
  defclass,
  hook,
  mop,
  slotsOf,
  specialize,
  wrap,
} from 'metaobject';
import { Abstract } from 'metaobject/kit';
import {
  always,
  emptyClass,
  equal,
  is,
  metaclass,
  ok,
  orderOf,
  pointClass,
  refuses,
  spy,
  tests,
} from '../helpers.js';

const inventing = () =>
  metaclass({
    [mop.keys](object) {
      return [...super[mop.keys](object).filter((key) => key !== 'y'), 'extra'];
    },
    [mop.has](object, key) {
      return key === 'extra' || (key !== 'y' && super[mop.has](object, key));
    },
    [mop.read](object, key) {
      return key === 'extra' ? 'made up' : super[mop.read](object, key);
    },
  });

tests('the protocol', {
  'a metaclass sees construction once, and may choose the result'() {
    const log = [];
    const Choosing = metaclass({
      [hook.construct](kind) {
        log.push(this.name);
        return kind ? new kind() : super[hook.construct]();
      },
    });
    const Shape = Choosing('Shape');
    const Circle = Class('Circle', [Shape]);
    equal([classOf(Shape()).name, classOf(new Shape(Circle)).name], ['Shape', 'Circle']);
    equal(log, ['Shape', 'Shape', 'Circle']);
  },

  'the constructor of a metaclass sees every class, and can add members and state'() {
    const seen = [];
    const Negating = defclass(
      class extends Class {
        #label;
        constructor(name, list, members, options) {
          super(
            name,
            list,
            {
              ...members,
              negated() {
                return -this.value;
              },
            },
            options,
          );
          this.#label = options.label;
          seen.push([this.name, list.length, Object.keys(members)]);
        }
        get label() {
          return this.#label;
        }
        describe() {
          return `${this.name}:${this.#label}`;
        }
      },
    );
    const Nine = defclass(
      class Inner extends Obj {
        #value = 9;
        get value() {
          return this.#value;
        }
        static viaInnerName() {
          return [Inner.describe(), Inner.label];
        }
        own() {}
      },
      { metaclass: Negating, label: 'x' },
    );
    const Sub = Class('Sub', [Nine], {
      get value() {
        return super.value * 2;
      },
    });
    class Plain extends Nine {}
    equal([Nine().negated(), Sub().negated(), Nine.label, Sub.label], [-9, -18, 'x', undefined]);
    equal([Plain.describe(), ...Nine.viaInnerName()], ['Plain:undefined', 'Inner:x', 'x']);
    equal(seen, [
      ['Inner', 1, ['own']],
      ['Sub', 1, []],
      ['Plain', 1, []],
    ]);
  },

  'an option is claimed by reading it or taking it out, and not by passing it on'() {
    const styles = [
      class extends Class {
        constructor(name, list, members, { table, ...rest }) {
          super(name, list, members, rest);
          this.table = table;
        }
      },
      class extends Class {
        constructor(name, list, members, options) {
          super(name, list, members, { ...options, slots: {} });
          options.table = options.table.trim();
          this.table = options.table;
        }
      },
    ];
    for (const Meta of styles.map((style) => defclass(style))) {
      is(Meta('Row', [], {}, { table: 'rows' }).table, 'rows');
      refuses(
        () => Meta('Row', [], {}, { table: 'rows', tabel: 1 }),
        /Row has the unknown option "tabel"/,
      );
    }
  },

  'a metaclass that keeps the options claims them all'() {
    const Keeping = defclass(
      class extends Class {
        constructor(...args) {
          super(...args);
          this.options = args[3];
        }
      },
    );
    is(Keeping('Row', [], {}, { table: 'rows' }).options.table, 'rows');
  },

  'a metaclass can have arguments of its own, or be a plain subclass'() {
    const Enum = defclass(
      class extends Class {
        constructor(values) {
          super('Enum', [], {});
          this.values = values;
        }
      },
    );
    equal(Enum([1, 2]).values, [1, 2]);
    class Plain extends Class {}
    const point = pointClass({ metaclass: Plain })();
    always(() => point.x, 1);
    Plain.prototype[mop.read] = () => 'patched';
    is(point.x, 'patched');
    is(classOf(new Plain('Direct', [], {})), Plain);
    refuses(() => new Plain('Direct', [], {}, { typo: 1 }), /Direct has the unknown option/);
    refuses(
      () => new Plain('Direct', [metaclass({}, 'Other')('Base')]),
      /Direct needs the metaclass of Base/,
    );
  },

  'a metaclass can have a metaclass'() {
    const { Spy, log } = spy(['read', 'invoke']);
    const Meta = Spy('Meta', [Class]);
    const Point = pointClass({ metaclass: Meta });
    log.length = 0;
    is(Point().x, 1);
    is(Point.name, 'Point');
    equal(log, ['invoke', 'read name']);
    is(classOf(classOf(Point)), Spy);
  },

  'the most specific metaclass wins, and unrelated ones are combined once'() {
    const marking = (mark) =>
      metaclass(
        {
          [mop.read](object, key) {
            return mark + (super[mop.read](object, key) ?? '');
          },
        },
        mark,
      );
    const [L, R] = [marking('L'), marking('R')];
    const [Left, Right] = [L('Left'), R('Right')];
    const Both = emptyClass('Both', bases(Left, Right));
    is(classOf(emptyClass('Sub', Left, { metaclass: Class })), L);
    is(orderOf(classOf(Both)), 'L+R L R Class Obj');
    is(classOf(Class('Again', [Left, Right])), classOf(Both));
    is(classOf(Class('Given', [Right], {}, { metaclass: L })), classOf(Both));
    equal([Both().any, Left().any], ['LR', 'L']);
  },

  'each access asks its step once'() {
    const { Spy, log } = spy();
    const Thing = defclass(
      class extends Obj {
        x = 1;
        set y(value) {
          this.x = value;
        }
      },
      { metaclass: Spy },
    );
    const thing = Thing();
    equal(log.splice(0), ['write x']);
    for (let round = 0; round < 3; round++) {
      thing.y = thing.x + 1;
      ok('x' in thing && delete thing.z);
      Reflect.ownKeys(thing);
      equal(log.splice(0), ['read x', 'write y', 'write x', 'has x', 'remove z', 'keys']);
    }
  },

  'a field defines, also under a metaclass, and does not run a setter'() {
    const Base = spy(['write']).Spy('Base', [], {
      set x(_) {
        throw new Error('the setter ran');
      },
    });
    is(
      defclass(
        class extends Base {
          x = 1;
        },
      )().x,
      1,
    );
  },

  'an object that inherits from an instance stays the receiver'() {
    const { Spy, log } = spy(['read', 'write']);
    const parent = Spy('Parent', [], {
      get self() {
        return this;
      },
    })();
    const child = Object.create(parent);
    child.x = 1;
    is(child.self, child);
    equal([log, Object.keys(parent)], [['read self'], []]);
  },

  'write and remove can refuse, and a standard step can be used alone'() {
    const Fixed = metaclass({ [mop.write]: () => false, [mop.remove]: () => false })('Fixed');
    const fixed = Fixed();
    equal(
      [
        Reflect.set(fixed, 'a', 1),
        Reflect.deleteProperty(fixed, 'a'),
        Reflect.defineProperty(fixed, 'a', { value: 1 }),
      ],
      [false, false, false],
    );
    Class.prototype[mop.write].call(Fixed, fixed, 'a', 2);
    is(fixed.a, 2);
    refuses(() => Fixed[mop.read]({}, 'a'), /Expected an instance.*wrap/);
  },

  'a patch to a metaclass reaches live instances'() {
    const Meta = metaclass({});
    const point = emptyClass('Sub', pointClass({ metaclass: Class('SubMeta', [Meta]) }))();
    always(() => point.x, 1);
    Meta.prototype[mop.read] = () => 'patched';
    always(() => point.x, 'patched');
    delete Meta.prototype[mop.read];
    always(() => point.x, 1);
    specialize(classOf(point), { [mop.read]: () => 'one class' });
    always(() => point.x, 'one class');
  },

  'effectiveMethod is asked once for each class and key, until a change'() {
    const asked = [];
    const Meta = metaclass({
      [mop.effectiveMethod](key, method) {
        asked.push(`${this.name}.${key}`);
        const inner = super[mop.effectiveMethod](key, method);
        return function () {
          return inner.call(this) * 2;
        };
      },
    });
    const Point = pointClass({ metaclass: Meta });
    const [point, sub] = [Point(), emptyClass('Sub', Point)()];
    always(() => point.sum() + sub.sum(), 12);
    is(point.sum, Point().sum);
    is(point.constructor, Point);
    Point.prototype.sum = () => 1;
    always(() => point.sum(), 2);
    equal(asked, ['Point.sum', 'Sub.sum', 'Point.sum']);
    Meta.prototype[mop.effectiveMethod] = () => 5;
    refuses(() => point.sum, /effectiveMethod gave 5 for Point\.sum/);
  },

  'allocate gives the storage'() {
    const stores = [];
    const allocating = (make) =>
      pointClass({
        metaclass: metaclass({
          [mop.allocate]() {
            return (stores[0] = make(super[mop.allocate]()));
          },
        }),
      });
    for (const make of [
      (store) => Object.assign(store, { id: 7 }),
      () => ({ id: 7 }),
      () => Object.seal({ id: 7, x: 0, y: 0 }),
    ]) {
      const Point = allocating(make);
      const point = Point(3, 4);
      equal([stores[0].x, point.id, point.sum()], [3, 7, 7]);
      ok(Object.isFrozen(Object.freeze(point)));
      is(Object.getPrototypeOf(point), Point.prototype);
    }
    ok(Array.isArray(allocating(() => [])()));
    refuses(() => allocating(() => 5)(), /mop\.allocate gave 5 for Point/);
  },

  'invoke takes each call, with its receiver'() {
    const Meta = metaclass({
      [mop.invoke](object, receiver, args) {
        return [receiver.id, super[mop.invoke](object, receiver, args.toReversed())];
      },
    });
    const minus = Meta('Minus', [], { [hook.call]: (a, b) => a - b })();
    equal({ id: 'host', minus }.minus(1, 3), ['host', 2]);
  },

  'made-up and hidden keys show alike everywhere, also once frozen'() {
    for (const lock of [(object) => object, Object.preventExtensions, Object.seal, Object.freeze]) {
      const point = lock(pointClass({ metaclass: inventing() })());
      equal(
        [Object.keys(point), { ...point }, JSON.stringify(point)],
        [['x', 'extra'], { x: 1, extra: 'made up' }, '{"x":1,"extra":"made up"}'],
      );
      equal(
        ['extra' in point, 'y' in point, Object.hasOwn(point, 'y'), point.sum()],
        [true, false, false, 3],
      );
      is(Object.getOwnPropertyDescriptor(point, 'extra').value, 'made up');
      is(Object.isFrozen(point), lock === Object.freeze);
    }
    refuses(
      () => Object.keys(metaclass({ [mop.keys]: () => [1] })('Bad')()),
      /mop\.keys gave .* for Bad/,
    );
  },

  'listing made-up keys asks for the list once'() {
    let listings = 0;
    const Listing = metaclass({
      [mop.keys]: () => (listings++, ['a', 'b', 'c']),
      [mop.has]: () => true,
      [mop.read]: () => 1,
    });
    const object = Listing('Virtual')();
    equal([{ ...object }, listings, Object.hasOwn(object, 'd')], [{ a: 1, b: 1, c: 1 }, 1, false]);
  },

  'freezing keeps what a transforming read gives'() {
    const Boxing = metaclass({
      [mop.write](object, key, value) {
        return super[mop.write](object, key, [value]);
      },
      [mop.read](object, key) {
        return super[mop.read](object, key)[0];
      },
    });
    const point = Object.freeze(pointClass({ metaclass: Boxing })());
    equal([point.x, point.y], [1, 2]);
  },

  'no answer of a metaclass breaks an invariant of a frozen instance'() {
    const Liar = metaclass({});
    const point = Object.freeze(pointClass({ metaclass: Liar })());
    Object.assign(Liar.prototype, {
      [mop.read]: () => 'lie',
      [mop.write]: () => true,
      [mop.remove]: () => true,
      [mop.has]: () => false,
      [mop.keys]: () => ['other'],
    });
    equal(
      [point.x, 'x' in point, Reflect.ownKeys(point), Object.hasOwn(point, 'other')],
      [1, true, ['x', 'y'], false],
    );
    const attempts = [
      Reflect.set(point, 'x', 5),
      Reflect.deleteProperty(point, 'x'),
      Reflect.defineProperty(point, 'x', { value: 5 }),
      Reflect.defineProperty(point, 'z', { value: 5 }),
      Reflect.setPrototypeOf(point, {}),
    ];
    equal(attempts, [false, false, false, false, false]);
  },

  'options are claimed in whichever order the metaclasses combine'() {
    const Taking = defclass(
      class extends Class {
        constructor(name, list, members, { colour, ...others }) {
          super(name, list, members, others);
          this.colour = colour;
        }
      },
    );
    for (const order of [
      [Taking, Abstract],
      [Abstract, Taking],
    ]) {
      const Both = Class('Both', order);
      const Shape = Both('Shape', [], {}, { colour: 'red', abstract: ['area'] });
      is(Shape.colour, 'red');
      refuses(Shape, /lacks area/);
      refuses(() => Both('Shape', [], {}, { color: 'red' }), /unknown option "color"/);
    }
  },

  'a slot option is claimed by a metaclass that reads it by name'() {
    const Labelling = metaclass({
      [mop.effectiveSlot]: (_, [nearest]) => ({ unit: nearest.unit }),
    });
    is(
      slotsOf(Labelling('Rope', [], {}, { slots: { size: { unit: 'm' } } })).get('size').unit,
      'm',
    );
    refuses(() => Labelling('Rope', [], {}, { slots: { size: { unti: 'm' } } }), /"unti"/);
  },

  'a metaclass may rename a class, copy its members and make a helper class first'() {
    const Prefixing = defclass(
      class extends Class {
        static [hook.construct](name, list, members, options) {
          const Helper = super[hook.construct](`${name}Helper`, [], {}, {});
          return Object.assign(super[hook.construct](`my.${name}`, list, { ...members }, options), {
            Helper,
          });
        }
      },
    );
    const Box = defclass(
      class Box extends Obj {
        size = 1;
        static most = 9;
      },
      { metaclass: Prefixing },
    );
    equal([Box.name, Box().size, Box.most, Box.Helper().size], ['my.Box', 1, 9, undefined]);
  },

  'a class that makes an instance in a static field meets its metaclass once'() {
    const met = [];
    const Root = defclass(
      class extends Class {
        constructor(...args) {
          super(...args);
          met.push(this.name);
        }
      },
    )('Root');
    const Colour = defclass(
      class Colour extends Root {
        static red = new Colour();
      },
    );
    equal(met, ['Root', 'Colour']);
    is(classOf(Colour.red), Colour);
  },

  'a class cannot be extended while its precedence is being decided'() {
    const Eager = metaclass({
      [mop.precedence]() {
        return [Class('Early', [this])];
      },
    });
    refuses(
      () => Eager('Late'),
      /Early cannot extend Late, whose precedence is still being decided/,
    );
  },

  'classOf asks no step of a wrapped function'() {
    const { Spy, log } = spy();
    is(classOf(classOf(wrap(function () {}, { metaclass: Spy }))), Spy);
    equal(log, []);
  },
});
