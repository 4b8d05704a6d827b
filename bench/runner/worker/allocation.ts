// How many bytes a call allocates, on the heap and in buffers.
import v8 from 'node:v8';
import { median } from '../statistics.js';
import { now, type Task } from './task.js';
import { emptyTwinOf } from './timing.js';

/** A sample of about this many bytes seldom has a collection in it. */
const SAMPLE_BYTES = 200_000;
const MOST_CALLS = 2000;
const SAMPLE_MILLISECONDS = 10;
const SAMPLES = 9;
const FEWEST_SAMPLES = 3;

interface Reading {
  heap: number;
  external: number;
}

/** The bytes of all the calls of one sample, with what the collections in between have freed. */
async function sample(task: Task, count: number): Promise<number> {
  const profiler = new v8.GCProfiler();
  let freed: number | undefined;
  function read(): Reading {
    if (freed === undefined) profiler.start();
    const { used_heap_size: heap, external_memory: external } = v8.getHeapStatistics();
    const collections = freed === undefined ? [] : profiler.stop().statistics;
    freed = collections.reduce(
      (sum, { beforeGC, afterGC }) =>
        sum + beforeGC.heapStatistics.usedHeapSize - afterGC.heapStatistics.usedHeapSize,
      0,
    );
    return { heap, external };
  }
  const [before, after] = await task.metered(read, count);
  // Buffers are freed in the background, which no profile shows. The median leaves such a sample out.
  return after.heap - before.heap + freed! + Math.max(0, after.external - before.external);
}

async function typicalBytes(task: Task, count: number): Promise<number> {
  const samples: number[] = [];
  const end = now() + SAMPLES * SAMPLE_MILLISECONDS * 2;
  while (samples.length < SAMPLES && (samples.length < FEWEST_SAMPLES || now() < end)) {
    samples.push(await sample(task, count));
  }
  return median(samples);
}

/** For one operation, without what the loop and the reading of the meter allocate. */
export async function bytesOf(task: Task): Promise<number | undefined> {
  // Only V8 tells what its collections have freed.
  if (process.versions.bun) return;
  const most = Math.min(
    MOST_CALLS,
    SAMPLE_MILLISECONDS / task.duration,
    SAMPLE_BYTES / Math.max(1, await sample(task, 1)),
  );
  const count = task.fresh ? 1 : Math.ceil(most);
  const own = await typicalBytes(task, count);
  const settled = Promise.resolve();
  const overhead = await typicalBytes(
    emptyTwinOf(task, () => settled),
    count,
  );
  return Math.max(0, Math.round((own - overhead) / count / task.operations));
}
