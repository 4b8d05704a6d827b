import {
  Class,
  Direct,
  Obj,
  advise,
  bases,
  changeClass,
  classOf,
  defclass,
  explain,
  generic,
  hook,
  mop,
  redefine,
  snapshot,
  specialize,
  wrap,
} from 'metaobject';
import { Abstract, AutoBound, Observed, Singleton, Strict, subscribe } from 'metaobject/kit';
import {
  MODE,
  always,
  emptyClass,
  equal,
  is,
  metaclass,
  notNegative,
  ok,
  orderOf,
  pointClass,
  refuses,
  tests,
} from '../helpers.js';

const direct = (native, options) => defclass(native, { metaclass: Direct, ...options });
const directPoint = (options) => pointClass({ metaclass: Direct, ...options });
const withDirect = (Meta) => Class('Both', [Meta, Direct]);

const step = (name, Base) =>
  class extends Base {
    path() {
      return name + (super.path?.() ?? '');
    }
  };

tests('Direct classes', {
  'an instance is an ordinary object, which native code takes'() {
    const Point = directPoint({ slots: { size: notNegative } });
    const point = Point(3, 4);
    equal(structuredClone(point), { size: 0, x: 3, y: 4 });
    Error.captureStackTrace(point);
    is(typeof point.stack, 'string');
    is(classOf(point), Point);
    refuses(() => (point.size = -1), /Point\.size refuses -1/);
  },

  'a subclass of a built-in is its own this'() {
    const Tally = direct(
      class extends bases(emptyClass('First'), Map) {
        #reads = 0;
        get(key) {
          return [super.get(key), ++this.#reads];
        }
      },
    );
    const tally = Tally([['a', 1]]);
    equal([tally.get('a'), Map.prototype.get.call(tally, 'a')], [[1, 1], 1]);
    is(tally.set('b', 2), tally);
    equal([...structuredClone(tally).keys()], ['a', 'b']);
  },

  'super follows C3, also over bases that are not Direct'() {
    const A = defclass(step('a', Obj), { name: 'A' });
    const B = defclass(step('b', A), { name: 'B' });
    const C = direct(step('c', A), { name: 'C' });
    const D = defclass(step('d', bases(B, C)), { name: 'D' });
    equal([orderOf(D), classOf(D)], ['D B C A Obj', Direct]);
    const d = D();
    always(() => d.path() + B().path() + C().path(), 'dbcabaca');
    A.prototype.path = () => '!';
    A.prototype.later = () => 'later';
    equal([d.path(), d.later()], ['dbc!', 'later']);
    ok(d instanceof B && d instanceof C && !(B() instanceof C));
  },

  'new.target, private statics and calling without new'() {
    const Counter = direct(
      class extends Obj {
        static made = 0;
        type = undefined;
        constructor() {
          super();
          this.type = new.target;
          new.target.made++;
        }
      },
    );
    const Sub = emptyClass('Sub', Counter);
    class Plain extends Counter {}
    for (let round = 0; round < 3; round++) {
      equal(
        [new Counter().type, Counter().type, Sub().type, new Plain().type],
        [Counter, Counter, Sub, Plain],
      );
    }
    is(Counter.made, 6);
    equal(Object.keys(Counter), ['made']);
  },

  'a patch reaches live instances of each subclass'() {
    const Point = directPoint();
    class Plain extends emptyClass('Sub', Point) {}
    const points = [Point(), emptyClass('Other', Point)(), new Plain()];
    always(() => points.map((point) => point.sum()).join(), '3,3,3');
    Point.prototype.sum = () => 0;
    always(() => points.map((point) => point.sum()).join(), '0,0,0');
    Object.defineProperty(Point.prototype, 'sum', { value: () => 2 });
    Object.assign(Point.prototype, { added: () => 1 });
    equal(
      points.map((point) => point.sum() + point.added()),
      [3, 3, 3],
    );
    delete Point.prototype.added;
    ok(points.every((point) => !('added' in point)));
    redefine(
      Point,
      class extends Obj {
        fresh() {
          return 1;
        }
      },
    );
    equal(
      points.map((point) => [point.fresh(), point.sum]),
      Array(3).fill([1, undefined]),
    );
  },

  'a hook that is patched onto a base runs for the next instance'() {
    const Base = emptyClass('Base');
    const Sub = emptyClass('Sub', Base, { metaclass: Direct });
    always(() => Sub().mark, undefined);
    Base.prototype[hook.created] = function () {
      this.mark = 1;
    };
    always(() => Sub().mark, 1);
  },

  "a slot keeps what an ordinary base's constructor gave it"() {
    class Sized {
      constructor(size) {
        this.size = size;
      }
    }
    const Checked = direct(class extends Sized {}, { slots: { size: notNegative } });
    is(Checked(5).size, 5);
    refuses(() => Checked(-1), /size refuses -1/);
  },

  'advice, specialize, changeClass, generic functions and explain'() {
    const Point = directPoint();
    const [one, other] = [Point(), Point()];
    const handle = advise(Point.prototype, 'sum', { around: (next) => next() * 2 });
    specialize(one, {
      sum() {
        return super.sum() + 1;
      },
    });
    equal([one.sum(), other.sum()], [7, 6]);
    handle.remove();
    equal([one.sum(), other.sum()], [4, 3]);
    const Sub = emptyClass('Sub', Point, { slots: { z: { default: 9 } } });
    const kind = generic('kind')
      .method([Point], () => 'point')
      .method([Sub], () => 'sub');
    equal([kind(other), kind(changeClass(other, Sub)), other.z], ['point', 'sub', 9]);
    equal(
      [explain(other, 'sum').source, explain(other, 'x').cache],
      [{ kind: 'method', owner: Point }, MODE === 'off' ? 'off' : 'direct'],
    );
  },

  'the steps that run at definition, and the kit pieces that need no other'() {
    const Doubling = metaclass({
      [mop.effectiveMethod]: (_key, method) =>
        function () {
          return 2 * method.call(this);
        },
      [mop.effectiveSlot]: (_key, [declared]) => ({ ...declared, default: 7 }),
    });
    const point = pointClass({ metaclass: withDirect(Doubling), slots: { z: {} } })();
    equal([point.sum(), point.z], [6, 7]);
    const Only = pointClass({ metaclass: withDirect(Singleton) });
    is(Only(), Only());
    refuses(
      () => pointClass({ metaclass: withDirect(Abstract), abstract: ['area'] })(),
      /lacks area/,
    );
  },

  'an instance can be wrapped, observed and copied'() {
    const point = directPoint({ slots: { size: notNegative } })();
    const seen = wrap(point, { metaclass: Observed });
    const keys = [];
    subscribe(seen, ({ path }) => keys.push(...path));
    seen.size = 2;
    seen.x = 5;
    refuses(() => (seen.size = -1), /refuses -1/);
    equal(
      [keys, point.size, seen.sum(), { ...snapshot(point) }],
      [['size', 'x'], 2, 7, { size: 2, x: 5, y: 2 }],
    );
  },

  'what needs a Proxy is refused at definition, with the reason'() {
    for (const Meta of [Observed, Strict, AutoBound]) {
      refuses(
        () => pointClass({ metaclass: withDirect(Meta) }),
        /Point cannot be Direct: .* overrides mop\.\w+, which needs a Proxy/,
      );
    }
    for (const key of [hook.missing, hook.call]) {
      refuses(
        () => Direct('A', [], { [key]() {} }),
        /A cannot be Direct: it has hook\.(missing|call)/,
      );
    }
    refuses(() => Direct('A', [Class]), /its instances are classes/);
    refuses(() => Direct('A', [class Plain extends Obj {}]), /Pass Plain to defclass/);
    class Pooled {
      constructor() {
        return Math;
      }
    }
    refuses(() => Direct('A', [Pooled])(), /Pooled returns some other object/);
    is(Object.getPrototypeOf(Math), Object.prototype);
  },

  'a change that would need a Proxy or a migration is refused, and changes nothing'() {
    const [Base, Meta] = [Class('Base'), metaclass({})];
    const Sub = emptyClass('Sub', Base, { metaclass: withDirect(Meta) });
    const sub = Sub();
    refuses(() => (Base.prototype[hook.missing] = () => 1), /Sub cannot be Direct/);
    refuses(() => (Meta.prototype[mop.read] = () => 1), /Sub cannot be Direct/);
    refuses(
      () =>
        redefine(
          Base,
          class extends Obj {
            added() {}
          },
          { slots: { size: notNegative } },
        ),
      /Sub is Direct, so its instances cannot migrate for the slot Sub\.size/,
    );
    refuses(() => changeClass(sub, Base), /only one of the two is Direct/);
    refuses(() => changeClass(Sub, Meta), /only one of the two is Direct/);
    equal(
      [sub.added, Base().added, Base().anything, 'size' in Sub()],
      [undefined, undefined, undefined, false],
    );
  },

  'a bare field that wipes a slot is refused, and an assignment of undefined is not'() {
    const slots = { size: { default: 1 } };
    refuses(
      () =>
        direct(
          class Box extends Obj {
            size;
          },
          { slots },
        )(),
      /Box\.size is a slot .* declare/,
    );
    const Given = direct(
      class extends Obj {
        constructor({ size }) {
          super();
          this.size = size;
        }
      },
      { slots },
    );
    is(Given({}).size, undefined);
  },

  'the prototype and the class have the members and the parents that class syntax gives'() {
    const A = direct(
      class extends Obj {
        static x = 1;
        drop() {}
      },
    );
    const B = defclass(
      class extends A {
        write() {}
        get size() {
          return 1;
        }
      },
    );
    const all = Object.getOwnPropertyDescriptors(B.prototype);
    equal(Reflect.ownKeys(all), ['constructor', 'write', 'size']);
    ok(all.write.writable && !all.write.enumerable && Object.isExtensible(B.prototype));
    ok(Object.getPrototypeOf(B.prototype) === A.prototype && Object.getPrototypeOf(B) === A);
    is(Object.getPrototypeOf(direct(class extends Error {})), Error);
    is(Reflect.set(B(), 'size', 2), false);
    for (const Type of [B, Class('Both', [emptyClass('First'), B])]) {
      const keys = [];
      for (const key in Type) keys.push(key);
      equal(keys, ['x']);
    }
    const handle = advise(B.prototype, 'write', { before() {} });
    handle.remove();
    equal(Object.getOwnPropertyDescriptors(B.prototype).write, all.write);
  },

  'a patch to a base that is off the chain reaches live instances, or throws'() {
    const Walks = direct(class extends Obj {});
    const Swims = direct(
      class extends Obj {
        move() {
          return 'swim';
        }
      },
    );
    const duck = Class('Duck', [Walks, Swims])();
    always(() => duck.move(), 'swim');
    Object.defineProperty(Swims.prototype, 'move', { value: () => 'dive' });
    always(() => duck.move(), 'dive');
    Walks.prototype.move = () => 'walk';
    always(() => duck.move(), 'walk');
    delete Walks.prototype.move;
    Object.defineProperty(Swims.prototype, 'move', {
      get() {
        return () => this;
      },
    });
    always(() => duck.move(), duck);
    refuses(() => (Swims.prototype.fresh = () => 1), /not extensible/);
    redefine(
      Swims,
      class extends Obj {
        fresh() {
          return 1;
        }
      },
    );
    equal([duck.fresh(), Swims().fresh(), duck.move], [1, 1, undefined]);
  },

  'a parent from setPrototypeOf reaches instances, and super stays with the declared base'() {
    class Parent {
      path() {
        return 'P';
      }
      greet() {
        return 'hello';
      }
    }
    const Moved = direct(step('M', direct(step('B', Obj))));
    Object.setPrototypeOf(Moved.prototype, Parent.prototype);
    equal([Moved().greet(), Moved().path()], ['hello', 'MB']);
    is(direct(step('M', Parent))().path(), 'MP');
  },

  'an instance from a static field has the prototype of the finished class'() {
    const Color = defclass(
      'Color',
      class extends directPoint() {
        static red = Object.freeze(new this());
      },
    );
    Color.prototype.later = () => 'later';
    ok(Object.getPrototypeOf(Color.red) === Color.prototype && Color.red.later() === 'later');
  },

  'a static that is added later reaches the inner name and super'() {
    for (const Base of [Obj, Error]) {
      const A = direct(
        class Inner extends Base {
          static count() {
            return ++Inner.made;
          }
        },
      );
      const B = defclass(
        class extends A {
          static read() {
            return super.made;
          }
        },
      );
      A.made = 1;
      equal([A.count(), A.made, B.read()], [2, 2, 2]);
    }
  },

  "a metaclass's members reach the class, whatever its base"() {
    const Meta = withDirect(
      metaclass({
        label() {
          return this.name;
        },
      }),
    );
    for (const Base of [Obj, Error, directPoint()]) {
      const Type = Meta('Type', [Base]);
      class Plain extends Type {}
      equal(
        [Type.label(), Plain.label(), 'label' in Type, Object.keys(Type).includes('label')],
        ['Type', 'Plain', true, false],
      );
    }
  },

  'a slot with rules works through a foreign Proxy, an heir and a copy'() {
    const box = directPoint({ slots: { size: notNegative } })();
    const copy = Object.create(Object.getPrototypeOf(box), Object.getOwnPropertyDescriptors(box));
    const receivers = [copy, Object.create(box), new Proxy(box, {})];
    receivers.forEach((receiver, index) => {
      is(receiver.size, 0);
      receiver.size = index + 1;
      refuses(() => (receiver.size = -1), /Point\.size refuses -1/);
    });
    equal(
      [...receivers, box].map(({ size }) => size),
      [1, 2, 3, 3],
    );
    Object.seal(box).size = 4;
    refuses(() => (Object.freeze(box).size = 5), /Point\.size cannot be written/);
    is(box.size, 4);
  },

  'a redefinition may change the functions of a slot, and add a lazy one'() {
    const slots = (most) => ({ size: { init: () => most, check: (size) => size <= most } });
    const Box = directPoint({ slots: slots(5) });
    const box = Box();
    redefine(Box, class extends Obj {}, {
      slots: { ...slots(9), twice: { lazy: (self) => self.size * 2 } },
    });
    box.size = 8;
    refuses(() => (box.size = 10), /refuses 10/);
    equal([box.twice, Box().size], [16, 9]);
  },

  'super in a diamond sees each patch, after it has run many times'() {
    const Top = defclass(
      'Top',
      class extends Obj {
        who() {
          return 'top';
        }
      },
      { metaclass: Direct },
    );
    const Left = defclass(
      'Left',
      class extends Top {
        who() {
          return `left ${super.who()}`;
        }
      },
    );
    const Right = defclass(
      'Right',
      class extends Top {
        who() {
          return `right ${super.who()}`;
        }
      },
    );
    const both = new (defclass('Both', class extends bases(Left, Right) {}))();
    const answer = () => (both.who(), both.who());
    is(answer(), 'left right top');
    Top.prototype.who = () => 'patched';
    is(answer(), 'left right patched');
    const advice = advise(Right.prototype, 'who', { around: () => 'advised' });
    is(answer(), 'left advised');
    advice.remove();
    Object.defineProperty(Right.prototype, 'who', { get: () => () => 'got', configurable: true });
    is(answer(), 'left got');
    delete Right.prototype.who;
    is(answer(), 'left patched');
  },

  'an instance with members of its own can change its class, or be refused and keep it'() {
    const stateOf = (state) =>
      direct(
        class extends Obj {
          state() {
            return state;
          }
        },
      );
    const order = specialize(stateOf('draft')(), { extra: () => 1 });
    const Broken = Direct('Broken', [], {
      [hook.migrate]() {
        throw new Error('no');
      },
    });
    refuses(() => changeClass(order, Broken), /cannot migrate/);
    is(order.state(), 'draft');
    changeClass(order, stateOf('sent'));
    equal([order.state(), order.extra()], ['sent', 1]);
  },

  'advice on a static stays through a redefinition'() {
    const Type = direct(
      class extends Obj {
        static count() {
          return 1;
        }
      },
    );
    advise(Type, 'count', { around: (next) => next() + 10 });
    redefine(
      Type,
      class extends Obj {
        static count() {
          return 2;
        }
      },
    );
    is(Type.count(), 12);
  },

  'an accessor that overrides a checked slot can reach it by super, and a method finds nothing there'() {
    for (const metaclass of [Class, Direct]) {
      const slots = { size: notNegative, area: { lazy: () => 4 } };
      const Base = defclass(class extends Obj {}, { metaclass, slots });
      const box = new (defclass(
        class extends Base {
          get size() {
            return super.size;
          }
          set size(size) {
            super.size = size;
          }
          area() {
            return super.area;
          }
        },
      ))();
      box.size = 2;
      equal([box.size, box.area()], [2, undefined]);
      refuses(() => (box.size = -1), /size/);
    }
  },

  'a changeClass that fails takes the new checked slots off again, and one that works makes them final'() {
    const Box = defclass(class extends Obj {}, { metaclass: Direct });
    const Sized = defclass(class extends Box {}, { slots: { size: notNegative } });
    const Failing = defclass(
      class extends Sized {
        [hook.migrate]() {
          throw new RangeError('no');
        }
      },
    );
    const box = new Box();
    refuses(() => changeClass(box, Failing), /is unchanged/);
    equal([box.constructor, Reflect.ownKeys(box)], [Box, []]);
    changeClass(box, Sized);
    is(Reflect.deleteProperty(box, 'size'), false);
    refuses(() => redefine(Sized, class extends Box {}, { slots: {} }), /cannot migrate/);
  },

  'a getter that is defined over an advised method leaves no setter behind'() {
    const Pen = defclass(
      class extends Obj {
        write() {}
      },
      { metaclass: Direct },
    );
    advise(Pen.prototype, 'write', { before() {} });
    Object.defineProperty(Pen.prototype, 'write', { get: () => 1 });
    refuses(() => (new Pen().write = 2));
  },

  'a static super finds what was assigned to a base, for a declared subclass that has yet to be used'() {
    const Base = defclass(class extends Obj {}, { metaclass: Direct });
    Base.limit = 1;
    const Middle = defclass(
      class extends Base {
        static doubled() {
          return super.limit * 2;
        }
      },
    );
    is(class extends bases(Middle, { slots: {} }) {}.doubled(), 2);
  },
});

tests('the checked writes of a Direct instance', {
  'follow each way in which its slots can change'() {
    const below = (most) => ({ x: { default: 0, check: (x) => x < most } });
    const Small = Direct('Small', [], {}, { slots: below(10) });
    const Tiny = Direct('Tiny', [Small], {}, { slots: below(2) });
    for (const tighten of [
      (object) => Object.setPrototypeOf(object, Tiny.prototype),
      (object) => changeClass(object, Tiny),
      (object) => changeClass(specialize(object, {}), Tiny),
      () => redefine(Small, {}, { slots: below(2) }),
    ]) {
      const object = new Small();
      for (const x of [5, 1]) object.x = x;
      tighten(object);
      refuses(() => (object.x = 5), /refuses 5/);
    }
  },
});
