/**
 * The least value, and how far the runner-up is from it, as a fraction. Whatever else the machine
 * does can only add time, and on a shared one it doubles it for seconds on end.
 */
export function summarize(values) {
  const [value, second] = values.toSorted((a, b) => a - b);
  return { value, margin: second === undefined ? null : (second - value) / value };
}

/** Combines rounds. A single round has only its own samples to go by. */
export const combine = (rounds) =>
  rounds.length > 1 ? summarize(rounds.map(({ value }) => value)) : rounds[0];

export function ratioOf(subject, reference) {
  const isKnown = subject.margin !== null && reference.margin !== null;
  return {
    value: subject.value / reference.value,
    margin: isKnown ? Math.hypot(subject.margin, reference.margin) : null,
  };
}
