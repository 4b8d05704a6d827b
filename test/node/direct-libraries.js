import { mock } from 'node:test';
import { inspect } from 'node:util';
import { mockObject } from '@vitest/mocker';
import * as vitest from '@vitest/spy';
import { effect, reactive } from '@vue/reactivity';
import { instanceToPlain, plainToInstance } from 'class-transformer';
import { ModuleMocker } from 'jest-mock';
import lodash from 'lodash';
import { autorun, makeAutoObservable } from 'mobx';
import sinon from 'sinon';
import { Class, Direct, Obj, advise, defclass } from 'metaobject';
import { equal, is, notNegative, ok, refuses, tests } from '../helpers.js';

const jest = new ModuleMocker(globalThis);
const fake = () => 'fake';
const direct = (native, options) => defclass('Store', native, { metaclass: Direct, ...options });
const storeClass = (options) =>
  direct(
    class extends Obj {
      load() {
        return 'real';
      }
    },
    options,
  );

/** Each puts a spy on `load`, and gives the function that takes it off. */
const SPIES = {
  'node:test': (target) => (mock.method(target, 'load', fake), () => mock.restoreAll()),
  sinon: (target) => (sinon.stub(target, 'load').callsFake(fake), () => sinon.restore()),
  Jest: (target) => jest.spyOn(target, 'load').mockImplementation(fake).mockRestore,
  Vitest: (target) => vitest.spyOn(target, 'load').mockImplementation(fake).mockRestore,
};

tests('Direct classes and other libraries', {
  ...Object.fromEntries(
    Object.entries(SPIES).map(([name, spyOn]) => [
      `${name} spies on an instance, its prototype, a base and a second base`,
      () => {
        const [Base, Second] = [storeClass(), storeClass()];
        const Sub = Class('Sub', [Base]);
        const [one, duck] = [Sub(), Class('Duck', [Direct('First'), Second])()];
        for (const [target, store] of [
          [one, one],
          [Base.prototype, Sub()],
          [Second.prototype, duck],
          [Sub.prototype, Sub()],
        ]) {
          const restore = spyOn(target);
          is(store.load(), 'fake');
          restore();
          is(store.load(), 'real');
        }
      },
    ]),
  ),

  'an advised method takes a stub from before the advice, and the spies of Jest and Vitest'() {
    const advised = (before = () => {}) => {
      const Dice = Class('Dice', [], { roll: () => 1 }, { metaclass: Direct });
      before(Dice.prototype);
      advise(Dice.prototype, 'roll', { around: (next) => next() * 10 });
      return Dice();
    };
    is(advised((prototype) => sinon.stub(prototype, 'roll').returns(5)).roll(), 50);
    for (const spies of [new ModuleMocker(globalThis), vitest]) {
      const dice = advised();
      spies.spyOn(dice, 'roll').mockReturnValue(5);
      is(dice.roll(), 5);
    }
  },

  'the automocks of Jest and Vitest find the methods'() {
    const Sub = Class('Sub', [storeClass()]);
    const { createMockInstance } = vitest;
    const options = { globalConstructors: globalThis, createMockInstance, type: 'automock' };
    for (const Mock of [
      jest.generateFromMetadata(jest.getMetadata(Sub)),
      mockObject(options, { Sub }).Sub,
    ]) {
      const store = new Mock();
      equal([store.load(), store.load.mock.calls.length], [undefined, 1]);
    }
  },

  'MobX makes the fields observable, and the methods actions'() {
    const counter = direct(
      class extends Obj {
        n = 0;
        constructor() {
          super();
          makeAutoObservable(this);
        }
        get twice() {
          return this.n * 2;
        }
        add() {
          this.n++;
          this.n++;
        }
      },
    )();
    const seen = [];
    autorun(() => seen.push(counter.twice));
    counter.add();
    equal(seen, [0, 4]);
  },

  "lodash's clones take the value of a read-only slot, and keep the rules"() {
    const slots = { id: { readonly: true }, note: { readonly: true }, size: notNegative };
    const Row = defclass(
      'Row',
      class extends Obj {
        constructor(id) {
          super();
          Object.assign(this, { id, size: 2 });
        }
      },
      { metaclass: Direct, slots },
    );
    for (const clone of [lodash.clone(Row(1)), lodash.cloneDeep(Row(1))]) {
      equal([clone instanceof Row, { ...clone }], [true, { id: 1, size: 2 }]);
      refuses(() => (clone.id = 2), /Row\.id is read-only/);
      refuses(() => (clone.size = -1), /Row\.size/);
    }
    refuses(() => (Row(1).note = 'late'), /Row\.note is read-only/);
  },

  'class-transformer goes there and back'() {
    const Store = storeClass({ slots: { size: notNegative } });
    const store = plainToInstance(Store, { size: 2, name: 'a' });
    ok(store instanceof Store);
    equal(instanceToPlain(store), { size: 2, name: 'a' });
  },

  'Vue tracks a checked slot, which keeps its check'() {
    const store = storeClass({ slots: { size: notNegative } })();
    const [state, seen] = [reactive(store), new Set()];
    effect(() => seen.add(state.size));
    state.size = 5;
    refuses(() => (state.size = -1), /refuses -1/);
    equal([[...seen], store.size], [[0, 5], 5]);
  },

  "a checked slot does not hide a base's printer"() {
    class Secret {
      [inspect.custom]() {
        return '[hidden]';
      }
    }
    is(inspect(direct(class extends Secret {}, { slots: { size: notNegative } })()), '[hidden]');
  },
});
