// A round gives each side a fresh process, as each process optimises in its own way.
import { shuffled, type Measurement, type SideOf } from './measurement.js';
import { usableCores } from './processes/cores.js';
import type { Processes } from './processes/processes.js';
import type { Side } from './processes/side.js';
import { showProgress } from './report/text.js';
import type { Settings } from './results.js';

/** Times are steadier than ratios need to be, so only this many rounds take one. */
const TIMED_ROUNDS = 2;

/** A size hardly differs from one process to the next. */
const SIZE_ROUNDS = 3;

async function inFreshProcesses(
  group: Measurement[],
  processes: Processes,
  core: number | undefined,
  action: (sideOf: SideOf) => Promise<void>,
): Promise<void> {
  const sides = new Map<string, Side>();
  const sources = new Map(
    group.flatMap((each) => each.names.map((name) => [name, each.plan.entrants.get(name)!.source])),
  );
  // A case that has hung or crashed its process must not take the other cases of the group with it.
  function sideOf(name: string): Side {
    if (sides.get(name)?.hasEnded !== false) sides.set(name, processes.start(sources.get(name)!));
    return sides.get(name)!;
  }
  try {
    // A side that cannot load fails again, and is named, when it is asked about a case.
    await Promise.allSettled(shuffled([...sources.keys()]).map((name) => sideOf(name).ask('load')));
    // Cores differ in speed from moment to moment. Sharing one makes the margin about a third as wide.
    if (core !== undefined) for (const side of sides.values()) side.keepOn(core);
    await action(sideOf);
    for (const each of group) await each.close(sides);
  } finally {
    await Promise.all([...sides.values()].map((side) => side.stop()));
  }
}

/** Runs each side of some cases once. */
export const tryEach = (group: Measurement[], processes: Processes): Promise<void> =>
  inFreshProcesses(group, processes, undefined, async (sideOf) => {
    for (const each of group) {
      showProgress(`${each.plan.id}, first try`);
      await each.tryOnce(sideOf);
    }
  });

/** Adds one set of rounds to cases that share their processes. */
export async function takeRounds(
  group: Measurement[],
  settings: Settings,
  processes: Processes,
): Promise<void> {
  const { plan, roundsTaken } = group[0];
  const isSize = (plan.unit ?? 'ns') !== 'ns';
  const last = roundsTaken + (isSize ? Math.min(settings.rounds, SIZE_ROUNDS) : settings.rounds);
  const cores = usableCores();
  for (let round = roundsTaken + 1; round <= last; round++) {
    await inFreshProcesses(group, processes, cores[round % cores.length], async (sideOf) => {
      for (const each of group) {
        showProgress(`${each.plan.id}, round ${round} of ${last}`);
        await each.takeRound(sideOf, settings);
      }
      for (const each of round <= TIMED_ROUNDS ? group : []) {
        await each.takeTime(sideOf, settings.seconds);
      }
      if (round > 1) return;
      // These disturb the optimised code, and counting changes the classes, so they come after all that is timed.
      for (const each of group) await each.takeBytes(sideOf);
      for (const each of group) await each.takeEmptyTime(sideOf);
      for (const each of group) await each.takeCounts(sideOf);
    });
  }
}
