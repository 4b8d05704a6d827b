import { adviceOf, advise, advised, unwrap } from 'metaobject';
import { equal, is, ok, refuses, tests } from '../helpers.js';

const marking = (mark) => ({ name: mark, around: (next) => `${mark}(${next()})` });

function ordinaryClasses() {
  class Base {
    #word = 'base';
    static make() {
      return this.name;
    }
    say(_loudly) {
      return this.#word;
    }
  }
  return { Base, Sub: class Sub extends Base {} };
}

tests('advice on ordinary code', {
  'a prototype, a class and an object are patched, and end exactly as they were'() {
    const { Base } = ordinaryClasses();
    const object = { say: () => 'object' };
    for (const [target, key, call] of [
      [Base.prototype, 'say', () => new Base().say()],
      [Base, 'make', () => Base.make()],
      [object, 'say', () => object.say()],
    ]) {
      const [before, result] = [Object.getOwnPropertyDescriptor(target, key), call()];
      const handles = ['a', 'b'].map((mark) => advise(target, key, marking(mark)));
      is(call(), `b(a(${result}))`);
      equal([target[key].name, target[key].length], [key, before.value.length]);
      equal(
        adviceOf(target).map(({ name }) => name),
        ['b', 'a'],
      );
      handles[0].remove();
      is(call(), `b(${result})`);
      handles[1].remove();
      equal(Object.getOwnPropertyDescriptor(target, key), before);
      is(target[key], before.value);
    }
  },

  'an inherited method follows its base, and leaves no property behind'() {
    const { Base, Sub } = ordinaryClasses();
    const handle = advise(Sub.prototype, 'say', marking('a'));
    Base.prototype.say = () => 'patched';
    equal(
      [new Sub().say(), new Base().say(), Object.keys(Sub.prototype)],
      ['a(patched)', 'patched', []],
    );
    handle.remove();
    is(Object.hasOwn(Sub.prototype, 'say'), false);
  },

  'a patch over ours stays, and ours then only passes calls on'() {
    const object = { say: () => 'real' };
    const handle = advise(object, 'say', marking('a'));
    const { say } = object;
    const theirs = (object.say = () => `theirs(${say()})`);
    handle.remove();
    equal([object.say === theirs, object.say()], [true, 'theirs(real)']);
  },

  'an export that a bundler made a getter can be advised'() {
    const say = () => 'real';
    const module = {
      get say() {
        return say;
      },
    };
    const handle = advise(module, 'say', marking('a'));
    is(module.say(), 'a(real)');
    handle.remove();
    is(module.say, say);
  },

  'a frozen target, a missing method and a class are refused, and stay untouched'() {
    const { Base } = ordinaryClasses();
    const frozen = Object.freeze(new Base());
    refuses(() => advise(frozen, 'say', marking('a')), /Base\.say is frozen.*wrap\(object\)/);
    refuses(() => advise(Base, 'say', marking('a')), /Base\.say is not a method.*Base\.prototype/);
    refuses(() => advise({ Base }, 'Base', marking('a')), /is a class/);
    refuses(() => advise(Base.prototype, 'say', { befor() {} }), /unknown option "befor"/);
    equal([frozen.say(), adviceOf(frozen), adviceOf(Base.prototype)], ['base', [], []]);
  },

  'advised gives a function with the same name, length and properties'() {
    const plus = Object.assign(
      function plus(a, b) {
        return a + b + this.more;
      },
      { calls: 0 },
    );
    const both = advised(plus, marking('a'), marking('b'));
    both.calls++;
    equal(
      [both.call({ more: 1 }, 1, 2), both.name, both.length, plus.calls],
      ['b(a(4))', 'plus', 2, 1],
    );
    is(unwrap(both), plus);
    function Old(size) {
      this.size = size;
    }
    ok(new (advised(Old, marking('a')))(1) instanceof Old);
  },

  'advised is a method decorator, standard or legacy'() {
    const say = () => 'real';
    const decorate = advised(marking('a'));
    is(decorate(say, { kind: 'method', name: 'say' })(), 'a(real)');
    is(decorate({}, 'say', { value: say }).value(), 'a(real)');
    refuses(
      () => decorate(undefined, { kind: 'field', name: 'size' }),
      /"size", which is not a method/,
    );
    refuses(() => advised({}), /has no step/);
  },
});
