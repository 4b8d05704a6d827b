import cache from './cache.js';
import classes from './classes.js';
import generics from './generics.js';
import interpreter from './interpreter.js';
import live from './live.js';
import { metaclassCases } from './metaclass.js';
import wrappers from './wrappers.js';

/*
 * A case has:
 * - `contenders`: for each name, a function that sets up and returns a batch
 * - `expected`: what each batch must return. A batch may carry its own `expected` and `operations`
 * - `subject` (default "metaobject") and `against`: the ratio is the subject over the best of those
 * - `target`: the most that the ratio should be
 * - `once`: the batch runs one time, for work that cannot be repeated on the same data
 * - `unit`: "ns" (the default), or "bytes" for the heap that a batch leaves in use
 */
export const casesFor = (metaclassFile) =>
  metaclassFile
    ? metaclassCases(metaclassFile)
    : [...classes, ...wrappers, ...generics, ...cache, ...live, ...interpreter];
