import { aroundEachStep } from '../support/generators.js';
import { isRecord } from '../support/language.js';
import { follow, followAll, isPromise, tagOfResult, type Followers } from './thenables.js';

/** How the work of a call ended, as in `Promise.allSettled`. */
export type Settlement = PromiseSettledResult<unknown>;

type Tell = (outcome: Settlement) => unknown;

function tellingOnce(tell: Tell): Tell {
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

/** For each generator that has yet to end: who is to be told, innermost first. A method may give the same one at each call. */
const listeners = new WeakMap<object, Tell[]>();

/** Tells each listener in turn. One that throws changes the outcome for the rest, as nested `finally` blocks do. */
function tellAll(tells: Tell[], first: Settlement): void {
  let outcome = first;
  for (const tell of tells.splice(0)) {
    try {
      tell(outcome);
    } catch (reason) {
      outcome = { status: 'rejected', reason };
    }
  }
  if (outcome !== first) throw (outcome as PromiseRejectedResult).reason;
}

function whenGeneratorEnds(generator: object, isAsync: boolean, tell: Tell): void {
  const known = listeners.get(generator);
  if (known) return void known.push(tell);
  const tells = [tell];
  listeners.set(generator, tells);
  aroundEachStep(generator, (step) =>
    isAsync
      ? Promise.resolve(step()).then(
          (result) => (isDone(result) ? tellAllInTurn(tells, Promise.resolve(result)) : result),
          (error) => tellAllInTurn(tells, Promise.reject(error)),
        )
      : takeStep(step, (outcome) => tellAll(tells, outcome)),
  );
}

const tellAllInTurn = (tells: Tell[], last: Promise<unknown>): Promise<unknown> =>
  tells.splice(0).reduce((step, tell) => follow(step, telling(tell, isDone)), last);

/** The caller may wait by way of a helper, as in `withResponse()` and `for await`. The first of the ways to end tells. */
function whenSettled(result: unknown, tell: Tell): unknown {
  return followAll(result, telling(tell), (given, key) => {
    if (isPromise(given)) return whenSettled(given, tell);
    if (
      isRecord(given) &&
      (key === Symbol.asyncIterator || tagOfResult(given) === 'AsyncGenerator')
    ) {
      whenGeneratorEnds(given, true, tell);
    }
    return given;
  });
}

/** Tells once when the work behind a result has ended. Gives the result, or what follows it. */
export function whenEnded(result: unknown, isPending: boolean, tell: Tell): unknown {
  if (isPending) return whenSettled(result, tellingOnce(tell));
  const tag = tagOfResult(result);
  if (tag === 'Generator' || tag === 'AsyncGenerator') {
    whenGeneratorEnds(result as object, tag !== 'Generator', tell);
  } else tell({ status: 'fulfilled', value: result });
  return result;
}
