import { Class, Obj, defclass, hook, mop, wrap } from 'metaobject';

const Talky = defclass(
  'Talky',
  class extends Class {
    [hook.construct](...args) {
      console.log(`  making a ${this.name}`);
      return super[hook.construct](...args);
    }
    [mop.read](object, key) {
      console.log(`  read ${this.name}.${String(key)}`);
      return super[mop.read](object, key);
    }
    [mop.write](object, key, value) {
      console.log(`  write ${this.name}.${String(key)} =`, value);
      return super[mop.write](object, key, value);
    }
  },
);

console.log('A metaclass traces a real URL:');
const url = wrap(new URL('https://example.com/start'), { metaclass: Talky });
url.pathname = `/from/${url.hostname}`;
console.log(`  → ${url.href}`);

const Power = defclass(
  'Power',
  class extends Obj {
    constructor(n) {
      super();
      this.n = n;
    }
    [hook.call](x) {
      return x ** this.n;
    }
  },
  { metaclass: Talky },
);

console.log('\nCalling a type asks its metaclass: Power(2)');
const square = Power(2);
console.log('  →', square);

console.log('\nCalling an instance asks its class: square(9)');
console.log('  →', square(9));
