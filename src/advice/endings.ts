import {
  apply,
  dataProperty,
  defineProperty,
  isRecord,
  tagOf,
  type Fn,
  type Table,
} from '../support/language.js';
import { follow, type Followers } from './thenables.js';

/** How the work of a call ended, as in `Promise.allSettled`. */
export type Outcome = PromiseSettledResult<unknown>;

type Tell = (outcome: Outcome) => unknown;

function once(tell: Tell): Tell {
  let isTold = false;
  return (outcome) => {
    if (isTold) return;
    isTold = true;
    return tell(outcome);
  };
}

/** Tells of a promise's outcome, waits for that, and then ends as the promise did. `isEnd` picks the values that count. */
const telling = (tell: Tell, isEnd?: (value: unknown) => boolean): Followers => ({
  async resolved(result): Promise<unknown> {
    const value = isEnd ? (result as IteratorResult<unknown>).value : result;
    if (!isEnd || isEnd(result)) await tell({ status: 'fulfilled', value });
    return result;
  },
  async rejected(reason): Promise<never> {
    await tell({ status: 'rejected', reason });
    throw reason;
  },
});

const isDone = (step: unknown): boolean => !!(step as IteratorResult<unknown>).done;

/** Has the three methods of a generator tell when it is over. It stays the very same object. */
function watchGenerator(generator: Table, isAsync: boolean, tell: Tell): void {
  for (const key of ['next', 'return', 'throw']) {
    const resume = generator[key] as Fn;
    function watching(this: unknown, ...args: unknown[]): unknown {
      if (isAsync) return follow(apply(resume, this, args), telling(tell, isDone));
      let step;
      try {
        step = apply(resume, this, args) as IteratorResult<unknown>;
      } catch (reason) {
        tell({ status: 'rejected', reason });
        throw reason;
      }
      if (step.done) tell({ status: 'fulfilled', value: step.value });
      return step;
    }
    defineProperty(generator, key, dataProperty(watching, false));
  }
}

/** Tells once when the work behind a result has ended. Gives the result, or what follows it. */
export function whenEnded(result: unknown, isPending: boolean, tell: Tell): unknown {
  if (isPending) return follow(result, telling(once(tell)));
  const tag = isRecord(result) ? tagOf(result) : '';
  if (tag === 'Generator' || tag === 'AsyncGenerator') {
    watchGenerator(result as Table, tag === 'AsyncGenerator', once(tell));
  } else tell({ status: 'fulfilled', value: result });
  return result;
}
