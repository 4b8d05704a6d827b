import { spawnSync } from 'node:child_process';

const taskset = (...args: number[]): string =>
  spawnSync('taskset', ['--cpu-list', '--pid', ...args.map(String)], { encoding: 'utf8' }).stdout ??
  '';

/** The cores that this process may use, from a list such as "0-3,8". There are none without Linux's taskset. */
export function usableCores(): number[] {
  const ranges = /: ([\d,-]+)$/m.exec(taskset(process.pid))?.[1].split(',') ?? [];
  return ranges.flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, index) => first + index);
  });
}

/** Keeps the main thread of a process on one core. The engine's compiler and collector can still use the others. */
export const keepOnCore = (pid: number, core: number): void => void taskset(core, pid);
