import {
  Any,
  Obj,
  advise,
  bases,
  changeClass,
  defclass,
  eql,
  explain,
  generic,
  hook,
  redefine,
  snapshot,
  specialize,
  unwrap,
  wrap,
  wrapLazy,
  pathOf,
} from 'metaobject';
import {
  Abstract,
  Observed,
  Singleton,
  Strict,
  Traced,
  memoize,
  retry,
  subscribe,
  traceOf,
} from 'metaobject/kit';
import { add, compare, equals, mul, neg } from 'metaobject/operators';
import { exactly } from './expect.js';

// Wrapping.
class Secret {
  #a = 1;
  private b = 2;
  sum() {
    return this.#a + this.b;
  }
}
type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
declare const json: Json;
const secret: Secret = wrap(new Secret(), { metaclass: Traced });
exactly<Secret>()(unwrap(secret));
exactly<Json>()(wrap(json, { deep: true }));
export const copy: Json = snapshot(json);
exactly<{ at: Date; list: number[] }>()(snapshot({ at: new Date(), list: [1], method() {} }));
// @ts-expect-error The option is misspelt.
wrap({}, { depp: true });
// @ts-expect-error There is no such receiver.
wrap({}, { receiver: 'self' });
exactly<Secret>()(wrap(new Secret(), { membrane: true, wrapData: false, context: {} }));
exactly<Secret>()(wrapLazy(() => new Secret(), { remember: false, membrane: true }));
exactly<(string | symbol)[]>()(pathOf(secret));
// @ts-expect-error Only a lazy wrapper has anything to remember.
wrap({}, { remember: false });

// Change at run time.
const Account = defclass(
  class extends Obj {
    balance = 0;
    static open(owner: string) {
      return owner;
    }
    deposit(amount: number) {
      return (this.balance += amount);
    }
    async load(id: string) {
      return [id];
    }
  },
);
const account = Account();
advise(Account.prototype, 'deposit', {
  before(amount) {
    exactly<number>()(amount + this.balance);
  },
  around: (next, amount) => next() + next(amount),
}).remove();
advise(account, 'load', { after: (result, id) => exactly<string[]>()(result.concat(id)) })[
  Symbol.dispose
]();
advise(Account, 'open', { around: (next, owner) => next(owner.trim()) });
advise(Account.prototype, 'load', memoize({ key: (id: string) => id }));
advise(
  account,
  'load',
  retry({
    recover() {
      this.balance = 0;
    },
  }),
);
// @ts-expect-error It is no method.
advise(account, 'balance', { before() {} });
// @ts-expect-error The method returns a number.
advise(account, 'deposit', { around: () => 'text' });
// @ts-expect-error The method takes a number.
advise(account, 'deposit', { around: (next) => next('text') });

const special = specialize(account, {
  twice() {
    return this.balance * 2;
  },
});
exactly<number>()(special.twice());
exactly<string>()(specialize(account, { [hook.call]: () => 'called'.trim() })());
exactly<number>()(changeClass(Obj(), Account).balance);
exactly<string>()(
  redefine(Account, class extends Obj {}, { slots: { owner: { default: '' } } })().owner,
);
exactly<string | undefined>()(explain(account, 'deposit').source?.owner?.name);

// Generic functions.
const describe = generic('describe')
  .method([Account, Number], (a, n) => `${a.balance + n}`)
  .method([eql('all'), Any], (word, anything) => {
    exactly<'all'>()(word);
    exactly<unknown>()(anything);
    return word.toUpperCase();
  })
  .override([Secret, String], (next, s, text, more: number) =>
    next.exists ? next().trim() : text.repeat(s.sum() + more),
  )
  .before([BigInt, Symbol], (big, symbol) =>
    exactly<[bigint, symbol]>()<[typeof big, typeof symbol]>([big, symbol]),
  )
  .after([Array, Map], (list, map) => list.length + map.size);
exactly<string>()(describe(account, 1));
// @ts-expect-error A number has no `trim`.
describe.method([Number, Any], (n) => n.trim());
// @ts-expect-error It is no specialiser.
describe.method([5, Any], () => '');
// @ts-expect-error The result was declared to be a number.
generic<number>('size').method([String], (text) => text);
exactly<number>()(generic<number>('size', { combination: 'sum' })('a'));
exactly<number[]>()(generic('all', { combination: 'list' }).method([Any], () => Math.random())(1));
exactly<string>()(generic('joined', { combination: (results: number[]) => results.join() })(1));

// Operators.
add.method([Account, Number], (a, n) => a.deposit(n));
exactly<number>()(
  add(1, 2) + neg(1) + compare(1, 2) + add(account, 1).balance + add(1, account).balance,
);
exactly<string>()(add('a', 'b'));
exactly<bigint>()(mul(1n, 2n));
exactly<number>()(mul<number>(account, account));
exactly<boolean>()(equals(1, 'a'));
// @ts-expect-error `equals` gives a boolean.
equals.method([Account, Account], () => 1);

// The kit.
const Shape = defclass(class extends Obj {}, { metaclass: Abstract, abstract: ['area'] });
defclass(class extends Shape {}, { abstract: ['sides'] });
const Guarded = defclass(class extends bases(Singleton, Strict, Observed) {});
const Settings = defclass(
  class extends Obj {
    port = 80;
  },
  { metaclass: Guarded },
);
exactly<number>()(Settings().port + traceOf(secret).counts.read);
subscribe(Settings(), ({ path }) => exactly<unknown[]>()(path))();
