// Runs the tests that need no browser, and ends with the totals. Arguments pick some of the folders.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';

const NO_EVAL = '--disallow-code-generation-from-strings';

// A compiler that works in the background holds objects that a test expects to be collected.
const GC = ['--expose-gc', '--no-concurrent-recompilation'];

const IN_FORM = ['--import', './test/forms/register.js'];

const RUNS = [
  { folder: 'behaviour', flags: [NO_EVAL], CACHE: 'on' },
  { folder: 'behaviour', flags: [NO_EVAL], CACHE: 'off' },
  { folder: 'behaviour', flags: ['--frozen-intrinsics', '--no-warnings'], CACHE: 'on' },
  { folder: 'behaviour', flags: IN_FORM, CACHE: 'on', FORM: 'direct' },
  { folder: 'behaviour', flags: IN_FORM, CACHE: 'on', FORM: 'declared' },
  { folder: 'node', flags: GC, CACHE: 'on' },
  { folder: 'node', flags: GC, CACHE: 'off' },
  { folder: 'tooling', flags: [], CACHE: 'on' },
];

const chosen = process.argv.slice(2);
let passed = 0;
let failed = 0;
for (const { folder, flags, CACHE, FORM = '' } of RUNS) {
  if (chosen.length && !chosen.includes(folder)) continue;
  console.log(`# ${folder}, cache ${CACHE} ${FORM || flags.join(' ')}`);
  const child = spawn(process.execPath, [...flags, 'test/suite.js', folder], {
    env: { ...process.env, CACHE, FORM },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  let output = '';
  child.stdout.on('data', (text) => (output += text)).pipe(process.stdout);
  const [status] = await once(child, 'close');
  const [, total = 0, good = 0] =
    /Total: +(\d+)\s+Passed: +(\d+)/.exec(stripVTControlCharacters(output)) ?? [];
  passed += Number(good);
  // A run that crashed, or ended before its totals, counts as one failure.
  failed += Math.max(total - good, status === 0 && total > 0 ? 0 : 1);
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
