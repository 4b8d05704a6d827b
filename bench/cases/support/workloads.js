// The basic workloads with the sums that they must give, and those that only the library's cases use.
import {
  BATCH,
  INSTANCES,
  calling,
  callingInstances,
  constructing,
  pointClass,
  pointsOf,
  reading,
  writing,
} from '../../../dist/bench/worker/workloads.js';

export * from '../../../dist/bench/worker/workloads.js';

/** The sum of a function of the instance's index, over one batch. */
export function sumOver(value) {
  let sum = 0;
  for (let index = 0; index < BATCH; index++) sum += value(index % INSTANCES);
  return sum;
}

export const passingOn = (Base) =>
  class extends Base {
    sum() {
      return super.sum();
    }
  };

export const READ_SUM = sumOver((index) => index);
export const WRITE_SUM = 2 * BATCH - INSTANCES - 1;
export const CALL_SUM = sumOver((index) => index + 1);
export const NEW_SUM = BATCH;

/** The five basic operations, each as a workload on a system. */
export const basics = {
  read: {
    title: 'read',
    expected: READ_SUM,
    run: (system) => reading(pointsOf(pointClass(system))),
  },
  write: {
    title: 'write',
    expected: WRITE_SUM,
    run: (system) => writing(pointsOf(pointClass(system))),
  },
  method: {
    title: 'method that reads two properties',
    expected: CALL_SUM,
    run: (system) => calling(pointsOf(pointClass(system))),
  },
  new: {
    title: 'new, two properties',
    expected: NEW_SUM,
    run: (system) => constructing(pointClass(system)),
  },
  call: { title: 'calling an instance', expected: CALL_SUM, run: callingInstances },
};

export function testingClass(system) {
  const Point = pointClass(system);
  const points = pointsOf(Point);
  return () => {
    let count = 0;
    for (let index = 0; index < BATCH; index++) if (points[index & 63] instanceof Point) count++;
    return count;
  };
}
