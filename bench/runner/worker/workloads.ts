// The basic operations on objects, for the standard cases and for the library's own.
import type { System } from './systems.js';

export const BATCH = 1024;
export const INSTANCES = 64;

/** Does `BATCH` operations, and gives a sum that depends on each of them. */
export type Batch = () => number;

export interface Point {
  x: number;
  y: number;
  sum(): number;
}

export type PointClass = new (x: number, y: number) => Point;

export const instances = <Instance>(make: (index: number) => Instance): Instance[] =>
  Array.from({ length: INSTANCES }, (_, index) => make(index));

export const pointClass = ({ Base, define }: System, options?: object): PointClass =>
  define(
    class Point extends Base {
      declare x: number;
      declare y: number;
      constructor(x: number, y: number) {
        super();
        this.x = x;
        this.y = y;
      }
      sum(): number {
        return this.x + this.y;
      }
    },
    options,
  );

export const pointsOf = (Point: PointClass): Point[] => instances((index) => new Point(index, 1));

function sum(this: Point): number {
  return this.x + this.y;
}

export const plainPoints = (): Point[] => instances((x) => ({ x, y: 1, sum }));

export const reading =
  (points: Point[]): Batch =>
  () => {
    let sum = 0;
    for (let index = 0; index < BATCH; index++) sum += points[index & 63].x;
    return sum;
  };

export function writing(points: Point[]): Batch {
  let round = 0;
  return () => {
    round = (round + 1) % 1000;
    // Each write changes the value, so that no contender can skip it.
    for (let index = 0; index < BATCH; index++) points[index & 63].x = round + index;
    return points[0].x + points[63].x - 2 * round;
  };
}

export const calling =
  (points: Point[]): Batch =>
  () => {
    let sum = 0;
    for (let index = 0; index < BATCH; index++) sum += points[index & 63].sum();
    return sum;
  };

export function constructing(Point: PointClass): Batch {
  const kept = new Array<Point>(INSTANCES);
  return () => {
    for (let index = 0; index < BATCH; index++) kept[index & 63] = new Point(index, 1);
    return kept[63].x + kept[0].y;
  };
}

export function callingInstances({ Base, define, call }: System): Batch {
  const Adder = define(
    class Adder extends Base {
      declare amount: number;
      constructor(amount: number) {
        super();
        this.amount = amount;
      }
      [call](x: number): number {
        return x + this.amount;
      }
    },
  );
  const adders = instances((index) => new Adder(index) as unknown as (x: number) => number);
  return () => {
    let sum = 0;
    for (let index = 0; index < BATCH; index++) sum += adders[index & 63](1);
    return sum;
  };
}
