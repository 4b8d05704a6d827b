/*
 * A workload sets up and returns a batch: a function that does `BATCH` operations and returns a sum
 * that depends on each of them.
 */

export const BATCH = 1024;
export const INSTANCES = 64;

export const instances = (make) => Array.from({ length: INSTANCES }, (_, index) => make(index));

/** The sum of a function of the instance's index, over one batch. */
export function sumOver(value) {
  let sum = 0;
  for (let index = 0; index < BATCH; index++) sum += value(index % INSTANCES);
  return sum;
}

export const pointClass = ({ Base, define }, options) =>
  define(
    class Point extends Base {
      constructor(x, y) {
        super();
        this.x = x;
        this.y = y;
      }
      sum() {
        return this.x + this.y;
      }
    },
    options,
  );

export const passingOn = (Base) =>
  class extends Base {
    sum() {
      return super.sum();
    }
  };

export const pointsOf = (Point) => instances((index) => new Point(index, 1));

export const reading = (points) => () => {
  let sum = 0;
  for (let index = 0; index < BATCH; index++) sum += points[index & 63].x;
  return sum;
};
export const READ_SUM = sumOver((index) => index);

export function writing(points) {
  let round = 0;
  return () => {
    round = (round + 1) % 1000;
    // Each write changes the value, so that no contender can skip it.
    for (let index = 0; index < BATCH; index++) points[index & 63].x = round + index;
    return points[0].x + points[63].x - 2 * round;
  };
}
export const WRITE_SUM = 2 * BATCH - INSTANCES - 1;

export const calling = (points) => () => {
  let sum = 0;
  for (let index = 0; index < BATCH; index++) sum += points[index & 63].sum();
  return sum;
};
export const CALL_SUM = sumOver((index) => index + 1);

export function constructing(Point) {
  const kept = new Array(INSTANCES);
  return () => {
    for (let index = 0; index < BATCH; index++) kept[index & 63] = new Point(index, 1);
    return kept[63].x + kept[0].y;
  };
}
export const NEW_SUM = BATCH;

export function callingInstances({ Base, define, call }) {
  const Adder = define(
    class Adder extends Base {
      constructor(amount) {
        super();
        this.amount = amount;
      }
      [call](x) {
        return x + this.amount;
      }
    },
  );
  const adders = instances((index) => new Adder(index));
  return () => {
    let sum = 0;
    for (let index = 0; index < BATCH; index++) sum += adders[index & 63](1);
    return sum;
  };
}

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

function sum() {
  return this.x + this.y;
}

export const plainPoints = () => instances((x) => ({ x, y: 1, sum }));

export function testingClass(system) {
  const Point = pointClass(system);
  const points = pointsOf(Point);
  return () => {
    let count = 0;
    for (let index = 0; index < BATCH; index++) if (points[index & 63] instanceof Point) count++;
    return count;
  };
}
