import { spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { Source } from '../case.js';
import type { Commands, Reply } from '../worker/main.js';
import { keepOnCore } from './cores.js';
import { HAS_GROUPS, killGroup } from './groups.js';

const WORKER = fileURLToPath(new URL('../worker/main.js', import.meta.url));

/** How many seconds a worker that has hung or is interrupted gets to close its work. */
const GRACE = 1;

/** A timer cannot wait for more milliseconds than this. */
const LONGEST_WAIT = 2 ** 31 - 1;

export type Answer<Command extends keyof Commands> = Awaited<ReturnType<Commands[Command]>>;

/** The process has crashed, exited or hung. */
export class SideEnded extends Error {}

/** What a promise gives, or undefined after some seconds. */
function within<Value>(seconds: number, promise: Promise<Value>): Promise<Value | undefined> {
  let timer: NodeJS.Timeout;
  const late = new Promise<undefined>(
    (resolve) => (timer = setTimeout(resolve, Math.min(seconds * 1000, LONGEST_WAIT), undefined)),
  );
  return Promise.race([promise, late]).finally(() => clearTimeout(timer));
}

/** One fresh process, which runs the work of one side when it is asked to. */
export class Side {
  hasEnded = false;
  /** Gives the reason, once the process and all that it has started are gone. */
  readonly gone: Promise<string>;
  readonly #child: ChildProcess;
  /** The worker has a pipe of its own, as a user's file may use `process.send` and the standard streams. */
  readonly #pipe: Duplex;
  readonly #timeout: number;
  readonly #waiting = new Map<number, (reply: Reply) => void>();
  #asked = 0;
  #isAbandoned = false;

  constructor(source: Source, timeout: number) {
    this.#timeout = timeout;
    // A flag that lets Node load the user's file has to reach the worker too.
    this.#child = spawn(
      process.execPath,
      [...process.execArgv, '--expose-gc', WORKER, JSON.stringify(source)],
      {
        stdio: ['ignore', 'ignore', 'pipe', 'pipe'],
        detached: HAS_GROUPS,
      },
    );
    this.#pipe = this.#child.stdio[3] as Duplex;
    // A broken pipe means that the process has ended, which `gone` reports.
    createInterface(this.#pipe.on('error', () => {}))
      .on('error', () => {})
      .on('line', (line) => {
        const reply: Reply = JSON.parse(line);
        this.#waiting.get(reply.number)?.(reply);
        this.#waiting.delete(reply.number);
      });
    this.gone = this.#watch();
  }

  get pid(): number {
    return this.#child.pid!;
  }

  async #watch(): Promise<string> {
    const errorStream = this.#child.stderr!;
    let errorOutput = '';
    errorStream.on('data', (text) => (errorOutput = (errorOutput + text).slice(-2000)));
    const closed = new Promise((resolve) => errorStream.on('close', resolve));
    const [status, signal] = await once(this.#child, 'exit');
    this.hasEnded = true;
    killGroup(this.pid);
    // A process that has left the group may still hold the stream open.
    await within(GRACE, closed);
    errorStream.destroy();
    this.#pipe.destroy();
    return `Its process ended with ${signal ?? `status ${status}`}. ${errorOutput}`.trim();
  }

  #send(
    seconds: number,
    command: keyof Commands,
    args: unknown[] = [],
  ): Promise<Reply | string | undefined> {
    const number = ++this.#asked;
    const reply = new Promise<Reply>((resolve) => this.#waiting.set(number, resolve));
    this.#pipe.write(`${JSON.stringify({ number, command, args })}\n`);
    return within(seconds, Promise.race([reply, this.gone]));
  }

  /** Runs one of the worker's commands, and gives its result. */
  async ask<Command extends keyof Commands>(
    command: Command,
    ...args: unknown[]
  ): Promise<Answer<Command>> {
    const reply = await this.#send(this.#timeout, command, args);
    // The run is being interrupted, and must start nothing more.
    if (this.#isAbandoned) return new Promise<never>(() => {});
    if (typeof reply === 'string') throw new SideEnded(reply);
    if (!reply) {
      await this.stop(GRACE);
      throw new SideEnded(
        `It gave no answer in ${this.#timeout} s, and was ended. If it needs longer, raise --timeout.`,
      );
    }
    if (reply.error !== undefined) throw new Error(reply.error);
    return reply.result as Answer<Command>;
  }

  keepOn(core: number): void {
    keepOnCore(this.pid, core);
  }

  /** Closes what is still open, and ends the process whatever it has left running. */
  async stop(seconds = this.#timeout): Promise<void> {
    if (!this.hasEnded) await this.#send(seconds, 'closeAll');
    if (!this.hasEnded) killGroup(this.pid);
    await this.gone;
  }

  abandon(): Promise<void> {
    this.#isAbandoned = true;
    return this.stop(GRACE);
  }
}
