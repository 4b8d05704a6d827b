// Runs the behaviour suite in headless Chromium: the one that CHROMIUM names, or the one on the PATH.
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { totalsOf } from '../totals.js';
import { testHotReload } from './hot-reload.js';
import { serveSuite } from './serve.js';

const candidates = process.env.PATH.split(delimiter).flatMap((folder) =>
  ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
);
const executablePath = process.env.CHROMIUM ?? candidates.find(existsSync);
if (!executablePath) {
  throw new Error('No Chromium was found. Install it, or set CHROMIUM to its path.');
}

const { server, url } = await serveSuite();
const browser = await chromium.launch({
  executablePath,
  args: ['--disable-gpu', '--disable-quic'],
});

async function runPage(mode) {
  const page = await browser.newPage();
  const finished = once(server, 'output', { signal: AbortSignal.timeout(60_000) });
  await page.goto(`${url}?cache=${mode}`);
  const [output] = await finished;
  const { total, passed } = totalsOf(output);
  if (!total) throw new Error(output);
  console.log(
    passed < total ? output : `Chromium ${browser.version()}, cache ${mode}: ${passed} tests`,
  );
  return { passed, failed: total - passed };
}

try {
  const runs = [await runPage('on'), await runPage('off'), await testHotReload(browser)];
  const [passed, failed] = ['passed', 'failed'].map((key) =>
    runs.reduce((sum, run) => sum + run[key], 0),
  );
  console.log(`${passed} passed, ${failed} failed`);
  process.exitCode = failed ? 1 : 0;
} finally {
  await browser.close();
  server.close();
}
