import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { match } from 'uvu/assert';
import { equal, ok, tests } from '../helpers.js';
import { withBench } from '../tooling/support/bench.js';

/** Lets a user's file note an event in `log`, with the process that it happened in. */
const LOGGING = `import { appendFileSync } from 'node:fs';
  const log = (event, pid = process.pid) => appendFileSync(new URL('log', import.meta.url), event + ' ' + pid + '\\n');`;

const pidsOf = (log, event) =>
  log
    .split('\n')
    .filter((line) => line.startsWith(`${event} `))
    .map((line) => Number(line.split(' ')[1]))
    .sort();

/** A process that nobody has waited for yet still has its number, but runs no more. */
function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

async function until(isDone, what) {
  for (let tries = 0; !isDone(); tries++) {
    ok(tries < 1000, what);
    await sleep(20);
  }
}

tests('the processes of the bench command', {
  'it closes once in each process, also after a failure or a hang, and keeps the other results':
    () =>
      withBench(({ write, bench, read, report }) => {
        const file = write(
          'mine.mjs',
          `${LOGGING}
        const closing = (run) => () => (log('open'), { run, async close() { await null; log('close'); } });
        export const workloads = { query: {
          fine: closing(() => 1),
          throws: closing(() => { throw new Error('no'); }),
          waits: closing(() => new Promise(() => {})),
          loops: () => () => { for (;;); },
          leaks: () => ({ run() {}, close() { throw new Error('still open'); } }),
        } };`,
        );
        const output = bench([file, '--timeout', '3'], 1);
        match(output, /"waits" was not measured: It gave no answer in 3 s/);
        match(output, /"loops" was not measured: It gave no answer in 3 s/);
        match(output, /"leaks" was not measured: still open/);
        equal(
          report().results[0].contenders.map(({ name }) => name),
          ['fine'],
        );
        equal(pidsOf(read('log'), 'close'), pidsOf(read('log'), 'open'));
      }),

  'a standard case that crashes is a failure, and the others of its process go on': () =>
    withBench(({ write, bench, report }) => {
      const file = write(
        'mine.mjs',
        `import { Class, mop } from 'metaobject';
        export default class Mine extends Class { [mop.write]() { process.exit(4); } }`,
      );
      match(
        bench([file, '--filter', 'wrapper'], 1),
        /assignment through a wrapper: "yours" .* status 4/,
      );
      equal(
        report().results.map(({ id }) => id),
        ['wrapper-get', 'wrapper-invoke'],
      );
    }),

  'it ends although the file has left a timer, a socket and a process, and leaves none behind':
    () =>
      withBench(({ write, bench, read }) => {
        const file = write(
          'mine.mjs',
          `${LOGGING}
        import { spawn } from 'node:child_process';
        import { createServer } from 'node:net';
        setInterval(() => {}, 1000);
        createServer().listen(0, '127.0.0.1');
        process.send?.('ready');
        log('started');
        log('started', spawn(process.execPath, ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'inherit' }).pid);
        export const workloads = { root: { plain: () => Math.random } };`,
        );
        bench([file]);
        equal(pidsOf(read('log'), 'started').filter(isRunning), []);
      }),

  'a worker that hangs does not outlive a command that is killed': () =>
    withBench(async ({ write, read, path }) => {
      for (const signal of ['SIGINT', 'SIGKILL']) {
        const file = write(
          'mine.mjs',
          `${LOGGING}
          export const workloads = { stuck: { loop: () => () => { log('${signal}'); for (;;); } } };`,
        );
        const child = spawn(process.execPath, ['bench/cli.js', 'bench', file, '--check']);
        const pids = () => (existsSync(path('log')) ? pidsOf(read('log'), signal) : []);
        await until(() => pids().length, 'the workload did not start');
        child.kill(signal);
        equal(await once(child, 'exit'), [null, signal]);
        await until(() => !pids().some(isRunning), `the worker outlived ${signal}`);
      }
    }),
});
