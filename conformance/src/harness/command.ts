import { parseArgs } from 'node:util';
import { readVectors, type Vector } from '../vectors/index.js';
import { HarnessClient } from './client.js';
import { printable, report } from './report.js';
import { runVectors } from './run.js';

const USAGE = `Usage: npm run harness -- [OPTIONS] COMMAND...

Runs the vectors of spec/ against COMMAND. See docs/implementing.md.

  --only PREFIX   Only the vectors whose id starts with PREFIX
  --timeout MS    How long to wait for each reply (default: 10000)
  --help          This text`;

const OPTIONS = {
  only: { type: 'string' },
  timeout: { type: 'string' },
  help: { type: 'boolean' },
} as const;

/** At most nine digits, since `setTimeout` fires at once for a delay beyond 32 bits. */
const MILLISECONDS = /^[1-9]\d{0,8}$/;

/** The exit codes. A run has passed only if some vectors passed and none failed. */
export const STATUS = { passed: 0, failed: 1, notStarted: 2 } as const;

/** How `npm run harness` ends. */
export interface Outcome {
  /** One of `STATUS`. */
  readonly status: 0 | 1 | 2;
  /** The report, the usage or an error, safe to print. */
  readonly output: string;
}

async function run(
  args: string[],
  cwd: string | undefined,
  signal: AbortSignal | undefined,
): Promise<Outcome> {
  const { ownArgs, command } = splitArguments(args);
  const { values: flags } = parseArgs({ args: ownArgs, options: OPTIONS });
  if (flags.help) {
    return { status: STATUS.passed, output: USAGE };
  }
  if (command.length === 0) {
    return { status: STATUS.notStarted, output: USAGE };
  }
  const timeout = readTimeout(flags.timeout);
  const vectors = vectorsStartingWith(flags.only);

  const client = new HarnessClient(command, { cwd, timeout });
  signal?.addEventListener('abort', () => client.kill());
  try {
    const { name } = await client.start();
    const results = await runVectors(client, vectors);
    const outcomes = new Set(results.map(({ outcome }) => outcome));
    const hasPassed = outcomes.has('pass') && !outcomes.has('fail');
    return { status: hasPassed ? STATUS.passed : STATUS.failed, output: report(name, results) };
  } finally {
    await client.close();
  }
}

/** In `--only sort python3 main.py --help`, all from `python3` on belongs to the command. */
function splitArguments(args: string[]): { ownArgs: string[]; command: string[] } {
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const commandStart = tokens.find(({ kind }) => kind === 'positional')?.index ?? args.length;
  return { ownArgs: args.slice(0, commandStart), command: args.slice(commandStart) };
}

function readTimeout(text: string | undefined): number | undefined {
  if (text === undefined) {
    return undefined;
  }
  if (!MILLISECONDS.test(text)) {
    throw new Error('--timeout takes a number of milliseconds.');
  }
  return Number(text);
}

function vectorsStartingWith(prefix: string | undefined): Vector[] {
  const vectors = readVectors().filter(({ id }) => id.startsWith(prefix ?? ''));
  if (vectors.length === 0) {
    throw new Error(`No vector's id starts with ${prefix}.`);
  }
  return vectors;
}

/**
 * Runs `npm run harness`, and reports any error in the outcome. Aborting `signal` kills the
 * implementation at once.
 */
export async function harness(
  args: string[],
  cwd?: string,
  signal?: AbortSignal,
): Promise<Outcome> {
  try {
    return await run(args, cwd, signal);
  } catch (error) {
    const reason = error instanceof Error ? error.message : error;
    return { status: STATUS.notStarted, output: printable(`harness: ${reason}`) };
  }
}
