import {
  Any,
  Class,
  Direct,
  Obj,
  advise,
  bases,
  changeClass,
  classOf,
  defclass,
  generic,
  hook,
  mop,
  redefine,
  specialize,
  subclassesOf,
  wrap,
} from 'metaobject';
import {
  always,
  emptyClass,
  equal,
  is,
  metaclass,
  names,
  ok,
  orderOf,
  pointClass,
  refuses,
  tests,
} from '../helpers.js';

const migrating = (migrate) =>
  class extends Obj {
    [hook.migrate](old) {
      super[hook.migrate](old);
      migrate(this, old);
    }
  };

const failing = () =>
  migrating((self) => {
    self.x = 'half done';
    throw new RangeError('no way');
  });

tests('specialize, changeClass and redefine', {
  'specialize changes one object, with super, from members that others share'() {
    const Point = pointClass();
    const loud = {
      sum() {
        return `${super.sum()}!`;
      },
    };
    const [a, b, plain] = [Point(1, 1), Class('Other', [], { sum: () => 0 })(), Point()];
    b.sum = 'own';
    is(specialize(a, loud), a);
    specialize(b, loud);
    specialize(a, { [Symbol.toPrimitive]: () => 7 });
    equal([a.sum(), b.sum(), plain.sum(), a * 2], ['2!', '0!', 3, 14]);
    ok(
      a instanceof Point &&
        a.constructor === classOf(a) &&
        Object.getPrototypeOf(a) === classOf(a).prototype,
    );
    equal([subclassesOf(Point), Object.keys(a)], [[], ['x', 'y']]);
    Point.prototype.sum = () => 9;
    is(a.sum(), '9!');
  },

  'the metaclass keeps seeing a specialized object as one of its class'() {
    const Counting = defclass(
      class extends Class {
        #reads = 0;
        [mop.read](object, key) {
          this.#reads++;
          return super[mop.read](object, key);
        }
        reads() {
          return this.#reads;
        }
      },
    );
    const Point = pointClass({ metaclass: Counting });
    const point = specialize(Point(), { z: 1 });
    equal([point.z, Point.reads(), classOf(point).reads()], [1, 1, 1]);
  },

  'a refused specialize changes nothing'() {
    const Point = pointClass();
    const point = Point();
    refuses(() => specialize(point, { x: 5, [hook.call]() {} }), /callable/);
    refuses(() => specialize(point, { constructor() {} }), /Point\.constructor/);
    refuses(() => specialize(point, 5), /members for one Point are 5/);
    refuses(() => specialize({}, {}), /specialize needs/);
    refuses(() => specialize(Object.freeze(Point()), { a: 1 }), /Point is frozen/);
    equal([JSON.stringify(point), classOf(point) === Point], ['{"x":1,"y":2}', true]);
  },

  'changeClass keeps the object, drops slots that are gone, and migrates'() {
    const Before = pointClass({ slots: { x: {}, gone: { default: 'old' } } });
    const seen = [];
    const After = defclass(
      migrating((self, old) => seen.push(old) && (self.id = old.x)),
      { slots: { id: { readonly: true }, fresh: { default: 0 } } },
    );
    const changes = [
      changeClass,
      (object, To) => Object.setPrototypeOf(object, To.prototype),
      (object, To) => Object.assign(object, { ['__proto__']: To.prototype }),
    ];
    for (const change of changes) {
      const object = Before();
      always(() => object.sum(), 3);
      is(change(object, After), object);
      equal(
        [{ ...object }, object.sum, seen.splice(0)],
        [{ y: 2, fresh: 0, id: 1 }, undefined, [{ gone: 'old', x: 1, y: 2 }]],
      );
      ok(object instanceof After && !(object instanceof Before));
      refuses(() => (object.id = 2), /read-only/);
      changeClass(object, After);
      equal(seen, []);
    }
  },

  'changeClass keeps what the object was given for itself'() {
    const point = specialize(pointClass()(), {
      sum() {
        return `${super.sum()}!`;
      },
    });
    const advised = pointClass()();
    advise(advised, 'sum', { around: (next) => next() + 1 });
    const Zero = Class('Zero', [], { sum: () => 0 });
    equal(
      [changeClass(point, Zero).sum(), changeClass(advised, Zero).sum(), classOf(advised) === Zero],
      ['0!', 1, true],
    );
  },

  'a class can change its metaclass'() {
    const Point = pointClass();
    const point = Point();
    always(() => point.x, 1);
    changeClass(Point, Class('Meta', [Class], { [mop.read]: () => 'meta' }));
    is(point.x, 'meta');
  },

  'a refused changeClass changes nothing'() {
    const Point = pointClass();
    const point = Point();
    const error = refuses(
      () => changeClass(point, defclass(failing(), { name: 'Bad' })),
      /Point is unchanged.*Bad.*no way/,
    );
    ok(error.cause instanceof RangeError);
    refuses(
      () => changeClass(point, pointClass({ slots: { x: { check: (x) => x > 5 } } })),
      /Point\.x refuses 1/,
    );
    refuses(() => changeClass(point, Class('Callable', [], { [hook.call]() {} })), /callable/);
    refuses(() => changeClass(point, Class), /lacks the internal state of Class/);
    refuses(() => changeClass(point, Map), /ordinary class/);
    refuses(() => changeClass(point, 5), /changeClass needs a class/);
    refuses(() => changeClass(wrap({}), Point), /is a wrapper/);
    refuses(() => changeClass(Object.seal(Point()), Obj), /frozen or sealed/);
    equal([{ ...point }, point.sum(), classOf(point) === Point], [{ x: 1, y: 2 }, 3, true]);
  },

  'redefine replaces bases, members and statics, and subclasses follow'() {
    const [First, Second] = ['first', 'second'].map((text) =>
      Class(text, [], { origin: () => text }),
    );
    const Thing = defclass(
      class Thing extends First {
        static old = 1;
        static [hook.missing]() {
          return 'static hook';
        }
        old() {}
        tell() {
          return 'old';
        }
      },
    );
    const { prototype } = Thing;
    const Sub = defclass(
      class Sub extends Thing {
        tell() {
          return `sub ${super.tell()}`;
        }
      },
    );
    class Plain extends Thing {}
    const objects = [Thing(), Sub(), new Plain(), specialize(Thing(), { extra: 1 })];
    Thing.added = 'kept';
    prototype.patched = 'kept';
    advise(prototype, 'tell', { around: (next) => `${next()}.` });
    always(() => objects.map((object) => object.tell()).join(), 'old.,sub old.,old.,old.');
    const redefined = redefine(
      Thing,
      class extends Second {
        static fresh = 2;
        made = 'new';
        tell() {
          return super.origin();
        }
      },
    );
    ok(redefined === Thing && Thing.prototype === prototype);
    always(
      () => objects.map((object) => object.tell()).join(),
      'second.,sub second.,second.,second.',
    );
    equal(
      [orderOf(Sub), subclassesOf(First), names(subclassesOf(Second))],
      ['Sub Thing second Obj', [], 'Thing'],
    );
    equal(
      [Sub.fresh, Thing.old, Thing.added, Sub().made, new Plain().made],
      [2, undefined, 'kept', 'new', 'new'],
    );
    ok(
      objects.every(
        (object) =>
          object instanceof Second &&
          !(object instanceof First) &&
          !('old' in object) &&
          object.patched,
      ),
    );
    redefine(Thing, class extends Obj {}, { name: 'Renamed' });
    equal([Thing.name, Thing.added, Thing.fresh], ['Renamed', 'kept', undefined]);
  },

  'instances migrate at their first touch, through each generation that they slept through'() {
    const log = [];
    const Thing = Class(
      'Thing',
      [],
      { old() {} },
      { slots: { metres: { default: 2 }, total: { default: 1, shared: true } } },
    );
    const [awake, asleep, frozen] = [Thing(), Thing(), Object.freeze(Thing())];
    redefine(
      Thing,
      migrating((self, old) => log.push(1) && (self.cm = old.metres * 100)),
      { slots: { cm: {} } },
    );
    equal(log, []);
    is(awake.cm, 200);
    redefine(
      Thing,
      migrating((self, old) => log.push(2) && (self.mm = old.cm * 10)),
      { slots: { mm: {}, unit: { default: 'mm' } } },
    );
    equal(
      [{ ...awake }, { ...asleep }],
      [
        { unit: 'mm', mm: 2000 },
        { unit: 'mm', mm: 2000 },
      ],
    );
    equal([asleep.total, asleep.old, log], [undefined, undefined, [1, 2, 1, 2]]);
    refuses(() => frozen.unit, /Thing is unchanged.*Mend hook\.migrate/);
    redefine(Thing, class extends Obj {}, { slots: { unit: { default: 'mm' } } });
  },

  'a migrate that throws leaves the instance as it was, until a redefinition mends it'() {
    const Point = pointClass();
    const point = Point();
    redefine(Point, failing());
    for (const touch of [() => point.x, () => (point.x = 1), () => Object.keys(point)]) {
      refuses(touch, /no way/);
    }
    redefine(
      Point,
      migrating((self, old) => (self.was = old.x)),
    );
    equal({ ...point }, { x: 1, y: 2, was: 1 });
  },

  'a metaclass can be redefined, or gained'() {
    const Meta = Class('Meta', [Class]);
    const Point = pointClass();
    const Sub = emptyClass('Sub', Point);
    const sub = Sub();
    redefine(Point, class extends Obj {}, { metaclass: Meta });
    always(() => sub.x, 1);
    is(classOf(Sub), Meta);
    redefine(
      Meta,
      class extends Class {
        [mop.read](object, key) {
          return `${this.label} ${super[mop.read](object, key)}`;
        }
      },
      { slots: { label: { init: (self) => self.name } } },
    );
    is(sub.x, 'Sub 1');
  },

  'an instance that the new body made early belongs to the class'() {
    const Point = pointClass();
    redefine(
      Point,
      class Inner extends Obj {
        static first = new Inner();
      },
    );
    is(classOf(Point.first), Point);
  },

  'a refused redefinition changes nothing'() {
    const [X, Y] = [Class('X'), Class('Y')];
    const Point = pointClass({ slots: { x: { check: (x) => x > 0 } } });
    const Sub = Class('Sub', [Point, X, Y], {
      sum() {
        return super.sum() + 1;
      },
    });
    const sub = Sub();
    Point.unit = 'cm';
    const bad = class extends bases(Y, X) {};
    refuses(() => redefine(Point, bad, { name: 'Other' }), /Sub has no consistent precedence/);
    refuses(() => redefine(Point, class extends Sub {}), /its own superclass/);
    refuses(
      () =>
        redefine(
          Point,
          class extends Obj {
            [hook.call]() {}
          },
        ),
      /callable/,
    );
    refuses(() => redefine(Point, class extends Map {}), /internal state/);
    refuses(() => redefine(Point, class extends Class {}), /internal state/);
    refuses(() => redefine(Point, class extends Obj {}, { slot: {} }), /unknown option "slot"/);
    refuses(
      () => redefine(Point, class extends Obj {}, { slots: { a: { defualt: 1 } } }),
      /unknown option "defualt"/,
    );
    refuses(() => redefine(Point, []), /class syntax/);
    for (const type of [Obj, Class, Map, 5, class extends Point {}]) {
      refuses(() => redefine(type, class extends Obj {}), /cannot be redefined/);
    }
    refuses(() => redefine(Object.freeze(Class('Cold')), class extends Obj {}), /Cold is frozen/);
    equal(
      [orderOf(Sub), Point.name, Point.unit, sub.sum(), Sub(2, 2).sum(), names(subclassesOf(Y))],
      ['Sub Point X Y Obj', 'Point', 'cm', 4, 5, 'Sub'],
    );
    refuses(() => (sub.x = 0), /refuses 0/);
    is(orderOf(defclass(bad)), 'bad Y X Obj');
  },

  'redefine keeps the slots and bases that the metaclass added'() {
    const Saved = Class('Saved', [], { save: () => 'saved' });
    const Stored = defclass(
      class extends Class {
        constructor(name, list, members, options) {
          const slots = { ...options.slots, key: { default: 0 } };
          super(name, [Saved, ...list], members, { ...options, slots });
        }
      },
    );
    const Row = defclass(class Row extends Obj {}, { metaclass: Stored });
    const row = Object.assign(Row(), { key: 4 });
    redefine(Row, class extends Obj {});
    equal([row.key, Row().key, row.save()], [4, 0, 'saved']);
  },

  'a shared slot that becomes local keeps its value'() {
    const sharing = () =>
      Class('Sharing', [], {}, { slots: { size: { shared: true, default: 1 } } });
    const slots = { size: { default: 0 } };
    const [moved, stayed] = [sharing()(), sharing()()];
    moved.size = stayed.size = 8;
    changeClass(moved, Class('Local', [], {}, { slots }));
    redefine(classOf(stayed), class extends Obj {}, { slots });
    equal([moved.size, stayed.size], [8, 8]);
  },

  'the old state has the properties that a metaclass makes up, and what own getters give'() {
    const Adding = metaclass({
      [mop.keys](object) {
        return [...super[mop.keys](object), 'extra'];
      },
      [mop.read](object, key) {
        return key === 'extra' ? 5 : super[mop.read](object, key);
      },
    });
    const point = pointClass({ metaclass: Adding })();
    Object.defineProperty(point, 'total', {
      get() {
        return this.sum();
      },
      enumerable: true,
    });
    let seen;
    changeClass(point, defclass(migrating((_, old) => (seen = old))));
    equal(seen, { x: 1, y: 2, total: 3, extra: 5 });
  },

  'a refused change keeps the properties of an object that cannot grow'() {
    const point = Object.preventExtensions(pointClass()());
    refuses(() => specialize(point, { x() {} }), /frozen or sealed/);
    equal({ ...point }, { x: 1, y: 2 });
  },

  'a failed migration takes back getters and shared values'() {
    const Failing = Class(
      'Failing',
      [],
      {
        [hook.migrate]() {
          this.x = ++this.count;
          Object.defineProperty(this, 'late', {
            get: () => 1,
            enumerable: true,
            configurable: true,
          });
          throw new Error('stop');
        },
      },
      { slots: { count: { shared: true, default: 5 } } },
    );
    const [witness, point] = [Failing(), pointClass()()];
    refuses(() => changeClass(point, Failing), /stop/);
    equal([{ ...point }, witness.count], [{ x: 1, y: 2 }, 5]);
  },

  '__proto__ takes the prototype of a subclass that nothing has used yet'() {
    const Point = pointClass();
    class Unused extends Point {}
    const point = Point();
    point.__proto__ = Unused.prototype;
    is(classOf(point), Unused);
  },

  'a generic call in a static field leaves nothing stale'() {
    const Marker = Class('Marker');
    const kind = generic('kind')
      .method([Any], () => 'any')
      .method([Marker], () => 'marked');
    const Marking = metaclass({
      [mop.precedence]() {
        return super[mop.precedence]().toSpliced(1, 0, Marker);
      },
    });
    const Early = defclass(
      class Early extends Obj {
        static one = Object.freeze(new Early());
        static before = kind(Early.one);
      },
      { metaclass: Marking },
    );
    equal([Early.before, kind(Early())], ['any', 'marked']);
  },

  'a value that fails a new check asks for a hook, and does not blame one'() {
    const Box = Class('Box', [], {}, { slots: { size: { default: -1 } } });
    const box = Box();
    redefine(Box, class extends Obj {}, {
      slots: { size: { default: 1, check: (size) => size > 0 } },
    });
    refuses(() => box.size, /Give the class a hook\.migrate that mends this: Box\.size refuses -1/);
  },

  'an object of members redefines a class, and its bases stay'() {
    for (const Meta of [Class, Direct]) {
      const Speaker = Meta('Speaker', [], { say: () => 'hi' });
      const Loud = Meta('Loud', [Speaker, Class('Other')], {
        constructor() {
          this.made = 1;
        },
        old() {},
      });
      const early = Loud();
      for (const mark of ['!', '?']) {
        redefine(Loud, {
          constructor(n) {
            this.made = n;
          },
          say() {
            return super.say() + mark;
          },
        });
        equal([early.say(), Loud(2).made, 'old' in early], [`hi${mark}`, 2, false]);
      }
      is(orderOf(Loud), 'Loud Speaker Other Obj');
      refuses(() => redefine(Loud, { constructor: 1 }), /Loud.constructor cannot be 1/);
      equal([Loud(3).made, redefine(Loud, {})(3).made], [3, undefined]);
    }
  },

  'a metaclass gets the object of members, and the slots and options beside it'() {
    const seen = [];
    const Noting = metaclass({
      [mop.redefine](name, parents, members, options) {
        seen.push(name, names(parents), Object.keys(members));
        return super[mop.redefine](name, parents, members, options);
      },
    });
    const Row = Noting('Row', [], {}, { slots: { a: { default: 1 } } });
    const row = Row();
    redefine(
      Row,
      {
        sum() {
          return this.b;
        },
      },
      { slots: { b: { default: 2 } } },
    );
    equal([seen, { ...row }, row.sum()], [['Row', 'Obj', ['sum']], { b: 2 }, 2]);
    refuses(() => redefine(Row, { b() {} }, { slots: { b: {} } }), /both a slot and a member/);
    refuses(() => redefine(Row, [], {}), /redefine\(Row\)/);
  },
});
