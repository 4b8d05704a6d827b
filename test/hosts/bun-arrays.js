// It needs a process of its own, as JavaScriptCore never gives the fast kind of array back.
import { describe } from 'bun:jsc';
import { Class, Direct, Obj, bases, defclass, wrap } from 'metaobject';
import { Observed } from 'metaobject/kit';
import { is, tests } from '../helpers.js';

const areArraysSlow = () => describe([1, 2]).includes('SlowPut');

tests("a program's own arrays on Bun", {
  'they stay fast beside classes, metaclasses and wrappers'() {
    for (const metaclass of [class extends Class {}, Direct, Observed]) {
      class Declared extends bases(Map, { metaclass }) {}
      new (class extends Declared {})();
      defclass(class extends Obj {}, { metaclass })();
    }
    wrap({ all: new Map() }, { membrane: true }).all.clear();
    is(areArraysSlow(), false);
  },

  'they are slow once a class from defclass is among several bases, as the manual says'() {
    new (class extends bases(Class('First'), Class('Second')) {})();
    is(areArraysSlow(), true);
  },
});
