// The shape of results.json. Users keep those files, so a field is never renamed or taken away.
import type { Unit } from './case.js';
import type { Estimate, Verdict } from './statistics.js';

/** For one operation: the lookups of the cache, and the calls of each metaclass's own steps. */
export interface Counts {
  counts: Record<string, number>;
  steps: Record<string, number>;
}

export interface ContenderResult extends Estimate, Partial<Counts> {
  name: string;
  /** Over the reference of the case. */
  ratio: Estimate;
  verdict?: Verdict;
  /** What one operation allocates. */
  bytes?: number;
  /** Its ratio in the results that `--against` named, and today's ratio over that one. */
  saved?: { ratio: Estimate; change: Estimate };
}

export interface Failure {
  name: string;
  message: string;
}

export interface CaseResult {
  id: string;
  title: string;
  unit: Unit;
  subject?: string;
  reference?: string;
  /** Of the subject. It is missing if the subject or its reference has failed. */
  ratio?: Estimate;
  target?: number;
  isMet?: boolean;
  /** How many fresh processes each side had. */
  rounds: number;
  contenders: ContenderResult[];
  failures: Failure[];
  warnings: string[];
}

export interface Settings {
  rounds: number;
  /** The fewest milliseconds of running before the turns of a round. */
  warmUp: number;
  turns: number;
  /** Milliseconds of one turn. */
  turn: number;
  /** What benny gets for a time. */
  seconds: number;
}

export interface Report {
  machine: string;
  settings: Settings;
  /** The file that `--against` named. */
  against?: string;
  /** `slower` has a sentence for each case that is slower than `--fail-above` allows. */
  gate?: { failAbove: number; slower: string[] };
  warnings: string[];
  /** A program that reads these can count on a ratio in each. */
  results: CaseResult[];
  failed: CaseResult[];
}
