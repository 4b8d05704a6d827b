import {
  Class,
  Direct,
  Obj,
  adviceOf,
  advise,
  bases,
  defclass,
  hook,
  mop,
  redefine,
  slotsOf,
  specialize,
} from 'metaobject';
import {
  Abstract,
  AutoBound,
  Observed,
  ReadOnly,
  Singleton,
  Strict,
  Struct,
  Traced,
  role,
  subscribe,
  traceOf,
} from 'metaobject/kit';
import { equal, is, metaclass, ok, refuses, tests } from '../helpers.js';

/** Wraps each own method, adds a getter for the option `tag`, and lists the slots. */
const Marking = defclass(
  'Marking',
  class extends Class {
    [mop.build](options) {
      super[mop.build](options);
      for (const key of Object.getOwnPropertyNames(this.prototype)) {
        const method = this.prototype[key];
        if (key === 'constructor' || typeof method !== 'function') continue;
        this.prototype[key] = function () {
          return `<${method.call(this)}>`;
        };
      }
      if (options.tag) this.prototype[options.tag] = () => 'tagged';
      this.columns = [...slotsOf(this).keys()].join();
      if (options.fails) throw new TypeError('it fails');
    }
  },
);

const saying = (word, Base = Obj) =>
  class extends Base {
    say() {
      return word;
    }
  };
const lazy = { lazy: () => 0 };

tests('mop.build', {
  ...Object.fromEntries(
    [Marking, Class('DirectMarking', [Marking, Direct])].flatMap((Meta) => [
      [
        `it runs again on a clean class, with the new options: ${Meta.name}`,
        () => {
          const Dog = defclass('Dog', saying('woof'), { metaclass: Meta, tag: 'old' });
          const dog = Dog();
          Dog.prototype.patched = 1;
          equal([dog.say(), dog.old()], ['<woof>', 'tagged']);
          redefine(Dog, saying('arf'), { tag: 'fresh' });
          equal([dog.say(), 'old' in dog, dog.fresh(), dog.patched], ['<arf>', false, 'tagged', 1]);
          redefine(Dog, saying('yap'));
          equal([dog.say(), 'fresh' in dog], ['<yap>', false]);
        },
      ],
      [
        `subclasses are built again too, with their own options: ${Meta.name}`,
        () => {
          const Dog = defclass('Dog', saying('woof'), { metaclass: Meta, slots: { a: lazy } });
          const Pup = defclass('Pup', saying('yip', Dog), { tag: 'small' });
          redefine(Dog, saying('arf'), { slots: { a: lazy, b: lazy } });
          equal([Pup.columns, Pup().say(), Pup().small()], ['a,b', '<yip>', 'tagged']);
        },
      ],
      [
        `a build that throws is undone, with the definition or redefinition: ${Meta.name}`,
        () => {
          const body = saying('woof');
          refuses(() => defclass('Dog', body, { metaclass: Meta, fails: true }), /it fails/);
          const Dog = defclass('Dog', body, { metaclass: Meta, tag: 'old' });
          refuses(
            () => redefine(Dog, saying('arf'), { tag: 'fresh', fails: true, slots: { a: lazy } }),
            /it fails/,
          );
          refuses(() => redefine(Dog, saying('arf'), { tga: 'fresh' }), /unknown option "tga"/);
          equal(
            [Dog().say(), Dog().old(), 'fresh' in Dog(), Dog.columns],
            ['<woof>', 'tagged', false, ''],
          );
          is(redefine(Dog, saying('arf'))().say(), '<arf>');
        },
      ],
    ]),
  ),

  'it runs after all the constructors of the metaclass, and only a read claims an option'() {
    const Meta = defclass(
      class extends Marking {
        ready = true;
        [mop.build](options) {
          this.wasReady = this.ready;
          super[mop.build](options);
        }
      },
    );
    ok(Meta('A').wasReady);
    refuses(() => Meta('A', [], {}, { tga: 1 }), /unknown option "tga"/);
  },

  'a plain subclass is built once, also if it meets defclass later'() {
    const Dog = Marking('Dog');
    const Plain = saying('woof', Dog);
    is(new Plain().say(), '<woof>');
    is(defclass(Plain)().say(), '<woof>');
    const Named = defclass(
      'Named',
      class extends Dog {
        static first = new this();
        say() {
          return 'yap';
        }
      },
    );
    is(Named().say(), '<yap>');
  },

  'a plain metaclass builds too, unless its constructor would end after the build'() {
    class Quiet extends Marking {}
    class Busy extends Marking {
      ready = true;
    }
    is(new Quiet('A', [], {}, { tag: 'own' })().own(), 'tagged');
    refuses(() => new Busy('A'), /would skip mop\.build/);
  },

  'statics, hooks of the class and advice come off as well'() {
    const Meta = metaclass({
      [mop.build]({ loud }) {
        if (!loud) return;
        this.level = `${this.level}!`;
        specialize(this, { [hook.call]: () => 'called' });
        advise(this.prototype, 'say', { around: (next) => `${next()}!` });
      },
    });
    const body = () =>
      class extends Obj {
        static level = 'one';
        say() {
          return 'hi';
        }
      };
    const Type = defclass(body(), { metaclass: Meta, loud: true });
    redefine(Type, body(), { loud: true });
    equal([Type.level, Type(), new Type().say()], ['one!', 'called', 'hi!']);
    redefine(Type, body());
    equal([Type.level, Type().say(), adviceOf(Type.prototype)], ['one', 'hi', []]);
  },

  'a member that the build made final is refused with the fix'() {
    const Meta = metaclass({
      [mop.build]() {
        Object.defineProperty(this.prototype, 'id', { value: 1 });
      },
    });
    refuses(
      () => redefine(Meta('Row'), class extends Obj {}),
      /Row\.id cannot be built again.*configurable/,
    );
  },

  "redefine accepts an option that only the metaclass's constructor reads"() {
    const Model = defclass(
      class extends Class {
        constructor(name, list, members, options) {
          super(name, list, members, options);
          this.table = options.table;
        }
      },
    );
    const options = { metaclass: Model, table: 'people' };
    is(redefine(defclass(saying('a'), options), saying('b'), options).table, 'people');
  },

  "a plain subclass does not write into its base's state"() {
    const Base = defclass(
      class extends Class {
        items = [];
      },
    )('Base');
    class Sub extends Base {}
    Sub.items.push(1);
    equal([Base.items, Sub.items], [[], [1]]);
  },
});

/** Redefines a class with the very options that it was defined with. */
function redefined(body, options) {
  const Type = defclass('Thing', body(), options);
  const early = options.abstract ? undefined : Type();
  return [redefine(Type, body(), options), early];
}

const counter = () =>
  class extends Obj {
    items = [];
    count() {
      return this.items.length;
    }
  };

tests('the kit across a redefinition', {
  'Abstract keeps its list, unless it is given another'() {
    const [Shape] = redefined(counter, { metaclass: Abstract, abstract: ['area'] });
    refuses(() => Shape(), /lacks area/);
    refuses(() => redefine(Shape, counter())(), /lacks area/);
    refuses(() => redefine(Shape, counter(), { abstract: ['edge'], typo: 1 }), /typo/);
    refuses(() => Shape(), /lacks area/);
    is(redefine(Shape, counter(), { abstract: [] })().count(), 0);
  },

  'Observed stays deep, unless it is told otherwise'() {
    const [Cart, cart] = redefined(counter, { metaclass: Observed, deep: true });
    let heard = 0;
    subscribe(cart, () => heard++);
    cart.items.push(1);
    redefine(Cart, counter());
    cart.items.push(2);
    redefine(Cart, counter(), { deep: false });
    cart.items.push(3);
    is(heard, 2);
  },

  'each other metaclass goes on doing its job'() {
    const of = (Meta, slots) => redefined(counter, { metaclass: Meta, slots });
    const [Only, only] = of(Singleton);
    is(Only(), only);
    refuses(() => of(Strict)[1].itmes, /Did you mean "items"/);
    refuses(() => (of(ReadOnly)[1].items = 1), /read-only/);
    is(of(Struct, { size: { coerce: Number } })[0]({ size: '2' }).size, 2);
    const { count } = of(AutoBound)[1];
    const traced = of(Traced)[1];
    equal([count(), traced.count(), traceOf(traced).counts.call], [0, 0, 1]);
  },

  "a member that another metaclass builds meets a role's requirement"() {
    const Tagged = role('Tagged', class extends Obj {}, { requires: ['mark'], metaclass: Marking });
    const Thing = defclass('Thing', class extends bases(Tagged) {}, { tag: 'mark' });
    refuses(() => redefine(Thing, class extends bases(Tagged) {}), /Thing lacks mark/);
    is(Thing().mark(), 'tagged');
  },
});
