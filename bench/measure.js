import { Side, usableCores } from './side.js';
import { estimate, median, ratioOf, standingOf, verdictOf } from './statistics.js';

/** A case whose single operations are slow gets no more turns after this many milliseconds. */
const LONGEST_TURNS = 1000;
const FEWEST_TURNS = 3;

/** A process tends to stay on one core, and a fixed order would keep giving one side the busier core. */
const shuffled = (list) =>
  list
    .map((item) => ({ item, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);

/** What is known of one case so far. */
class Measurement {
  /** By contender that has not failed: the turns of each round. */
  rounds;
  errors = new Map();
  counted = new Map();
  /** benny's times, by the contender that they are for. */
  times = new Map();

  constructor(definition) {
    this.definition = { unit: 'ns', subject: 'metaobject', ...definition };
    this.rounds = new Map(Object.keys(definition.contenders).map((name) => [name, []]));
  }

  get names() {
    return [...this.rounds.keys()];
  }

  /** Asks a contender about this case. One that fails drops out, and the others go on. */
  async ask(sides, name, command, ...args) {
    if (this.errors.has(name)) return;
    try {
      return await sides.get(name).ask(command, this.definition.id, ...args);
    } catch (error) {
      this.errors.set(name, error.message);
      this.rounds.delete(name);
    }
  }

  /** The contenders take short turns, so that a slow spell of the machine falls on each. */
  async takeRound(sides, { warmUp, turns, turn }) {
    const { once, unit } = this.definition;
    await Promise.all(this.names.map((name) => this.ask(sides, name, 'prepare')));
    for (const rounds of this.rounds.values()) rounds.push([]);
    const takeTurn = async (name, ...command) => {
      const figure = await this.ask(sides, name, ...command);
      this.rounds.get(name)?.at(-1).push(figure);
    };
    if (once || !turns) {
      for (const name of shuffled(this.names)) await takeTurn(name, 'once', unit);
      return;
    }
    for (const name of shuffled(this.names)) await this.ask(sides, name, 'turn', warmUp);
    const end = performance.now() + LONGEST_TURNS;
    for (let at = 0; at < turns && (at < FEWEST_TURNS || performance.now() < end); at++) {
      for (const name of shuffled(this.names)) await takeTurn(name, 'turn', turn);
    }
  }

  /** Has benny time one contender. The ratios give the times of the others, so the two always agree. */
  async takeTime(sides, seconds) {
    const { once, subject } = this.definition;
    const name = this.rounds.has(subject) ? subject : this.names[0];
    const time = !once && name !== undefined && (await this.ask(sides, name, 'time', seconds));
    if (time) this.times.set(name, [...(this.times.get(name) ?? []), time]);
  }

  async takeCounts(sides) {
    for (const name of this.definition.counted ?? []) {
      this.counted.set(name, await this.ask(sides, name, 'count'));
    }
  }

  figureOf(name) {
    const rounds = this.rounds.get(name);
    const own = estimate(rounds.map(median));
    const timed = this.names.find((each) => this.times.has(each));
    if (timed === undefined) return own;
    const value =
      Math.min(...this.times.get(timed)) * ratioOf(rounds, this.rounds.get(timed)).value;
    return { ...own, value };
  }

  /** The result for the report. It has no `ratio` if the subject has failed. */
  result() {
    const { id, title, unit, against, target, variants } = this.definition;
    const subject = variants ? this.names.at(-1) : this.definition.subject;
    const measured = this.names.map((name) => ({
      name,
      ...this.figureOf(name),
      ...this.counted.get(name),
    }));
    const [reference = measured[0]] = measured
      .filter(({ name }) => against.includes(name))
      .sort((a, b) => a.value - b.value);
    const contenders = measured.map((each) => {
      if (each === reference) return { ...each, ratio: { value: 1, margin: null } };
      const ratio = ratioOf(this.rounds.get(each.name), this.rounds.get(reference.name));
      return { ...each, ratio, verdict: verdictOf(ratio) };
    });
    const ratio = contenders.find(({ name }) => name === subject)?.ratio;
    return {
      id,
      title,
      unit,
      subject,
      reference: reference?.name,
      ratio,
      target,
      isMet: target && ratio && standingOf(ratio, target) !== 'MISSES',
      contenders,
      failures: [...this.errors].map(([name, message]) => ({ name, message })),
    };
  }
}

/** Times are steadier than ratios need to be, so only this many rounds take one. */
const TIMED_ROUNDS = 2;

/** A size hardly differs from one process to the next. */
const SIZE_ROUNDS = 3;

/** Measures cases that share their processes. Each round has a fresh process for each contender. */
export async function measure(definitions, settings, onProgress) {
  const measurements = definitions.map((definition) => new Measurement(definition));
  const rounds =
    (definitions[0].unit ?? 'ns') === 'ns'
      ? settings.rounds
      : Math.min(settings.rounds, SIZE_ROUNDS);
  const cores = usableCores();
  for (let round = 1; round <= rounds; round++) {
    const names = new Set(measurements.flatMap((each) => each.names));
    const sides = new Map(
      shuffled([...names]).map((name) => [name, new Side(name, settings.file)]),
    );
    try {
      // A side that cannot load fails again, and is named, when it is asked about a case.
      await Promise.allSettled([...sides.values()].map((side) => side.ask('load')));
      // Cores differ in speed from moment to moment. Sharing one makes the margin about a third as wide.
      if (cores.length) for (const side of sides.values()) side.keepOn(cores[round % cores.length]);
      for (const each of measurements) {
        onProgress(`${each.definition.id}, round ${round} of ${rounds}`);
        await each.takeRound(sides, settings);
      }
      for (const each of settings.seconds && round <= TIMED_ROUNDS ? measurements : []) {
        await each.takeTime(sides, settings.seconds);
      }
      // Counting changes the classes, so it comes after all that is timed.
      for (const each of round === rounds ? measurements : []) await each.takeCounts(sides);
    } finally {
      for (const side of sides.values()) side.stop();
    }
  }
  return measurements.map((each) => each.result());
}
