// Runs the tests that need only Node, and ends with the totals. Arguments name the folders to run.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { totalsOf } from './totals.js';

const NO_EVAL = '--disallow-code-generation-from-strings';

// A compiler that works in the background holds objects that a test expects to be collected.
const GC = ['--expose-gc', '--no-concurrent-recompilation'];

const IN_FORM = ['--import', './test/forms/register.js'];

// The longest come first, so that the cores finish together.
const RUNS = [
  { folder: 'slow', flags: [], CACHE: 'on' },
  { folder: 'tooling', flags: [], CACHE: 'on' },
  { folder: 'node', flags: GC, CACHE: 'off' },
  { folder: 'node', flags: GC, CACHE: 'on' },
  { folder: 'behaviour', flags: [NO_EVAL], CACHE: 'on' },
  { folder: 'behaviour', flags: [NO_EVAL], CACHE: 'off' },
  { folder: 'behaviour', flags: ['--frozen-intrinsics', '--no-warnings'], CACHE: 'on' },
  { folder: 'behaviour', flags: IN_FORM, CACHE: 'on', FORM: 'direct' },
  { folder: 'behaviour', flags: IN_FORM, CACHE: 'on', FORM: 'declared' },
];

const chosen = process.argv.length > 2 ? process.argv.slice(2) : ['behaviour', 'node', 'tooling'];
const waiting = RUNS.filter(({ folder }) => chosen.includes(folder));
let passed = 0;
let failed = 0;

async function run({ folder, flags, CACHE, FORM = '' }) {
  const child = spawn(process.execPath, [...flags, 'test/suite.js', folder], {
    env: { ...process.env, CACHE, FORM },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.setEncoding('utf8').on('data', (text) => (output += text));
  const [status] = await once(child, 'close');
  console.log(`# ${folder}, cache ${CACHE} ${FORM || flags.join(' ')}\n${output}`);
  const { total, passed: good } = totalsOf(output);
  passed += good;
  // A run that crashed, or ended before its totals, counts as one failure.
  failed += Math.max(total - good, status === 0 && total > 0 ? 0 : 1);
}

await Promise.all(
  Array.from({ length: availableParallelism() }, async () => {
    while (waiting.length) await run(waiting.shift());
  }),
);
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed || !passed ? 1 : 0;
