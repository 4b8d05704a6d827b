// What the recipes of the manual leave out, to stay short.
import { Obj, defclass, redefine, snapshot, wrap } from 'metaobject';
import { Observed, batch } from 'metaobject/kit';
import { equals } from 'metaobject/operators';
import { equal, is, ok, refuses, tests } from '../helpers.js';
import { importRecipe } from './support/recipes.js';

const from = (heading) => importRecipe('recipes', heading);
const empty = (Base = Obj) => class extends Base {};

tests('the metaclasses of the recipes outlast a redefinition', {
  async Enum() {
    const { Enum } = await from('Make an enum');
    const Suit = defclass(
      class extends Obj {
        static hearts = 1;
      },
      { metaclass: Enum },
    );
    redefine(
      Suit,
      class extends Obj {
        static hearts = 1;
        static spades = 2;
      },
    );
    equal(
      [...Suit].map(({ key }) => key),
      ['hearts', 'spades'],
    );
  },

  async Value() {
    const { Value } = await from('Make frozen values that compare equal');
    const Point = defclass(empty(), { metaclass: Value, slots: { x: {} } });
    redefine(Point, empty(), { slots: { x: {}, y: {} } });
    equal(
      [1, 2].map((y) => equals(Point({ x: 1, y: 1 }), Point({ x: 1, y }))),
      [true, false],
    );
  },

  async Final() {
    const { Final } = await from('Make classes and methods final');
    const Account = defclass('Account', empty(), { metaclass: Final, final: ['close'] });
    const Savings = defclass('Savings', empty(Account), { final: true });
    refuses(
      () =>
        redefine(
          Savings,
          class extends Account {
            close() {}
          },
        ),
      /Account.close is final/,
    );
    refuses(() => defclass(empty(Savings)), /Savings is final/);
  },

  async Delegating() {
    const { Delegating } = await from('Delegate methods to a property');
    const Stack = defclass(
      class extends Obj {
        items = [];
      },
      { metaclass: Delegating, handles: { items: ['push', 'pop'] } },
    );
    const stack = Stack();
    redefine(Stack, empty(), { handles: { items: ['push'] } });
    equal([stack.push('a'), 'pop' in stack], [1, false]);
  },

  async Routed() {
    const { Routed, paths, routes } = await from('Tag methods and keep a registry');
    function routedTo(path) {
      const body = class extends Obj {
        list() {}
      };
      paths.set(body.prototype.list, path);
      return body;
    }
    redefine(defclass('Users', routedTo('/users'), { metaclass: Routed }), routedTo('/people'));
    equal(routes.get('Users'), ['/people']);
  },

  async Factory() {
    const { Factory } = await from('Take over construction');
    const Shape = defclass(empty(), { metaclass: Factory });
    const Square = defclass('Square', empty(Shape));
    ok(redefine(Shape, empty())('Square') instanceof Square);
  },

  async Persistent() {
    const { Persistent } = await from('Make an instance without its constructors');
    const User = defclass(empty(), { metaclass: Persistent });
    redefine(
      User,
      class extends Obj {
        made = true;
      },
      { slots: { role: { default: 'member' } } },
    );
    equal({ ...User.load({ name: 'Ann' }) }, { role: 'member', name: 'Ann' });
  },

  async Interface() {
    const { Interface } = await from('Accept a virtual subclass');
    const Sized = defclass(empty(), { metaclass: Interface });
    Sized.register(Set);
    ok(new Set() instanceof redefine(Sized, empty()));
  },

  async Remembering() {
    const { Remembering } = await from('Keep the history of each slot');
    const slots = { balance: { default: 0 } };
    const Account = defclass(empty(), { metaclass: Remembering, slots });
    const account = Account();
    redefine(Account, empty(), { slots });
    account.balance += 5;
    equal(Account.historyOf(account), ['balance = 0', 'balance = 5']);
  },

  async 'a model of descriptors'() {
    const { Model } = await from('Make a model whose fields are descriptors');
    const User = Model('User', [], {}, { columns: { mail: 'string' } });
    const ann = User({ mail: 'ann@example.com' });
    redefine(User, {}, { columns: { mail: 'string', age: 'number' } });
    equal([ann.mail, User({ age: 36 }).age], ['ann@example.com', 36]);
  },
});

tests('the undo recipe', {
  async 'it takes back each kind of change, to objects, arrays and Maps'() {
    const { undoFor } = await importRecipe('observing', 'Undo changes');
    const state = wrap(
      { list: [1, 2], byId: new Map([[1, { n: 0 }]]), title: 'old' },
      { metaclass: Observed, deep: true },
    );
    const undo = undoFor(state);
    const edits = [
      () => (state.list[state.list.length] = 3),
      () => (state.list[7] = 8),
      () => (state.list.length = 1),
      () => batch(() => state.list.push(4) && state.list.reverse()),
      () => state.byId.get(1).n++,
      () => state.byId.set(2, { n: 2 }),
      () => state.byId.clear(),
      () => delete state.title,
      () => (state.added = []),
    ];
    const before = edits.map((edit) => [snapshot(state), edit()][0]);
    for (const expected of before.toReversed()) {
      undo();
      equal(snapshot(state), expected);
      is(state.list.length, expected.list.length);
    }
  },
});
