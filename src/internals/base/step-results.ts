/*
 * A step may follow its own result, and is not asked about that call, or it would never end:
 *
 *   [mop.callMethod](…) { return super[mop.callMethod](…).finally(endSpan); }
 */

/** `last` is what the standard step last gave. It is null while a step has none yet, and unset outside a step. */
export const stepResults: { last: unknown } = { last: undefined };

export function noteStepResult(result: unknown): unknown {
  // A step that has waited for something is past the `finally` that would have let its result go.
  if (stepResults.last === undefined) {
    void Promise.resolve().then(() => (stepResults.last = undefined));
  }
  stepResults.last = result ?? null;
  return result;
}
