/** One thing to time. A plain function with the same properties can stand for it. */
export interface Work {
  /** Is timed. A promise that it gives is awaited before the next call. */
  run(argument?: unknown): unknown;
  /** Makes the argument for each call of `run`, outside the time. */
  fresh?(): unknown;
  close?(): unknown;
  /** How many operations one call does. Each figure is for one of them. */
  operations?: number;
  /** What each call must give, in place of what the case expects. */
  expected?: unknown;
  /** Judges each result, where no one value can be expected. */
  accepts?(result: unknown): boolean;
}

export type SetUp = () => Work | Work['run'] | Promise<Work | Work['run']>;

/**
 * - `library`: one of the project's cases, each of whose results is checked.
 * - `metaclass`: a standard case on a user's metaclass, which may refuse the operation.
 * - `workload`: a user's own.
 */
export type Origin = 'library' | 'metaclass' | 'workload';

/** Time, the heap that a call leaves in use, or the length of the text that it gives. */
export type Unit = 'ns' | 'bytes' | 'chars';

/** What the command knows of a case. The code of a case is loaded only by workers. */
export interface Outline {
  id: string;
  title: string;
  origin: Origin;
  /** The ratio of the case is this contender over the best of `against`. With none, the last that works stands in. */
  subject?: string;
  against: string[];
  /** The most that the ratio should be. */
  target?: number;
  unit?: Unit;
  /** Each process calls the work one time, as it cannot be repeated on the same data. */
  once?: boolean;
  /** The cases that have the same group share their processes. */
  group?: string;
}

export interface Case extends Outline {
  contenders: Record<string, SetUp>;
  expected?: unknown;
}

/** A module that has cases: a user's file, or one that exports `cases` ready made. */
export interface Source {
  kind: 'user' | 'library';
  path: string;
}

/** What a worker tells of a source. */
export interface Contents {
  cases: (Outline & { names: string[] })[];
  warnings: string[];
}

/** Where one side of a comparison is to be found. */
export interface Entrant {
  source: Source;
  id: string;
  contender: string;
}

/** A case as it will be measured, with its sides by the names that the reports give them. */
export interface Plan extends Outline {
  entrants: Map<string, Entrant>;
}
