#!/usr/bin/env node
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { casesFor, shortList, withoutPeers } from './cases/index.js';
import { runCommand, runSuite } from './suite.js';

const USAGE = `Usage: metaobject bench [file] [--quick] [--out folder]

  file          a module whose default export is a metaclass. It may also export workloads.
                With no file, the library's own cases run.
  --quick       shorter turns; with no file, only the cases that have a target
  --out folder  where the reports go (default: bench-results)`;

const OPTIONS = { quick: { type: 'boolean' }, help: { type: 'boolean' }, out: { type: 'string' } };

await runCommand(async () => {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  if (values.help) return console.log(USAGE);
  const [command, path, extra] = positionals;
  if (command !== 'bench') {
    throw new Error(
      `${command ? `There is no command "${command}"` : 'Give a command'}.\n\n${USAGE}`,
    );
  }
  if (extra) throw new Error(`Give one file, not also ${extra}.\n\n${USAGE}`);
  const file = path && resolve(path);
  const all = await casesFor(file);
  const cases = file ? all : withoutPeers(values.quick ? shortList(all) : all);
  await import('benny').catch((cause) => {
    if (cause.code !== 'ERR_MODULE_NOT_FOUND') throw cause;
    throw new Error(
      'metaobject bench takes its times with benny. Run: npm install --save-dev benny',
    );
  });
  await runSuite(cases, {
    mode: values.quick ? 'quick' : 'full',
    file,
    folder: resolve(values.out ?? 'bench-results'),
  });
}, USAGE);
