import fc from 'fast-check';
import { Class, Direct, Obj, bases, classOf, define, mop, precedenceOf } from 'metaobject';
import { equal, names, tests } from '../helpers.js';
import { check, outcome } from './support/property.js';

const MOST_CLASSES = 5;

/** For each class: the earlier classes that it extends, and what it has. */
const programs = fc.record({
  isDirect: fc.boolean(),
  classes: fc.array(
    fc.record({
      parents: fc.uniqueArray(fc.nat(MOST_CLASSES), { maxLength: 2 }),
      hasOptions: fc.boolean(),
      isTagged: fc.boolean(),
    }),
    { minLength: 1, maxLength: MOST_CLASSES },
  ),
});

/** Declares the classes of a program, and uses none but as a base. */
function declare({ isDirect, classes }) {
  class Tagged extends Obj {
    tags = ['tagged'];
  }
  class Model extends (isDirect ? Direct : Class) {
    constructor(name, list, members, options) {
      super(name, options.isTagged ? [...list, Tagged] : list, members, {
        prefix: 't',
        ...options,
      });
    }
    [mop.build](options) {
      super[mop.build](options);
      this.table = `${options.prefix}_${this.name}`;
      this.prototype.kind = () => this.name;
    }
  }
  class Root extends bases({ metaclass: Model }) {
    static path = () => '';
    order = [];
    path() {
      return '';
    }
  }
  const made = [];
  for (const { parents, hasOptions, isTagged } of classes) {
    const name = `C${made.length}`;
    // Later classes come first, so that most lists are consistent.
    const chosen = made.filter((_, at) => parents.includes(at)).reverse();
    const list = chosen.length ? chosen : [Root];
    const options = { isTagged, slots: { [name]: { default: 1 } } };
    const Parent = hasOptions ? bases(...list, options) : list[1] ? bases(...list) : list[0];
    const { [name]: type } = {
      [name]: class extends Parent {
        static path() {
          return name + super.path();
        }
        [`has${name}`] = this.order.push(name);
        path() {
          return name + super.path();
        }
      },
    };
    made.push(type);
  }
  return made;
}

const USES = {
  new(type) {
    const object = new type();
    return [{ ...object }, object.path(), object.kind()];
  },
  'static super': (type) => type.path(),
  'static of the metaclass': (type) => type.table,
  metaclass: (type) => classOf(type).name,
  precedence: (type) => names(precedenceOf(type)),
  define: (type) => define(type) === type,
};

const uses = Object.keys(USES).flatMap((use) =>
  Array.from({ length: MOST_CLASSES }, (_, index) => [use, index]),
);

function resultsOf(program, order) {
  const classes = outcome(() => declare(program));
  return Object.fromEntries(
    order
      .filter(([, index]) => classes[index])
      .map(([use, index]) => [`${use} ${index}`, outcome(() => USES[use](classes[index]))]),
  );
}

tests('the first use of a class', {
  'a program gives the same results in any order'() {
    const orders = fc.shuffledSubarray(uses, { minLength: uses.length });
    check(fc.tuple(programs, orders), ([program, order]) => {
      const defined = uses.toSorted(([a], [b]) => (b === 'define') - (a === 'define'));
      equal(resultsOf(program, order), resultsOf(program, defined));
    });
  },
});
