import assert from 'node:assert/strict';
import fc from 'fast-check';
import {
  Class,
  Obj,
  changeClass,
  classOf,
  defclass,
  hook,
  mop,
  redefine,
  slotsOf,
  specialize,
  subclassesOf,
} from 'metaobject';
import { check, outcome } from './support/property.js';
import { names, orderOf, tests } from '../helpers.js';

const KEYS = ['a', 'b', 'c', 'd'];
const pick = (list, index) => list[index % list.length];

/** Classes and objects in which each piece of the user's code can be made to throw. */
function createWorld() {
  const fuse = { left: Infinity, hasBlown: false };
  const burn = (result) => {
    if (fuse.left-- > 0) return result;
    fuse.hasBlown = true;
    throw new Error('blown');
  };
  const Meta = defclass(
    class extends Class {
      constructor(...args) {
        super(...args);
        burn();
      }
      [mop.precedence]() {
        return burn(super[mop.precedence]());
      }
      [mop.effectiveSlot](key, declarations) {
        return burn(super[mop.effectiveSlot](key, declarations));
      }
      [mop.redefine](...parts) {
        burn(super[mop.redefine](...parts));
      }
    },
  );
  const Member = Class('Member', [], { [hook.attach]: burn });
  const slotsFor = (n) => ({
    [pick(KEYS, n)]: pick(
      [
        { default: n, check: () => burn(true) },
        { init: () => burn(n) },
        { default: n, shared: true, check: () => burn(true) },
        { default: n, readonly: true },
        { check: () => burn(true) },
      ],
      n >> 2,
    ),
  });
  const bodyFor = (Base, n) =>
    class extends Base {
      static version = n;
      version() {
        return `${n} ${super.version?.()}`;
      }
      [hook.migrate]() {
        Reflect.set(this, pick(KEYS, n), -n);
        burn();
        if (!Object.isExtensible(this)) return;
        Reflect.defineProperty(this, 'extra', {
          get: () => n,
          configurable: true,
          enumerable: true,
        });
        delete this.spare;
        burn();
      }
    };
  const types = [];
  const define = (Base, n) =>
    types.push(defclass(bodyFor(Base, n), { name: `T${n}`, metaclass: Meta, slots: slotsFor(n) }));
  [0, 9].forEach((n) => define(Obj, n));
  define(types[0], 6);
  const objects = types.map((Type) => Object.assign(Type(), { spare: 1, last: 2 }));
  const changes = [
    (i, n) => define(pick(types, i), n),
    (i, n) =>
      redefine(pick(types, i), bodyFor(pick([Obj, ...types], n), n), { slots: slotsFor(n) }),
    (i, n) => changeClass(pick(objects, i), pick(types, n)),
    (i, n) => specialize(pick(objects, i), { spare() {}, [pick(KEYS, n)]: Member() }),
    (i, n) => (pick(types, i).prototype[pick([...KEYS, 'version'], n)] = n % 2 ? Member() : n),
    (i, n) => (pick(objects, i)[pick(KEYS, n)] = n),
    (i, n) => objects.push(Object.assign(pick(types, i)(), { spare: n })),
    (i, n) => pick([Object.preventExtensions, Object.seal], n)(pick(objects, i)),
    (i, n) => n < 4 && Object.preventExtensions(pick(types, i)),
  ];
  return { fuse, types, objects, changes };
}

const shown = (value) => (Object(value) === value ? typeof value : value);

const propertiesOf = (object) =>
  Reflect.ownKeys(object).map((key) => [
    key,
    Object.values(Reflect.getOwnPropertyDescriptor(object, key)).map(shown),
  ]);

function factsOf({ types, objects }) {
  const ofType = (Type) => [
    orderOf(Type),
    names(subclassesOf(Type)),
    [...slotsOf(Type).keys()],
    Type.version,
    propertiesOf(Type),
    propertiesOf(Type.prototype),
  ];
  const ofObject = (object) => [
    propertiesOf(object),
    KEYS.map((key) => shown(object[key])),
    outcome(() => object.version()),
    types.indexOf(classOf(object)),
    types.map((Type) => object instanceof Type),
    Object.isExtensible(object),
  ];
  // The objects go first, as looking at one brings it up to date.
  return [objects.map((each) => outcome(() => ofObject(each))), types.map(ofType)];
}

tests('a change that throws', {
  'at any point, it leaves every fact as it was'() {
    let failures = 0;
    const step = fc.tuple(fc.noBias(fc.nat(99)), fc.nat(7), fc.nat(19), fc.nat(8));
    check(fc.array(step, { maxLength: 12, size: 'max' }), (program) => {
      const world = createWorld();
      const { fuse, changes } = world;
      for (const [which, i, n, length] of program) {
        factsOf(world);
        const before = factsOf(world);
        Object.assign(fuse, { left: length, hasBlown: false });
        const { threw } = outcome(() => ({ done: pick(changes, which)(i, n) }));
        fuse.left = Infinity;
        assert.ok(threw || !fuse.hasBlown, 'an error was swallowed');
        if (threw) assert.deepEqual(factsOf(world), before);
        if (threw) failures++;
      }
    });
    assert.ok(failures > 50);
  },
});
