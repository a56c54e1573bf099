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
  readonly median: number;
  readonly first: number;
}

/** The lesser of elapsed and processor time: other processes add to the first, and V8's own threads to the second. */
function timeRefusal(name: string, input: string | object): number {
  const [started, used] = [performance.now(), process.cpuUsage()];
  try {
    evaluate([], RESOURCES.books, input, { context: CONTEXT });
  } catch (error) {
    if (
      !(error instanceof FilterError) ||
      !error.errors.some(({ code }) => code === 'limit_exceeded')
    ) {
      throw error;
    }
    const { user, system } = process.cpuUsage(used);
    return Math.min(performance.now() - started, (user + system) / 1000);
  }
  throw new Error(`"${name}" was accepted.`);
}

function measure(name: string, input: string | object): Timing {
  const samples = Array.from({ length: REPEATS }, () => timeRefusal(name, input));
  return {
    name,
    first: samples[0] as number,
    median: samples.sort((a, b) => a - b)[REPEATS >> 1] as number,
  };
}

function report(title: string, timings: Timing[]): void {
  timings.sort((a, b) => b.median - a.median);
  const met = timings.filter(({ median }) => median <= TARGET_MS).length;
  const typical = (timings[timings.length >> 1] as Timing).median.toFixed(1);
  console.log(
    `\n${title}: ${met} of ${timings.length} within ${TARGET_MS} ms, and half within ${typical} ms. The slowest:`,
  );
  for (const { name, median, first } of timings.slice(0, Math.max(5, timings.length - met))) {
    console.log(
      `${median.toFixed(1).padStart(8)} ms (the first time ${first.toFixed(1)})  ${name}`,
    );
  }
}

if (process.execArgv.includes(HEAP_FLAG)) {
  report(
    'Just past a limit',
    EDGES.map((edge) => measure(edge.name, requestAt(edge, 1).input)),
  );
  report(
    'Far past a limit',
    Object.entries(FLOODS).map(([name, build]) => measure(name, build())),
  );
} else {
  const { status } = spawnSync(process.execPath, [HEAP_FLAG, fileURLToPath(import.meta.url)], {
    stdio: 'inherit',
  });
  process.exitCode = status ?? 1;
}
