import { Class, Obj, classOf, defclass, hook } from 'metaobject';
import { always, emptyClass, equal, is, ok, pointClass, refuses, spy, tests } from '../helpers.js';

const powerClass = (options) =>
  defclass(
    class Power extends Obj {
      constructor(n) {
        super();
        this.n = n;
      }
      [hook.call](x) {
        return x ** this.n;
      }
    },
    options,
  );

tests('hooks', {
  'calling a type is not calling an instance'() {
    const Power = powerClass();
    always(() => Power(2)(9), 81);
    equal([typeof new Power(2), typeof pointClass()()], ['function', 'object']);
    refuses(() => pointClass()()());
    refuses(() => new (Power(2))(), /Power has no hook\.construct/);
  },

  'a callable instance offers call, apply, bind, name and length'() {
    const square = powerClass()(2);
    equal(
      [square.call(null, 3), square.apply(null, [4]), square.bind(null, 5)(), ...[6].map(square)],
      [9, 16, 25, 36],
    );
    equal([square.name, square.length, Object.getOwnPropertyNames(square)], ['Power', 1, ['n']]);
    is(String(square), '[object Function]');
    square.name = 'square';
    is(square.name, 'square');
    Object.freeze(square);
    ok(Object.isFrozen(square));
    is(square(3), 9);
  },

  'hook.apply gets the receiver, and its default runs hook.call'() {
    const Counted = defclass(
      class extends Obj {
        calls = 0;
        [hook.apply](host, value) {
          this.calls++;
          return host ? (host.value = value) : super[hook.apply](host, value);
        }
        [hook.call](value) {
          return `alone ${value}`;
        }
      },
    );
    const set = Counted();
    const [a, b] = [{ set }, { set }];
    a.set(3);
    b.set(8);
    equal([a.value, b.value, set.calls, set(1)], [3, 8, 2, 'alone 1']);
    is(Class('OnlyApply', [], { [hook.apply]: (_, a, b) => a + b })().length, 2);
  },

  'hook.construct makes an instance constructible'() {
    const factory = Class('Factory', [], { [hook.construct]: (made) => made })();
    equal(new factory({ a: 1 }), { a: 1 });
    refuses(() => new factory(5), /hook\.construct of Factory gave 5/);
    refuses(() => factory(), /Factory has no hook\.call/);
  },

  'hook.created runs once, after every constructor and field'() {
    const seen = [];
    const Base = Class('Base', [], {
      [hook.created]() {
        super[hook.created]();
        seen.push(this.late);
      },
    });
    defclass(
      class extends Base {
        late = 'set';
      },
    )();
    const Replacing = defclass(
      class extends Base {
        constructor() {
          return { late: 'other' };
        }
      },
    );
    is(Replacing().late, 'other');
    equal(seen, ['set']);
  },

  async 'hook.missing answers strings, and never the probes of the platform'() {
    const asked = [];
    const Ghost = Class('Ghost', [], {
      [hook.missing](key) {
        asked.push(key);
        return super[hook.missing](key) ?? (() => key);
      },
    });
    const ghost = Object.assign(Ghost(), { a: undefined, b: 1 });
    is(await ghost, ghost);
    equal(
      [JSON.stringify(ghost), String(ghost), { ...ghost }.b, ghost[Symbol.iterator], ghost.a],
      ['{"b":1}', '[object Object]', 1, undefined, undefined],
    );
    equal(asked, []);
    always(() => ghost.boo(), 'boo');
    equal([asked.length, 'boo' in ghost], [4, false]);
    Ghost.prototype.then = (resolve) => resolve('declared');
    is(await ghost, 'declared');
  },

  'finding a hook reads no instance state'() {
    const { Spy, log } = spy();
    const Echo = Spy('Echo', [], {
      [hook.call]: (x) => x,
      [hook.missing]: () => log.push('missing'),
    });
    is(Echo()(1), 1);
    equal(log, ['invoke']);
  },

  'hooks can be patched, but a live object cannot become callable'() {
    const Power = powerClass();
    const square = Power(2);
    always(() => square(3), 9);
    Power.prototype[hook.call] = () => 'patched';
    is(square(3), 'patched');
    const Point = pointClass();
    const point = emptyClass('Sub', Point)();
    refuses(
      () => (Point.prototype[hook.call] = () => 1),
      /Sub cannot start or stop being callable/,
    );
    refuses(() => (point[hook.call] = () => 1), /Sub cannot start/);
    equal([point[hook.call], classOf(point).name, typeof Point()], [undefined, 'Sub', 'object']);
    const Unused = pointClass();
    Unused.prototype[hook.call] = () => 1;
    is(Unused()(), 1);
  },

  'a hook on one instance changes that instance alone'() {
    const Teller = Class('Teller', [], { [hook.call]: () => 'old' });
    const [one, other] = [Teller(), Teller()];
    one[hook.call] = function fresh(_a, _b) {
      return 'new';
    };
    equal([one(), other(), one.name, one.length, other.name], ['new', 'old', 'fresh', 2, 'Teller']);
    ok(one instanceof Teller && classOf(one) !== Teller && one.constructor === classOf(one));
    is(new one.constructor()(), 'old');
    delete one[hook.call];
    is(one(), 'old');
    Object.defineProperty(other, hook.call, { value: () => 'defined' });
    is(other(), 'defined');
  },

  'a static hook changes that class alone, beside the hook of its instances'() {
    const Both = defclass(
      class extends Obj {
        static [hook.call](x) {
          return x ? `type ${x}` : super[hook.call]();
        }
        static [hook.missing](key) {
          return `no ${key}`;
        }
        [hook.call](x) {
          return `instance ${x}`;
        }
      },
    );
    equal(
      [Both(1), new Both()(2), Both()(3), Both.thing],
      ['type 1', 'instance 2', 'instance 3', 'no thing'],
    );
    is(emptyClass('Sub', Both)(1)(4), 'instance 4');
    ok(Both instanceof Class);
  },

  'a descriptor with assign beats an own property, and one without does not'() {
    const calls = [];
    const Reader = Class('Reader', [], {
      [hook.attach]: (owner, key) => calls.push(`${owner.name}.${key}`),
      [hook.bind]: (object, owner) => `${object ? 'instance' : 'prototype'} of ${owner.name}`,
    });
    const Writer = Class('Writer', [Reader], { [hook.assign]: (_, value) => calls.push(value) });
    const Host = Class('Host', [], { soft: Reader() });
    const Sub = Class('Sub', [Host], {
      viaSuper() {
        return super.soft;
      },
    });
    const host = Object.assign(Sub(), { hard: 'own' });
    always(() => host.hard, 'own');
    Host.prototype.hard = Writer();
    always(() => host.soft, 'instance of Sub');
    host.soft = 'own';
    host.hard = 5;
    equal(
      [host.soft, host.hard, host.viaSuper(), Host.prototype.soft],
      ['own', 'instance of Sub', 'instance of Sub', 'prototype of Host'],
    );
    equal(calls, ['Host.soft', 'Host.hard', 5]);
    Host.prototype.hard = 'replaced';
    is(Host().hard, 'replaced');
  },

  'a member follows hooks that its own class gains later'() {
    const Late = Class('Late');
    const member = Late();
    const host = Class('Host', [], { member })();
    always(() => host.member, member);
    Late.prototype[hook.bind] = () => 'bound';
    is(host.member, 'bound');
  },

  'a member whose attach throws is not installed'() {
    const Picky = Class('Picky', [], {
      [hook.attach]() {
        throw new TypeError('not here');
      },
    });
    const Point = pointClass();
    refuses(() => (Point.prototype.sum = Picky()), /not here/);
    refuses(() => (Point.prototype.fresh = Picky()), /not here/);
    equal([Point().sum(), 'fresh' in Point()], [3, false]);
  },

  'a class field goes to a descriptor that takes writes'() {
    const kept = new WeakMap();
    const Kept = Class('Kept', [], {
      [hook.bind]: (object) => kept.get(object),
      [hook.assign]: (object, value) => kept.set(object, value),
    });
    const filled = defclass(
      class extends Class('Base', [], { size: Kept() }) {
        size = 3;
      },
    )();
    equal([filled.size, kept.get(filled), Object.keys(filled)], [3, 3, []]);
  },

  'a descriptor with no hook.bind lets the value that it stored be read'() {
    const Doubling = Class('Doubling', [], {
      [hook.assign](object, value) {
        Object.defineProperty(object, 'size', {
          value: value * 2,
          writable: true,
          enumerable: true,
          configurable: true,
        });
      },
    });
    const object = Class('Box', [], { size: Doubling() })();
    object.size = 1;
    object.size++;
    is(object.size, 6);
  },

  'hook.created runs for a plain subclass that has only methods, comments and simple statics'() {
    const Ready = Class('Ready', [], {
      [hook.created]() {
        this.isReady = true;
      },
    });
    class Plain extends Ready {
      // A comment with a { brace.
      static {
        Object.freeze('}');
      }
      method() {}
    }
    is(new Plain().isReady, true);
  },
});
