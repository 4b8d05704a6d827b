import assert from 'node:assert/strict';
import { EventEmitter } from 'node:events';
import { types } from 'node:util';
import fc from 'fast-check';
import {
  Class,
  Direct,
  Obj,
  advise,
  bases,
  basesOf,
  defclass,
  redefine,
  specialize,
} from 'metaobject';
import { emptyClass, is, notNegative, ok, tests } from '../helpers.js';
import { check, outcome } from './support/property.js';

const pick = (list, index) => list[index % list.length];
const SLOTS = { size: notNegative, twice: { lazy: (self) => self.size * 2 } };

/** Each class has `path` and `label`, as a Direct prototype takes no new key. `extra` comes and goes. */
const body = (tag, Base, hasExtra) =>
  hasExtra
    ? class extends Base {
        static origin = tag;
        field = tag;
        path() {
          return `${tag} ${super.path?.() ?? ''}`;
        }
        get label() {
          return `${this.field}/${super.label}`;
        }
        extra() {
          return `${tag}+${super.extra?.()}`;
        }
      }
    : class extends Base {
        constructor() {
          super();
          this.trail = `${this.trail} ${tag}`;
        }
        path() {
          return `${super.path?.() ?? ''} ${tag}`;
        }
      };

/** Runs a program on one hierarchy, and gives all that it saw after each step. */
function run(program, metaclass) {
  const classes = [defclass(body('root', Obj), { metaclass: Class })];
  const slotsOf = new Map();
  const objects = [];
  const handles = [];
  const marking = (tag) => ({ around: (next) => `(${tag} ${next()})` });
  const actions = [
    function define(tag, i, j, k) {
      const slots = k % 4 ? {} : SLOTS;
      const native = body(tag, bases(...new Set([pick(classes, i), pick(classes, j)])), k % 2);
      const made = defclass(native, { metaclass: k % 5 ? metaclass : Class, slots });
      slotsOf.set(made, slots);
      objects.push(classes[classes.push(made) - 1]());
    },
    (_, i) => objects.push(new (pick(classes, i))()),
    (tag, i) => (pick(classes, i).prototype.path = () => `patch ${tag}`),
    (tag, i) => handles.push(advise(pick(classes, i).prototype, 'path', marking(tag))),
    (tag, i) => handles.push(advise(pick(objects, i), 'path', marking(tag))),
    (_, i) => pick(handles, i).remove(),
    function redefineMethods(tag, i, _, k) {
      const type = pick(classes, i);
      redefine(type, body(tag, bases(...basesOf(type)), k % 2), { slots: slotsOf.get(type) });
    },
    (tag, i) =>
      specialize(pick(objects, i), {
        path() {
          return `[${tag} ${super.path()}]`;
        },
      }),
    (_, i, j) => (pick(objects, i).size = j - 10),
    (tag, i) => (pick(classes, i).origin = tag),
  ];
  actions.push(actions[0], actions[0]);
  const look = (object) => [
    object.path(),
    object.label,
    object.extra?.(),
    object.twice,
    { ...object },
    classes.map((type) => object instanceof type),
  ];
  const seen = program.map(([choice, ...numbers], tag) => [
    outcome(() => void pick(actions, choice)(tag, ...numbers)),
    objects.map(look),
    classes.map((type) => type.origin),
  ]);
  return { seen, ordinary: objects.filter((object) => !types.isProxy(object)).length };
}

const small = fc.noBias(fc.nat(59));

tests('Direct classes in Node', {
  'a hierarchy behaves as its Proxy twin does, under patches, advice and redefinition'() {
    let compared = 0;
    check(
      fc.array(fc.tuple(small, small, small, small), { minLength: 10, maxLength: 30, size: 'max' }),
      (program) => {
        const { seen, ordinary } = run(program, Direct);
        assert.deepEqual(seen, run(program, Class).seen);
        compared += ordinary;
      },
    );
    ok(compared > 300, 'too few instances were Direct for the comparison to mean much');
  },

  'a subclass of EventEmitter is its own this'() {
    const Bell = defclass(class extends bases(emptyClass('First'), EventEmitter) {}, {
      metaclass: Direct,
    });
    const bell = Bell();
    const receivers = [];
    bell
      .on('ring', function () {
        receivers.push(this);
      })
      .emit('ring');
    is(receivers[0], bell);
    ok(!types.isProxy(bell) && bell instanceof EventEmitter);
  },
});
