import {
  Class,
  Obj,
  changeClass,
  classOf,
  defclass,
  generic,
  hook,
  mop,
  redefine,
  unwrap,
  wrap,
} from 'metaobject';
import { equal, is, metaclass, ok, pointClass, refuses, spy, tests } from '../helpers.js';

/** For each kind of object that a metaclass can govern: a way to make one, with `a` set to 1. */
const KINDS = {
  instance: (Meta) =>
    defclass(
      class extends Obj {
        a = 1;
      },
      { metaclass: Meta },
    )(),
  'instance of an ordinary base': (Meta) =>
    defclass(
      class extends Map {
        a = 1;
      },
      { metaclass: Meta },
    )(),
  class: (Meta) =>
    defclass(
      class extends Obj {
        static a = 1;
      },
      { metaclass: Meta('Inner', [Class]) },
    ),
  wrapper: (Meta) => wrap({ a: 1 }, { metaclass: Meta }),
};

const forEachKind = (title, test) =>
  Object.fromEntries(
    Object.entries(KINDS).map(([kind, make]) => [`${title}: ${kind}`, () => test(make)]),
  );

/** Makes an object, and only then gives its metaclass the steps, so that they see no construction. */
function governed(make, steps) {
  const Meta = metaclass({});
  const object = make(Meta);
  Object.assign(Meta.prototype, steps);
  return object;
}

tests('the steps for the other traps', {
  ...forEachKind('false refuses a change', (make) => {
    const no = () => false;
    const object = governed(make, { [mop.define]: no, [mop.reparent]: no, [mop.seal]: no });
    const parent = Object.getPrototypeOf(object);
    is(Reflect.defineProperty(object, 'a', { get: () => 2 }), false);
    is(Reflect.defineProperty(object, 'a', { writable: false }), false);
    is(Reflect.setPrototypeOf(object, null), false);
    refuses(() => Object.freeze(object));
    object.a++;
    equal([object.a, Object.isExtensible(unwrap(object))], [2, true]);
    is(Object.getPrototypeOf(object), parent);
  }),

  ...forEachKind('a definition asks mop.define, and then mop.write for its value', (make) => {
    const { Spy, log } = spy(['define', 'write']);
    const object = make(Spy);
    log.length = 0;
    Object.defineProperty(object, 'b', { value: 1 });
    Object.defineProperty(object, 'c', { get: () => 2 });
    equal(log, ['define b', 'write b', 'define c']);
    equal([object.b, object.c, Object.keys(object)], [1, 2, ['a']]);
  }),

  ...forEachKind('mop.describe decides descriptors and listings', (make) => {
    const object = governed(make, {
      [mop.describe](self, key) {
        const descriptor = Class.prototype[mop.describe].call(this, self, key);
        return key === 'a' ? { ...descriptor, enumerable: false } : descriptor;
      },
    });
    equal([Object.keys(object), object.a], [[], 1]);
  }),

  ...forEachKind('mop.parent answers getPrototypeOf, and no lookup', (make) => {
    const other = { b: 2 };
    const object = governed(make, { [mop.parent]: () => other });
    is(Object.getPrototypeOf(object), other);
    equal([object.a, object.b, 'b' in object], [1, undefined, false]);
    is(generic('kind').method([Object], () => 'object')(object), 'object');
  }),

  ...forEachKind('with steps that call super, it freezes as a native object does', (make) => {
    const { Spy, log } = spy(['define', 'describe', 'parent', 'seal']);
    const object = Object.freeze(make(Spy));
    ok(Object.isFrozen(object) && log.some((line) => line.startsWith('seal')));
    equal([Reflect.set(object, 'a', 2), object.a], [false, 1]);
  }),

  'mop.instantiate sees new on an instance, a class and a wrapper'() {
    const seen = [];
    const Watching = metaclass({
      [mop.instantiate](object, args, newTarget) {
        seen.push([args, newTarget === object]);
        return super[mop.instantiate](
          object,
          args.map((each) => each * 2),
          newTarget,
        );
      },
    });
    const maker = Watching('Maker', [], { [hook.construct]: (x) => ({ x }) })();
    const Point = pointClass({ metaclass: Watching('Meta', [Class]) });
    const Wrapped = wrap(pointClass(), { metaclass: Watching });
    equal([new maker(1).x, new Point(2).x, new Wrapped(3).x], [2, 4, 6]);
    equal(seen, [
      [[1], true],
      [[2], true],
      [[3], true],
    ]);
  },

  'a class field asks mop.define'() {
    const { Spy, log } = spy(['define']);
    KINDS.instance(Spy);
    equal(log, ['define a']);
  },

  'a setter that is reached through a foreign Proxy still asks mop.write'() {
    let calls = 0;
    const guarded = metaclass({ [mop.write]: () => false })('Guarded', [], {
      set size(_) {
        calls++;
      },
    })();
    equal([Reflect.set(new Proxy(guarded, {}), 'size', 1), calls], [false, 0]);
  },

  'changeClass asks mop.reparent'() {
    const fixed = metaclass({ [mop.reparent]: () => false })('Fixed')();
    refuses(
      () => changeClass(fixed, pointClass()),
      /Fixed cannot become a Point: its metaclass refuses/,
    );
    is(classOf(fixed).name, 'Fixed');
  },

  'mop.redefine can refuse, or pass changed parts on'() {
    const Versioned = metaclass({
      [mop.redefine](name, list, members, options) {
        if ('forbidden' in members) return false;
        return super[mop.redefine](name, list, { ...members, version: () => 2 }, options);
      },
    });
    const Thing = Versioned('Thing', [], { version: () => 1 });
    const thing = Thing();
    refuses(
      () =>
        redefine(
          Thing,
          class extends Obj {
            forbidden() {}
          },
        ),
      /refuses to redefine Thing/,
    );
    is(thing.version(), 1);
    redefine(Thing, class extends Obj {});
    is(thing.version(), 2);
    refuses(() => Thing[mop.redefine]('Thing', [], {}, {}), /Call redefine/);
  },

  'an answer of the wrong kind names the step and the class'() {
    const answering = (step) =>
      metaclass({ [mop[step]]: () => 5 })('Odd', [], { [hook.construct]: () => ({}) })();
    refuses(() => Object.getPrototypeOf(answering('parent')), /mop\.parent gave 5 for Odd/);
    refuses(
      () => Object.getOwnPropertyDescriptor(answering('describe'), 'a'),
      /mop\.describe gave 5 for Odd/,
    );
    refuses(() => new (answering('instantiate'))(), /mop\.instantiate gave 5 for Odd/);
  },
});
