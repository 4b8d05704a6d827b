import { fork, spawnSync } from 'node:child_process';

const taskset = (...args) =>
  spawnSync('taskset', ['--cpu-list', '--pid', ...args], { encoding: 'utf8' }).stdout ?? '';

/** The cores that this process may use, from a list such as "0-3,8". There are none without Linux's taskset. */
export function usableCores() {
  const ranges = /: ([\d,-]+)$/m.exec(taskset(process.pid))?.[1].split(',') ?? [];
  return ranges.flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

/** One fresh process, which runs the cases of one contender when it is asked to. */
export class Side {
  #child;
  #errorOutput = '';
  #waiting;
  #ending;

  constructor(contender, file) {
    this.#child = fork(new URL('./worker.js', import.meta.url), [contender, file ?? ''], {
      // A flag that lets Node load the user's file has to reach the worker too.
      execArgv: [...process.execArgv, '--expose-gc'],
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    });
    this.#child.stderr.on('data', (text) => {
      this.#errorOutput = (this.#errorOutput + text).slice(-2000);
    });
    this.#child.on('message', (answer) => this.#waiting(answer));
    this.#child.on('close', (status, signal) => {
      const error = `Its process ended with ${signal ?? `status ${status}`}. ${this.#errorOutput}`;
      this.#ending = { error: error.trim() };
      this.#waiting?.(this.#ending);
    });
  }

  /** Runs one of the commands of worker.js, and gives its result. */
  async ask(command, ...args) {
    const { error, result } =
      this.#ending ??
      (await new Promise((resolve) => {
        this.#waiting = resolve;
        // A message to a process that has just ended is answered by its `close`.
        this.#child.send({ command, args }, () => {});
      }));
    if (error !== undefined) throw new Error(error);
    return result;
  }

  /** Keeps the main thread on one core. The engine's compiler and collector can still use the others. */
  keepOn(core) {
    taskset(core, this.#child.pid);
  }

  stop() {
    this.#child.kill('SIGKILL');
  }
}
