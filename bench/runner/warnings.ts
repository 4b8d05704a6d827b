// Signs that a user's case measures something else than the user thinks.
import type { Probe } from './worker/probe.js';

export interface Signs {
  /** One from each process. */
  probes: Probe[];
  isEmpty?: boolean;
  countingTrouble?: string;
}

const USE_FRESH = 'If it uses up its data, have the set-up give { run, fresh }.';

function warningsOfSide(name: string, { probes, isEmpty, countingTrouble }: Signs): string[] {
  const [{ first, later } = {} as Probe] = probes;
  const settles =
    later &&
    probes.every((each) => each.first?.hash === first?.hash && each.later?.hash === later.hash);
  return [
    isEmpty && `"${name}" is as fast as an empty function, so its time says little. ${USE_FRESH}`,
    settles &&
      `"${name}" gave ${first?.text} at first, and ${later.text} from then on. ${USE_FRESH}`,
    countingTrouble && `The steps of "${name}" were not all counted: ${countingTrouble}`,
  ].filter((text) => typeof text === 'string');
}

/** A result that differs from one process to the next, such as a time or a random number, is not compared. */
function differences(sides: Map<string, Signs>): string[] {
  const [reference, ...others] = [...sides].flatMap(([name, { probes }]) => {
    const first = probes[0]?.first;
    return first && probes.every((each) => each.first?.hash === first.hash)
      ? { name, ...first }
      : [];
  });
  return others
    .filter(({ hash }) => hash !== reference.hash)
    .map(
      ({ name, text }) =>
        `The results differ, so the sides may not do the same job: "${name}" gave ${text}, and "${reference.name}" gave ${reference.text}.`,
    );
}

export const warningsOf = (sides: Map<string, Signs>): string[] => [
  ...differences(sides),
  ...[...sides].flatMap(([name, signs]) => warningsOfSide(name, signs)),
];
