import { ignore, isObject, type Fn, type Key } from './language.js';
import { nameOf, show, showMember, showPath } from './naming.js';

/** One bad or missing value. `path` leads to it from the object that was given. */
export interface Issue {
  path: PropertyKey[];
  message: string;
}

/** What a slot asks of its values. */
export interface Rules {
  key: Key;
  convert: Fn | undefined;
  check: Fn | undefined;
}

interface Named {
  name: string;
}

/** An issue as a Standard Schema gives it. */
export type ForeignIssue = {
  readonly message: string;
  readonly path?: readonly (PropertyKey | { readonly key: PropertyKey })[] | undefined;
};

/** Thrown by a conversion that has issues to report, which need no stack until they are all gathered. */
export const issuesOf = (issues: readonly ForeignIssue[]): object => ({ issues });

/** The keys of a schema's path. A member of a Set has none there, and the key of a Map can be any value. */
export const keysOfPath = (path: NonNullable<ForeignIssue['path']>): PropertyKey[] =>
  path.flatMap((step) => {
    const key: unknown = isObject(step) ? step.key : step;
    return isObject(key) ? show(key) : ((key ?? []) as PropertyKey);
  });

const MOST_LINES = 20;

const showStep = (key: PropertyKey): string =>
  typeof key === 'string' ? `.${key}` : `[${String(key)}]`;

/** A wrong no shows the engine's own words. It uses no pattern, as V8 ends the process if it has to compile one with the stack nearly full. */
const isStackOverflow = (error: unknown): boolean =>
  error instanceof Error &&
  ['call stack', 'too much recursion'].some((text) => error.message.includes(text));

/** Gathers the bad values of one call, so that one error can name them all. */
export class Refusals {
  owner: Named;
  issues: Issue[] = [];
  lines: string[] = [];
  cause: unknown = undefined;

  constructor(owner: Named) {
    this.owner = owner;
  }

  add(path: PropertyKey[], message: string, line = message): void {
    this.issues.push({ path, message });
    if (this.lines.length < MOST_LINES) this.lines.push(line);
  }

  /** Adds what a slot's own code threw for a value. That may be the issues of a nested value. */
  addThrown(key: Key, value: unknown, error: unknown): void {
    const nested = isObject(error) && (error.issues as ForeignIssue[] | undefined);
    if (Array.isArray(nested) && nested.length) {
      for (const { path = [], message } of nested) {
        const keys = [key, ...keysOfPath(path)];
        const shown = this.lines.length < MOST_LINES ? showPath(keys.map(showStep), 12, 4) : '';
        this.add(keys, message, `${nameOf(this.owner)}${shown}: ${message}`);
      }
      return;
    }
    this.cause ??= error;
    const reason = isStackOverflow(error)
      ? 'it is nested too deeply. Give flatter data.'
      : error instanceof Error
        ? error.message
        : show(error);
    this.add([key], `${showMember(this.owner, key)} refuses ${show(value)}: ${reason}`);
  }

  /** Adds a value for which a check gave something that is no plain yes. */
  addVerdict(key: Key, value: unknown, verdict: unknown): void {
    const member = showMember(this.owner, key);
    if (!verdict) {
      return this.add(
        [key],
        `${member} refuses ${show(value)}. Give a value that passes its check.`,
      );
    }
    silence(verdict as PromiseLike<unknown>);
    this.add(
      [key],
      `${member} has a check that gives a promise, which nothing can wait for. Make it synchronous.`,
    );
  }

  /** Throws the one error, by way of the function that refuses. */
  raise(refuse: (message: string, options?: ErrorOptions) => never): never {
    const { issues, lines, cause } = this;
    const more =
      issues.length > lines.length
        ? [`…and ${issues.length - lines.length} more, in error.issues.`]
        : [];
    try {
      refuse([...lines, ...more].join('\n'), cause === undefined ? undefined : { cause });
    } catch (error) {
      throw Object.assign(error as Error, { issues });
    }
  }
}

/** A promise that nobody will wait for must not also end the process by its rejection. */
export const silence = (promise: PromiseLike<unknown>): unknown => promise.then(undefined, ignore);

/** Whether the result of a check accepts its value. A promise would be truthy whatever it came to. */
export const accepts = (verdict: unknown): boolean =>
  verdict === true || (!!verdict && !(verdict instanceof Promise));

/** Gives a value as its slot would store it. If the slot refuses it, that is added to what `refusals` gives. */
export function judge(
  { key, convert, check }: Rules,
  given: unknown,
  refusals: () => Refusals,
): unknown {
  let value = given;
  try {
    if (convert) value = convert(given);
    const verdict = check ? check(value) : true;
    if (!accepts(verdict)) refusals().addVerdict(key, value, verdict);
  } catch (error) {
    refusals().addThrown(key, value, error);
  }
  return value;
}
