// Edits classes under Vite, with the helper of docs/changing.md, while a page has live instances.
import assert from 'node:assert/strict';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { createServer } from 'vite';

const root = resolve('test/.hot');
const helper = /\/\/ hot\.ts\n[^]*?(?=\/\/ Try it)/.exec(
  readFileSync('docs/changing.md', 'utf8'),
)[0];

const moduleWith = (imports, code) => `
import { Class, Direct, Obj } from 'metaobject';
import { hotDefclass } from './hot.ts';
${imports}
const defclass = hotDefclass(import.meta.hot);
${code}
import.meta.hot?.accept();`;

const counterModule = (metaclass, members, slots = '') =>
  moduleWith(
    '',
    `export const Counter = defclass('Counter', class extends Obj { count = 0; ${members} }, { metaclass: ${metaclass}, slots: { ${slots} } });`,
  );

const subModule = (mark) =>
  moduleWith(
    "import { Counter } from './counter.js';",
    `export const Sub = defclass('Sub', class extends Counter { show() { return super.show() + '${mark}'; } });`,
  );

const FILES = {
  'hot.ts': helper,
  'sub.js': subModule('!'),
  'index.html': '<link rel="icon" href="data:,"><script type="module" src="/main.js"></script>',
  'main.js':
    "import { Sub } from './sub.js'; window.live = Sub(); const render = () => (document.title = `${live.show()} ${live.count}`); render(); import.meta.hot.on('vite:afterUpdate', render); window.show = () => document.title;",
};

async function editWhileLive(page, url, metaclass) {
  async function edit(file, text, expected) {
    // The watcher takes two saves in quick succession for one.
    await setTimeout(150);
    writeFileSync(`${root}/${file}`, text);
    if (expected) {
      await page.waitForFunction((text) => globalThis.show?.() === text, expected, {
        timeout: 20_000,
      });
    }
  }
  const editCounter = (members, slots, expected) =>
    edit('counter.js', counterModule(metaclass, members, slots), expected);
  const showing = (value) => `show() { return ${value}; }`;
  const count = () => page.evaluate(() => (globalThis.live.count = 7));

  await page.goto(url);
  await page.waitForFunction(() => globalThis.show?.() === 'one! 0');
  await count();
  await editCounter(showing("'two'"), '', 'two! 7');
  await edit('sub.js', subModule('?'), 'two? 7');
  const lazy = "unit: { lazy: () => 'lazy' }";
  await editCounter(showing('this.unit'), lazy, 'lazy? 7');
  const complaint = page.waitForEvent('console', (message) =>
    /Failed to reload/.test(message.text()),
  );
  await editCounter(showing('1 +'), lazy);
  await complaint;
  assert.equal(await page.evaluate(() => globalThis.show()), 'lazy? 7');
  await editCounter(showing("'mended'"), lazy, 'mended? 7');
  // A Direct instance cannot gain a slot with a default, so its page is loaded again.
  await editCounter(
    showing('this.size'),
    `${lazy}, size: { default: 3 }`,
    `3? ${metaclass === 'Direct' ? 0 : 7}`,
  );
  await count();
  await editCounter(`#secret = 'kept'; ${showing('this.#secret')}`, lazy, 'kept? 0');
}

/** Runs the edits for a class on Proxies and for a Direct one. Gives the numbers that passed and failed. */
export async function testHotReload(browser) {
  const totals = { passed: 0, failed: 0 };
  for (const metaclass of ['Class', 'Direct']) {
    mkdirSync(root, { recursive: true });
    const files = { ...FILES, 'counter.js': counterModule(metaclass, "show() { return 'one'; }") };
    for (const [name, text] of Object.entries(files)) writeFileSync(`${root}/${name}`, text);
    const server = await createServer({
      root,
      configFile: false,
      logLevel: 'silent',
      resolve: { alias: { metaobject: resolve('dist/index.js') } },
      server: { host: '127.0.0.1', port: 0 },
    });
    const page = await browser.newPage();
    try {
      await editWhileLive(page, (await server.listen()).resolvedUrls.local[0], metaclass);
      console.log(`Hot reload under Vite: ${metaclass}`);
      totals.passed++;
    } catch (error) {
      console.error(`Hot reload under Vite failed for ${metaclass}:`, error);
      totals.failed++;
    } finally {
      await page.close();
      await server.close();
      rmSync(root, { recursive: true, force: true });
    }
  }
  return totals;
}
