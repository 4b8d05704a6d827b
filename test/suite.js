// Runs the test files of some folders. uvu's own command needs `new Function`, which is switched off.
import { parse } from 'uvu/parse';
import { run } from 'uvu/run';

const found = await Promise.all(
  process.argv.slice(2).map((folder) => parse(`test/${folder}`, '^[^/\\\\]+\\.js$')),
);
await run(found.flatMap(({ suites }) => suites));
