import {
  Class,
  Direct,
  Obj,
  bases,
  classOf,
  defclass,
  define,
  hook,
  mop,
  redefine,
  subclassesOf,
  unwrap,
} from 'metaobject';
import { Abstract, Struct } from 'metaobject/kit';
import { equal, is, ok, refuses, tests } from '../helpers.js';

/** A metaclass that runs `build` on each of its classes. */
const building = (build, Base = Class, slots = {}) =>
  defclass(
    'Model',
    class extends Base {
      [mop.build](options) {
        super[mop.build](options);
        build(this, options);
      }
    },
    { slots },
  );

/** A metaclass whose constructor passes on the arguments that `change` makes of its own. */
const changing = (change, Base = Class) =>
  defclass(
    'Changing',
    class extends Base {
      constructor(...args) {
        super(...change(...args));
      }
    },
  );

const trimmed = () =>
  new (class extends Obj {
    #texts = new WeakMap();
    [hook.bind](object) {
      return object ? this.#texts.get(object) : this;
    }
    [hook.assign](object, text) {
      this.#texts.set(object, text?.trim());
    }
  })();

const side = (Base, name) =>
  class extends Base {
    static path() {
      return `${name} ${super.path()}`;
    }
    path() {
      return `${name} ${super.path()}`;
    }
  };

for (const metaclass of [Class, Direct]) {
  function sides() {
    class Root extends bases({ metaclass }) {
      static path = () => 'root';
      path() {
        return 'root';
      }
    }
    return [side(Root, 'left'), side(Root, 'right')];
  }

  tests(`the first use of a class under ${metaclass.name}`, {
    'super follows a diamond before it'() {
      const Both = () => side(bases(...sides()), 'both');
      is(Both().path(), 'both left right root');
      is(class extends define(Both()) {}.path(), 'both left right root');
      is(Object.create(Both().prototype).path(), 'both left right root');
      class Early extends bases(...sides()) {
        static first = super.path();
      }
      is(Early.first, 'left right root');
    },

    'classOf a prototype is the same before and after it'() {
      class Both extends bases(...sides()) {}
      const before = classOf(Both.prototype);
      new Both();
      is(classOf(Both.prototype), before);
    },

    'a new runs the constructor of a base that the metaclass adds, or is refused'() {
      class Tagged extends Obj {
        tags = [];
      }
      const Tagging = changing(
        (name, list, ...rest) => [name, name === 'Note' ? [Tagged, ...list] : list, ...rest],
        metaclass,
      );
      const Base = defclass('Base', class extends Obj {}, { metaclass: Tagging });
      for (const Parent of [bases({ metaclass: Tagging }), Base]) {
        equal(new (class Note extends Parent {})().tags, []);
      }
      const Declared = define(class extends Base {});
      refuses(() => new (class Note extends Declared {})(), /Note.* skip .*Tagged.*define/);
      equal(new (define(class Note extends Declared {}))().tags, []);
    },

    'the slots are those that bases was given'() {
      const slots = { id: { default: 1 } };
      class First extends bases({ metaclass, slots }) {}
      slots.id.default = 2;
      slots.mail = { default: '' };
      equal({ ...new First() }, { id: 1 });
    },

    'a build reads the static of a subclass, and can make its own read-only'() {
      const Model = building((type, { kinds }) => {
        type.table = type.name.toLowerCase();
        type.tables = kinds?.().map(({ table }) => table);
        Object.defineProperty(type, 'table', { writable: false });
      }, metaclass);
      class User extends bases({ metaclass: Model, kinds: () => [Admin] }) {}
      class Admin extends User {}
      equal([User.tables, User.table], [['admin'], 'user']);
    },

    'an assignment to a slot of the metaclass is checked, waits for later ones, and lasts'() {
      const Model = building(
        (type) => Object.assign(type, { sql: `${type.columns} from ${type.table}`, table: 'own' }),
        metaclass,
        { table: { default: '', check: (table) => typeof table === 'string' } },
      );
      class Store extends defclass('Base', class extends Obj {}, { metaclass: Model }) {}
      refuses(() => (Store.table = 5), /table refuses 5/);
      Store.table = 'users';
      Store.columns = ['id'];
      equal([Store.sql, Store.table], ['id from users', 'users']);
    },

    "a static field may read its base's static before defclass brings the options"() {
      const Model = building((type, { table }) => (type.prefix = table.slice(0, 1)), metaclass);
      const Base = defclass('Base', class extends Obj {}, { metaclass: Model, table: 'base' });
      class User extends Base {
        static key = `${this.prefix}:user`;
      }
      is(defclass(User, { table: 'users' }).key, 'b:user');
      refuses(() => class extends Base {}.prefix, /slice/);
    },

    'define gives the class, which is the this of its metaclass, and builds it once'() {
      const built = [];
      const Model = building((type) => built.push(type), metaclass);
      const Base = defclass('Base', class extends Obj {}, { metaclass: Model });
      class Sub extends Base {}
      ok(define(Sub) === Sub && define(Sub) === Sub && define(Base) === Base);
      ok(built.length === 2 && built[1] === Sub && subclassesOf(Base)[0] === Sub);
    },

    'the constructor of a class is its metaclass'() {
      const Base = defclass('Base', class extends Obj {});
      const Model = building(() => {}, metaclass);
      is(defclass('Sub', class extends Base {}, { metaclass: Model }).constructor, Model);
      is(define(class extends bases(Base, { metaclass: Model }) {}).constructor, Model);
    },

    'a class that is frozen before it is refused in words'() {
      const Model = building((type) => (type.table = 1), metaclass);
      class Sub extends defclass('Base', class extends Obj {}, { metaclass: Model }) {}
      refuses(() => new (Object.freeze(Sub))(), /Sub was frozen.*define/);
    },
  });
}

tests('what a class is defined with', {
  'define refuses what is no declared class, and options'() {
    refuses(() => define(class Plain {}), /define was given Plain/);
    refuses(() => define({ metaclass: Class }), /define was given an object.*bases/);
    refuses(() => define(class Row extends Obj {}, { slots: {} }), /no options for Row/);
    [class extends Obj {}].forEach(define);
  },

  "mop.build gets what a metaclass's constructor adds, changes and removes, also later"() {
    const seen = [];
    const Model = changing(
      (name, list, members, { removed, changed }) => [
        name,
        list,
        members,
        { added: 1, changed: changed * 2, removed: removed && undefined },
      ],
      building((_, { added, changed, removed }) => seen.push([added, changed, removed])),
    );
    redefine(Model('Row', [], {}, { changed: 2, removed: 3 }), {}, { changed: 5 });
    equal(seen, [
      [1, 4, 3],
      [1, 5, undefined],
    ]);
    const Job = changing((...args) => args.with(3, { abstract: ['run'] }), Abstract)('Job');
    refuses(() => Job(), /lacks run/);
  },

  'a bare field keeps the value of a descriptor, and no field hides one under Direct'() {
    class User extends Struct('Row', [], { name: trimmed() }) {
      name;
    }
    is(new User({ name: ' Ann ' }).name, 'Ann');
    class Hiding extends Direct('Row', [], { name: trimmed() }) {
      name = ' Ann ';
    }
    refuses(() => new Hiding(), /Hiding\.name is a descriptor .* field/);
  },

  'unwrap finds the written method, under mop.callMethod and from an ordinary base'() {
    class Passing extends Class {
      [mop.callMethod](...args) {
        return super[mop.callMethod](...args);
      }
    }
    class Plain {
      ping() {}
    }
    class Service extends bases(Plain, { metaclass: Passing }) {
      pong() {}
    }
    is(unwrap(new Service().ping), Plain.prototype.ping);
    is(unwrap(new Service().pong), Service.prototype.pong);
  },

  'a static field of a Struct may make an instance from no values'() {
    class Point extends Obj {
      static origin = new this({});
    }
    is(defclass(Point, { metaclass: Struct, slots: { x: { default: 0 } } }).origin.x, 0);
  },

  'a frozen Direct class knows the instances that have it for a second base'() {
    const [First, Second] = [Direct('First'), Object.freeze(Direct('Second'))];
    equal(
      [Direct('Both', [First, Second])() instanceof Second, First() instanceof Second],
      [true, false],
    );
  },

  "a Direct class has no property that leads to the library's records"() {
    const Row = Direct('Row');
    const held = Object.getOwnPropertyNames(Row).filter((key) => key !== 'prototype');
    const objects = held.map((key) => Row[key]).filter((value) => typeof value === 'object');
    equal(objects.flatMap(Reflect.ownKeys), []);
  },

  'a call that names a slot after its use is not taken for a compiled field'() {
    const need = (object, key) => ok(object[key]);
    class User extends Direct('Base', [], {}, { slots: { name: { default: '' } } }) {
      constructor(name) {
        super();
        this.name = name;
        need(this, 'name');
      }
    }
    is(new User('Ann').name, 'Ann');
  },
});
