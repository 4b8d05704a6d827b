// What compilers rewrite the most. Each must give what Node gives for this file as it is.
import { Class, Direct, Obj, bases, classOf, defclass, hook, wrap } from 'metaobject';
import { report } from './report.js';

function diamond(metaclass) {
  const Top = defclass(
    'Top',
    class extends Obj {
      path() {
        return 'top';
      }
      get label() {
        return 'top';
      }
      static kind() {
        return 'top';
      }
    },
    { metaclass },
  );
  const side = (name) =>
    defclass(
      name,
      class extends Top {
        #hidden() {
          return `${name} ${super.path()}`;
        }
        arrow = () => super.path();
        path() {
          return this.#hidden();
        }
        async later() {
          await null;
          return super.path();
        }
        get label() {
          return `${name} ${super.label}`;
        }
        static kind() {
          return `${name} ${super.kind()}`;
        }
      },
    );
  const Bottom = defclass('Bottom', class extends bases(side('left'), side('right')) {});
  return Bottom;
}

const inDiamond = (metaclass) => ({
  [`${metaclass.name}: super in a private method`]: () => diamond(metaclass)().path(),
  [`${metaclass.name}: super in an async method`]: () => diamond(metaclass)().later(),
  [`${metaclass.name}: super in a field`]: () => diamond(metaclass)().arrow(),
  [`${metaclass.name}: super in a getter and a static`]: () => [
    diamond(metaclass)().label,
    diamond(metaclass).kind(),
  ],
});

const sized = (metaclass) =>
  defclass(
    'Sized',
    class extends Obj {
      size;
    },
    { metaclass, slots: { size: { default: 1 } } },
  );

report({
  ...inDiamond(Class),
  ...inDiamond(Direct),
  'the name, and the class in its own body'() {
    const User = defclass(
      'User',
      class extends Obj {
        isExact = undefined;
        constructor() {
          super();
          this.isExact = new.target === User;
        }
        copy() {
          return new User();
        }
      },
    );
    return [User.name, User().isExact, User().copy().isExact];
  },
  'private fields, and a static that makes an instance'() {
    const Counter = defclass(
      'Counter',
      class extends Obj {
        static first = new this();
        #count = 0;
        [hook.call](by) {
          return (this.#count += by);
        }
        isSame(other) {
          return #count in other;
        }
      },
    );
    return [
      Counter()(2),
      Counter.first(3),
      classOf(Counter.first).name,
      Counter().isSame(Counter.first),
    ];
  },
  'a bare field over a slot': () => sized(Class)().size,
  'a bare field over a slot of a Direct class': () => sized(Direct)().size,
  'a plain subclass with only methods, under hook.created'() {
    const Base = defclass(
      'Base',
      class extends Obj {
        [hook.created]() {
          this.made = this.tag();
        }
      },
    );
    class Plain extends Base {
      tag() {
        return 'plain';
      }
    }
    return new Plain().made;
  },
  'an ordinary base, and a wrapper, with private state'() {
    class Money {
      #cents;
      constructor(cents) {
        this.#cents = cents;
      }
      equals(other) {
        return this.#cents === other.#cents;
      }
    }
    const Price = defclass('Price', class extends Money {});
    return [Price(1).equals(Price(1)), wrap(new Money(1)).equals(wrap(new Money(2)))];
  },
  'super in members that are data'() {
    const Base = Class('Base', [], { greet: () => 'hello' });
    return Class('Loud', [Base], {
      greet() {
        return `${super.greet()}!`;
      },
    })().greet();
  },
});
