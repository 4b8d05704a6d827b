import type { Plan } from './case.js';
import { SideEnded, type Answer, type Side } from './processes/side.js';
import type { CaseResult, ContenderResult, Counts, Settings } from './results.js';
import { estimate, median, ratioOf, standingOf, verdictOf, type Estimate } from './statistics.js';
import { warningsOf, type Signs } from './warnings.js';
import type { CaseCommands } from './worker/main.js';

/** A case whose single operations are slow gets no more turns after this many milliseconds. */
const LONGEST_TURNS = 1000;
const FEWEST_TURNS = 3;

export type SideOf = (name: string) => Side;

type ArgumentsOf<Command extends keyof CaseCommands> = CaseCommands[Command] extends (
  first: never,
  ...rest: infer Rest
) => unknown
  ? Rest
  : never;

/** A process tends to stay on one core, and a fixed order would keep giving one side the busier core. */
export const shuffled = <Item>(list: Item[]): Item[] =>
  list
    .map((item) => ({ item, place: Math.random() }))
    .sort((a, b) => a.place - b.place)
    .map(({ item }) => item);

/** What is known of one side of a case. */
interface Findings extends Signs {
  /** The turns of each round. */
  rounds: number[][];
  /** By benny. */
  times: number[];
  bytes?: number;
  counted?: Counts;
}

/** What is known of one case so far. */
export class Measurement {
  readonly errors = new Map<string, Error>();
  roundsTaken = 0;
  /** Of the sides that have not failed. */
  readonly #findings: Map<string, Findings>;

  constructor(readonly plan: Plan) {
    this.#findings = new Map(
      [...plan.entrants.keys()].map((name) => [name, { rounds: [], times: [], probes: [] }]),
    );
  }

  get names(): string[] {
    return [...this.#findings.keys()];
  }

  /** Whether an error only says that a metaclass does not allow the operation, as one that is read-only does. */
  isRefusal(error: Error): boolean {
    return this.plan.origin === 'metaclass' && !(error instanceof SideEnded);
  }

  /** Asks a side about this case, and notes the answer. One that fails drops out, and the others go on. */
  async #ask<Command extends keyof CaseCommands>(
    sideOf: SideOf,
    name: string,
    [command, ...args]: [Command, ...ArgumentsOf<Command>],
    note?: (findings: Findings, answer: Answer<Command>) => void,
  ): Promise<void> {
    const findings = this.#findings.get(name);
    if (!findings) return;
    try {
      const answer = await sideOf(name).ask(command, this.plan.entrants.get(name), ...args);
      note?.(findings, answer);
    } catch (error) {
      this.errors.set(name, error as Error);
      this.#findings.delete(name);
    }
  }

  async tryOnce(sideOf: SideOf): Promise<void> {
    await Promise.all(
      this.names.map((name) =>
        this.plan.once ? this.#ask(sideOf, name, ['once']) : this.#probe(sideOf, name),
      ),
    );
  }

  #probe(sideOf: SideOf, name: string): Promise<void> {
    return this.#ask(sideOf, name, ['probe'], ({ probes }, probe) => probes.push(probe));
  }

  /** The sides take short turns, so that a slow spell of the machine falls on each. */
  async takeRound(sideOf: SideOf, { warmUp, turns, turn }: Settings): Promise<void> {
    this.roundsTaken++;
    await Promise.all(this.names.map((name) => this.#ask(sideOf, name, ['setUp'])));
    for (const { rounds } of this.#findings.values()) rounds.push([]);
    const noteTurn = ({ rounds }: Findings, figure: number): unknown => rounds.at(-1)!.push(figure);
    if (this.plan.once) {
      for (const name of shuffled(this.names)) await this.#ask(sideOf, name, ['once'], noteTurn);
      return;
    }
    for (const name of shuffled(this.names)) {
      await this.#probe(sideOf, name);
      await this.#ask(sideOf, name, ['warmUp', warmUp]);
    }
    const end = performance.now() + LONGEST_TURNS;
    for (let at = 0; at < turns && (at < FEWEST_TURNS || performance.now() < end); at++) {
      for (const name of shuffled(this.names)) {
        await this.#ask(sideOf, name, ['turn', turn], noteTurn);
      }
    }
  }

  /** Has benny time one side. The ratios give the times of the others, so the two always agree. */
  async takeTime(sideOf: SideOf, seconds: number): Promise<void> {
    const name = this.names.find((each) => each === this.plan.subject) ?? this.names[0];
    if (this.plan.once) return;
    await this.#ask(sideOf, name, ['time', seconds], ({ times }, time) => time && times.push(time));
  }

  async takeBytes(sideOf: SideOf): Promise<void> {
    for (const name of this.plan.once ? [] : this.names) {
      await this.#ask(sideOf, name, ['bytes'], (findings, bytes) => (findings.bytes = bytes));
    }
  }

  async takeEmptyTime(sideOf: SideOf): Promise<void> {
    for (const name of this.plan.origin === 'workload' ? this.names : []) {
      await this.#ask(
        sideOf,
        name,
        ['isEmpty'],
        (findings, isEmpty) => (findings.isEmpty = isEmpty),
      );
    }
  }

  async takeCounts(sideOf: SideOf): Promise<void> {
    const { origin, entrants } = this.plan;
    const isCounted = (name: string): boolean =>
      origin === 'workload' ||
      (origin === 'metaclass' && entrants.get(name)!.contender === 'yours');
    for (const name of this.names.filter(isCounted)) {
      await this.#ask(sideOf, name, ['count'], (findings, { counted, trouble }) =>
        Object.assign(findings, { counted, countingTrouble: trouble }),
      );
    }
  }

  /** A `close` that throws fails its side, as what it has left open may have spoilt the later rounds. */
  async close(sides: Map<string, Side>): Promise<void> {
    for (const [name, side] of sides) {
      if (!side.hasEnded) await this.#ask(() => side, name, ['close']);
    }
  }

  warnings(): string[] {
    return this.plan.origin === 'library' ? [] : warningsOf(this.#findings);
  }

  #figureOf({ rounds }: Findings): Estimate {
    const own = estimate(rounds.map(median));
    const timed = [...this.#findings.values()].find(({ times }) => times.length);
    return timed
      ? { ...own, value: Math.min(...timed.times) * ratioOf(rounds, timed.rounds).value }
      : own;
  }

  result(): CaseResult {
    const { id, title, unit = 'ns', against, target, subject = this.names.at(-1) } = this.plan;
    const measured = [...this.#findings].map(([name, findings]) => ({
      name,
      findings,
      figure: this.#figureOf(findings),
    }));
    const [reference = measured[0]] = measured
      .filter(({ name }) => against.includes(name))
      .sort((a, b) => a.figure.value - b.figure.value);
    const contenders = measured.map(({ name, findings, figure }): ContenderResult => {
      const known = { name, ...figure, bytes: findings.bytes, ...findings.counted };
      if (name === reference.name) return { ...known, ratio: { value: 1, margin: null } };
      const ratio = ratioOf(findings.rounds, reference.findings.rounds);
      return { ...known, ratio, verdict: verdictOf(ratio) };
    });
    const hasReference = this.plan.subject === undefined || against.includes(reference?.name);
    const ratio = hasReference ? contenders.find(({ name }) => name === subject)?.ratio : undefined;
    return {
      id,
      title,
      unit,
      subject,
      reference: reference?.name,
      ratio,
      target,
      isMet: target && ratio ? standingOf(ratio, target) !== 'MISSES' : undefined,
      rounds: this.roundsTaken,
      contenders,
      failures: [...this.errors].map(([name, { message }]) => ({ name, message })),
      warnings: this.warnings(),
    };
  }
}
