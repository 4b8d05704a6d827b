import { fork } from 'node:child_process';
import { combine, ratioOf } from './statistics.js';

function runWorker(job) {
  const child = fork(new URL('./worker.js', import.meta.url), [JSON.stringify(job)], {
    // A flag that lets Node load the user's file has to reach the worker too.
    execArgv: [...process.execArgv, '--expose-gc'],
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
  });
  let result;
  let errors = '';
  child.on('message', (message) => (result = message));
  child.stderr.on('data', (text) => (errors += text));
  return new Promise((resolve, reject) => {
    child.on('close', () =>
      result && !result.error
        ? resolve(result)
        : reject(new Error(`${job.id}, ${job.contender} failed: ${result?.error ?? errors}`)),
    );
  });
}

/** Runs the contenders in turn, round after round, so that a slow spell falls on all of them. */
export async function measure(definition, { rounds, seconds, file }, onProgress) {
  const { id, title, unit = 'ns', subject = 'metaobject', against, target } = definition;
  const byName = new Map(Object.keys(definition.contenders).map((name) => [name, []]));
  for (let round = 0; round < rounds; round++) {
    for (const [contender, results] of byName) {
      onProgress(`${id}: ${contender}`);
      results.push(await runWorker({ id, contender, seconds, file }));
    }
  }
  const measured = [...byName].map(([name, results]) => ({
    name,
    ...combine(results),
    counts: results[0].counts,
  }));
  const [reference] = measured
    .filter(({ name }) => against.includes(name))
    .sort((a, b) => a.value - b.value);
  const contenders = measured.map((each) => ({
    ...each,
    ratio: each === reference ? { value: 1, margin: null } : ratioOf(each, reference),
  }));
  const { ratio } = contenders.find(({ name }) => name === subject);
  return {
    id,
    title,
    unit,
    subject,
    reference: reference.name,
    ratio,
    target,
    isMet: target && Number(ratio.value.toFixed(2)) <= target,
    contenders,
  };
}
