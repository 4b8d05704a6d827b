// Runs one side of a comparison, so that no other side's code has shaped this process.
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';
import type { Case, Contents, Entrant, Source } from '../case.js';
import { bytesOf } from './allocation.js';
import { countsOf } from './counts.js';
import { describeError } from './errors.js';
import type { Library } from './library.js';
import { probe } from './probe.js';
import { Task } from './task.js';
import { isAsFastAsEmpty, onceOf, timeByBenny, warmUp } from './timing.js';
import { loadUserFile } from './user-file.js';

export interface Reply {
  number: number;
  result?: unknown;
  error?: string;
}

interface Loaded {
  cases: Case[];
  warnings?: string[];
  library?: Library;
}

const source: Source = JSON.parse(process.argv[2]);

let loading: Promise<Loaded> | undefined;
const load = (): Promise<Loaded> =>
  (loading ??=
    source.kind === 'user' ? loadUserFile(source.path) : import(pathToFileURL(source.path).href));

/** By the id of their case. */
const tasks = new Map<string, Task>();

async function taskOf({ id, contender }: Entrant): Promise<Task> {
  if (!tasks.has(id)) {
    const definition = (await load()).cases.find((each) => each.id === id)!;
    tasks.set(id, new Task(await definition.contenders[contender](), definition));
  }
  return tasks.get(id)!;
}

const caseCommands = {
  setUp: async (entrant: Entrant) => void (await taskOf(entrant)),
  probe: async (entrant: Entrant) => probe(await taskOf(entrant)),
  warmUp: async (entrant: Entrant, milliseconds: number) =>
    warmUp(await taskOf(entrant), milliseconds),
  turn: async (entrant: Entrant, milliseconds: number) =>
    (await taskOf(entrant)).turn(milliseconds),
  once: async (entrant: Entrant) => onceOf(await taskOf(entrant)),
  time: async (entrant: Entrant, seconds: number) => timeByBenny(await taskOf(entrant), seconds),
  bytes: async (entrant: Entrant) => bytesOf(await taskOf(entrant)),
  isEmpty: async (entrant: Entrant) => isAsFastAsEmpty(await taskOf(entrant)),
  count: async (entrant: Entrant) => countsOf(await taskOf(entrant), (await load()).library!),
  close: ({ id }: Entrant) => tasks.get(id)?.close(),
};

const commands = {
  ...caseCommands,
  async load(): Promise<Contents> {
    const { cases, warnings = [] } = await load();
    return {
      cases: cases.map(({ contenders, expected: _, ...outline }) => ({
        ...outline,
        names: Object.keys(contenders),
      })),
      warnings,
    };
  },
  closeAll: async () =>
    void (await Promise.allSettled([...tasks.values()].map((task) => task.close()))),
};

export type CaseCommands = typeof caseCommands;
export type Commands = typeof commands;

/** An error that the work throws from a timer or a lost promise fails the command of that moment, and `close` still runs. */
let strayError: PromiseWithReject = nextStrayError();

interface PromiseWithReject {
  promise: Promise<never>;
  reject(error: unknown): void;
}

function nextStrayError(): PromiseWithReject {
  let reject!: (error: unknown) => void;
  const promise = new Promise<never>((_, rejecting) => (reject = rejecting));
  promise.catch(() => {});
  return { promise, reject };
}

async function answer(command: keyof Commands, args: unknown[]): Promise<Omit<Reply, 'number'>> {
  const run = commands[command] as (...args: unknown[]) => unknown;
  const stray = strayError.promise;
  // Node reports a lost rejection only once the microtasks have run out.
  const settled = async (): Promise<unknown> => {
    const result = await run(...args);
    await new Promise(setImmediate);
    return result;
  };
  try {
    return { result: await (command === 'closeAll' ? run() : Promise.race([stray, settled()])) };
  } catch (error) {
    strayError = nextStrayError();
    return { error: describeError(error, source.path) };
  }
}

const pipe = new Socket({ fd: 3 });
process.on('uncaughtException', (error) => strayError.reject(error));
pipe.on('close', () => process.exit()).on('error', () => process.exit());
createInterface(pipe).on('line', async (line) => {
  const { number, command, args } = JSON.parse(line);
  pipe.write(`${JSON.stringify({ number, ...(await answer(command, args)) })}\n`);
});
