// The form for private members, self-reference and `isolatedDeclarations`.
import { Obj, defclass, type DefinedClass, type RootMetaclass } from 'metaobject';

class AccountBody extends Obj {
  declare balance: number;
  private pin = 0;
  #uses = 0;
  opened(): Account {
    this.pin = this.#uses++;
    return Account();
  }
}

export type Account = AccountBody;
export const Account: DefinedClass<typeof AccountBody, RootMetaclass> = defclass(
  'Account',
  AccountBody,
  { slots: { balance: { default: 0 } } },
);
