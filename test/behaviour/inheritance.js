import { Class, Obj, bases, defclass, mop, subclassesOf, wrap } from 'metaobject';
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

const layer = (name, Base) =>
  class extends Base {
    static {
      Object.defineProperty(this, 'name', { value: name });
    }
    #own = name;
    constructor(log = []) {
      super(log);
      log.push(name);
    }
    path() {
      return this.#own + (super.path?.() ?? '');
    }
    async later() {
      await null;
      return name + ((await super.later?.()) ?? '');
    }
    static path() {
      return name + (super.path?.() ?? '');
    }
  };

function diamond(finish = defclass) {
  const A = defclass(layer('A', Obj));
  const [B, C] = [finish(layer('B', A)), finish(layer('C', A))];
  return { A, B, C, D: finish(layer('D', bases(B, C))) };
}

tests('multiple inheritance', {
  async 'super follows the receiver in methods, statics, constructors and after await'() {
    for (const finish of [defclass, (plain) => plain]) {
      const { A, B, C, D } = diamond(finish);
      const log = [];
      const d = new D(log);
      equal(log, ['A', 'C', 'B', 'D']);
      is(orderOf(D), 'D B C A Obj');
      always(() => d.path(), 'DBCA');
      always(() => new B().path(), 'BA');
      equal([await d.later(), D.path(), B.path()], ['DBCA', 'DBCA', 'BA']);
      ok([A, B, C, D, Obj].every((type) => d instanceof type));
      ok(!(new B() instanceof C));
    }
  },

  'a diamond that is defined later leaves warm instances right'() {
    const A = defclass(layer('A', Obj));
    const B = defclass(layer('B', A));
    const b = B();
    always(() => b.path(), 'BA');
    const d = Class('D', [B, defclass(layer('C', A))], {
      path() {
        return `d${super.path()}`;
      },
    })();
    equal([d.path(), b.path()], ['dBCA', 'BA']);
  },

  'super reaches accessors across bases'() {
    const Source = defclass(
      class extends Obj {
        static set level(value) {
          this.storedLevel = value;
        }
        get v() {
          return this.stored ?? 1;
        }
        set v(value) {
          this.stored = value;
        }
        get fixed() {
          return 1;
        }
      },
    );
    const Both = defclass(
      class extends bases(emptyClass('First'), Source) {
        static raise() {
          super.level = 3;
        }
        get v() {
          return super.v + 1;
        }
        set v(value) {
          super.v = value * 10;
        }
        mark() {
          super.fresh = true;
        }
        breakFixed() {
          super.fixed = 2;
        }
      },
    );
    const both = Both();
    is(both.v, 2);
    both.v = 2;
    both.mark();
    Both.raise();
    equal(
      [{ ...both }, both.v, Both.storedLevel, Source.storedLevel],
      [{ stored: 20, fresh: true }, 21, 3, undefined],
    );
    refuses(() => both.breakFixed());
  },

  'statics and members of every base are inherited, also while the class is being written'() {
    const { A, B, C } = diamond();
    A.which = 'A';
    C.which = 'C';
    C.prototype.visible = 1;
    const D = defclass(
      class extends bases(B, C) {
        static seen = this.which;
      },
    );
    equal(
      [D.seen, D.which, 'which' in D, 'visible' in D.prototype, D.prototype.visible],
      ['C', 'C', true, true, 1],
    );
    const keys = [];
    for (const key in D()) keys.push(key);
    equal(keys, ['visible']);
    const link = Object.getPrototypeOf(D.prototype);
    ok('visible' in link && !Reflect.preventExtensions(link));
  },

  'a patch reaches super in a diamond'() {
    const { C, D } = diamond();
    const d = D();
    always(() => d.path(), 'DBCA');
    C.prototype.path = () => '!';
    is(d.path(), 'DB!');
    delete C.prototype.path;
    is(d.path(), 'DBA');
  },

  'the order is C3'() {
    const [A, B, C, D, E] = [...'ABCDE'].map((name) => Class(name));
    const Z = Class('Z', [Class('K1', [A, B, C]), Class('K2', [D, B, E]), Class('K3', [D, A])]);
    is(orderOf(Z), 'Z K1 K2 K3 D A B C E Obj');
  },

  'an inconsistent order names both orders and who imposed them'() {
    const [X, Y] = [Class('X'), Class('Y')];
    const [XY, YX] = [Class('XY', [X, Y]), Class('YX', [Y, X])];
    refuses(() => emptyClass('Bad', bases(XY, YX)), /Bad .*XY puts X before Y; YX puts Y before X/);
    refuses(() => Class('Bad', [X, XY]), /XY puts XY before X; Bad puts X before XY/);
    equal(subclassesOf(XY), []);
  },

  'mop.precedence decides lookups, super and constructors'() {
    const RightFirst = Class('RightFirst', [Class], {
      [mop.precedence]() {
        const [self, left, right, ...rest] = super[mop.precedence]();
        return [self, right, left, ...rest];
      },
    });
    const { B, C } = diamond();
    const log = [];
    is(defclass(layer('R', bases(B, C)), { metaclass: RightFirst })(log).path(), 'RCBA');
    equal(log, ['A', 'B', 'C', 'R']);
  },

  'mop.precedence can add a class, whose patches then arrive'() {
    const Extra = Class('Extra');
    const Adding = Class('Adding', [Class], {
      [mop.precedence]() {
        return [this, Extra, Obj];
      },
    });
    const object = Adding('Host')();
    always(() => object.gift, undefined);
    Extra.prototype.gift = 1;
    is(object.gift, 1);
  },

  'nonsense from mop.precedence is refused'() {
    const Base = Class('Base');
    const answers = [
      () => 5,
      () => [],
      (c) => [c, Obj],
      (c) => [Base, c, Obj],
      (c) => [c, Obj, Base],
      (c) => [c, Base, Base, Obj],
      (c) => [c, 1, Base, Obj],
    ];
    for (const answer of answers) {
      const Meta = Class('Meta', [Class], {
        [mop.precedence]() {
          return answer(this);
        },
      });
      refuses(() => Meta('Bad', [Base]), /mop\.precedence gave .* for Bad\. Return/);
    }
    equal(subclassesOf(Base), []);
  },

  'a precedence list of 1,024 works, and a longer one is refused'() {
    let Deep = Class('Top', [], { answer: () => 42 });
    for (let length = 2; length < 1024; length++) Deep = Class('Level', [Deep]);
    is(Deep().answer(), 42);
    refuses(() => Class('TooDeep', [Deep]), /TooDeep .*1024/);
    const many = Array.from({ length: 1022 }, () => Class('Part'));
    ok(Class('Wide', many)() instanceof many.at(-1));
    refuses(() => Class('TooWide', [...many, Class('More')]), /TooWide .*1024/);
  },

  'instanceof and isPrototypeOf follow every base, for prototypes too'() {
    const [First, Second] = [Class('First'), Class('Second')];
    const Both = Class('Both', [First, Second]);
    for (const value of [Both(), Both.prototype, Object.create(Both()), wrap(Both())]) {
      ok(value instanceof First && value instanceof Second);
      // eslint-disable-next-line no-prototype-builtins -- It is the method of our prototype that is tested.
      ok(Second.prototype.isPrototypeOf(value));
    }
    equal([Both.prototype instanceof Both, First() instanceof Second], [false, false]);
  },

  'a metaclass can decide instanceof'() {
    const Even = metaclass({ [Symbol.hasInstance]: (value) => value % 2 === 0 })('Even');
    equal([4 instanceof Even, 5 instanceof Even], [true, false]);
  },

  'super follows the diamond where a wrapper is the receiver'() {
    const Top = Class('Top', [], { path: () => 'top' });
    const side = (name) =>
      defclass(
        class extends Top {
          path() {
            return `${name} ${super.path()}`;
          }
        },
      );
    const bottom = Class('Bottom', [side('left'), side('right')])();
    is(wrap(bottom, { metaclass: spy().Spy, receiver: 'wrapper' }).path(), 'left right top');
  },

  'new on the result of bases runs each constructor'() {
    const Sized = defclass(
      class extends Obj {
        size = 3;
      },
    );
    equal({ ...new (bases(Sized, pointClass()))() }, { size: 3, x: 1, y: 2 });
  },

  'an ES5 subclass is refused with the fix'() {
    const Point = pointClass();
    function Old() {
      return Point.call(this) || this;
    }
    Old.prototype = Object.create(Point.prototype, { constructor: { value: Old } });
    refuses(() => new Old(), /Old calls Point as ES5 code.*ES2015/);
  },

  'a frozen literal may have a name that starts with super'() {
    const members = Object.freeze({
      size() {
        return this.superset ?? 0;
      },
    });
    is(Class('Frozen', [], members)().size(), 0);
  },
});
