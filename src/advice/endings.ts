import { aroundEachStep, isAsyncGenerator, isGenerator } from '../support/generators.js';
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

/** Runs one step of a generator that is not async, and tells if that was its last. */
function takeStep(step: () => unknown, tell: Tell): unknown {
  let result;
  try {
    result = step() as IteratorResult<unknown>;
  } catch (reason) {
    tell({ status: 'rejected', reason });
    throw reason;
  }
  if (result.done) tell({ status: 'fulfilled', value: result.value });
  return result;
}

/** Tells once when the work behind a result has ended. Gives the result, or what follows it. */
export function whenEnded(result: unknown, isPending: boolean, tell: Tell): unknown {
  const tellOnce = once(tell);
  if (isPending) return follow(result, telling(tellOnce));
  if (isAsyncGenerator(result)) {
    aroundEachStep(result, (step) => follow(step(), telling(tellOnce, isDone)));
  } else if (isGenerator(result)) aroundEachStep(result, (step) => takeStep(step, tellOnce));
  else tell({ status: 'fulfilled', value: result });
  return result;
}
