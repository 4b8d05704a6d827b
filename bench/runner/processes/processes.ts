import { fork } from 'node:child_process';
import { once } from 'node:events';
import type { Source } from '../case.js';
import { HAS_GROUPS } from './groups.js';
import { Side } from './side.js';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/** Starts the workers of one run, and sees that none outlives it. */
export class Processes {
  readonly #running = new Set<Side>();
  readonly #reaper = fork(new URL('./reaper.js', import.meta.url), {
    execArgv: [],
    env: { ...process.env, NODE_OPTIONS: '' },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    detached: HAS_GROUPS,
  });
  readonly #reaperExit = once(this.#reaper, 'exit');

  /** `timeout` is in seconds. */
  constructor(readonly timeout: number) {
    for (const signal of SIGNALS) process.on(signal, this.#interrupt);
  }

  start(source: Source): Side {
    const side = new Side(source, this.timeout);
    this.#running.add(side);
    this.#tellReaper();
    void side.gone.then(() => {
      this.#running.delete(side);
      this.#tellReaper();
    });
    return side;
  }

  async end(): Promise<void> {
    await Promise.all([...this.#running].map((side) => side.abandon()));
    if (this.#reaper.connected) this.#reaper.disconnect();
    await this.#reaperExit;
    for (const signal of SIGNALS) process.off(signal, this.#interrupt);
  }

  /** With the listeners gone, the signal has its usual effect. */
  readonly #interrupt = (signal: NodeJS.Signals): void =>
    void this.end().then(() => process.kill(process.pid, signal));

  #tellReaper(): void {
    if (this.#reaper.connected) this.#reaper.send([...this.#running].map(({ pid }) => pid));
  }
}
