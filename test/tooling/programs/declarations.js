// Class declarations, whose static fields a compiler may turn into assignments after the class.
import { Class, Direct, bases, classOf, mop } from 'metaobject';
import { Singleton, Struct } from 'metaobject/kit';
import { report } from './report.js';

const registry = [];
class Model extends Struct {
  [mop.build](options) {
    super[mop.build](options);
    this.table = options.table ?? this.plural;
    registry.push(this);
  }
}

function casesUnder(metaclass) {
  class User extends bases({
    metaclass,
    table: 'people',
    slots: { age: { default: 0, check: (age) => age >= 0 } },
  }) {
    static plural = 'users';
    static guest = new User({ age: 1 });
    #visits = 0;
    isSelected = false;
    async visit() {
      return ++this.#visits;
    }
  }
  class Admin extends User {
    static plural = 'admins';
    static {
      classOf(this);
    }
    async visit() {
      return 10 * (await super.visit());
    }
  }
  class Clash extends User {
    age = 5;
  }
  return {
    tables: () => [
      User.table,
      Admin.table,
      class extends User {
        static plural = 'others';
      }.table,
    ],
    registry: () => registry.includes(User) && registry.includes(Admin),
    'a static instance': () => [{ ...User.guest }, User.guest.constructor === User],
    'async super': () => new Admin({ age: 2 }).visit(),
    'a check': () => new Admin({ age: -1 }),
    'a field over a slot': () => new Clash().age,
  };
}

class Mailer extends bases({ metaclass: Singleton }) {}
class Counter extends bases({ metaclass: Singleton }) {
  count = 0;
}

const direct = Object.entries(casesUnder(Class('DirectModel', [Model, Direct])));
report({
  ...casesUnder(Model),
  ...Object.fromEntries(direct.map(([name, run]) => [`Direct: ${name}`, run])),
  'a singleton': () => new Mailer() === new Mailer(),
  'a singleton with a field': () => new Counter(),
});
