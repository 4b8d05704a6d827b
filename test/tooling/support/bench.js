import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { inScratchFolder, node } from './commands.js';

const library = pathToFileURL('dist/node/index.js');

/** Gives an action the means to write a user's files in a new folder, and to run the command there. */
export const withBench = (action) =>
  inScratchFolder((folder) => {
    const path = (name) => join(folder, name);
    const read = (name) => readFileSync(path(name), 'utf8');
    return action({
      path,
      read,
      write(name, source) {
        writeFileSync(path(name), source.replace("'metaobject'", `'${library}'`));
        return path(name);
      },
      /** One round, unless the arguments say otherwise. */
      bench: (args, status = 0) =>
        node(['bench/cli.js', 'bench', '--quick', '--rounds', '1', '--out', folder, ...args], {
          status,
          timeout: 120_000,
        }),
      report: () => JSON.parse(read('results.json')),
    });
  });

/** The source of a function that keeps the processor busy for some milliseconds. */
export const spin = (milliseconds) =>
  `() => { const end = performance.now() + ${milliseconds}; while (performance.now() < end); }`;
