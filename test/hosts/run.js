// Runs the behaviour suite on Bun, Deno and Firefox. BUN, DENO and FIREFOX give their paths, if they are not on the PATH.
import { spawnSync } from 'node:child_process';
import { stripVTControlCharacters } from 'node:util';
import { totalsOf } from '../totals.js';
import { DIFFERENCES } from './differences.js';
import { outputOfFirefox } from './firefox.js';

const { BUN = 'bun', DENO = 'deno' } = process.env;

const SUITE = ['test/suite.js', 'behaviour'];

function outputOf(program, args, CACHE) {
  const { error, stdout, stderr } = spawnSync(program, args, {
    env: { ...process.env, CACHE, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' },
    encoding: 'utf8',
    timeout: 300_000,
  });
  return error ? `${program} did not run: ${error.message}` : stdout + stderr;
}

const HOSTS = {
  Bun: (mode) => outputOf(BUN, ['--no-install', ...SUITE], mode),
  'Bun arrays': (mode) => outputOf(BUN, ['--no-install', 'test/hosts/bun-arrays.js'], mode),
  Deno: (mode) =>
    outputOf(
      DENO,
      ['run', '--no-lock', '--no-remote', '--allow-read', '--allow-env', ...SUITE],
      mode,
    ),
  Firefox: outputOfFirefox,
};

/** The number of tests, and a report for each that did not do as its host's list says. */
function judge(host, output) {
  const { total, passed } = totalsOf(output);
  if (!total) return { total: 1, faults: [output] };
  const listed = Object.values(DIFFERENCES[host] ?? {}).flatMap(Object.entries);
  const failures = [...output.matchAll(/FAIL +(.*?) +"(.*)"\n\s*(.*)[^]*?(?=FAIL|\n\S|Total:)/g)];
  if (failures.length !== total - passed) return { total: 1, faults: [output] };
  const isAsListed = ([, title, name, message], [spelling, start]) =>
    [name, `${title}: ${name}`].includes(spelling) && message.startsWith(start);
  const faults = [
    ...failures.filter((failure) => !listed.some((entry) => isAsListed(failure, entry))),
    ...listed
      .filter((entry) => !failures.some((failure) => isAsListed(failure, entry)))
      .map(([name]) => [`"${name}" does not fail as listed. Mend the list.`]),
  ];
  return {
    total,
    faults: faults.map(([report]) => report.split('\n', 20).join('\n')),
  };
}

let passed = 0;
let failed = 0;
for (const host of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(HOSTS)) {
  for (const mode of ['on', 'off']) {
    const { total, faults } = judge(host, stripVTControlCharacters(await HOSTS[host](mode)));
    console.log([`${host}, cache ${mode}: ${total} tests`, ...faults].join('\n'));
    passed += total - faults.length;
    failed += faults.length;
  }
}
console.log(`${passed} passed, ${failed} failed`);
process.exitCode = failed ? 1 : 0;
