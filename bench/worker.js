// Runs one contender, so that no other contender's code has shaped this process. See side.js.
import { casesFor } from './cases/index.js';
import { countsOf } from './counts.js';
import { BATCH } from './cases/support/workloads.js';

const [contender, file] = process.argv.slice(2);

/** By case: its checked batch, the operations in that, and how many batches go between looks at the clock. */
const prepared = new Map();

/** Looking at the clock takes about a thousandth of this many milliseconds. */
const SHORTEST_STRETCH = 0.05;

function repeat({ run, repeats }) {
  for (let count = 0; count < repeats; count++) run();
}

function heapInUse() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

let cases;

const commands = {
  async load() {
    cases = await casesFor(file);
  },

  async prepare(id) {
    const definition = cases.find((each) => each.id === id);
    const batch = await definition.contenders[contender]();
    const {
      operations = BATCH,
      expected = definition.expected,
      accepts = (result) => result === expected,
    } = batch;
    function run() {
      const result = batch();
      if (!accepts(result)) throw new Error(`The result is ${result}, not ${expected}.`);
      return result;
    }
    prepared.set(id, { run, operations, repeats: 1 });
  },

  /** Runs the batch for some milliseconds, and at least once. Gives the nanoseconds of one operation. */
  turn(id, milliseconds) {
    const work = prepared.get(id);
    const start = performance.now();
    let [now, batches] = [start, 0];
    do {
      const before = now;
      repeat(work);
      batches += work.repeats;
      now = performance.now();
      if (now - before < SHORTEST_STRETCH) work.repeats *= 2;
    } while (now - start < milliseconds);
    return ((now - start) * 1e6) / batches / work.operations;
  },

  /** Runs the batch one time, and gives what one operation took of a unit. */
  once(id, unit) {
    const { run, operations } = prepared.get(id);
    if (unit === 'chars') return run().length / operations;
    const read = unit === 'bytes' ? heapInUse : () => performance.now() * 1e6;
    globalThis.gc();
    const before = read();
    run();
    return (read() - before) / operations;
  },

  /** The nanoseconds of one operation, by benny. Its samples take too long for turns. */
  async time(id, seconds) {
    const { default: benny } = await import('benny');
    const work = prepared.get(id);
    const options = { minTime: seconds / 10, maxTime: seconds, minSamples: 3, delay: 0 };
    let fastest;
    await benny.suite(
      id,
      benny.add(contender, () => repeat(work), options),
      benny.cycle(({ details }) => (fastest = details.min)),
    );
    return (fastest * 1e9) / work.repeats / work.operations;
  },

  count(id) {
    const { run, operations } = prepared.get(id);
    return countsOf(run, operations);
  },
};

process.on('disconnect', () => process.exit());
process.on('message', async ({ command, args }) => {
  try {
    process.send({ result: await commands[command](...args) });
  } catch (thrown) {
    // Benchmark.js rejects with an event that holds the error.
    const error = thrown?.target?.error ?? thrown;
    process.send({ error: String(error?.message ?? error) });
  }
});
