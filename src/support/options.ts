import { isRecord, type Table } from './language.js';
import { show } from './naming.js';

/** What an option must be, in words and as a test. */
export type Rule = [expected: string, test: (value: unknown) => boolean];

/**
 * Refuses options that are not an object, or that have a name which nothing would read. `known` lists
 * the names, or gives the rule for each. `refuse` throws the error, with the caller's stack.
 */
export function checkOptions(
  refuse: (message: string) => never,
  caller: string,
  options: unknown,
  known: string[] | Record<string, Rule>,
): void {
  const names = Array.isArray(known) ? known : Object.keys(known);
  if (!isRecord(options)) {
    refuse(
      `The options of ${caller} are ${show(options)}, but must be an object with any of: ${names.join(', ')}.`,
    );
  }
  for (const name of Object.keys(options)) {
    if (!names.includes(name)) {
      refuse(`${caller} has the unknown option ${show(name)}. Use ${names.join(', ')}.`);
    }
    if (Array.isArray(known)) continue;
    const [[expected, test], value] = [known[name], (options as Table)[name]];
    if (value !== undefined && !test(value)) {
      refuse(`The option ${name} of ${caller} must be ${expected}.`);
    }
  }
}
