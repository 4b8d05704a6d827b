import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

export const USAGE = `Usage: metaobject bench [file] [options]

  file                a module that exports a metaclass as its default, or workloads, or both.
                      With no file, the library's own cases run.
  --filter TEXT       only the cases whose name has this text
  --against FILE      compare with another such module, or with a saved results.json
  --fail-above RATIO  with --against: exit 1 if a case is slower by more than this, such as 1.2
  --quick             shorter turns; with no file or filter, only the cases that have a target
  --check             run each side once, and time nothing
  --rounds N          how many fresh processes each side gets (default: 6)
  --timeout SECONDS   end a side that gives no answer for so long (default: 60)
  --out FOLDER        where the reports go (default: bench-results)`;

const OPTIONS = {
  filter: { type: 'string', multiple: true },
  against: { type: 'string' },
  'fail-above': { type: 'string' },
  quick: { type: 'boolean' },
  check: { type: 'boolean' },
  rounds: { type: 'string' },
  timeout: { type: 'string' },
  out: { type: 'string' },
  /** Another way to give the file. */
  metaclass: { type: 'string' },
  help: { type: 'boolean' },
} as const;

/** What the user has asked for. Each path is absolute. */
export interface Request {
  file?: string;
  filters: string[];
  against?: string;
  failAbove?: number;
  mode: 'check' | 'quick' | 'full';
  rounds?: number;
  timeout: number;
  out?: string;
}

const misuse = (message: string): Error => new Error(`${message}\n\n${USAGE}`);

function parse(
  args: string[],
): ReturnType<typeof parseArgs<{ options: typeof OPTIONS; allowPositionals: true }>> {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw misuse((error as Error).message);
  }
}

function numberOf(
  flag: string,
  text: string | undefined,
  wanted: string,
  isValid = Number.isFinite,
): number | undefined {
  if (text === undefined) return undefined;
  const number = Number(text);
  if (number > 0 && isValid(number)) return number;
  throw new Error(`--${flag} is ${text}. Give ${wanted}.`);
}

/** Paths are taken from `folder`. It gives nothing if the user asks for help. */
export function requestOf(args: string[], folder: string): Request | undefined {
  const {
    values,
    positionals: [command, ...words],
  } = parse(args);
  if (values.help) return undefined;
  if (command !== 'bench') {
    throw misuse(command ? `There is no command "${command}".` : 'Give a command.');
  }
  const pathOf = (path: string | undefined): string | undefined =>
    path === undefined ? undefined : resolve(folder, path);
  // Any other word is a filter, as in `npm run bench -- read`.
  const isFile = (word: string): boolean =>
    /\.[cm]?[jt]sx?$/.test(word) ||
    !!statSync(resolve(folder, word), { throwIfNoEntry: false })?.isFile();
  const files = [values.metaclass ?? [], words.filter(isFile)].flat();
  if (files.length > 1) {
    throw misuse(`Give one file, not also ${files[1]}. To compare two, use --against.`);
  }
  const request: Request = {
    file: pathOf(files[0]),
    filters: [...(values.filter ?? []), ...words.filter((word) => !isFile(word))],
    against: pathOf(values.against),
    failAbove: numberOf(
      'fail-above',
      values['fail-above'],
      'a ratio, such as 1.2 for a fifth slower',
    ),
    mode: values.check ? 'check' : values.quick ? 'quick' : 'full',
    rounds: numberOf('rounds', values.rounds, 'a whole number, 1 or more', Number.isInteger),
    timeout: numberOf('timeout', values.timeout, 'a number of seconds, above 0') ?? 60,
    out: pathOf(values.out),
  };
  if (request.failAbove && !request.against) {
    throw new Error('--fail-above needs something to compare with. Add --against FILE.');
  }
  if (request.failAbove && (request.mode === 'check' || request.rounds === 1)) {
    throw new Error(
      '--fail-above needs a margin, which takes two rounds or more. Leave out --check and --rounds 1.',
    );
  }
  return request;
}
