#!/usr/bin/env node
// The entry of `metaobject bench` and of `npm run bench`.
import { fileURLToPath } from 'node:url';
import { main } from '../dist/bench/command.js';

const pathOf = (relative) => fileURLToPath(new URL(relative, import.meta.url));

const { npm_lifecycle_event: script, npm_package_json: manifest, INIT_CWD } = process.env;
const isOwnScript = script === 'bench' && manifest === pathOf('../package.json');

// A reader that has seen enough, as `head` has, must not cost the reports.
process.stdout.on('error', (error) => {
  if (error.code !== 'EPIPE') throw error;
});

await main(process.argv.slice(2), {
  ownCases: pathOf('cases/index.js'),
  // npm runs a script in the package's folder, and says in INIT_CWD where the user was.
  ...(isOwnScript && { folder: INIT_CWD, out: pathOf('results') }),
});
