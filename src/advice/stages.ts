import { apply, tagOf, type Fn } from '../support/language.js';
import type { CheckedAdvice } from './chain.js';
import { whenEnded, type Settlement } from './endings.js';
import { follow, isPromise, isThenable, lazilyAfter } from './thenables.js';

/*
 * Runs the advice on a method. A stack has ten frames, so advice must add few:
 *
 *   caller → the advised function → around → next → the method
 *
 * So nothing here encloses a call but those two functions. Each of them runs one stage: the steps
 * up to the next `around`, and then that `around` or the method. The helpers of `Call` return before it.
 */

/** A step that does not decide whether the method runs. It has one of the three functions. */
interface Layer {
  before?: Fn;
  after?: Fn;
  finally?: Fn;
  /** Whether the advice says that the method gives a promise or a thenable. */
  async: boolean | undefined;
}

/** What advice is around. */
export interface Callee {
  method: Fn;
  /** Finds the function to call, for a method that is inherited and so may change. */
  find?(receiver: unknown): Fn;
}

export interface Stage {
  callee: Callee;
  isAsyncFunction: boolean;
  /** Outermost first. */
  layers: Layer[];
  /** What the stage ends in, with the stage that its `next` runs. The last stage ends in the method. */
  around: Fn | undefined;
  inner: Stage | undefined;
  /** Calls `around` on a receiver, for a stage that does nothing else. The engine can inline it, and it adds no frame. */
  callAround: ((receiver: unknown, ...args: unknown[]) => unknown) | undefined;
  /** Makes the `next` that runs this stage, with the arguments that it is given or else with `args`. */
  createNext(receiver: unknown, args: unknown[]): Fn;
}

function createStage(callee: Callee, layers: Layer[], around?: Fn, inner?: Stage): Stage {
  const { method } = callee;
  const isAsyncFunction = tagOf(method) === 'AsyncFunction';
  const isSimple = !layers.length && !(around ? isAsyncFunction : callee.find);
  const callAround = isSimple && around ? Function.prototype.call.bind(around) : undefined;
  // The two simple forms of `next` are small, so that the engine inlines a `next` and never has to make it.
  const createSimpleNext = around ? nextToAround(callAround!, inner!) : nextToMethod(method);
  const stage: Stage = {
    callee,
    isAsyncFunction,
    layers,
    around,
    inner,
    callAround,
    createNext: isSimple
      ? createSimpleNext
      : (receiver, args): Fn => nextToStage(stage, receiver, args),
  };
  return stage;
}

function withLayer({ callee, layers, around, inner }: Stage, layer: Layer): Stage {
  return createStage(callee, [layer, ...layers], around, inner);
}

/** Puts advice around a method. The last piece is outermost. */
export function compose(pieces: CheckedAdvice[], callee: Callee): Stage {
  let stage = createStage(callee, []);
  for (const { before, after, around, finally: last, async } of pieces) {
    if (after) stage = withLayer(stage, { after, async });
    if (before) stage = withLayer(stage, { before, async });
    if (around) stage = createStage(callee, [], around as Fn, stage);
    if (last) stage = withLayer(stage, { finally: last as Fn, async });
  }
  return stage;
}

const waitsFor = ({ async }: Layer, value: unknown): boolean =>
  async ? isThenable(value) : isPromise(value);

function runAfter(layer: Layer, receiver: unknown, args: unknown[], result: unknown): unknown {
  if (!waitsFor(layer, result)) {
    layer.after!.call(receiver, result, ...args);
    return result;
  }
  return follow(result, {
    async resolved(value) {
      await layer.after!.call(receiver, value, ...args);
      return value;
    },
  });
}

/** One call on its way through one stage. */
export class StageCall {
  stage: Stage;
  receiver: unknown;
  given: unknown[];
  /** The arguments for the function that `start` gives. */
  args: unknown[];
  /** How many layers it has entered, and so has to leave. */
  depth = 0;
  /** Whether the `before` of the innermost of those is running. */
  isInBefore = false;

  constructor(stage: Stage, receiver: unknown, args: unknown[]) {
    this.stage = stage;
    this.receiver = receiver;
    this.args = this.given = args;
  }

  /** Runs each `before`, and gives the function to call. */
  start(): Fn {
    const { stage, receiver, given } = this;
    for (const layer of stage.layers) {
      this.depth++;
      if (!layer.before) continue;
      this.isInBefore = true;
      const waiting = apply(layer.before, receiver, given);
      this.isInBefore = false;
      const mayWait = layer.async || stage.isAsyncFunction;
      if (mayWait && waitsFor(layer, waiting)) return () => this.resumeAfter(waiting);
    }
    if (!stage.around) return stage.callee.find?.(receiver) ?? stage.callee.method;
    this.args = [stage.inner!.createNext(receiver, given), ...given];
    return stage.around;
  }

  resumeAfter(waiting: unknown): unknown {
    const { callee, layers, around, inner, isAsyncFunction } = this.stage;
    const rest = createStage(callee, layers.slice(this.depth), around, inner);
    const next = rest.createNext(this.receiver, this.given);
    return isAsyncFunction
      ? Promise.resolve(waiting).then(() => next())
      : lazilyAfter(waiting, next);
  }

  /** Takes what the function gave through each `after` and `finally`. */
  end(result: unknown): unknown {
    const { stage, receiver, given } = this;
    while (this.depth > 0) {
      const layer = stage.layers[--this.depth];
      if (layer.after) result = runAfter(layer, receiver, given, result);
      if (!layer.finally) continue;
      const tell = (outcome: Settlement): unknown =>
        layer.finally!.call(receiver, outcome, ...given);
      result = whenEnded(result, waitsFor(layer, result), tell);
    }
    return result;
  }

  /** Takes an error through each `finally`. A method that promises gets it as a rejection. */
  fail(error: unknown): unknown {
    const { stage, receiver, given } = this;
    const promises =
      stage.isAsyncFunction || (this.isInBefore && stage.layers[this.depth - 1].async);
    if (promises) return this.end(Promise.reject(error));
    while (this.depth > 0) {
      const layer = stage.layers[--this.depth];
      try {
        layer.finally?.call(receiver, { status: 'rejected', reason: error }, ...given);
      } catch (later) {
        error = later;
      }
    }
    throw error;
  }
}

const nextToMethod =
  (method: Fn): Stage['createNext'] =>
  (receiver, args) => {
    const next = (...given: unknown[]): unknown => {
      if (given.length) return apply(method, receiver, given);
      return args.length === 1 ? method.call(receiver, args[0]) : apply(method, receiver, args);
    };
    next.method = method;
    return next;
  };

const nextToAround =
  (
    callAround: NonNullable<Stage['callAround']>,
    { createNext, callee }: Stage,
  ): Stage['createNext'] =>
  (receiver, args) => {
    const next = (...given: unknown[]): unknown => {
      const passed = given.length ? given : args;
      const inner = createNext(receiver, passed);
      return passed.length === 1
        ? callAround(receiver, inner, passed[0])
        : callAround(receiver, inner, ...passed);
    };
    next.method = callee.method;
    return next;
  };

function nextToStage(stage: Stage, receiver: unknown, args: unknown[]): Fn {
  const next = (...given: unknown[]): unknown => {
    const call = new StageCall(stage, receiver, given.length ? given : args);
    try {
      return call.end(apply(call.start(), receiver, call.args));
    } catch (error) {
      return call.fail(error);
    }
  };
  next.method = stage.callee.method;
  return next;
}
