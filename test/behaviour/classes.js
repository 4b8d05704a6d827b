import {
  Class,
  Obj,
  bases,
  basesOf,
  classOf,
  defclass,
  hook,
  methodsOf,
  mop,
  precedenceOf,
  specialize,
  subclassesOf,
} from 'metaobject';
import {
  always,
  emptyClass,
  equal,
  is,
  names,
  ok,
  orderOf,
  pointClass,
  refuses,
  tests,
} from '../helpers.js';

tests('classes', {
  'Obj and Class close the loop'() {
    is(classOf(Class), Class);
    is(classOf(Obj), Class);
    is(orderOf(Class), 'Class Obj');
    ok(
      Class instanceof Class &&
        Class instanceof Obj &&
        Obj instanceof Class &&
        Obj instanceof Function,
    );
    is(classOf(Obj()), Obj);
    is(Object.getPrototypeOf(Obj.prototype), Object.prototype);
  },

  'a class is made with or without new, and looks like a native one'() {
    const Point = pointClass();
    const Sub = emptyClass('Sub', Point);
    const point = Sub(3, 4);
    always(() => point.sum(), 7);
    is(point.constructor, Sub);
    is(Sub.constructor, Class);
    is(Object.getPrototypeOf(point), Sub.prototype);
    is(Object.getPrototypeOf(Sub), Point);
    is(Object.getPrototypeOf(Sub.prototype), Point.prototype);
    equal(Object.getOwnPropertyNames(Point.prototype), ['constructor', 'sum']);
    equal(Object.keys(Point.prototype), []);
    is(Object.getOwnPropertyDescriptor(Point, 'prototype').value, Point.prototype);
    is(Reflect.set(Point, 'prototype', {}), false);
    is(Reflect.defineProperty(Point, 'prototype', { value: {} }), false);
    ok(!({} instanceof Obj) && !(5 instanceof Obj) && !(Point.prototype instanceof Point));
    ok(Sub.prototype instanceof Point && Object.create(point) instanceof Point);
    ok('sum' in Sub.prototype && 'toString' in Sub.prototype && !('x' in Sub.prototype));
    is(new (Point.bind(null, 5))().x, 5);
    is(new new Proxy(Point, {})(5).x, 5);
  },

  'fields, arrow fields and #private live on the Proxy'() {
    const Counter = defclass(
      class extends Obj {
        #count = 0;
        step = 2;
        add = () => (this.#count += this.step);
        target = null;
        constructor() {
          super();
          this.target = new.target;
        }
        static isCounter(value) {
          return #count in value;
        }
      },
    );
    const counter = Counter();
    const { add } = counter;
    equal([add(), add()], [2, 4]);
    ok(Counter.isCounter(counter));
    is(counter.target, Counter);
  },

  'an own undefined hides a method'() {
    const point = pointClass()();
    always(() => point.sum(), 3);
    point.sum = undefined;
    always(() => point.sum, undefined);
    delete point.sum;
    always(() => point.sum(), 3);
  },

  'statics are shared with the inner name, and may have any name'() {
    const Tally = defclass(
      class Inner extends Obj {
        static count = 0;
        static bases = 'mine';
        static name() {
          return ++Inner.count;
        }
      },
      { name: 'Tally' },
    );
    Tally.count = 5;
    is(Tally.name(), 6);
    is(Tally.count, 6);
    is(Tally.bases, 'mine');
    equal(Object.keys(Tally), ['count', 'bases']);
  },

  'a metaclass makes a class from data, with super and a constructor'() {
    const Point = pointClass();
    const members = {
      constructor(x) {
        this.half = x / 2;
      },
      sum() {
        return super.sum() * 10;
      },
      set both(value) {
        super.x = super.y = value;
      },
      unit: 'cm',
    };
    const Big = Class('Big', [Point], members);
    const Other = new Class('Other', [Class('Fixed', [], { sum: () => 7 })], members);
    const big = Big(4, 1);
    equal([big.sum(), big.half, big.unit, Other().sum()], [50, 2, 'cm', 70]);
    big.both = 1;
    is(big.sum(), 20);
    is(big.constructor, Big);
    is(members.toString(), '[object Object]');
    is(orderOf(Class('Bare')), 'Bare Obj');
    is(orderOf(Class('FromObject', [Object])), 'FromObject Obj');
  },

  'members that use super cannot be in one precedence list twice'() {
    const members = {
      sum() {
        return super.sum() + 1;
      },
    };
    const [Left, Right] = ['Left', 'Right'].map((name) => Class(name, [pointClass()], members));
    refuses(() => Class('Twice', [Left], members), /Twice has the same members/);
    refuses(() => Class('Twice', [Left, Right]), /Twice has the same members/);
    refuses(() => specialize(Left(), members), /Left has the same members/);
    is(Left().sum(), 4);
  },

  'a literal without super keeps its prototype'() {
    const members = Object.freeze({ one: () => 1 });
    const One = Class('One', [], members);
    One.prototype.one = () => 2;
    is(One().one(), 2);
    is(Object.getPrototypeOf(members), Object.prototype);
  },

  'patches reach subclasses and live instances, also in a hot loop'() {
    const Point = pointClass();
    const point = emptyClass('Sub', Point)();
    let total = 0;
    for (let round = 0; round < 2000; round++) {
      if (round === 1000) Point.prototype.sum = () => 1;
      total += point.sum();
    }
    is(total, 4000);
    always(() => point.extra, undefined);
    Object.assign(Point.prototype, { extra: 1, more: () => 2 });
    equal([point.extra, point.more()], [1, 2]);
    Object.defineProperty(Point.prototype, 'z', {
      get: () => 9,
      set(value) {
        this.x = value;
      },
    });
    point.z = 4;
    equal([point.z, point.x], [9, 4]);
    delete Point.prototype.sum;
    is(point.sum, undefined);
    const seen = [];
    for (const key in point) seen.push(key);
    equal(seen, ['x', 'y', 'extra', 'more']);
  },

  'a patch to the native prototype fails, and does not go unseen'() {
    class Native extends Obj {}
    defclass(Native);
    refuses(() => (Native.prototype.late = 1));
  },

  'a plain subclass works, and can be patched and extended'() {
    const Point = pointClass();
    class Plain extends Point {
      #z = 10;
      static origin = 'plain';
      sum() {
        return super.sum() + this.#z;
      }
    }
    class Plainer extends Plain {}
    ok(Plainer instanceof Class);
    const point = new Plainer(2, 3);
    always(() => point.sum(), 15);
    is(point.constructor, Plainer);
    is(classOf(point), Plainer);
    is(classOf(Plainer), Class);
    is(Object.getPrototypeOf(Plain), Point);
    ok(point instanceof Plain && point instanceof Point && !(Point() instanceof Plain));
    Plain.prototype.sum = () => 0;
    is(point.sum(), 0);
    const Defined = emptyClass('Defined', Plainer);
    is(orderOf(Defined), 'Defined Plainer Plain Point Obj');
    equal([Defined().sum(), Defined.origin], [0, 'plain']);
  },

  'a native new never skips a hook in silence'() {
    const Meta = Class('Meta', [Class], {
      [hook.construct](...args) {
        return super[hook.construct](...args);
      },
    });
    const Hooked = defclass(
      class Hooked extends Obj {
        clone() {
          return new Hooked();
        }
      },
      { metaclass: Meta },
    );
    refuses(
      () =>
        new (class Sub extends Hooked {
          late = 1;
        })(),
      /Sub.*hook\.construct.*defclass/,
    );
    refuses(() => Hooked().clone(), /Hooked.*hook\.construct/);
    const Created = Class('Created', [], { [hook.created]() {} });
    refuses(
      () =>
        new (class Sub extends Created {
          late = 1;
        })(),
      /Sub.*hook\.created/,
    );
    class Constructing extends Created {
      constructor() {
        super();
        this.late = 1;
      }
    }
    refuses(() => new (class Sub extends Constructing {})(), /Sub.*hook\.created/);
  },

  'hook.created runs once for a plain subclass that has no constructor or field'() {
    const Created = Class(
      'Created',
      [],
      {
        [hook.created]() {
          this.runs++;
        },
      },
      { slots: { runs: { default: 0, readonly: true } } },
    );
    class Methods extends Created {
      // A comment is no field.
      static make() {
        return new this();
      }
      /* Nor is this. */
      get twice() {
        return this.runs * 2;
      }
    }
    class Mixed extends bases(Methods, pointClass()) {}
    for (const Type of [Methods, class extends Methods {}, Mixed, class extends Mixed {}]) {
      always(() => Type.make().twice, 2);
    }
  },

  'the inner name makes instances, also before defclass has returned'() {
    const Vector = defclass(
      class Inner extends Obj {
        static zero = new Inner();
        copy() {
          return new Inner();
        }
        isVector(value) {
          return value instanceof Inner;
        }
      },
      { slots: { size: { default: 1 } } },
    );
    is(classOf(Vector().copy()), Vector);
    is(classOf(Vector.zero), Vector);
    ok(Vector.zero instanceof Vector && Vector.zero.isVector(Vector()));
    is(Vector.zero.size, 1);
    is(subclassesOf(Obj).filter((each) => each.name === 'Inner').length, 1);
  },

  'classOf gives a class for every value'() {
    class Animal {}
    class Dog extends Animal {}
    const values = [
      1,
      'a',
      null,
      undefined,
      [],
      {},
      Object.create(null),
      Object.create({}),
      () => {},
    ];
    is(
      names(values.map(classOf)),
      'Number String Null Undefined Array Object Object Object Function',
    );
    is(orderOf(classOf(new Dog())), 'Dog Animal Obj');
    is(orderOf(Dog), 'Dog Animal Obj');
    is(classOf(new Dog()), classOf(new Dog()));
    ok(new Dog() instanceof classOf(new Animal()));
    const Point = pointClass();
    is(classOf(Object.create(Point())), Point);
    is(classOf(new Proxy(Point(), {})), Point);
  },

  'reflection lists bases, subclasses and methods'() {
    const Point = pointClass();
    const Named = Class('Named', [], { label() {}, [hook.created]() {}, size: 1 });
    const Both = emptyClass('Both', bases(Point, Named));
    emptyClass('Below', Both);
    is(names(basesOf(Both)), 'Point Named');
    is(names(subclassesOf(Named)), 'Both');
    equal([...methodsOf(Both).keys()], ['sum', 'label']);
    is(methodsOf(Both).get('sum'), Point.prototype.sum);
    is(methodsOf(classOf({})).size, 0);
    refuses(() => precedenceOf(Point()), /precedenceOf needs a class.*classOf/);
  },

  'keys from parsed input change nothing shared'() {
    const evil = () => JSON.parse('{"__proto__": {"polluted": true}, "toString": 1}');
    const FromData = Class('FromData', [], evil());
    const Slotted = Class(
      'Slotted',
      [],
      {},
      { slots: JSON.parse('{"__proto__": {"default": 3}}') },
    );
    const Point = pointClass();
    const point = Object.assign(Point(), evil(), { constructor: Point });
    equal(
      [FromData().polluted, point.polluted, Point().polluted, {}.polluted],
      [undefined, undefined, undefined, undefined],
    );
    equal(
      [FromData().__proto__, Slotted().__proto__, FromData().toString],
      [{ polluted: true }, 3, 1],
    );
    is(classOf(point), Point);
    is(point.constructor.prototype, Point.prototype);
    equal(Object.keys(point), ['x', 'y', '__proto__', 'toString', 'constructor']);
    refuses(() => Class('Bad', [], JSON.parse('{"constructor": {}}')), /Bad\.constructor/);
  },

  'a class and its prototype can be frozen, and still be extended'() {
    const Point = pointClass();
    Point.unit = 'cm';
    Object.freeze(Point);
    Object.freeze(Point.prototype);
    ok(Object.isFrozen(Point) && Object.isFrozen(Point.prototype));
    refuses(() => (Point.prototype.sum = null));
    refuses(() => (Point.unit = 'mm'));
    const Mixed = Class('Mixed', [], {
      [hook.created]() {
        this.y = 5;
      },
    });
    is(emptyClass('Both', bases(Point, Mixed))().sum(), 6);
    equal([Point().sum(), Point.unit, Point.name], [3, 'cm', 'Point']);
  },

  'bad definitions are refused with the fix'() {
    const Point = pointClass();
    refuses(
      () => defclass({ metaclass: Point })(class A extends Obj {}),
      /metaclass of A is Point/,
    );
    refuses(() => defclass(class Alone {}), /Alone extends nothing.*Obj/);
    refuses(() => defclass(Point), /Point is already/);
    refuses(() => defclass(TypeError), /TypeError is not written with class syntax/);
    refuses(() => defclass(undefined), /undefined is not/);
    refuses(() => defclass(Object.freeze(class Cold extends Obj {})), /Cold is frozen/);
    refuses(() => defclass(class A extends Obj {}, 3), /options of A are 3/);
    refuses(
      () => emptyClass('A', Obj, { metaclass: Point }),
      /metaclass of A is Point.*extends Class/,
    );
    refuses(
      () => emptyClass('A', Obj, { metaclas: Class }),
      /A has the unknown option "metaclas".*metaclass/,
    );
    refuses(() => Class('A', Point), /bases of A are Point.*array/);
    refuses(() => Class('A', [{}]), /base of A is an object/);
    refuses(() => Class('A', [() => {}]), /base of A is a function/);
    refuses(() => Class('A', [], 5), /members of A are 5/);
    refuses(() => Class('A', [], {}, []), /options of A/);
    refuses(() => Class(5), /name of a class is 5/);
    refuses(
      () => new (defclass('Point', class extends Class {}))(),
      /Point is a metaclass.*extend Obj/,
    );
    refuses(() => bases(Point, Point), /Point twice/);
    refuses(
      () =>
        Class(
          'A',
          [],
          Object.freeze({
            m() {
              super.m();
            },
          }),
        ),
      /members of A use super/,
    );
    refuses(() => Object.setPrototypeOf(Point, Class), /bases of Point.*redefine/);
    refuses(
      () => Object.setPrototypeOf(Point.prototype, Class.prototype),
      /bases of Point.*redefine/,
    );
    ok(
      Reflect.setPrototypeOf(Point, Obj) && Reflect.setPrototypeOf(Point.prototype, Obj.prototype),
    );
    refuses(() => Reflect.construct(Point, [], Map), /Point cannot construct Map/);
  },

  'misplaced and misspelt hooks are named'() {
    refuses(
      () =>
        defclass(
          class A extends Obj {
            [hook.cal]() {}
          },
        ),
      /A\.undefined.*spelling/,
    );
    refuses(
      () =>
        defclass(
          class A extends Obj {
            static [hook.cal]() {}
          },
        ),
      /undefined.*spelling/,
    );
    refuses(() => (pointClass().prototype[mop.reed] = () => {}), /Point\.undefined/);
    refuses(() => (pointClass()()[hook.cal] = () => {}), /Point\.undefined/);
    refuses(() => Class('A', [], { [hook.call]: 5 }), /A\[hook\.call\] is 5/);
    refuses(() => Class('A', [], { [mop.read]() {} }), /A\[mop\.read\] is not on a metaclass/);
  },

  'a failed definition leaves nothing behind'() {
    const Point = pointClass();
    const Failing = defclass(
      class extends Class {
        constructor(...args) {
          super(...args);
          this.mark = 1;
          throw new TypeError('no');
        }
      },
    );
    class Native extends Point {
      sum() {
        return super.sum() + 1;
      }
    }
    refuses(() => defclass(Native, { metaclass: Failing, name: 'Other' }), /^no$/);
    refuses(() => defclass(Native, { typo: 1 }), /typo/);
    equal(subclassesOf(Point), []);
    equal([Native.name, Native.mark], ['Native', undefined]);
    is(Object.getPrototypeOf(Native), Point);
    is(defclass(Native)().sum(), 4);
  },

  'defclass takes the name first, and then the outer name is the class in its body'() {
    const Shape = defclass(
      'Shape',
      class extends Obj {
        constructor() {
          super();
          this.isExact = new.target === Shape;
        }
        copy() {
          return new Shape();
        }
      },
      { slots: { sides: { default: 3 } } },
    );
    equal([Shape.name, { ...Shape().copy() }], ['Shape', { sides: 3, isExact: true }]);
    refuses(() => defclass('A'), /defclass\("A"\): undefined is not written with class syntax/);
    refuses(
      () => defclass('A', class extends Obj {}, { name: 'B' }),
      /A is also given the option name/,
    );
    refuses(() => defclass('A', class extends Obj {}, { typo: 1 }), /^A has the unknown option/);
  },

  'a message about a class with no name reads as a sentence'() {
    refuses(() => defclass(class {}), /^defclass: the class extends nothing/);
    refuses(() => defclass(class extends Obj {}, 5), /^The options of \(anonymous\) are 5/);
    refuses(
      () => defclass(class extends Obj {}, { typo: 1 }),
      /^\(anonymous\) has the unknown option/,
    );
    refuses(() => Class('', [5]), /^A base of \(anonymous\) is 5/);
  },

  'a static getter and setter around a private static work, as a static accessor is compiled'() {
    const Box = defclass(
      'Box',
      class extends Obj {
        static #most = 1;
        static get most() {
          return this.#most;
        }
        static set most(most) {
          this.#most = most;
        }
      },
    );
    equal([++Box.most, Box.most], [2, 2]);
  },

  'the prototype of a class that extends Obj alone can be given a plain parent'() {
    const Once = defclass(
      'Once',
      class extends Obj {
        n = 0;
        next() {
          return { value: 1, done: this.n++ > 0 };
        }
      },
    );
    const parent = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
    Object.setPrototypeOf(Once.prototype, parent);
    equal([...Once(), ...Class('Sub', [Once])()], [1, 1]);
    is(Object.getPrototypeOf(Once.prototype), parent);
  },

  'such a parent comes before Obj, so it supplies a constructor that was deleted'() {
    class Legacy {}
    for (const [parent, expected] of [
      [Legacy.prototype, Legacy],
      [{}, Object],
    ]) {
      const Hidden = defclass('Hidden', class extends Obj {});
      const made = new Hidden();
      Object.setPrototypeOf(Hidden.prototype, parent);
      is(made.constructor, Hidden);
      delete Hidden.prototype.constructor;
      is(made.constructor, expected);
      is(classOf(made), Hidden);
    }
  },

  'a member that is a class is no method, and a name that is no text is refused'() {
    const Wrapping = Class('Wrapping', [Class], {
      [mop.effectiveMethod]: (_, method) => method.bind(null),
    });
    is(Wrapping('Client', [], { Failure: TypeError })().Failure, TypeError);
    refuses(() => (Class('Suit').name = {}), /Suit\.name is the name of the class/);
  },
});
