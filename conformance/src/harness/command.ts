import { parseArgs } from 'node:util';
import { readVectors } from '../vectors/index.js';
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

export interface Outcome {
  /** 0 if some vectors passed and none failed, 2 if the run could not start, and otherwise 1. */
  readonly status: 0 | 1 | 2;
  readonly output: string;
}

async function run(
  args: string[],
  cwd: string | undefined,
  signal: AbortSignal | undefined,
): Promise<Outcome> {
  // Whatever follows the first word of the command is the command's own.
  const { tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const commandStart = tokens.find(({ kind }) => kind === 'positional')?.index ?? args.length;
  const { values } = parseArgs({ args: args.slice(0, commandStart), options: OPTIONS });
  if (values.help || commandStart === args.length) {
    return { status: values.help ? 0 : 2, output: USAGE };
  }
  if (!/^[1-9]\d{0,8}$/.test(values.timeout ?? '1')) {
    throw new Error('--timeout takes a number of milliseconds.');
  }

  const vectors = readVectors().filter(({ id }) => id.startsWith(values.only ?? ''));
  if (vectors.length === 0) {
    throw new Error(`No vector's id starts with ${values.only}.`);
  }

  const client = new HarnessClient(args.slice(commandStart), {
    cwd,
    timeout: Number(values.timeout) || undefined,
  });
  signal?.addEventListener('abort', () => client.kill());
  try {
    const { name } = await client.start();
    const results = await runVectors(client, vectors);
    const outcomes = new Set(results.map(({ outcome }) => outcome));
    return {
      status: outcomes.has('pass') && !outcomes.has('fail') ? 0 : 1,
      output: report(name, results),
    };
  } finally {
    await client.close();
  }
}

/** `npm run harness`. Aborting `signal` kills the implementation at once. */
export async function harness(
  args: string[],
  cwd?: string,
  signal?: AbortSignal,
): Promise<Outcome> {
  try {
    return await run(args, cwd, signal);
  } catch (error) {
    return {
      status: 2,
      output: printable(`harness: ${error instanceof Error ? error.message : error}`),
    };
  }
}
