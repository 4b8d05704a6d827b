import {
  Any,
  Class,
  Obj,
  changeClass,
  classOf,
  eql,
  generic,
  hook,
  redefine,
  specialize,
  wrap,
} from 'metaobject';
import { add, compare, div, equals, mul, neg, sub } from 'metaobject/operators';
import { always, equal, is, ok, pointClass, refuses, tests } from '../helpers.js';

class Animal {}
class Dog extends Animal {}

function naming(specializers) {
  const which = generic('which', { combination: 'list' });
  for (const [name, specializer] of Object.entries(specializers)) {
    which.method([specializer], () => name);
  }
  return (value) => which(value).join(' ');
}

tests('generic functions', {
  'the order of definition does not matter, and the same specialisers replace'() {
    for (const types of [
      [Animal, Dog],
      [Dog, Animal],
    ]) {
      const speak = generic('speak');
      for (const type of types) speak.method([type], () => type.name);
      always(() => speak(new Dog()) + speak(new Animal()), 'DogAnimal');
      speak.method([Dog], () => 'again');
      equal([speak(new Dog()), speak.methods().length, speak.name], ['again', 2, 'speak']);
    }
  },

  'every kind of value has its specialisers'() {
    const Meta = Class('Meta', [Class]);
    const Point = pointClass({ metaclass: Meta });
    const rex = new Dog();
    const which = naming({
      Any,
      Object,
      Function,
      Obj,
      Class,
      Meta,
      Point,
      Animal,
      Dog,
      Number,
      String,
      Boolean,
      BigInt,
      Symbol,
      Array,
      null: eql(null),
      undefined: eql(undefined),
      NaN: eql(NaN),
      zero: eql(0),
      rex: eql(wrap(rex)),
    });
    const expected = [
      [1, 'Number'],
      [-0, 'zero Number'],
      [NaN, 'NaN Number'],
      ['a', 'String'],
      [true, 'Boolean'],
      [1n, 'BigInt'],
      [Symbol(), 'Symbol'],
      [null, 'null'],
      [undefined, 'undefined'],
      [Object(1), 'Number Object'],
      [{}, 'Object'],
      [Object.create(null), 'Object'],
      [[], 'Array Object'],
      [() => {}, 'Function Object'],
      [Dog, 'Function Object'],
      [new Dog(), 'Dog Animal Object'],
      [rex, 'rex Dog Animal Object'],
      [Obj(), 'Obj Object'],
      [Point(), 'Point Obj Object'],
      [Point, 'Meta Class Obj Function Object'],
      [class extends Point {}, 'Meta Class Obj Function Object'],
      [Class('Callable', [], { [hook.call]() {} })(), 'Obj Function Object'],
      [Class('Pet', [Dog])(), 'Dog Animal Obj Object'],
    ];
    for (const [value, text] of expected) {
      always(() => which(value), `${text} Any`);
      always(() => which(wrap(value)), `${text} Any`);
    }
  },

  'the left argument decides first, and further arguments and this pass through'() {
    const meet = generic('meet')
      .method([Animal, Dog, Any], () => 'right')
      .method([Dog, Animal, Any], function (...args) {
        return `left ${this.id} ${args[3]}`;
      });
    always(() => ({ id: 7, meet }).meet(new Dog(), new Dog(), 0, 'more'), 'left 7 more');
    always(() => meet(new Animal(), new Dog()), 'right');
    always(
      generic('none').method([], () => 1),
      1,
    );
  },

  'more classes than the grid holds still get their methods'() {
    const types = Array.from({ length: 12 }, () => class {});
    const pair = generic('pair');
    types.forEach((Left, row) =>
      types.forEach((Right, column) => pair.method([Left, Right], () => `${row},${column}`)),
    );
    types.forEach((Left, row) =>
      types.forEach((Right, column) =>
        always(() => pair(new Left(), new Right()), `${row},${column}`),
      ),
    );
  },

  'the standard combination runs around, before, primary and after'() {
    const log = [];
    const run = generic('run');
    for (const type of [Animal, Dog]) {
      for (const qualifier of ['before', 'after']) {
        run[qualifier]([type], (_, n) => log.push(`${qualifier} ${type.name} ${n}`));
      }
      for (const qualifier of ['around', 'override']) {
        run[qualifier](
          [type],
          (next) => log.push(`${qualifier} ${type.name}`) && (next.exists ? next() : 'last'),
        );
      }
    }
    is(run(new Dog(), 1), 'last');
    equal(log, [
      'around Dog',
      'around Animal',
      'before Dog 1',
      'before Animal 1',
      'override Dog',
      'override Animal',
      'after Animal 1',
      'after Dog 1',
    ]);
    is(
      run
        .applicable(new Dog())
        .map(({ qualifier, specializers }) => qualifier[0] + specializers[0].name[0])
        .join(' '),
      'aD aA bD bA pD pA aA aD',
    );
  },

  async 'next takes other arguments, and works again and after an await'() {
    const scale = generic('scale')
      .method([Animal], (_, n) => n)
      .override([Dog], async (next, dog, n) => {
        await null;
        return [next(), next(dog, n * 2), next()];
      });
    equal(await Promise.all([scale(new Dog(), 1), scale(new Dog(), 5)]), [
      [1, 2, 1],
      [5, 10, 5],
    ]);
  },

  'each combination combines'() {
    const combine = (combination, ...results) => {
      const ran = [];
      const combined = generic('combined', { combination });
      [Dog, Animal, Any].forEach((type, index) =>
        combined.method([type], () => ran.push(index) && results[index]),
      );
      return [combined(new Dog()), ran.length];
    };
    equal(combine('list', 1, [2], 3), [[1, [2], 3], 3]);
    equal(combine('append', [1], [[2]], []), [[1, [2]], 3]);
    equal(
      [
        combine('sum', 1n, 2n, 3n),
        combine('min', 2, 1, 3),
        combine('max', 2, 3, 1),
        combine('max', 2, NaN, 1),
        combine('min', 2, NaN, 1),
      ].map(([result]) => result),
      [6n, 1, 3, NaN, NaN],
    );
    equal(
      [combine('and', 1, 0, 2), combine('or', 0, 5, 2), combine('progn', 1, 2, 3)],
      [
        [0, 2],
        [5, 2],
        [3, 3],
      ],
    );
    equal(
      combine((results) => results.join('-'), 1, 2, 3),
      ['1-2-3', 3],
    );
  },

  'methods can be removed'() {
    const speak = generic('speak')
      .method([Any], () => 'any')
      .method([eql(1)], () => 'one')
      .around([Number], (next) => `(${next()})`);
    always(() => speak(1), '(one)');
    equal(
      [speak.remove([eql(1)]), speak.remove([eql(1)]), speak.remove([Number]), speak(1)],
      [true, false, false, '(any)'],
    );
    equal(
      [
        speak.remove([Number], 'around'),
        speak(1),
        speak.remove(speak.methods()[0]),
        speak.methods(),
      ],
      [true, 'any', true, []],
    );
  },

  'dispatch follows redefine, changeClass and specialize'() {
    const [A, B] = [Class('A'), Class('B')];
    const Sub = Class('Sub', [A]);
    const [object, single] = [Sub(), specialize(Sub(), {})];
    const which = naming({ A, B, own: classOf(single) });
    const both = () => `${which(object)}, ${which(single)}`;
    always(both, 'A, own A');
    redefine(Sub, class extends B {});
    always(both, 'B, own B');
    for (const each of [object, single]) changeClass(each, A);
    always(both, 'A, own A');
  },

  'bad input is named, and no method runs'() {
    let ran = false;
    const meet = generic('meet')
      .method([Number, String], () => {})
      .method([Dog, eql(1)], () => {})
      .before([Any, Any], () => (ran = true));
    refuses(
      () => meet(wrap(new Dog()), null),
      /meet has no primary method for \(Dog, Null\)\. The nearest: meet\(Dog, eql\(1\)\), meet\(Number, String\)/,
    );
    is(ran, false);
    refuses(() => generic('empty')(1), /empty has no primary method for \(Number\)\. Add/);
    refuses(
      () => generic('last').override([Dog], (next) => next())(new Dog()),
      /last\(Dog\) has no next method/,
    );
    refuses(
      () => meet.method([Dog], () => {}),
      /meet\.method has 1 specialisers, and the other methods have 2/,
    );
    for (const bad of [5, undefined, () => {}, {}]) {
      refuses(() => meet.after([Dog, bad], () => {}), /meet\.after has .* for a specialiser/);
    }
    refuses(() => meet.method(Dog, () => {}), /Give an array/);
    refuses(() => meet.method([Dog, Dog]), /body of meet\(Dog, Dog\) is undefined/);
    refuses(() => meet.remove([Dog, Dog], 'method'), /qualifier "method"/);
    refuses(() => generic(), /name of a generic function/);
    refuses(() => generic('g', { combination: 'toString' }), /combination of g is "toString"/);
    refuses(() => generic('g', { combine: 'sum' }), /unknown option "combine"/);
    refuses(
      () => generic('g', { combination: 'sum' }).override([Dog], () => {}),
      /cannot use next/,
    );
    is(meet.methods().length, 3);
  },

  'the operators serve primitives, and mix no types'() {
    equal(
      [add(1, 2), add('a', 'b'), sub(5n, 2n), mul(2, 3), div(7n, 2n), neg(1), neg(1n)],
      [3, 'ab', 3n, 6, 3n, -1, -1n],
    );
    equal(
      [compare(1, 2), compare('b', 'a'), compare(1n, 1), compare(NaN, 1), compare(false, true)],
      [-1, 1, 0, NaN, -1],
    );
    const dog = new Dog();
    ok(
      equals(NaN, NaN) &&
        equals(wrap(dog), dog) &&
        equals(null, null) &&
        !equals(1, '1') &&
        !equals({}, {}),
    );
    refuses(() => add(1, '2'), /add has no primary method for \(Number, String\)/);
  },

  'the operators extend on either side, and for one object'() {
    const Money = Class('Money', [], {
      constructor(cents) {
        this.cents = cents;
      },
    });
    const jackpot = Money(1);
    add.method([Money, Number], (a, b) => Money(a.cents + b));
    add.method([Number, Money], (a, b) => add(b, a));
    add.method([eql(jackpot), Number], () => Money(Infinity));
    equal(
      [add(Money(1), 100), add(100, Money(2)), add(1, jackpot)].map(({ cents }) => cents),
      [101, 102, Infinity],
    );
  },
});
