import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { is } from '../../helpers.js';

/** Runs a command, asserts its exit status, and gives all that it printed. */
export function command(program, args, { status = 0, ...options } = {}) {
  // Coverage is of the behaviour tests, and would only slow these down.
  const env = { ...process.env, NODE_V8_COVERAGE: '', NO_COLOR: '1', FORCE_COLOR: '0' };
  const result = spawnSync(program, args, { encoding: 'utf8', env, ...options });
  const output = `${result.stdout}${result.stderr}`;
  is(result.status, status, `${program} ${args.join(' ')}\n${output}`);
  return output;
}

export const node = (args, options) => command(process.execPath, args, options);

export async function inScratchFolder(action) {
  const folder = mkdtempSync(join(tmpdir(), 'metaobject-'));
  try {
    await action(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}
