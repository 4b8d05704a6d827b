// Measures one contender of one case, so that no other contender's code has shaped this process.
import benny from 'benny';
import { cache } from 'metaobject';
import { casesFor } from './cases/index.js';
import { mapValues } from './contenders.js';
import { summarize } from './statistics.js';
import { BATCH } from './workloads.js';

const { id, contender, seconds, file } = JSON.parse(process.argv[2]);
process.on('uncaughtException', (error) =>
  process.send({ error: error?.message ?? String(error) }, () => process.exit(1)),
);
const definition = (await casesFor(file)).find((each) => each.id === id);
const batch = await definition.contenders[contender]();
const {
  operations = BATCH,
  expected = definition.expected,
  accepts = (result) => result === expected,
} = batch;

function checkedBatch() {
  const result = batch();
  if (!accepts(result)) {
    throw new Error(`The result is ${result}, not ${expected}.`);
  }
  return result;
}

function heapInUse() {
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function measureOnce() {
  if (definition.unit === 'chars') return [checkedBatch().length];
  const read = definition.unit === 'bytes' ? heapInUse : () => performance.now() * 1e6;
  globalThis.gc();
  const before = read();
  checkedBatch();
  return [read() - before];
}

async function measureRepeatedly() {
  // The longer paths, such as an observed write, take some 200 ms to be optimised throughout.
  const warmUntil = performance.now() + seconds * 2000;
  while (performance.now() < warmUntil) checkedBatch();
  let samples;
  await benny.suite(
    id,
    benny.add(contender, checkedBatch, {
      minTime: seconds / 30,
      maxTime: seconds,
      minSamples: 3,
      delay: 0,
    }),
    benny.cycle((result) => (samples = result.details.sampleResults)),
  );
  return samples.map((time) => time * 1e9);
}

/** What the cache does in one batch, once it is warm. */
function countOnce() {
  const before = cache.counts();
  cache.counting = true;
  checkedBatch();
  return mapValues(cache.counts(), (count, name) => count - before[name]);
}

const samples = definition.once || !seconds ? measureOnce() : await measureRepeatedly();
const summary = summarize(samples.map((sample) => sample / operations));
process.send({ ...summary, counts: batch.isCounted ? countOnce() : undefined }, () =>
  process.exit(),
);
