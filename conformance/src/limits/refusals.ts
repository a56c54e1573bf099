// npm run bench:refusals. How long it takes to refuse input that is past a limit.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { evaluate, FilterError } from '@filterspec/core';
import { CONTEXT, RESOURCES } from '../property/cases.js';
import { requestAt } from './edge.js';
import { EDGES } from './index.js';

const HEAP_FLAG = '--max-old-space-size=256';
const TARGET_MS = 50;
const REPEATS = 5;
/** Every input that misses the target is listed, and at least this many. */
const MIN_LISTED = 5;
const MEGABYTE = 2 ** 20;

/** Far past a limit, in ways that could exhaust the stack or the heap. */
const FLOODS: Readonly<Record<string, () => string | object>> = {
  'a filter of 10 MB': () => ({ filter: 'a'.repeat(10 * MEGABYTE) }),
  'a body of 10 MB': () => `{"filter": [${'1,'.repeat(5 * MEGABYTE)}1]}`,
  'a query string of 1 MB': () => `filter=${'%C3%A9'.repeat(MEGABYTE / 6)}`,
  '70,000 repeats': () => 'filter=true&'.repeat(70_000),
  '250,000 parentheses': () => ({ filter: '('.repeat(250_000) }),
  '60,000 times not': () => ({ filter: 'not '.repeat(60_000) }),
  '250,000 brackets in a document': () => ({ filter: `meta contains ${'['.repeat(250_000)}` }),
  '10,000 levels in the JSON form': () => ({
    filter: `${'{"op":"not","arg":'.repeat(10_000)}{"op":"true"}${'}'.repeat(10_000)}`,
  }),
  '125,000 values': () => ({ filter: `id in (${'1,'.repeat(125_000)}1)` }),
  '125,000 values in the JSON form': () => ({
    filter: `{"op":"in","field":"id","values":[${'1,'.repeat(125_000)}1]}`,
  }),
  '125,000 values in a document': () => ({ filter: `meta contains [${'1,'.repeat(125_000)}1]` }),
  '125,000 steps': () => ({ filter: `meta${'.a'.repeat(125_000)} eq 1` }),
  '80,000 sort terms': () => ({ sort: `${'id,'.repeat(80_000)}id` }),
  '80,000 selected fields': () => ({ select: `${'id,'.repeat(80_000)}id` }),
  '40,000 keywords': () => ({ q: Array.from({ length: 40_000 }, (_, i) => i).join(' ') }),
};

interface Timing {
  readonly name: string;
  /** In milliseconds, as is `first`. */
  readonly median: number;
  /** The first try, before V8 has optimised the code. */
  readonly first: number;
}

function isLimitError(error: unknown): boolean {
  return error instanceof FilterError && error.errors.some(({ code }) => code === 'limit_exceeded');
}

/** Wall time in milliseconds, which is what a client waits. Other busy processes add to it. */
function timeRefusal(name: string, input: string | object): number {
  const started = performance.now();
  try {
    evaluate([], RESOURCES.books, input, { context: CONTEXT });
  } catch (error) {
    if (!isLimitError(error)) {
      throw error;
    }
    return performance.now() - started;
  }
  throw new Error(`"${name}" was accepted.`);
}

function middleOf<T>(sorted: readonly T[]): T {
  return sorted[Math.floor(sorted.length / 2)] as T;
}

function measure(name: string, input: string | object): Timing {
  const samples = Array.from({ length: REPEATS }, () => timeRefusal(name, input));
  const median = middleOf(samples.toSorted((a, b) => a - b));
  return { name, median, first: samples[0] as number };
}

function report(title: string, timings: readonly Timing[]): void {
  const slowestFirst = timings.toSorted((a, b) => b.median - a.median);
  const met = timings.filter(({ median }) => median <= TARGET_MS).length;
  const typical = middleOf(slowestFirst).median.toFixed(1);
  console.log(
    `\n${title}: ${met} of ${timings.length} within ${TARGET_MS} ms, and half within ${typical} ms. The slowest:`,
  );
  const listed = Math.max(MIN_LISTED, timings.length - met);
  for (const { name, median, first } of slowestFirst.slice(0, listed)) {
    console.log(
      `${median.toFixed(1).padStart(8)} ms (the first time ${first.toFixed(1)})  ${name}`,
    );
  }
}

if (process.execArgv.includes(HEAP_FLAG)) {
  const justPast = EDGES.map((edge) => measure(edge.name, requestAt(edge, 1).input));
  report('Just past a limit', justPast);
  const farPast = Object.entries(FLOODS).map(([name, build]) => measure(name, build()));
  report('Far past a limit', farPast);
} else {
  // Node's heap limit is set at the start of a process, so this file runs itself again.
  const { status } = spawnSync(process.execPath, [HEAP_FLAG, fileURLToPath(import.meta.url)], {
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
}
