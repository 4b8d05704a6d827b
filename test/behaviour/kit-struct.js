import { Class, Direct, Obj, changeClass, defclass, hook, mop, redefine } from 'metaobject';
import { AutoBound, Observed, Singleton, Strict, Struct, Traced } from 'metaobject/kit';
import { emptyClass, equal, is, metaclass, notNegative, refuses, spy, tests } from '../helpers.js';

function circleClass(metaclass, log = []) {
  return emptyClass('Circle', Obj, {
    metaclass,
    slots: {
      label: { default: 'none' },
      radius: { required: true, coerce: Number, check: (radius) => radius > 0 },
      diameter: { init: (self) => log.push('init') && self.radius * 2 },
      id: { readonly: true },
    },
  });
}

const withStruct = [Direct, Strict, Observed, Traced, AutoBound].flatMap((Other) => [
  Class(`Struct, ${Other.name}`, [Struct, Other]),
  Class(`${Other.name}, Struct`, [Other, Struct]),
]);

tests('Struct', {
  ...Object.fromEntries(
    [Struct, ...withStruct].map((Meta) => [
      `values are stored before init, and coerced before each check: ${Meta.name}`,
      () => {
        const log = [];
        const Circle = circleClass(Meta, log);
        is(JSON.stringify(Circle({ radius: '2' })), '{"label":"none","radius":2,"diameter":4}');
        const circle = new Circle({ id: 7, diameter: 1, radius: 3, label: undefined });
        equal([{ ...circle }, log], [{ label: 'none', radius: 3, diameter: 1, id: 7 }, ['init']]);
        circle.radius = '5';
        refuses(() => (circle.radius = '-1'), /Circle\.radius refuses -1/);
        refuses(() => (circle.id = 8), /read-only/);
        refuses(() => Circle({ radius: '0' }), /Circle\.radius refuses 0/);
        is(circle.radius, 5);
      },
    ]),
  ),

  'bad values are refused with the fix'() {
    const Circle = circleClass(Struct);
    refuses(() => Circle({ raduis: 2 }), /Circle has no slot "raduis"\. Did you mean "radius"\?/);
    refuses(
      () => Circle(JSON.parse('{"__proto__": {}}')),
      /no slot "__proto__"\. Use label, radius/,
    );
    refuses(() => Circle(), /Circle requires radius/);
    refuses(() => Circle({ radius: undefined }), /Circle requires radius/);
    refuses(() => Circle(2), /Circle takes named values/);
    refuses(() => Struct('Empty')({ a: 1 }), /Declare it in slots/);
    const declaring = (Meta, size) => () => Meta('Box', [], {}, { slots: { size } });
    refuses(declaring(Struct, { required: 'yes' }), /required of Box\.size must be true or false/);
    refuses(declaring(Struct, { coerce: 5 }), /coerce of Box\.size must be a function/);
    refuses(declaring(Class, { required: true }), /unknown option "required"/);
  },

  'a subclass adds slots, and its default meets a requirement'() {
    const Ring = emptyClass('Ring', circleClass(Struct), {
      slots: { radius: { default: '9' }, hole: notNegative },
    });
    equal({ ...Ring({ hole: 1 }) }, { label: 'none', radius: 9, hole: 1, diameter: 18 });
  },

  'constructors get the arguments, and each of two nested calls keeps its own values'() {
    const Node = defclass(
      'Node',
      class extends Obj {
        constructor({ depth }, tag) {
          const child = depth ? Node({ depth: depth - 1 }) : undefined;
          super();
          Object.assign(this, { child, tag });
        }
      },
      { metaclass: Struct, slots: { depth: {} } },
    );
    const node = Node({ depth: 2 }, 'top');
    equal([node.depth, node.child.depth, node.child.child.depth, node.tag], [2, 1, 0, 'top']);
  },

  'a given value goes to a setter that takes the place of its slot, and beats a lazy one'() {
    const Base = Struct(
      'Base',
      [],
      {},
      { slots: { size: { coerce: Number }, area: { lazy: () => 0 } } },
    );
    const Sub = Class('Sub', [Base], {
      set size(size) {
        this.stored = size;
      },
    });
    equal({ ...Sub({ size: '2', area: 4 }) }, { stored: 2, area: 4 });
  },

  'the values of a call that made no object reach no later one'() {
    const Only = Class('Once', [Struct, Singleton])(
      'Only',
      [],
      {},
      { slots: { size: notNegative } },
    );
    equal([Only({ size: 1 }).size, Only({ size: 2 }).size], [1, 1]);
    is(changeClass(Obj(), Only).size, 0);
  },

  'it keeps working after a redefinition'() {
    const Circle = circleClass(Struct);
    const circle = Circle({ radius: 1 });
    redefine(Circle, class extends Obj {}, {
      slots: { radius: { coerce: Math.round }, z: notNegative },
    });
    equal(
      [{ ...circle }, { ...Circle({ radius: 1.6 }) }],
      [
        { radius: 1, z: 0 },
        { radius: 2, z: 0 },
      ],
    );
  },

  'mop.firstValue sees each first value, and mop.write none of them'() {
    const { Spy, log } = spy(['write']);
    const firsts = [];
    const Noting = metaclass({
      [mop.firstValue](object, key, value) {
        firsts.push(`${key} ${value}`);
        return super[mop.firstValue](object, key, key === 'd' ? value - 10 : value);
      },
    });
    const Box = Class('Meta', [Noting, Struct, Spy])(
      'Box',
      [],
      {
        [hook.created]() {
          this.a = 5;
        },
      },
      {
        slots: {
          a: { default: 1 },
          b: { init: () => 2 },
          c: { lazy: () => 3 },
          d: { check: (d) => d >= 0 },
        },
      },
    );
    const box = Box({ d: 14 });
    equal([box.c, box.d, firsts, log], [3, 4, ['a 1', 'd 14', 'b 2', 'c 3'], ['write a']]);
    refuses(() => Box({ d: 9 }), /Box\.d refuses -1/);
  },
});
