// Node has no decorators, so compilers.js states what each of these must give.
import { Class, Direct, Obj, advised, bases, classOf, defclass } from 'metaobject';
import { report } from './report.js';

function diamond(metaclass: typeof Class) {
  @defclass({ metaclass })
  class Top extends Obj {
    path() {
      return 'top';
    }
  }
  @defclass
  class Left extends Top {
    #hidden() {
      return `left ${super.path()}`;
    }
    path() {
      return this.#hidden();
    }
  }
  @defclass
  class Right extends Top {
    path() {
      return `right ${super.path()}`;
    }
  }
  @defclass
  class Bottom extends bases(Left, Right) {}
  return new Bottom().path();
}

report({
  'super in a private method': () => [diamond(Class), diamond(Direct)],
  'the inner name'() {
    @defclass
    class Point extends Obj {
      static self() {
        return Point;
      }
    }
    return Point.self() === Point;
  },
  'a static instance, and a slot'() {
    @defclass({ slots: { x: { default: 3 } } })
    class Point extends Obj {
      declare x: number;
      static origin = new Point();
    }
    return [Point.origin.x, classOf(Point.origin) === Point];
  },
  accessor() {
    @defclass
    class Box extends Obj {
      accessor size = 1;
    }
    return ++new Box().size;
  },
  'static accessor'() {
    @defclass
    class Box extends Obj {
      static accessor most = 1;
    }
    return ++Box.most;
  },
  'a method decorator'() {
    @defclass
    class Cart extends Obj {
      @advised({ around: (next) => next() * 2 })
      total() {
        return 2;
      }
    }
    return new Cart().total();
  },
});
