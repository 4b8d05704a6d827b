// Compiled against the declarations that were emitted for the library, and not its source.
import { classOf, defclass } from 'metaobject';
import { Cube, Loud, Power } from './library/callable.js';
import { Account } from './library/declared.js';
import { Door, Store } from './library/emitters.js';
import { Ledger, Refund } from './library/models.js';
import { Box, Circle, Empty, FromData, Row, Size, Table, area, state } from './library/shapes.js';
import { exactly } from '../types/expect.js';

exactly<number>()(Power(2)(3) + Cube()(2));
exactly<number>()(Circle().area);
exactly<number>()(FromData().radius + state.count);
exactly<number>()(area(Circle()));
exactly<string>()(new Box('a').value);
exactly<number>()(new Box('a').reads);
exactly<string>()(classOf(Row()).table());
exactly<number>()(Account().opened().balance);
exactly<number>()(Size({ width: '1' }).width + Table().size);
exactly<number>()(new Refund({ amount: '1', reason: Ledger.table() }).last().amount);
// @ts-expect-error It needs an amount.
new Refund({ reason: 'late' });
// @ts-expect-error It is private.
Account().pin;
// @ts-expect-error The instance takes a number.
Power(2)('3');
// @ts-expect-error It is not callable.
Empty()();

export const Ring = defclass('Ring', class extends Circle {}, { metaclass: Loud });
exactly<number>()(Ring().radius);
exactly<boolean>()(Door().emit('open') && Store({ captureRejections: true }).has('a'));
