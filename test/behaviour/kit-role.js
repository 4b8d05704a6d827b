import { Class, Direct, Obj, bases, defclass, redefine, subclassesOf } from 'metaobject';
import { Abstract, Strict, Struct, role } from 'metaobject/kit';
import { emptyClass, equal, is, notNegative, ok, refuses, tests } from '../helpers.js';

const comparable = () =>
  role(
    'Comparable',
    class extends Obj {
      isBefore(other) {
        return this.compare(other) < 0;
      }
    },
    { requires: ['compare'] },
  );

const speaking = (name, Base = Obj) =>
  role(
    name,
    class extends Base {
      speak() {
        return `${name} ${super.speak?.() ?? ''}`.trim();
      }
    },
  );

tests('roles', {
  ...Object.fromEntries(
    [Class, Direct, Strict, Struct].map((metaclass) => [
      `a role gives members and slots, and super works: ${metaclass.name}`,
      () => {
        const Sized = role(class Sized extends Obj {}, { slots: { size: notNegative } });
        const Comparable = comparable();
        const Thing = defclass(
          'Thing',
          class extends bases(Comparable, Sized, speaking('A'), speaking('B')) {
            compare(other) {
              return this.size - other.size;
            }
            speak() {
              return `I ${super.speak()}`;
            }
          },
          { metaclass },
        );
        const [small, large] = [Thing(), Object.assign(Thing(), { size: 2 })];
        equal(
          [small.isBefore(large), small.speak(), emptyClass('Sub', Thing)().speak()],
          [true, 'I A B', 'I A B'],
        );
        ok(small instanceof Comparable);
        refuses(() => Class('More', [Thing, speaking('C')]), /More gets speak from both A and C/);
      },
    ]),
  ),

  'a role has no instances'() {
    const Comparable = comparable();
    refuses(() => Comparable(), /Comparable is a role, so it has no instances/);
    refuses(() => new Comparable(), /is a role/);
    redefine(Comparable, class extends Obj {});
    refuses(() => Comparable(), /is a role/);
  },

  'a class that lacks a required member is refused, and is not left half-defined'() {
    const Comparable = comparable();
    const native = class extends Comparable {};
    refuses(
      () => defclass('Stone', native),
      /Stone lacks compare, which the role Comparable requires/,
    );
    equal(subclassesOf(Comparable), []);
    refuses(() => new (class Plain extends Comparable {})(), /Plain lacks compare/);
    refuses(
      () => Class('A', [role('Shown', class extends Obj {}, { requires: ['toString'] })]),
      /A lacks toString/,
    );
  },

  'a requirement is met by a slot, an accessor, a base or another role'() {
    const Needy = role('Needy', class extends Obj {}, {
      requires: ['slot', 'accessor', 'has', 'speak'],
    });
    const Met = Class(
      'Met',
      [Needy, speaking('A'), Map],
      {
        get accessor() {
          return 1;
        },
      },
      { slots: { slot: {} } },
    );
    is(Met().has(1), false);
  },

  'a role of roles passes their requirements on, and an abstract class defers them'() {
    const Sortable = role('Sortable', class extends comparable() {});
    refuses(() => Class('List', [Sortable]), /List lacks compare, which the role Comparable/);
    const Shape = Abstract('Shape', [Sortable], {}, { abstract: ['compare'] });
    refuses(() => emptyClass('Half', Shape)(), /Half is abstract: it lacks compare/);
    is(Class('Whole', [Shape], { compare: () => -1 })().isBefore(), true);
  },

  'two roles that give one member are refused, unless one extends the other'() {
    const [A, B] = [speaking('A'), speaking('B')];
    refuses(() => Class('Both', [A, B]), /Both gets speak from both A and B\. Define each in Both/);
    refuses(() => Class('Both', [Class('Base', [], { speak() {} }), A, B]), /from both A and B/);
    refuses(() => role('Both', class extends bases(A, B) {}), /from both A and B/);
    is(Class('Line', [speaking('C', A), A])().speak(), 'C A');
    const quiet = (name) => role(name, class extends A {});
    is(Class('Diamond', [quiet('L'), quiet('R')])().speak(), 'A');
  },

  'a redefinition is held to the same rules, and a refused one changes nothing'() {
    const [A, Comparable] = [speaking('A'), comparable()];
    const Thing = Class('Thing', [A, Comparable], { compare: () => -1 });
    refuses(() => redefine(Thing, class extends bases(A, Comparable) {}), /Thing lacks compare/);
    refuses(
      () =>
        redefine(
          Comparable,
          class extends Obj {
            speak() {}
          },
        ),
      /Thing gets speak from both/,
    );
    const Loner = emptyClass('Loner');
    refuses(() => redefine(Loner, class extends Comparable {}), /Loner lacks compare/);
    equal(
      [Thing().isBefore(), Loner() instanceof Comparable, emptyClass('Sub', Thing)().speak()],
      [true, false, 'A'],
    );
  },

  'bad options are refused'() {
    refuses(
      () => role('A', class extends Obj {}, { requires: 'x' }),
      /requires of the role A must be an array/,
    );
    refuses(() => role('A', class extends Obj {}, { require: [] }), /unknown option "require"/);
    refuses(() => role('A', class {}), /extends nothing/);
  },

  'a role can bring a metaclass, and with Struct a required slot'() {
    const Named = role('Named', class extends Obj {}, {
      metaclass: Struct,
      slots: { name: { required: true } },
    });
    const Dog = Class('Dog', [Named, speaking('A')]);
    is(Dog({ name: 'Rex' }).name, 'Rex');
    refuses(() => Dog(), /Dog requires name/);
    refuses(() => Named({ name: 'Rex' }), /Named is a role/);
    refuses(
      () => role('A', class extends Obj {}, { metaclass: Map }),
      /metaclass of the role A must be/,
    );
  },
});
